"""The engine against the results of the original simulator."""

import json
from pathlib import Path

from corehill_arena.game import RunOptions
from corehill_arena.machines.cores.game import GAME
from corehill_arena.machines.cores.grid import Grid
from corehill_arena.machines.cores.scenario import read_scenario
from corehill_arena.support.source import read_source
from tests.cores.samples import report

KEYS = ("score", "start_sha256", "state_sha256")


def check(text, expected):
    assert {key: report(text)[key] for key in KEYS} == {key: expected[key] for key in KEYS}
    watched = Grid.of_scenario(read_scenario(text), seed=0)
    watched.step(watched.budget)
    assert (watched.scores, watched.state_sha256()) == ([expected["score"]], expected["state_sha256"])


def test_generated_scenarios():
    vectors = Path(__file__).with_name("core-vectors.jsonl").read_text().splitlines()
    assert len(vectors) == 150
    for vector in map(json.loads, vectors):
        check(vector["scenario"], vector)


def test_original_scenario_files(original_scenarios):
    expected = json.loads((original_scenarios / "expected.json").read_text())
    assert set(expected) == {path.name for path in original_scenarios.glob("*.xml")}
    for name, results in expected.items():
        check(read_source(original_scenarios / name), results)


def test_an_original_solution_scores_the_same_as_a_mission_entry(original_scenarios):
    solved = read_source(original_scenarios / "Solution05.xml")
    solution = GAME.solo(solved, ".xml", RunOptions()).listings[2]
    settings = {"scenario": read_source(original_scenarios / "Mission05.xml"), "listing": 2}
    match = GAME.new_match("mission", [GAME.assemble(solution).checked().code], settings)
    assert GAME.play(match).verdict.metrics == {"score": report(solved)["score"]}
