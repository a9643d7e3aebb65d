import csv
from pathlib import Path

import pytest

from corehill import assemble, battle
from corehill_arena.competition.league_files import MAX_ATTACHMENT_BYTES
from corehill_arena.support.bundled import BUNDLED_LEAGUES
from tests.support.commands import (
    ADDITION,
    ECHO,
    MAZE,
    MAZE_SCENARIO,
    MINER,
    WEED,
    attempt,
    corehill,
    refused,
    written,
)

QUICK = ["--budget", 20_000]


def test_version_and_help():
    assert corehill("--version").out.startswith("corehill 0.")
    assert "Boards and matches:" in corehill("--help").out
    assert "leaderboard" in refused("leaderbord")


def test_check_gives_the_size():
    report = corehill("check", MINER, "--json").json
    assert (report["size"], report["diagnostics"]) == (2, [])
    assert "2 words, no faults" in corehill("check", MINER).out


def test_a_faulty_file_prints_its_diagnostics_and_fails():
    outcome = attempt("check", written("bad.core", "ISK !FF\nNXT nowhere"), "--json")
    assert outcome.status == 1
    assert [fault["line"] for fault in outcome.json["diagnostics"]] == [1, 2]
    assert "bad.core:1:1: error" in outcome.err
    assert "2 errors" in outcome.err


def test_check_reads_every_listing_of_a_scenario():
    assert corehill("check", MAZE_SCENARIO, "--json").json["diagnostics"] == []
    deck = "<deck><listing>ISK !1</listing></deck>"
    scenario = f'<scenario><budget>1</budget>{deck}<grid width="1" height="1"/></scenario>'
    assert "In listing 0" in refused("check", written("bad.xml", scenario))
    assert "cut.xml: " in refused("check", written("cut.xml", scenario[:30]))


@pytest.mark.parametrize(
    ("name", "encoding", "options"),
    [("A.CORE", "utf-16", []), ("a.core.txt", "utf-8-sig", []), ("a", "cp1252", ["--game", "Cores"])],
)
def test_files_work_as_people_save_them(name, encoding, options):
    file = written(name, ";name Café\r\n" + MINER.read_text().replace("\n", "\r\n"), encoding)
    assert corehill("run", file, *options).json == corehill("run", MINER).json


def test_unusable_files_are_refused_with_the_fix():
    assert "--game" in refused("check", written("notes.doc", "ISC !1"))
    assert "Did you mean cores?" in refused("check", "notes.doc", "--game", "core")
    assert "No such file" in refused("check", "missing.core")
    assert "directory" in refused("check", ".", "--game", "tle")
    assert "is a scenario" in refused("disassemble", MAZE_SCENARIO)


@pytest.mark.parametrize("file", [WEED, ADDITION, ECHO, MINER.parent / "dish" / "sprout.genes"])
def test_disassembly_assembles_back(file):
    again = written(f"again{file.suffix}", corehill("disassemble", file).out)
    first, second = (corehill("disassemble", one, "--json").json["code"] for one in (file, again))
    assert first == second


def test_run_reports_each_machine_with_the_promised_keys():
    added = corehill("run", ADDITION, "--set", "0=200", "--set", "1=0x10", "--json").json
    assert added == {"slots": [200, 16, 0, 0, 0, 0, 0, 216], "display": [216], "halted": True, "steps": 1}
    echoed = corehill("run", ECHO, "--input", "hi").json
    assert (echoed["output"], echoed["status"]) == ("HI", "halted")
    assert corehill("run", ECHO, "--input", "hi", "--steps", 3).json["status"] == "limit"
    cell = corehill("run", MINER.parent / "dish" / "hermit.genes", "--steps", 5).json
    assert {"stack", "failures"} <= cell.keys()
    assert {"score", "state_sha256"} <= corehill("run", MAZE_SCENARIO).json.keys()


def test_a_bad_file_does_not_hide_the_others():
    outcome = attempt("run", ADDITION, written("bad.tle", "nonsense"), "missing.tle", ADDITION)
    first, bad, missing, last = outcome.json_lines
    assert outcome.status == 1
    assert first == last
    assert (bad["file"], missing["file"]) == ("bad.tle", "missing.tle")
    assert "bad.tle:1:1" in outcome.err


def test_a_listing_swapped_in_plays_as_the_mission_does():
    score = corehill("test", MAZE, "--hole", "maze", "--json").json["metrics"]["score"]
    assert corehill("run", MAZE_SCENARIO, "--listing", f"0={MAZE}").json["score"] == score
    assert corehill("run", MAZE, "--hole", "maze").json["score"] == score
    assert corehill("run", MAZE_SCENARIO).json["score"] < score
    assert "bad.core:1" in refused("run", MAZE_SCENARIO, "--listing", f"0={written('bad.core', 'ISK')}")


def test_a_scenario_may_be_larger_than_a_program():
    text = MAZE_SCENARIO.read_text()
    fits = written("fits.xml", text.ljust(MAX_ATTACHMENT_BYTES))
    assert corehill("run", fits).json == corehill("run", MAZE_SCENARIO).json
    assert "limit" in refused("run", written("over.xml", text.ljust(MAX_ATTACHMENT_BYTES + 1)))


def test_a_trace_has_a_line_for_each_step_and_ends_with_the_report():
    *steps, report = corehill("run", ECHO, "--input", "A", "--trace").json_lines
    assert report == corehill("run", ECHO, "--input", "A").json
    assert [line["step"] for line in steps] == list(range(report["steps"]))
    assert (steps[0]["address"], steps[0]["instruction"]) == ("11", "read")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["run", ADDITION, "--set", "3"], "SLOT=VALUE"),
        (["run", ADDITION, "--input", "A"], "means nothing"),
        (["run", ADDITION, "--steps", "-1"], "whole number"),
        (["run", ADDITION, "--hole", "addition"], "--set or --input"),
        (["run", MAZE_SCENARIO, "--listing", "mine.core"], "N=FILE"),
        (["debug", MINER], "--trace"),
        (["battle", MINER], "two warriors"),
        (["battle", MINER, ECHO], "one game"),
        (["battle", ECHO, ECHO], "no battles"),
        (["battle", MINER, WEED, "--grid", "8"], "8x8"),
        (["battle", MINER, WEED, "--grid", "0x8"], "--grid"),
        (["battle", MINER, WEED, "--at", "0,0"], "--at"),
        (["battle", MINER, WEED, "--at", "0,0", "--at", "9,9"], "outside"),
        (["battle", MINER, WEED, "--league", "standrd"], "Did you mean standard?"),
        (["battle", MINER, WEED, "--league", "dish"], "plays genes"),
        (["battle", MINER, WEED, "--watch"], "terminal"),
        (["test", ECHO, "--hole", "ceasar"], "Did you mean caesar?"),
        (["test", ECHO, "--hole", "tle/addition"], "for the tle game"),
        (["test", MINER], "--hole"),
    ],
)
def test_bad_options_are_refused_with_the_fix(words, cause):
    assert cause in refused(*words)


def test_battle_reports_every_round_in_argument_order():
    report = corehill("battle", WEED, MINER, *QUICK, "--json").json
    scores = [one["scores"] for one in report["rounds"]]
    assert len(scores) == 78
    assert report["wins"] == [sum(a > b for a, b in scores), sum(b > a for a, b in scores)]
    assert report["ties"] == sum(a == b for a, b in scores)
    assert report["seconds"] > 0
    alone = corehill("battle", WEED, MINER, "--budget", "20,000", "--jobs", 1, "--json").json
    assert alone["rounds"] == report["rounds"]


def test_places_play_that_one_round():
    chosen = corehill("battle", WEED, MINER, *QUICK, "--grid", "6x9", "--json").json["rounds"][5]
    places = [f"--at={x},{y}" for x, y in chosen["places"]]
    assert corehill("battle", WEED, MINER, *QUICK, "--grid", "6x9", *places, "--json").json["rounds"] == [
        chosen
    ]


def test_a_mirror_match_is_a_draw():
    assert "A draw" in corehill("battle", MINER, MINER, *QUICK).out


def test_battle_under_a_league_is_the_python_battle():
    report = corehill("battle", MINER, WEED, "--league", "nano", *QUICK, "--json").json
    assert report["state_sha256"] == battle([MINER, WEED], "nano", budget=20_000).state_sha256
    rows = list(
        csv.reader(corehill("battle", MINER, WEED, "--league", "nano", *QUICK, "--csv").out.splitlines())
    )
    assert rows[0] == ["Round", "Places", "Miner", "Weed"]
    assert [list(map(int, row[2:])) for row in rows[1:]] == [one["scores"] for one in report["rounds"]]


def test_a_solution_named_after_its_hole_passes():
    verdict = corehill("test", ADDITION, "--json").json
    assert (verdict["passed"], verdict["cases"], verdict["metrics"]["size"]) == (True, 65_536, 1)
    assert corehill("test", ADDITION, "--hole", ADDITION.with_suffix(".toml"), "--json").json == verdict


def test_a_failure_prints_a_debug_command_that_loads_its_case():
    file = written("my sum.tle", ADDITION.read_text())
    outcome = attempt("test", file, "--hole", "multiply", "--json")
    failure = outcome.json["failure"]
    assert outcome.status == 1
    assert all(failure[part] in outcome.err for part in ("input", "expected", "got"))
    command, *words = outcome.suggestion("Debug it")
    assert command == "debug"
    assert corehill("run", *words).json["display"] == [int(failure["got"])]


def test_a_failed_mission_shows_the_score_and_the_goal():
    outcome = attempt("test", MINER, "--hole", "maze")
    score = corehill("run", *outcome.suggestion("Debug it")[1:]).json["score"]
    assert outcome.status == 1
    assert f"{score:,}" in outcome.err
    assert "goal" in outcome.err


def test_a_hole_file_that_stands_alone_can_be_judged():
    hole = written("mine.toml", (BUNDLED_LEAGUES / "dice" / "echo.toml").read_text())
    assert corehill("test", ECHO, "--hole", hole, "--json").json["passed"]


def test_holes_fall_back_to_the_bundled_ones():
    listed = corehill("holes", "missions", "--json")
    assert "No server answers" in listed.err
    assert listed.json[0]["name"] == "score"
    assert corehill("hole", "tle/addition", "--json").json["par"] == {"size": 1}
    assert "One row can do more than one thing." in corehill("hole", "tle/addition").out


def test_examples_are_copied_and_edits_are_kept():
    listed = {example["file"]: example for example in corehill("examples", "--json").json}
    assert listed["weed.core"]["size"] == assemble(WEED).size
    assert len(corehill("examples", "mine", "--json").json["copied"]) == len(listed)
    written("mine/miner.core", "my own work")
    assert corehill("examples", "mine", "--json").json["kept"] == ["mine/miner.core"]
    assert Path("mine/miner.core").read_text() == "my own work"
    assert "Cannot write" in refused("examples", "mine/miner.core")
