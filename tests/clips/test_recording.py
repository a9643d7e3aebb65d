"""Clips from the commands and from Python, with no server."""

import pickle
import re
from html.parser import HTMLParser
from pathlib import Path

import msgspec
import pytest

import corehill as api
from corehill_arena.game import Failure, Result, Verdict
from corehill_arena.support import colours
from corehill_arena.support.bundled import BUNDLED_LEAGUES, DOCS
from tests.clips.looking import STAGE, count_of, gif_frames, pixels, reel_of
from tests.support.commands import ADDITION, ECHO, MAZE, attempt, corehill, refused, written

BATTLE = ("battle", "weed", "sower", "--league", "standard", "--budget", 20_000, "--rounds", 4)


def test_a_battle_is_reported_as_ever_and_python_draws_the_same():
    plain, recorded = corehill(*BATTLE, "--json").json, corehill(*BATTLE, "--json", "--record", "a.PNG").json
    assert recorded["state_sha256"] == plain["state_sha256"]
    clip = api.record(["weed", "sower"], Path("b.png"), budget=20_000, rounds=4)
    assert Path("a.PNG").read_bytes() == Path("b.png").read_bytes() == clip.data
    assert recorded["clip"] == {"file": "a.PNG", "round": clip.round, "tick": 20_000, "bytes": len(clip.data)}


def test_rounds_count_from_1_in_the_command_and_from_0_in_python():
    assert "Saved round 2 as a.png" in corehill(*BATTLE, "--record", "a.png", "--round", 2, "--tick", 500).out
    match = api.new_match(["weed", "sower"], budget=20_000, rounds=4)
    clips = [api.record(match, "b.png", round=one, tick=500, names=["Weed", "Sower"]) for one in (0, 1)]
    assert clips[0].data != clips[1].data == Path("a.png").read_bytes()


def test_a_table_stays_a_table():
    assert corehill(*BATTLE, "--csv", "--record", "a.png").out == corehill(*BATTLE, "--csv").out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--record", "a.mp4"], "End it in .gif, .png or .html"),
        (["--record", "nowhere/a.gif"], "There is no folder nowhere"),
        (["--record", "folder.png"], "Cannot write folder.png"),
        (["--record", "a.gif", "--tick", 0], "ask for a .png"),
        (["--record", "a.png", "--tick", 20_001], "Choose a tick from 0 to 20000"),
        (["--record", "a.png", "--round", 5], "the match has 4"),
        (["--record", "a.png", "--watch"], "--record"),
        (["--round", 1], "Add --record"),
    ],
)
def test_a_mistake_is_named_and_no_file_is_changed(words, cause):
    Path("folder.png").mkdir()
    written("a.png", "mine")
    assert cause in refused(*BATTLE, *words)
    assert sorted(path.name for path in Path().iterdir()) == ["a.png", "folder.png"]
    assert Path("a.png").read_text() == "mine"


@pytest.mark.parametrize(
    "call",
    [
        {"warriors": "weed"},
        {"warriors": ["weed", "sower"], "file": 3},
        {"warriors": ["weed", "sower"], "names": ["one"]},
        {"warriors": ["weed", "sower"], "round": -1, "budget": 1000},
        {"warriors": api.new_match(["weed", "sower"]), "budget": 1000},
    ],
)
def test_python_refuses_bad_arguments(call):
    with pytest.raises(api.InputError):
        api.record(**call)


@pytest.mark.parametrize("solution", [ADDITION, ECHO, BUNDLED_LEAGUES / "genes" / "double.genes", MAZE])
def test_a_solutions_run_is_recorded(solution):
    corehill("test", solution, "--record", "run.gif")
    frames = gif_frames(Path("run.gif").read_bytes())
    assert len({frame[STAGE][:430].tobytes() for frame, _ in frames}) > 1  # The verdict is below.
    assert count_of(colours.GOOD, frames[0][0]) < 200 < count_of(colours.GOOD, frames[-1][0])


def test_a_failed_run_is_recorded_too():
    assert attempt("test", ECHO, "--hole", "reverse", "--record", "run.png").status == 1
    assert count_of(colours.ALARM, pixels(Path("run.png").read_bytes())) > 200


class Shown(HTMLParser):
    def __init__(self, thing):
        super().__init__()
        self.tags, self.words = [], []
        self.feed(thing._repr_html_())

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.words += filter(None, [data.strip()])


def test_a_result_shows_itself_in_a_notebook_and_is_otherwise_as_it_was():
    result = api.battle(["weed", "sower"], budget=20_000, rounds=4)
    shown = Shown(result)
    at = shown.words.index("Seat 1")
    assert shown.words[at + 1 : at + 3] == list(map(str, result.tally(1)))
    assert sum(found.get("title", "").startswith("rounds[") for _, found in shown.tags) == 4
    assert msgspec.to_builtins(result).keys() == {"rounds", "state_sha256", "verdict"}
    assert pickle.loads(pickle.dumps(result)) == result

    failure = Failure(input="<i>", expected="1", got="2")
    failed = Result.of_rounds([], Verdict(passed=False, metrics={"size": 3}, failure=failure))
    assert {"Failed", "size", "3", "<i>"} <= set(Shown(failed).words)
    assert "Warrior" in Shown(Result.of_rounds([])).words


@pytest.mark.parametrize(
    ("league", "warriors"),
    [
        ("nano", [";name <script>x\nwork: ISC !FF ; <script>\nNXT work", "nano/worm"]),
        ("94nano", [";name <script>x\nmov 0, 1 ; <script>", "redcode/nano/grit"]),
    ],
)
def test_an_explanation_shows_itself_with_players_text_as_text(league, warriors):
    explanation = api.explain(warriors, league, round=0)
    shown = Shown(explanation)
    assert {"<script>x", warriors[0].split("\n")[1], *explanation.findings, *explanation.kinds} <= set(
        shown.words
    )
    assert "script" not in dict(shown.tags)


def test_a_clip_shows_itself():
    match = api.new_match(["weed", "sower"], budget=10, rounds=2)
    [(tag, image)] = Shown(gif := api.record(match)).tags
    assert (tag, image["src"][:28]) == ("img", "data:image/gif;base64,R0lGOD")
    assert len(repr(gif)) < 80
    [(tag, frame)] = Shown(api.record(match, "a.html")).tags
    assert (tag, frame["sandbox"]) == ("iframe", "allow-scripts")
    assert reel_of(frame["srcdoc"].encode())["ticks"] == list(range(11))


def test_the_manuals_example_runs():
    [block] = re.findall(r"(?s)```python\n(.*?)```", (DOCS / "players" / "clips.md").read_text())
    exec(block, {})
    assert sorted(path.name for path in Path().iterdir()) == ["duel.gif", "start.png"]
