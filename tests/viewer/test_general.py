"""The renderers for a machine that the viewer has never heard of."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from textual.geometry import Region, Size

from corehill.network.client import View
from corehill.viewer import captions, layout
from corehill.viewer.charts import draw_charts
from corehill.viewer.ink import width_of
from corehill.viewer.renderers import Scene, renderer_for
from corehill.viewer.renderers.folding import CLOSE_TILE
from corehill_arena.game import NOBODY, Noun, Vocabulary
from corehill_arena.protocol.messages import Frame, Sample, Showing
from corehill_arena.protocol.pictures import Picture
from corehill_arena.protocol.records import MatchInfo, Seat
from tests.viewer.screens import plain

LONG = 55_440
MARKS = [["r", "read"], ["w", "written"], ["@", "process"]]
BEADS = Vocabulary(place=Noun("bead", "beads"))


def general(planes, values=None, **look):
    return renderer_for("unheard-of", Scene(planes, values or {}, vocabulary=BEADS, **look))


def board_of(renderer, width=80, height=21):
    return layout.arrange(Region(0, 1, width, height), renderer, 3)["board"].size


def long_line(**look):
    """A holds the first half, and B has only one process, in the last place."""
    owners = bytes(LONG // 2) + bytes([NOBODY] * (LONG // 2 - 1)) + b"\1"
    return general({"owner": owners, "mark": bytes(LONG - 1) + b"\3"}, {"marks": MARKS}, **look)


def test_eight_places_are_one_row_with_letters_marks_and_the_machines_words():
    planes = {"owner": bytes([0, 0, NOBODY, 1, 1, 1, NOBODY, 0]), "mark": bytes([3, 0, 0, 2, 0, 0, 1, 0])}
    renderer = general(planes, {"marks": MARKS}, letters=True)
    board = board_of(renderer)
    lines = plain(renderer.draw(board))
    assert lines[0].split() == ["A@", "A", "·", "Bw", "B", "B", "r", "A"]
    assert " ".join(lines[-2:]).split()[:6] == ["8", "beads", "@", "process", "w", "written"]
    assert {renderer.place_at(board, x, 0) for x in range(board.width)} - {None} == set(range(8))


def test_a_long_line_fits_80_by_24_and_keeps_a_lone_process_in_sight():
    renderer = long_line(letters=True)
    board = board_of(renderer)
    *rows, scale, legend = plain(renderer.draw(board))
    spots = "".join(rows).rstrip()
    assert spots.count("B") == 1 == len(spots) - spots.index("B")
    assert spots.count("A") == len(spots) // 2
    assert scale.startswith(f"{-(-LONG // len(spots))} beads a spot")
    assert "underlined process" in legend


def test_arrows_go_by_a_spot_and_close_up_by_a_place():
    board = board_of(long_line())
    spot = long_line().moved(board, 1, 0)
    assert spot > 1
    assert long_line().place_at(board, 1, 0) == spot
    assert LONG - spot <= long_line().moved(board, -1, 0) < LONG
    close = long_line(close_up=True, selected=LONG - 1, letters=True)
    assert (close.moved(board, -1, 0), close.moved(board, 1, 0)) == (LONG - 2, 0)
    text = "\n".join(plain(close.draw(board)))
    assert "B@" in text
    assert "bead 55,439" in text


def test_a_large_grid_shrinks_but_keeps_its_shape():
    renderer = general({"owner": (bytes(50) + b"\1" * 50) * 100}, {"width": 100}, letters=True)
    assert plain(renderer.draw(Size(18, 12)))[:10] == ["AAAAABBBBB"] * 10
    assert renderer.place_at(Size(18, 12), 5, 2) == 20 * 100 + 50


def test_a_gauge_is_a_view():
    planes = {"owner": b"\0\1", "heat": b"\x09\x03"}
    renderer = general(planes, {"gauges": {"heat": 9, "absent": 1}}, view=1, letters=True)
    first, *_, legend = plain(renderer.draw(Size(40, 8)))
    assert first.split() == ["A9", "B3"]
    assert legend.startswith("heat")


def test_without_a_grid_values_are_lines_of_text_and_scores_still_show():
    values = {"purse": [1, 2], "[b]mood": "\x1b[31m", "scores": [4, 5], "blob": {"a": 1}}
    renderer = general({}, values)
    assert plain(renderer.draw(Size(40, 5))) == ["purse    1 2", "[b]mood  \ufffd[31m"]
    assert set(layout.arrange(Region(0, 1, 80, 21), renderer, 3)) == {
        "board",
        "inspector",
        "players",
        "charts",
    }


def test_a_figure_comes_from_the_snapshot_or_else_from_the_latest_sample():
    sample = {"score": [1, 2], "processes": [3, 4], "bombs": [5, 6]}
    renderer = general({}, {"scores": "many", "processes": [7, 8]}, measures=sample)
    assert renderer.figures(2) == sample | {"processes": [7, 8]}


NAMES = st.sampled_from(["owner", "mark", "activity", "heat", "score", "\x1b[2J"])
ANYTHING = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(-2, 70)
    | st.floats()
    | st.text(max_size=4)
    | st.binary(max_size=2),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(NAMES, inner, max_size=2),
    max_leaves=6,
)
VALUES = st.fixed_dictionaries(
    {},
    optional={
        "width": st.integers(-1, 400) | ANYTHING,
        "marks": st.just([*MARKS, ["二", "\x1b[2J"]]) | ANYTHING,
        "gauges": st.just({"heat": 3}) | ANYTHING,
        **dict.fromkeys(["height", "scores", "owners", "heat"], ANYTHING),
    },
)
SAMPLES = st.lists(st.dictionaries(NAMES, st.lists(st.integers(-9, 10**12), max_size=3)), max_size=3)


@st.composite
def planes(draw):
    places = draw(st.sampled_from([0, 1, 2, 7, 97, 1000, 8001]))
    plane = st.binary(min_size=1, max_size=9).map(lambda pattern: (pattern * places)[:places])
    return draw(st.fixed_dictionaries({"owner": plane})) | draw(st.dictionaries(NAMES, plane | st.binary()))


@settings(max_examples=80)
@given(planes(), VALUES, SAMPLES, st.integers(1, 130), st.integers(1, 40), st.data())
def test_any_snapshot_in_any_window_is_drawn_within_it_as_text(planes, values, samples, width, height, data):
    places = len(planes["owner"])
    look = {name: data.draw(st.booleans()) for name in ("letters", "close_up", "view")}
    look |= {"selected": data.draw(st.integers(0, max(0, places - 1))), "measures": (samples or [{}])[-1]}
    renderer = general(planes, values, **look)
    board = layout.arrange(Region(0, 1, width, height), renderer, 3)["board"].size
    lines = renderer.draw(board) if board.area else []
    if renderer.grid:
        assert all(width_of(line) <= max(CLOSE_TILE.width, board.width) for line in lines)
        assert len(lines) <= max(3, board.height)
        assert all(renderer.moved(board, *way) in range(places) for way in ((1, 0), (-1, 0), (0, 1), (0, -1)))
        assert renderer.place_at(board, board.width - 1, max(0, board.height - 3)) in (None, *range(places))

    history = [Sample(tick, measures) for tick, measures in enumerate(samples)]
    frame = Frame(0, True, 0, 1, 3, 3, False, 1.0, {}, values, history)
    seats = [Seat(entry=None, name=name, player="", wins=0, ties=0) for name in "xy"]
    info = MatchInfo(id=1, kind="hill", status="finished", league="", game="", mode="battle", seats=seats)
    view = View(Showing(stream=0, match=info), Picture(frame))
    lines += [captions.title(view, False, BEADS, width), *captions.scoreboard(view, renderer, width)]
    lines += draw_charts([*history, Sample(3, renderer.figures(2))], 3, width, height)
    assert "\x1b" not in "".join(plain(lines))


@pytest.mark.parametrize("game", ["cores", "genes", "tle", "dice"])
def test_a_known_machine_with_unknown_planes_gets_the_general_renderer(game):
    assert (
        plain(renderer_for(game, Scene({"owner": b"\1"}, {}, letters=True)).draw(Size(4, 3)))[0].strip()
        == "B"
    )
