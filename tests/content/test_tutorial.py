"""The tutorial's programs and figures are read from the page itself."""

import re

import pytest

import corehill
from corehill_arena.machines.cores.game import GAME
from tests.content.playing import DOCS, alone, code_of, example, league, standard_ranking, wins
from tests.support.tutorial import PAGE, STEPS


def test_the_page_has_its_four_programs_and_names_only_files_that_exist():
    assert list(STEPS) == ["First", "Farmer", "Breeder", "Raider"]
    saved = re.findall(r"This is `(.*)`", PAGE)
    assert saved == [f"{name.lower()}.core" for name in STEPS]
    for file in re.findall(r"[\w/]+\.core", PAGE):
        assert file in saved or (DOCS.parent / file).is_file()


@pytest.mark.parametrize("name", STEPS)
def test_a_program_assembles_cleanly_and_is_not_on_the_hill_already(name):
    source, _ = STEPS[name]
    assert GAME.assemble(source).diagnostics == []
    assert code_of(source) not in [code_of(program.source) for program in league("standard").house]


@pytest.mark.parametrize("name", STEPS)
def test_a_program_scores_alone_what_the_page_says(name):
    source, prose = STEPS[name]
    score, cores = re.search(rf"Alone, {name} scores ([\d,]+)(?: from (\d+) cores)?", prose).groups("1")
    report = alone(source)
    assert (f"{report['score']:,}", report["territory"]) == (score, int(cores))


@pytest.mark.parametrize("name", STEPS)
def test_a_program_wins_the_rounds_that_the_page_says(name):
    source, prose = STEPS[name]
    claims = {rival: int(won) for rival, won in re.findall(r"Against (\w+) it wins (\d+) rounds", prose)}
    assert len(claims) == prose.count("Against") > 0
    assert {rival: wins(source, example(rival))[0] for rival in claims} == claims


def test_the_last_program_places_in_the_upper_half():
    ranking = standard_ranking(STEPS["Raider"][0])
    assert "Raider" in ranking[: len(ranking) // 2]


def test_the_page_on_improving_finds_and_fixes_a_real_weakness():
    page, raider = " ".join((DOCS / "players/improving.md").read_text().split()), STEPS["Raider"][0]
    old, new, won = re.search(r"Change its `(.*?)` to `(.*?)`, and it wins (\d+)", page).groups()
    assert f"wins {wins(raider, example('settler'))[0]} of its 78" in page
    assert wins(raider.replace(old, new), example("settler"))[0] == int(won)
    lines = corehill.explain([raider, example("nurse")], rounds=16).warriors[0].lines
    assert raider.split("\n")[max(lines, key=lambda line: line.energy).line - 1].startswith("park:")
