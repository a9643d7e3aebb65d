"""Jobs that can never be played, and troubles that must not be blamed on a job."""

import json
import os
import subprocess
import sys

import pytest

from corehill_arena.protocol import requests, tournaments
from corehill_server.running.scheduler.backlog import FAILURES_TO_GIVE_UP
from tests.faults.sabotage import KILLS, RAISES, Sabotage, with_variables
from tests.support.golf import hole, solution
from tests.support.operating import done, health, metric, on
from tests.support.plays import challenge, names, refused
from tests.support.servers import BIN, scorer, tiny_hill, wait_until


@pytest.fixture
def sabotage(tmp_path, monkeypatch):
    sabotage = Sabotage(tmp_path / "sabotage")
    monkeypatch.setenv("PYTHONPATH", sabotage.variables["PYTHONPATH"])
    return sabotage


def test_a_remote_worker_that_fails_every_job_is_benched_and_changes_no_result(
    tmp_path, postgres, start_server, start_worker
):
    faulty = Sabotage(tmp_path / "faulty")
    server = start_server(leagues={"tiny.toml": tiny_hill()}, database=postgres.new_database(), workers=0)
    ada = server.player("ada")

    def benched():
        return {one["name"]: one["benched"] for one in json.loads(done("workers", "--json", *on(server)))}

    with faulty.every_worker("raises"):
        start_worker(server.database, command=with_variables(faulty.variables, BIN / "corehill-server"))
        entry = [ada.submit(scorer(points), "tiny").id for points in (1, 2)][-1]
        wait_until(lambda: list(benched().values()) == [["cores"]])
        [name] = benched()
        start_worker(server.database)
        assert ada.wait(entry).report.rank == 1
        assert challenge(ada, 3).report.rank == 1
        assert ada.call(requests.GetQueue()).set_aside == 0
        assert f"worker {name} is benched for cores" in server.log.read_text()
        assert "benched for: cores" in done("workers", *on(server))
        assert health(server)[1]["benched"] == metric(server, "workers_benched", game="cores") == 1
    wait_until(lambda: not any(benched().values()))
    assert f"worker {name} plays cores again" in server.log.read_text()


def test_while_the_local_workers_are_faulty_matches_wait_and_trials_are_refused(sabotage, start_server):
    seeded = 'house = ["miner.core", "settler.core"]\n' + tiny_hill()
    with sabotage.every_worker("raises"):
        server = start_server(leagues={"tiny.toml": tiny_hill(per_player=9), "seeded.toml": seeded})
        ada = server.player("ada")
        with refused("unavailable", "No worker"):
            ada.test(scorer(1), "seeded")
    challenge(ada, 1), challenge(ada, 2)
    for points, fault in enumerate(["dies", "misfits"], start=3):
        with sabotage.every_worker(fault):
            entry = ada.submit(scorer(points), "tiny").id
            wait_until(lambda: "benched" in health(server)[1])
            with refused("unavailable", "No worker"):
                ada.test(scorer(9), "tiny")
            assert ada.entry(entry).info.status == "waiting"
        assert ada.wait(entry).report.rank == 1
    assert server.wait_until_idle().client().call(requests.GetQueue()).set_aside == 0
    with refused("bad_request", "keeps failing"):
        ada.test(scorer(RAISES), "tiny")


@pytest.mark.parametrize(("where", "poison"), [("local", RAISES), ("remote", KILLS)])
def test_a_job_that_always_fails_is_set_aside_and_blocks_no_hill(
    request, sabotage, start_server, start_worker, where, poison
):
    options = {}
    if where == "remote":
        options = {"database": request.getfixturevalue("postgres").new_database(), "workers": 0}
    server = start_server(leagues={"tiny.toml": tiny_hill()}, **options)
    if where == "remote":
        start_worker(server.database)
    ada, bob = server.player("ada"), server.player("bob")
    challenge(ada, 2)

    poisoned = bob.submit(scorer(poison), "tiny").id
    assert challenge(ada, 3).report.rank == 1
    assert bob.entry(poisoned).info.status == "set_aside"
    assert names(ada) == ["scorer-3", "scorer-2"]
    server.wait_until_idle()
    assert ada.call(requests.GetQueue()).set_aside >= 1
    assert "keeps failing and is set aside" in server.log.read_text()
    assert challenge(bob, 4).report.rank == 1


def test_a_failing_job_holds_up_its_tournament_and_no_other_solution(sabotage, start_server):
    leagues = {
        "tiny.toml": tiny_hill(),
        "course.toml": 'game = "tle"\nformat = "golf"',
        "course/show.toml": hole(),
        "course/flawed.toml": hole("a + 0 // (a - 77)"),
    }
    server = start_server(leagues=leagues)
    players = [server.player(name) for name in ("ada", "bob", "cy")]
    ada = players[0]
    ada.call(tournaments.CreateTournament(name="cup", league="tiny", format="round-robin"))
    for player, points in zip(players, [1, RAISES, 2], strict=True):
        player.call(tournaments.EnterTournament(tournament="cup", source=scorer(points), key="k"))
    ada.call(tournaments.StartTournament(tournament="cup"))
    entries = [ada.submit(solution(), "course", name).id for name in ("flawed", "show")]

    assert [ada.wait(entry).info.status for entry in entries] == ["set_aside", "passed"]
    cup = server.wait_until_idle().client().call(tournaments.GetTournament(tournament="cup"))
    assert (cup.status, cup.winners, "could not be played" in cup.note) == ("running", [], True)
    assert ada.call(requests.GetQueue()).set_aside == 2


def test_workers_that_cannot_start_cost_no_match(sabotage, start_server):
    with sabotage.every_worker("cannot start"):
        server = start_server(leagues={"tiny.toml": tiny_hill()}, workers=2)
        ada = server.player("ada")
        entry = [ada.submit(scorer(points), "tiny").id for points in (1, 2)][-1]
        before = sabotage.failed_starts
        wait_until(lambda: sabotage.failed_starts > before + 14)
        assert ada.entry(entry).info.status == "waiting"
    assert ada.wait(entry).report.rank == 1


def test_a_remote_worker_whose_processes_cannot_start_says_so_and_takes_no_job(
    sabotage, postgres, start_worker
):
    with sabotage.every_worker("cannot start"):
        worker = start_worker(postgres.new_database())
        assert worker.process.wait() == 1
    assert sabotage.failed_starts == 5, "one death is no reason to give up"
    assert "cannot start" in worker.log.read_text()
    assert "Traceback" not in worker.log.read_text()


def test_a_result_outlasts_a_database_that_refuses_every_write(postgres, start_server):
    """As one does that has turned read-only. That is no outage, and setting the match aside fails too."""
    url = postgres.new_database()
    server = start_server(leagues={"tiny.toml": tiny_hill()}, database=url)
    postgres.sql(
        "CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ''no''; END'", url
    )
    postgres.sql("CREATE TRIGGER refusing BEFORE UPDATE ON matches EXECUTE FUNCTION refuse()", url)
    ada = server.player("ada")
    entry = [ada.submit(scorer(points), "tiny").id for points in (1, 2)][-1]
    wait_until(lambda: server.log.read_text().count("cannot record match") > FAILURES_TO_GIVE_UP)
    postgres.sql("DROP TRIGGER refusing ON matches", url)
    assert ada.wait(entry).report.rank == 1


def test_a_machine_that_cannot_be_cached_still_plays(tmp_path):
    script = tmp_path / "machine.py"
    script.write_text(
        "import resource\n"
        "from corehill_arena.toolkit.compiled import kernel\n"
        "@kernel\n"
        "def double(number):\n"
        "    return 2 * number\n"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))\n"
        "print(double(21))\n"
    )
    environment = os.environ | {"COREHILL_CACHE": str(tmp_path / "cache")}
    assert subprocess.check_output([sys.executable, script], env=environment, text=True) == "42\n"
