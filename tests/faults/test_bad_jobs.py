"""Jobs that can never be played, and troubles that must not be blamed on a job."""

import os
import subprocess
import sys

import pytest

from corehill_arena.protocol import requests, tournaments
from corehill_server.running.scheduler.backlog import FAILURES_TO_GIVE_UP
from tests.server.plays import challenge, names
from tests.server.test_tasks import hole, solution
from tests.servers import scorer, tiny_hill, wait_until

RAISES, KILLS = 0xA1, 0xA2

# Python runs this in every process of the test's server, so the product needs no switch for it.
SABOTAGE = f"""
import os, signal, sys
from pathlib import Path

HERE = Path(__file__).parent

if "corehill_server.running.scheduler.worker_process" in sys.orig_argv:
    if (HERE / "broken").exists():
        with (HERE / "broken").open("a") as starts:
            starts.write("x")
        os._exit(1)
    # Twelve fresh processes would each load the compiler, only to die.
    sys.modules["corehill_arena.compiled"] = type(sys)("not yet")
    from corehill_arena import registry

    def play(match, real=registry.play):
        holds = lambda points: registry.game_named("cores").assemble(f"ISC !{{points:X}}\\nJMP !0").code
        if holds({RAISES}) in match.programs:
            raise RuntimeError("this match always fails")
        if holds({KILLS}) in match.programs:
            os.kill(os.getpid(), signal.SIGKILL)
        if not hasattr(sys.modules["corehill_arena.compiled"], "kernel"):
            del sys.modules["corehill_arena.compiled"]
        return real(match)

    registry.play = play
"""


@pytest.fixture
def sabotage(tmp_path, monkeypatch):
    folder = tmp_path / "sabotage"
    folder.mkdir()
    (folder / "sitecustomize.py").write_text(SABOTAGE)
    monkeypatch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)
    return folder


@pytest.mark.parametrize(
    ("where", "poison"), [("local", RAISES), ("local", KILLS), ("remote", RAISES), ("remote", KILLS)]
)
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
    challenge(ada, 1), challenge(ada, 2)

    poisoned = bob.submit(scorer(poison), "tiny").id
    assert challenge(ada, 3).report.rank == 1
    assert bob.entry(poisoned).info.status == "set_aside"
    assert names(ada) == ["scorer-3", "scorer-2", "scorer-1"]
    server.wait_until_idle()
    assert ada.call(requests.GetQueue()).set_aside >= 2
    assert "keeps failing and is set aside" in server.log.read_text()
    assert challenge(bob, 4).report.rank == 1


def test_a_failing_job_blocks_no_tournament_and_no_hole(sabotage, start_server):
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
    assert (cup.status, cup.winners) == ("finished", ["cy"])
    assert ada.call(requests.GetQueue()).set_aside == 3


def test_workers_that_cannot_start_cost_no_match(sabotage, start_server):
    starts = sabotage / "broken"
    starts.touch()
    server = start_server(leagues={"tiny.toml": tiny_hill()}, workers=4)
    ada = server.player("ada")
    entry = [ada.submit(scorer(points), "tiny").id for points in (1, 2)][-1]
    before = len(starts.read_text())
    wait_until(lambda: len(starts.read_text()) > before + 20)
    assert ada.entry(entry).info.status == "waiting"
    starts.unlink()
    assert ada.wait(entry).report.rank == 1


def test_a_remote_worker_whose_processes_cannot_start_says_so_and_takes_no_job(
    sabotage, postgres, start_worker
):
    (sabotage / "broken").touch()
    worker = start_worker(postgres.new_database())
    assert worker.process.wait() == 1
    assert (sabotage / "broken").read_text() == "x" * 5, "one death is no reason to give up"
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
        "from corehill_arena.compiled import kernel\n"
        "@kernel\n"
        "def double(number):\n"
        "    return 2 * number\n"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))\n"
        "print(double(21))\n"
    )
    environment = os.environ | {"COREHILL_CACHE": str(tmp_path / "cache")}
    assert subprocess.check_output([sys.executable, script], env=environment, text=True) == "42\n"
