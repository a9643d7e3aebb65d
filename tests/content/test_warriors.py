import re

import pytest

from corehill_arena.machines.cores.game import GAME
from corehill_arena.support.bundled import EXAMPLES
from tests.content.playing import alone, example, league, standard_ranking, wins

WARRIORS = sorted([*EXAMPLES.glob("*.core"), *EXAMPLES.glob("*/*.core")])


@pytest.mark.parametrize("path", WARRIORS, ids=lambda path: path.stem)
def test_a_warrior_assembles_cleanly_and_describes_itself(path):
    assembly = GAME.assemble(path.read_text())
    assert assembly.diagnostics == []
    assert (assembly.name.lower(), assembly.author) == (path.stem, "Corehill")
    assert assembly.strategy


def test_the_readme_links_every_warrior():
    links = re.findall(r"\]\((\S+\.core)\)", (EXAMPLES / "README.md").read_text())
    assert sorted(EXAMPLES / link for link in links) == WARRIORS


@pytest.mark.parametrize(("name", "cores"), [("miner", 1), ("sower", 5), ("snake", 16)])
def test_the_simple_warriors_take_the_cores_that_they_aim_for(name, cores):
    assert alone(example(name))["territory"] == cores


def test_every_other_house_warrior_fills_an_empty_grid():
    partial = {one.name for one in league("standard").house if alone(one.source)["territory"] < 64}
    assert partial == {"Miner", "Sower", "Snake"}


def test_the_house_forms_a_ladder():
    ranking = standard_ranking()
    assert set(ranking[:2]) == {"Nurse", "Leech"}
    assert "Settler" in ranking[3:10]
    assert ranking[-3:] == ["Snake", "Sower", "Miner"]


def test_challenger_places_in_the_upper_half():
    ranking = standard_ranking(example("challenger"))
    assert "Challenger" in ranking[: len(ranking) // 2]


@pytest.mark.parametrize(
    ("winner", "loser"), [("cuckoo", "driller"), ("driller", "weed"), ("weed", "cuckoo")]
)
def test_the_cycle_that_the_readme_names(winner, loser):
    won, lost = wins(example(winner), example(loser))
    assert won > 2 * lost


def test_nurse_owes_its_strength_to_the_boost():
    won, lost = wins(example("nurse"), example("nurse").replace("BST !60", ""), rounds=12)
    assert won > 2 * lost
