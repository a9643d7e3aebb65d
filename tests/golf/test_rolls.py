"""Dice rules 2: rolls come from the secret seed, so neither foresight nor luck passes a hole."""

import pytest
from msgspec import structs

from corehill_arena.competition.league_files import load_task
from corehill_arena.game import RunOptions
from corehill_arena.machines.dice.game import GAME
from corehill_arena.support.bundled import BUNDLED_LEAGUES

ECHO = "top: read\nwrite\njump top"
CHEAT = f"roll\nifaeq 'W'\nhalt 11\n{ECHO}"
RARELY_WRONG = f"roll\nifaeq 'W'\njump again\njump top\nagain: {CHEAT}"
ONE_CASE = {"answer": "[]", "examples": [{"input": "", "output": ""}], "step_limit": 100}


def hole(name):
    return load_task(BUNDLED_LEAGUES / "dice" / f"{name}.toml", GAME, "golf").settings


def verdict(source, settings, seed, rules=2):
    match = GAME.new_match("golf", [GAME.assemble(source).checked().code], settings, seed)
    return GAME.play(structs.replace(match, rules=rules)).verdict


def test_knowing_the_public_rolls_passes_only_under_rules_1():
    assert verdict(CHEAT, hole("echo"), 5, rules=1).passed
    assert not verdict(CHEAT, hole("echo"), 5).passed


@pytest.mark.parametrize("seed", range(10))
def test_luck_does_not_pass_a_single_case_and_the_failure_can_be_debugged(seed):
    options = verdict(RARELY_WRONG, ONE_CASE, seed).failure.debug_options
    solo = GAME.solo(RARELY_WRONG, ".dice", RunOptions(seed=int(options[options.index("--seed") + 1])))
    solo.finish()
    assert solo.report()["status"] == "fire"


def test_the_rolls_change_with_the_secret_and_with_the_program():
    tries = [("roll\nhalt 11", 1), ("roll\nhalt 11", 2), ("roll\nhalt 11\nroll", 1)]
    assert len({tuple(verdict(text, ONE_CASE, seed).failure.debug_options) for text, seed in tries}) == 3


def test_a_hole_without_drawn_cases_has_a_secret_from_rules_2_on():
    assert [GAME.mode("golf").has_secret_cases(hole("greeting"), rules) for rules in (1, 2)] == [False, True]
