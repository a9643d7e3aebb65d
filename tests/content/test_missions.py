import re
import shutil

import pytest

from corehill_arena.competition.league_files import load_leagues
from corehill_arena.machines.cores.game import GAME
from corehill_arena.machines.cores.scenario import read_scenario
from corehill_arena.support.bundled import BUNDLED_LEAGUES
from tests.content.playing import DOCS, code_of, league

MISSIONS = {task.name: task for task in league("missions").tasks}
PAGE = (DOCS / "players/missions.md").read_text()


def passes(mission, source):
    return GAME.play(GAME.new_match("mission", [code_of(source)], mission.settings)).verdict.passed


@pytest.mark.parametrize("name", MISSIONS)
def test_the_house_solution_passes_and_no_earlier_one_does(name):
    mission = MISSIONS[name]
    assert passes(mission, mission.solution)
    earlier = [other for other in MISSIONS.values() if other.order < mission.order]
    assert [other.name for other in earlier if passes(mission, other.solution)] == []


@pytest.mark.parametrize(
    ("name", "lesson", "instead"),
    [
        ("score", "ISC !FF", "ISC !10"),
        ("neighbours", "way:      4", "way: 3"),
        ("spread", "SIP start", "SIP work"),
        ("maze", "QSE seen", ""),
        ("shields", "WKN !F", ""),
        ("saboteurs", "RSV !18", ""),
        ("boss", "BST !60", ""),
    ],
)
def test_the_house_solution_fails_without_the_lesson(name, lesson, instead):
    mission = MISSIONS[name]
    assert lesson in mission.solution
    assert not passes(mission, mission.solution.replace(lesson, instead))


@pytest.mark.parametrize("name", MISSIONS)
def test_the_statement_and_the_page_agree_with_the_files(name):
    mission = MISSIONS[name]
    scenario, goal = read_scenario(mission.settings["scenario"]), mission.settings["goal"]
    assert scenario.faults() == GAME.assemble(mission.solution).diagnostics == []
    assert mission.settings["listing"] == 0
    assert mission.statement.endswith(f"Goal: {goal:,} points.")
    assert f"| `{name}` | {scenario.width}x{scenario.height} | {goal:,} |" in PAGE


def test_the_pages_recipe_turns_a_scenario_into_a_mission(tmp_path):
    (tmp_path / "puzzles").mkdir()
    shutil.copy(BUNDLED_LEAGUES / "missions" / "spread.xml", tmp_path / "puzzles" / "garden.xml")
    for name, text in re.findall(r"`(\S+\.toml)`:\n\n```toml\n(.*?)```", PAGE, re.DOTALL):
        (tmp_path / name).write_text(text)
    [puzzles] = load_leagues(tmp_path)
    [garden] = puzzles.tasks
    assert passes(garden, MISSIONS["spread"].solution)
    assert not passes(garden, MISSIONS["score"].solution)
