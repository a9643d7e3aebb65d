"""`--set KEY=VALUE`, and the same reach from Python."""

import shlex

import pytest

from corehill import InputError, battle, explain, new_match, spar
from corehill.cli.overrides import Overrides
from corehill_arena.support.bundled import EXAMPLES
from tests.support.commands import ADDITION, MAZE, MINER, WEED, corehill, refused, written

BROOM, MORTAR = EXAMPLES / "redcode" / "broom.red", EXAMPLES / "redcode" / "mortar.red"


def sets(*assignments):
    return [word for assignment in assignments for word in ("--set", assignment)]


def hash_of(*words):
    return corehill("battle", *words, "--json").json["state_sha256"]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("20_000", 20_000),
        ("0x10", 16),
        ("0.5", 0.5),
        ("false", False),
        ("[[0, 0], [1, 2]]", [[0, 0], [1, 2]]),
        ("{ a = 1 }", {"a": 1}),
        ("spiral", "spiral"),
        ("a + b = c", "a + b = c"),
        ('"12"', "12"),
        ('""', ""),
        ("1\nother = 2", "1\nother = 2"),
    ],
)
def test_a_value_is_toml_or_else_text(text, value):
    assert Overrides([f"key={text}"]).applied_to({}) == {"key": value}


def test_a_dotted_key_changes_one_key_of_a_table_and_the_last_value_wins():
    base = {"world": {"heat": 1, "light": 2}}
    assert Overrides(["world.heat=5", "world.heat=7"]).applied_to(base) == {"world": {"heat": 7, "light": 2}}
    assert base == {"world": {"heat": 1, "light": 2}}


def test_set_and_flags_and_python_play_the_same_battle():
    expected = battle([MINER, WEED], "nano", width=5, height=3, budget=2000, places=[[0, 0], [2, 1]])
    files = [MINER, WEED, "--league", "nano"]
    flags = ["--grid", "5x3", "--budget", 2000, "--at", "0,0", "--at", "2,1"]
    assignments = sets("width=5", "height=3", "budget=2_000", "places=[[0, 0], [2, 1]]")
    assert hash_of(*files, *flags) == hash_of(*files, *assignments) == expected.state_sha256


def test_any_of_a_machines_settings_can_be_reached():
    settings = {"processes": 10, "warriors": 3, "pspace": False}
    expected = battle([BROOM, MORTAR], game="redcode", settings=settings, cycles=500, rounds=4)
    assignments = sets("processes=10", "warriors=3", "pspace=false", "rounds=4")
    assert hash_of(BROOM, MORTAR, *assignments, "--budget", 500) == expected.state_sha256
    with pytest.raises(InputError, match="nano plays cores, not redcode"):
        new_match([BROOM, MORTAR], "nano", game="redcode")


def test_the_next_command_keeps_the_settings():
    out = corehill("battle", MINER, WEED, "--grid", "4x3", "--set", "budget=2000").out
    words = shlex.split(out.partition("See why: corehill ")[2].splitlines()[0])
    expected = explain([MINER, WEED], game="cores", width=4, height=3, budget=2000)
    explained = corehill(*words, "--json").json
    assert (explained["ground"]["width"], explained["findings"]) == (4, expected.findings)
    assert "--set width=4" in corehill(*words).out.splitlines()[-1]


def test_one_program_is_checked_and_run_under_them():
    assert "more than the 2 allowed" in refused("check", BROOM, "--league", "94nop", "--set", "max_length=2")
    back = written("back.red", "dat 0, CORESIZE / 4")
    assert "200" in corehill("disassemble", back, "--set", "core_size=800").out
    assert corehill("run", written("imp.red", "mov 0, 1"), "--set", "cycles=7").json["steps"] == 7
    assert corehill("run", MINER, *sets("width=2", "budget=1000")).json["grants"] == 1000


def test_a_task_is_judged_under_them():
    assert "--set goal=2000000000" in refused("test", MAZE, "--set", "goal=2000000000")
    assert "Enter it" not in corehill("test", MAZE, "--set", "goal=1").out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["battle", MINER, WEED, "--set", "widht=4"], "Did you mean width?"),
        (["battle", MINER, WEED, "--set", "width=wide"], "Bad `width`: it must be a whole number"),
        (["battle", MINER, WEED, "--set", "width"], "KEY=VALUE"),
        (["battle", MINER, WEED, "--set", "width="], "no value"),
        (["battle", MINER, WEED, "--set", "places=[[0, 0]"], "not valid TOML"),
        (["battle", MINER, WEED, "--league", "nano", "--set", "width.x=1"], "not a table"),
        (["battle", MINER, WEED, "--set", "height=4", "--grid", "4x4"], "--grid and --set height"),
        (["battle", BROOM, MORTAR, "--set", "cycles=4", "--budget", 4], "--budget and --set cycles"),
        (["battle", BROOM, MORTAR, "--grid", "4x4"], "no setting for --grid"),
        (["debug", MINER, WEED, "--set", "budget=4", "--steps", 4], "--steps and --set budget"),
        (["debug", MINER, WEED, "--set", "0=1"], "SLOT=VALUE means nothing to a duel"),
        (["run", BROOM, "--set", "cycles=4", "--steps", 4], "--steps and --set cycles"),
        (["run", MAZE, "--hole", "maze", "--set", "gaol=1"], "Did you mean goal?"),
        (["run", ADDITION, "--set", "step_limit=9"], "KEY=VALUE means nothing"),
        (["run", ADDITION, "--set", "9=1"], "9=1 is out of range"),
        (["check", MINER, "--set", "widht=4"], "Did you mean width?"),
        (["explain", "--match", 1, "--set", "width=4"], "its own warriors, league and settings"),
    ],
)
def test_a_mistake_is_named(words, cause):
    assert cause in refused(*words)


def test_spar_and_evolve_play_by_the_settings_given():
    terms = ["--league", "nano", "--against", EXAMPLES / "nano" / "moss.core", "--json"]
    usual = corehill("spar", MINER, *terms).json["matches"][0]["rounds"]
    changed = corehill("spar", MINER, *terms, "--set", "rounds=4").json
    assert changed["matches"][0]["rounds"] == 4 != usual
    assert spar(MINER, "nano", against=[terms[3]], settings={"rounds": 4}).score == changed["score"]
    assert corehill("evolve", MINER, *terms, "--set", "rounds=4", "--candidates", 8).json["score"] <= 3 * 4
    assert "Did you mean" in refused("spar", MINER, *terms, "--set", "round=4")
