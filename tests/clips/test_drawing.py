"""What a clip shows, on each bundled machine."""

import io
import re
from pathlib import Path

import numpy as np
import pytest
from msgspec import structs
from PIL import Image

import corehill
from corehill_arena.drawing import clips
from corehill_arena.drawing.frames import outcome_of, still
from corehill_arena.drawing.subject import Film, Subject
from corehill_arena.game import Round
from corehill_arena.game.registry import game_named
from corehill_arena.support import colours, fonts
from corehill_arena.support.labels import Identity
from tests.clips.looking import PANEL, STAGE, count_of, gif_frames, pixels, reel_of

DUEL = ["weed", "sower"]
SHORT = {"budget": 20_000, "rounds": 4}
HOSTILE = "</script><img src=x onerror=alert(1)> $title \u202e\x00"


def subject_of(match):
    seats = [Identity(f"W{seat}") for seat in range(len(match.programs))]
    return Subject(match=match, seats=seats, rounds=corehill.play_many([match])[0].rounds)


@pytest.fixture(scope="module")
def duel():
    return subject_of(corehill.new_match(DUEL, **SHORT))


def test_a_gif_plays_for_about_ten_seconds_and_holds_the_end(duel):
    clip = clips.clip_of(duel, "gif")
    frames, times = zip(*gif_frames(clip.data), strict=True)
    assert len(frames) == 101
    assert 9500 <= sum(times) <= 11_000
    assert times[-1] == 2500
    assert Image.open(io.BytesIO(clip.data)).info["loop"] == 0
    # A hundred changes, one over another, come to the picture that is drawn directly.
    error = np.abs(frames[-1] - pixels(clips.clip_of(duel, "png").data))
    assert error.mean() < 2
    assert (error > 60).mean() < 0.0001


@pytest.mark.parametrize(
    ("league", "warriors", "settings"),
    [
        ("standard", DUEL, SHORT),
        ("melee", [*DUEL, *DUEL], {"budget": 20_000, "rounds": 1}),
        ("94nop", ["redcode/mortar", "redcode/creeper"], {"rounds": 2, "cycles": 4000}),
        ("94nano", ["redcode/nano/grit", "redcode/nano/whisk"], {"rounds": 2}),
        ("dish", ["dish/sprout", "dish/nomad"], {"rounds": 2, "budget": 120}),
    ],
)
def test_the_machine_changes_and_each_player_has_a_colour(league, warriors, settings):
    film = Film(subject_of(corehill.new_match(warriors, league, **settings)))
    start, late = (np.asarray(still(film, tick)).astype(int) for tick in (0, film.length - 1))
    assert (start[STAGE] != late[STAGE]).mean() > 0.01
    assert all(count_of(colours.of_seat(seat), late[PANEL]) > 100 for seat in range(len(warriors)))
    assert count_of(colours.of_seat(len(warriors)), late) == 0
    assert still(film, size=(1200, 630)).size == (1200, 630)


@pytest.mark.parametrize(
    ("scores", "shown"),
    [
        ([[10, 90], [55, 45], [450, 500], [70, 30]], 2),
        ([[0, 0], [10, 90], [7, 7], [30, 70]], 3),
        ([[5, 5]] * 4, 0),
        ([[-10, -90], [0, 4], [-9, -8], [-5, 5]], 2),
    ],
)
def test_the_round_shown_is_the_narrowest_win(duel, scores, shown):
    assert Film(structs.replace(duel, rounds=[Round(scores=one) for one in scores])).round == shown


def test_of_equal_wins_the_longest_is_shown():
    subject = subject_of(corehill.new_match(["redcode/nano/grit", "redcode/nano/whisk"], "94nano", rounds=10))
    won = [index for index, one in enumerate(subject.rounds) if len(one.leaders) == 1]
    lengths = [Film(subject, index).length for index in won]
    assert min(lengths) < max(lengths) == Film(subject).length


def test_the_end_names_the_rounds_winner(duel):
    film = Film(duel, 1)
    [winner] = duel.rounds[1].leaders
    assert outcome_of(film) == (f"W{winner}", "wins the round", colours.of_seat(winner))
    before, end = (np.asarray(still(film, tick))[440:494, 200:360] for tick in (film.length - 1, None))
    assert count_of(colours.TEXT, before) < 50 < count_of(colours.TEXT, end)


def test_a_clip_that_is_too_large_loses_frames_and_keeps_its_length_and_its_end(duel, monkeypatch):
    monkeypatch.setattr(clips, "MAX_CLIP_BYTES", 250_000)
    gif, page = (clips.clip_of(duel, form).data for form in ("gif", "html"))
    assert max(len(gif), len(page)) <= 250_000
    assert 9500 <= sum(time for _, time in gif_frames(gif)) <= 11_000
    ticks = reel_of(page)["ticks"]
    assert (ticks[0], ticks[-1]) == (0, 20_000)


def test_a_page_holds_pictures_and_ticks_and_names_as_text(duel, monkeypatch):
    run = game_named("cores").start(duel.match, 0)
    monkeypatch.setattr(type(run), "inspect", None)  # Panels show code.
    seats = [Identity(HOSTILE, HOSTILE), Identity("小鬼")]
    page = clips.clip_of(structs.replace(duel, seats=seats, place=HOSTILE), "html").data
    text, reel = page.decode(), reel_of(page)
    assert reel.keys() == {"frameMs", "keyframeEvery", "ticks", "frames"}
    assert all(Image.open(io.BytesIO(frame)).info.keys() == {"transparency"} for frame in reel["frames"])
    assert "&lt;/script&gt;&lt;img src=x onerror=alert(1)&gt; $title \ufffd\ufffd</bdi> vs <bdi>小鬼" in text
    assert not re.search("<img|https?:|\u202e", text)


@pytest.mark.parametrize(
    "name",
    [HOSTILE, "W" * 5000, "e" + "\u0301\u20dd" * 300, "﷽" * 48, "a\nb\ud800", "שלום 小鬼 😀", "\u200d", ""],
)
def test_any_name_stays_in_its_place(duel, name):
    def drawn(name):
        subject = structs.replace(duel, seats=[Identity(name), Identity("Other")])
        return np.asarray(still(Film(subject, 0), 1))

    rows, columns, _ = np.nonzero(drawn(name) != drawn("-"))
    assert 90 < rows.min() <= rows.max() < 140
    assert 600 < columns.min() <= columns.max() < 880


@pytest.mark.parametrize("letter", ["ł", "ệ", "ж", "Ω"])
def test_the_bundled_fonts_go_beyond_western_europe(letter, monkeypatch):
    def drawn(text):
        image = Image.new("RGB", (40, 40))
        fonts.write(image, (5, 30), text, fonts.Style(20), colours.WHITE)
        return image.tobytes()

    monkeypatch.setattr(fonts, "_installed", list)
    fonts._file_with.cache_clear()
    assert drawn(letter) != drawn("?") == drawn("\U0010fffd")
    fonts._file_with.cache_clear()


def test_the_players_colours_are_the_browsers():
    script = (Path(corehill.__file__).parent / "web" / "lib" / "players.js").read_text()
    assert re.findall(r"#\w{6}", script)[:8] == list(map(colours.css, colours.PLAYERS))
