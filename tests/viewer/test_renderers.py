from functools import cache
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec import structs
from textual.geometry import Region, Size

from corehill.viewer import layout, tuner
from corehill.viewer.charts import draw_charts
from corehill.viewer.debugger import screen
from corehill.viewer.ink import PLAYERS, ink, width_of
from corehill.viewer.inspector import Inspector
from corehill.viewer.palette import in_256_colours
from corehill.viewer.renderers import Scene, dice, renderer_for
from corehill_arena.game import NOBODY, Panel, Row, Vocabulary
from corehill_arena.game.registry import describe, game_named
from corehill_arena.machines.cores.activity import WAS_HIT
from corehill_arena.machines.dice import table as dice_table
from corehill_arena.protocol.messages import Sample
from tests.viewer.screens import battle_of, example, plain, solo_of

CORES = game_named("cores").vocabulary
IDLER = "gene main\n1 Drop\n"


@cache
def snapshot_of(kind):
    if kind in ("duel", "melee", "huge", "dish"):
        game, sources, options, ticks = {
            "duel": ("cores", [example("warden.core"), example("driller.core")], {}, 80_000),
            "melee": ("cores", [example("warden.core")] * 8, {"width": 16, "height": 16}, 80_000),
            "huge": ("cores", [example("warden.core")] * 2, {"width": 64, "height": 33}, 5000),
            "dish": ("genes", [IDLER, IDLER], {}, 1),
        }[kind]
        run = game_named(game).start(battle_of(game, sources, **options), 0)
        run.step(ticks)
        return game, run.snapshot()
    game, source, options, steps = {
        "tle": ("tle", "add display, s0, 0\nhalt\n", {"slots": {0: 107}}, 1),
        "dice": ("dice", "11: 32 11\n12: 31 11\n13: 11 11\n", {"input": "DICE"}, 5),
        "cell": ("genes", "gene main\n7 35 Add\n", {}, 2),
    }[kind]
    solo = solo_of(game, source, **options)
    for _ in range(steps):
        solo.step()
    return game, solo.snapshot()


def renderer_of(kind, **look):
    game, snapshot = snapshot_of(kind)
    look = {"vocabulary": game_named(game).vocabulary} | look
    return renderer_for(game, Scene(snapshot.planes, snapshot.values, **look))


def one_core(letters=False, vocabulary=CORES, **planes):
    blank = dict.fromkeys(("owner", "ip", "energy", "shield", "activity"), b"\0") | {"target": b"\4"}
    blank |= dict.fromkeys(("words", "filled", "written"), bytes(256))
    look = {"letters": letters, "vocabulary": vocabulary}
    return renderer_for("cores", Scene(blank | planes, {"width": 1, "height": 1}, 1, **look))


def test_the_machine_says_what_an_activity_bit_means():
    def title(**bits):
        renderer = one_core(vocabulary=Vocabulary(activity_bits=bits), activity=b"\x80")
        return plain(renderer.draw(Size(10, 5)))[0]

    assert "✕" in title(was_hit=0x80)
    assert "✕" not in title(was_hit=0x40)


def test_the_machine_says_its_alphabet_and_its_bit_fields():
    def picture(kind, **look):
        return "\n".join(plain(renderer_of(kind, **look).draw(Size(120, 40))))

    assert "XX 11 =0 A" in picture("dice")
    assert "XX 11 =0 λ" in picture("dice", vocabulary=Vocabulary(alphabet="λ" * 36))
    assert "row -wig # A   goto  B   # out" in picture("tle")


@pytest.mark.parametrize("name", ["cores", "genes", "tle", "dice"])
def test_the_installed_machine_fills_in_what_an_old_server_leaves_unsaid(name):
    stated = describe(game_named(name))
    unsaid = structs.replace(stated.vocabulary, activity_bits={}, alphabet="", bit_fields=[])
    assert unsaid != stated.vocabulary
    assert tuner.completed_vocabulary(structs.replace(stated, vocabulary=unsaid)) == stated.vocabulary
    assert tuner.completed_vocabulary(structs.replace(stated, name="absent", vocabulary=unsaid)) == unsaid


def test_the_dice_are_spelled_as_the_machine_spells_them():
    assert all(dice.spelled(value) == dice_table.dice_of(value) for value in range(dice_table.VALUES))


@pytest.mark.parametrize("kind", ["duel", "melee", "huge", "dish", "tle", "dice", "cell"])
@settings(max_examples=25)
@given(st.integers(1, 220), st.integers(1, 60), st.integers(0, 9), st.booleans())
def test_any_window_gets_panes_that_fit_and_never_overlap(kind, width, height, view, letters):
    renderer = renderer_of(kind, view=view, letters=letters)
    room = Region(0, 1, width, height)
    for regions in (layout.arrange(room, renderer, 9), screen.arrange(room, renderer)):
        used = [region for region in regions.values() if region.area]
        assert all(room.contains_region(region) for region in used)
        assert not any(one.intersection(other).area for one, other in combinations(used, 2))
        if (board := regions.get("board")) and board.area:
            lines = renderer.draw(board.size)
            assert lines
            assert board.width < 30 or max(map(width_of, lines)) <= board.width


@pytest.mark.parametrize("kind", ["duel", "melee", "dish"])
def test_80_by_24_has_room_for_everything_and_every_place_can_be_clicked(kind):
    renderer = renderer_of(kind)
    regions = layout.arrange(Region(0, 1, 80, 21), renderer, 9)
    assert set(regions) == {"board", "players", "charts", "inspector"}
    board = regions["board"].size
    places = {renderer.place_at(board, x, y) for x in range(board.width) for y in range(board.height)}
    assert places - {None} == set(range(renderer.grid.area))


def test_a_grid_that_does_not_fit_scrolls_to_the_selection():
    room = Size(30, 10)
    last = 64 * 33 - 1
    renderer = renderer_of("huge", selected=last, letters=True)
    assert renderer.place_at(room, 29, 8) == last
    assert plain(renderer.draw(room))[-1] == "x 34-63 y 24-32"


def test_eight_players_are_told_apart_by_letter_even_in_one_character():
    renderer = renderer_of("melee", letters=True)
    expected = ["·" if owner == NOBODY else "ABCDEFGH"[owner] for owner in renderer.planes["owner"]]
    assert "".join(plain(renderer.draw(Size(16, 17)))[:16]) == "".join(expected)
    assert set(expected) >= set("ABCDEFGH")


def test_a_tile_shows_owner_shield_activity_and_target():
    renderer = one_core(owner=b"\1", shield=b"\x2a", target=b"\3", activity=bytes([WAS_HIT]))
    assert plain(renderer.draw(Size(10, 5)))[0] == "B◆42   ✕← "


def test_a_tile_shows_how_far_memory_is_taken_over():
    half_taken = {"words": bytes([1] * 16 + [0] * 240), "filled": bytes([1] * 32 + [0] * 224)}
    assert plain(one_core(letters=True, **half_taken).draw(Size(5, 3)))[1] == "bbaa "
    first, second, third, fourth, _ = one_core(**half_taken).draw(Size(5, 3))[1]
    assert first.style == second.style != third.style == fourth.style


def test_the_dish_has_a_view_of_walls_and_of_each_chemical():
    chemicals = snapshot_of("dish")[1].values["chemicals"]
    pictures = [plain(renderer_of("dish", view=view, letters=True).draw(Size(40, 41))) for view in range(8)]
    assert [lines[-1].split()[0] for lines in pictures[1:]] == ["wall", "energy", "light", *chemicals]
    assert sum(mark.isdigit() for line in pictures[1][:-1] for mark in line) == 2


def test_tle_shows_bits_slots_and_display():
    text = "\n".join(plain(renderer_of("tle").draw(Size(80, 21))))
    assert "  0 ·●·· · ··· ····· ··· ● ●●●  show s0" in text
    assert "▶ 1" in text
    assert "0 ·●●·●·●● 107" in text
    assert "shown    107" in text
    assert "▀▀██    ██  ██      ██" in text


def test_dice_shows_faces_and_the_pad():
    text = "\n".join(plain(renderer_of("dice").draw(Size(80, 21))))
    assert "11 ⚂ ⚁ ⚀ ⚀" in text
    assert "13▶⚀ ⚀ ⚀ ⚀" in text
    assert "pad in   DICE" in text
    assert "pad out  DI" in text
    assert "AA 23 =8 I" in text
    assert text.count("●") == (1 + 3) + (2 + 3) + (1 + 1)


def test_a_chart_ends_each_line_with_its_players_letter():
    history = [Sample(0, {"score": [0, 0]}), Sample(100, {"score": [10, 1200]})]
    title, top, *_, bottom = plain(draw_charts(history, 100, 20, 6))
    assert title.split()[::2] == ["score", "1,200"]
    assert (top[-1], bottom[-1]) == ("B", "A")


def test_the_inspector_follows_the_running_row_until_it_is_scrolled():
    def shown(current):
        rows = [Row(f"a long enough row {number:03}", 0, number == current) for number in range(200)]
        return "\n".join(plain(inspector.draw([Panel("Core", [Row("ip 1")]), Panel("Memory", rows)], 40, 12)))

    inspector = Inspector()
    assert all(f"A▶ a long enough row {current:03}" in shown(current) for current in range(200))
    inspector.scroll(-1000)
    assert "row 000" in shown(150)
    inspector.scroll(1000)
    assert "row 199" in shown(0)
    inspector.follow()
    assert "row 150" in shown(150)


def test_players_keep_apart_in_256_colours():
    assert len({in_256_colours(ink("", colour).style).color.number for colour in PLAYERS}) == 8
