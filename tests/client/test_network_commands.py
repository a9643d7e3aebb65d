import csv
import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.commands import ADDITION, ECHO, MINER, WEED, attempt, corehill, refused, written
from tests.support.servers import PATIENCE, scorer

pytestmark = pytest.mark.slow


def submitted(source, hill, *options):
    return corehill("submit", written("warrior.core", source), "--league", hill, "--wait", *options)


@pytest.fixture
def duel(player, hill):
    """The number of the one match on a hill where `strong` has beaten `weak`."""
    submitted(scorer(1, "weak"), hill)
    return submitted(scorer(2, "strong"), hill, "--json").json["matches"][0]["id"]


def test_leagues_have_the_promised_keys(server):
    listed = {
        league["name"]: (league["game"], league["format"]) for league in corehill("leagues", "--json").json
    }
    assert (listed["standard"], listed["tle"]) == (("cores", "hill"), ("tle", "golf"))
    page = " ".join(corehill("league", "standard").out.split())
    assert "Places 5" in page
    assert "the highest score wins the round" in page
    assert "standard" in refused("leaderboard", "standrd")


def test_a_submission_is_ranked_and_reported(player, hill):
    receipt = corehill("submit", written("first.core", "ISC !1\nJMP !0"), "--league", hill, "--json").json
    assert corehill("status", receipt["id"], "--wait", "--json").json["rank"] == 1
    shown = submitted(scorer(9, "second"), hill)
    assert f"second takes rank 1 of 2 on {hill}" in shown.out
    assert "first" in shown.out
    board = corehill(*shown.suggestion("See the board"), "--json").json
    assert [(line["rank"], line["name"], line["player"]) for line in board] == [
        (1, "second", player),
        (2, "first", player),
    ]
    assert [entry["name"] for entry in corehill("entries", "--json").json] == ["second", "first"]
    assert [event["name"] for event in corehill("history", hill, "--json").json] == ["second", "first"]


def test_rank_is_null_where_it_did_not_place(player, hill):
    for points in (5, 6, 7):
        submitted(scorer(points), hill)
    assert submitted(scorer(1), hill, "--json").json["rank"] is None
    assert "does not place" in submitted(scorer(2), hill).out
    assert "scorer-5" in submitted(scorer(8), hill).out.split("takes rank")[1]


def test_a_trial_needs_no_account_and_changes_nothing(server):
    before = corehill("leaderboard", "--json").json
    report = corehill("submit", WEED, "--test", "--json").json
    assert (report["id"], report["league"], len(report["matches"])) == (None, "standard", len(before))
    one = corehill("submit", WEED, "--test", "--against", "miner").out
    assert "Miner" in one
    assert "Sower" not in one
    assert corehill("leaderboard", "--json").json == before


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["submit", ECHO, "--league", "standard"], "is for the dice game"),
        (["submit", ECHO, "--hole", "ecko"], "Did you mean echo?"),
        (["submit", MINER, "--league", "missions"], "--hole NAME"),
        (["submit", MINER, "--league", "standard", "--hole", "score"], "Leave out --hole"),
        (["submit", MINER, "--against", "sower"], "--test"),
        (["submit", MINER], "corehill login"),
        (["leaderboard", "tle", "--by", "speed"], "Choose size or steps"),
        (["leagues", "--json", "--csv"], "not both"),
        (["source", "minor"], "Did you mean Miner?"),
        (["match", 999_999], "no match"),
        (["watch", 999_999], "no match"),
        (["watch", "--round", 2], "needs a match"),
        (["watch"], "terminal"),
    ],
)
def test_refusals_name_their_cause(server, words, cause):
    assert cause in refused(*words)


def test_a_faulty_or_repeated_program_is_refused(player):
    assert "typo.core:1:1: error" in refused("submit", written("typo.core", "ISK !FF"))
    assert "Miner" in refused("submit", MINER)


def test_sources_are_downloaded_and_warriors_retired(duel, hill):
    assert corehill("source", "STRONG", "--league", hill).out == scorer(2, "strong")
    corehill("source", "weak", "--league", hill, "-o", "weak.core")
    assert "already exists" in refused("source", "strong", "--league", hill, "-o", "weak.core")
    assert Path("weak.core").read_text() == scorer(1, "weak")
    assert "of yours" in refused("retire", "Miner")
    assert corehill("retire", "strong", "--json").json["status"] == "retired"
    assert [line["name"] for line in corehill("leaderboard", hill, "--json").json] == ["weak"]


def test_namesakes_must_be_told_apart(player, hill):
    numbers = [submitted(scorer(points, "twin"), hill, "--json").json["id"] for points in (1, 2)]
    cause = refused("retire", "twin")
    assert all(f"{number} (by {player}" in cause for number in numbers)


def test_matches_are_listed_shown_and_tabulated(duel, hill):
    assert [match["id"] for match in corehill("matches", "--league", hill, "--json").json] == [duel]
    assert [
        match["id"] for match in corehill("matches", "--league", hill, "--entry", "weak", "--json").json
    ] == [duel]
    rounds = corehill("match", duel, "--json").json["rounds"]
    assert len(corehill("match", duel, "--csv").out.splitlines()) == 1 + len(rounds)
    assert [line.split() for line in corehill("matrix", hill).out.splitlines()[2:4]] == [
        ["1", "strong", "-", "**"],
        ["2", "weak", "0", "-"],
    ]
    first = next(csv.DictReader(corehill("matrix", hill, "--csv").out.splitlines()))
    assert (first["name"], first["opponent"], first["won"]) == ("strong", "weak", str(len(rounds)))


@pytest.mark.parametrize(
    ("lie", "difference"),
    [
        (lambda match: match["info"].update(state_sha256="0" * 64), "the hash"),
        (lambda match: match["rounds"][1].update(scores=[7, 7]), "round 2's scores"),
        (lambda match: match["info"]["seats"][0].update(wins=999), "wins"),
    ],
)
def test_verify_catches_a_wrong_result(wire, lie, difference):
    [match] = corehill("matches", "--league", "standard", "--limit", 1, "--json").json
    honest = corehill("verify", match["id"], "--server", wire.address, "--json").json
    assert (honest["verified"], honest["state_sha256"]) == (True, match["state_sha256"])
    wire.change_answer_to("get_match", lie)
    outcome = attempt("verify", match["id"], "--server", wire.address, "--json")
    assert (outcome.status, outcome.json["verified"]) == (1, False)
    assert difference in outcome.err


def test_a_servers_match_is_saved_and_verifies_without_the_server(server, nobody):
    [battle] = corehill("matches", "--league", "standard", "--limit", 1, "--json").json
    assert "Saved as battle.json" in corehill("match", battle["id"], "--save", "battle.json").out
    checked = corehill("verify", "battle.json", "--server", nobody, "--json").json
    assert (checked["verified"], checked["state_sha256"]) == (True, battle["state_sha256"])


def test_a_friendly_is_played_and_ranks_nobody(duel, hill):
    before = corehill("leaderboard", hill, "--json").json
    match = corehill("friendly", "weak", "Miner", "--league", hill, "--json").json
    assert (match["kind"], match["status"]) == ("friendly", "finished")
    assert {seat["name"] for seat in match["seats"]} == {"weak", "Miner"}
    assert corehill("leaderboard", hill, "--json").json == before


def test_from_reading_a_hole_to_its_board(player):
    assert "addition" in [task["name"] for task in corehill("holes", "tle", "--json").json]
    written("addition.tle", ADDITION.read_text())
    report = corehill(*corehill("hole", "addition").suggestion("Then enter it"), "--json").json
    assert (report["rank"], report["verdict"]["passed"]) == (1, True)
    for words in (["tle/addition"], ["tle", "--hole", "addition", "--by", "steps"], ["tle"]):
        assert player in [line["player"] for line in corehill("leaderboard", *words, "--json").json]
    assert corehill("hole", "tle/addition", "--json").json["mine"] == report["verdict"]["metrics"]
    corehill("logout")
    assert "private" in refused("source", report["id"])


def test_a_failed_solution_prints_its_json_and_its_case(player):
    outcome = attempt("submit", written("wrong.dice", "16"), "--hole", "echo", "--wait", "--json")
    assert (outcome.status, outcome.json["rank"], outcome.json["status"]) == (1, None, "failed")
    assert outcome.suggestion("Debug it")[:4] == ["debug", "wrong.dice", "--input", "DICE"]
    assert "expected  DICE" in corehill("status", outcome.json["id"]).out


def test_a_mission_is_passed(player):
    assert "Passed missions/score" in corehill("submit", MINER, "--hole", "score", "--wait").out


def test_hints_repeat_the_server(shared_server):
    shown = corehill("--server", shared_server.address, "leagues")
    assert "Miner" in corehill(*shown.suggestion("See a board")).out
    assert "No Corehill server" in refused("leagues")


def test_a_leaderboard_loads_no_validation_library(server):
    assert "pydantic" not in imported_by([["leaderboard", "standard", "--limit", "5"]])


def test_network_commands_import_nothing_heavy(duel, hill):
    commands = [
        ["leagues"],
        ["leaderboard", hill],
        ["submit", str(WEED), "--league", hill, "--wait"],
        ["submit", str(ADDITION), "--test"],
        ["matrix", hill],
        ["match", str(duel)],
        ["holes"],
    ]
    assert not imported_by(commands) & {"numba", "numpy", "sqlalchemy", "twisted", "textual", "asyncio"}


def imported_by(commands):
    script = f"""
import json, sys
from corehill.cli import main
for words in {commands}:
    try:
        main(words)
    except SystemExit as stop:
        assert not stop.code, words
print(json.dumps(list(sys.modules)))
"""
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=PATIENCE)
    assert ran.returncode == 0, ran.stderr
    return set(json.loads(ran.stdout.splitlines()[-1]))
