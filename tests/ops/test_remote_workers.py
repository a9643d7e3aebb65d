import asyncio
import json
import os
import signal
import sys
from contextlib import suppress

import pytest

from corehill_arena.game import registry
from corehill_arena.game.registry import game_named, play
from corehill_arena.protocol import framing, requests
from corehill_server.running.remote.slots import Slots
from corehill_server.running.scheduler.workers import worker_command
from tests.support.long_matches import add_endless, hang_up_on_a_trial
from tests.support.operating import done, health, metric, on, refusal, wait_for_workers
from tests.support.plays import challenge, names, refused
from tests.support.postgres import PASSWORD
from tests.support.processes import children_of
from tests.support.servers import ServerProcess, scorer, tiny_hill, wait_until

LEAGUES = {"tiny.toml": tiny_hill(per_player=9)}
JOBS = "SELECT queue_name, status::text FROM corehill_jobs.procrastinate_jobs"
WITH_OLDER_RULES = (
    "from corehill_arena.game.registry import game_named; from corehill_server.start.cli import main; "
    "type(game_named('cores')).rules -= 1; main()"
)


@pytest.fixture
def url(postgres):
    return postgres.new_database()


def signal_players(worker, how):
    """A stopped playing process holds its match for as long as a test needs."""
    for child in children_of(worker.process.pid):
        with suppress(ProcessLookupError):
            os.kill(child, how)


def test_workers_that_start_first_play_everything_and_leave_nothing_behind(
    url, postgres, start_server, start_worker
):
    worker = start_worker(url.replace("postgresql://", "postgres://"), workers=2)
    wait_until(lambda: "no server has started on it yet" in worker.log.read_text())
    server = start_server(leagues=LEAGUES, database=url, workers=0)
    ada = server.player("ada")
    for points in (3, 1, 2):
        last = challenge(ada, points)
    assert names(ada) == ["scorer-3", "scorer-2", "scorer-1"]
    assert ada.test(scorer(4), "tiny").rank == 1
    stored = ada.match(last.report.matches[0].id)
    assert registry.play(stored.definition).state_sha256 == stored.info.state_sha256
    assert metric(server, "jobs_total", pool="remote", outcome="played") == metric(server, "jobs_total") == 6
    assert [one["slots"] for one in json.loads(done("workers", "--here", "--json", *on(server)))] == [2]

    assert worker.stop() == 0
    wait_for_workers(server, 0)
    for table in ("procrastinate_jobs", "procrastinate_events", "answers", "shifts"):
        assert postgres.sql(f"SELECT * FROM corehill_jobs.{table}", url) == []
    assert "No worker on this host" in refusal("workers", "--here", *on(server))
    for log in (worker.log, server.log):
        assert PASSWORD not in log.read_text()
        assert "Traceback" not in log.read_text()


def test_only_free_slots_get_jobs_so_a_newcomer_overtakes_a_flood(url, postgres, start_server, start_worker):
    other = {"other.toml": tiny_hill(places=8, per_player=9)}
    worker = start_worker(url)
    server = start_server(leagues=LEAGUES | other, database=url, workers=0)
    ada, bob = server.player("ada"), server.player("bob")
    challenge(bob, 1)
    for points in range(1, 7):
        challenge(ada, points, "other")

    signal_players(worker, signal.SIGSTOP)
    flood = ada.submit(scorer(7), "other").id
    newcomer = bob.submit(scorer(9), "tiny").id
    wait_until(lambda: metric(server, "queue_jobs") == 7 and postgres.sql(JOBS, url))
    assert len(postgres.sql(JOBS, url)) == 1
    signal_players(worker, signal.SIGCONT)
    overtaking = bob.wait(newcomer).report.matches[0]
    assert sum(match.finished_at < overtaking.finished_at for match in ada.wait(flood).report.matches) <= 1


def test_a_match_survives_its_process_its_worker_and_its_server(url, postgres, start_server, start_worker):
    worker = start_worker(url)
    server = start_server(leagues=LEAGUES, database=url, workers=0, config={"worker_timeout_seconds": 3})
    ada = server.player("ada")
    challenge(ada, 1), challenge(ada, 2)

    def held_challenge(points):
        signal_players(worker, signal.SIGSTOP)
        entry = ada.submit(scorer(points), "tiny").id
        wait_until(lambda: "doing" in dict(postgres.sql(JOBS, url)).values())
        return entry

    entry = held_challenge(3)
    signal_players(worker, signal.SIGKILL)
    assert ada.wait(entry).info.rank == 1
    assert "The process that was playing the match died" in server.log.read_text()

    entry = held_challenge(4)
    worker.process.send_signal(signal.SIGSTOP)
    signal_players(worker, signal.SIGKILL)
    worker.kill()
    wait_until(lambda: "fell silent" in server.log.read_text())
    assert metric(server, "jobs_total", outcome="lost") >= 2
    worker.start()
    assert ada.wait(entry).info.rank == 1

    entry = held_challenge(5)
    server.kill()
    server.start()
    signal_players(worker, signal.SIGCONT)
    assert ada.wait(entry).info.rank == 1
    assert len(ada.call(requests.ListHistory(league="tiny"))) == 5
    assert len(ada.call(requests.ListMatches())) == 10
    wait_until(lambda: not postgres.sql(JOBS, url))

    worker.process.send_signal(signal.SIGSTOP)
    wait_for_workers(server, 0)
    worker.process.send_signal(signal.SIGCONT)
    assert challenge(ada, 6).info.rank == 1


def test_a_worker_with_older_rules_gets_nothing_and_a_failing_match_is_set_aside(
    url, postgres, start_server, start_worker
):
    start_worker(url, command=[sys.executable, "-c", WITH_OLDER_RULES])
    server = start_server(leagues=LEAGUES, database=url, workers=0)
    wait_until(lambda: "has older rules for cores" in server.log.read_text())
    ada = server.player("ada")
    challenge(ada, 1)
    postgres.sql("""UPDATE setups SET settings = '{"width": "wide"}'""", url)
    entry = ada.submit(scorer(2), "tiny").id
    wait_until(lambda: metric(server, "queue_jobs", state="queued") == 1)
    assert (health(server)[1]["workers"], postgres.sql(JOBS, url)) == (1, [])

    start_worker(url)
    ada.wait(entry)
    assert (metric(server, "jobs_total", outcome="failed"), metric(server, "matches_set_aside")) == (4, 1)
    [listed] = json.loads(done("set-aside", "--json", *on(server)))
    assert entry in listed["entries"]
    assert "width" in listed["error"]
    assert f"scorer-2 (entry {entry})" in done("set-aside", *on(server))


def test_server_and_worker_ride_out_postgresql_and_the_lock_is_taken_again(
    url, postgres, start_server, start_worker, tmp_path
):
    worker = start_worker(url)
    server = start_server(leagues=LEAGUES, database=url, workers=0)
    ada = server.player("ada")
    challenge(ada, 1), challenge(ada, 2)
    for points, how in [(3, "fast"), (4, "crash")]:
        signal_players(worker, signal.SIGSTOP)
        entry = ada.submit(scorer(points), "tiny").id
        wait_until(lambda: postgres.sql(JOBS, url))
        postgres.stop(how)
        try:
            signal_players(worker, signal.SIGCONT)
            wait_until(lambda: health(server)[0] == 503)
            assert metric(server, "database_up") == 0
            with refused("unavailable"), server.client() as guest:
                guest.patience = 0
                guest.leagues()
        finally:
            postgres.start()
        wait_until(lambda: health(server)[0] == 200)
        assert ada.wait(entry).info.rank == 1
    assert names(ada) == [f"scorer-{points}" for points in (4, 3, 2, 1)]
    second = ServerProcess(tmp_path / "second", database=url).admin("serve", "--port=0", "--web-port=0")
    assert "Another Corehill server is using" in second.stderr
    for log in (worker.log, server.log):
        assert "Traceback" not in log.read_text()


def test_a_worker_refuses_sqlite_and_a_wrong_password(url, start_worker):
    assert "need PostgreSQL" in refusal("worker", "--database=sqlite:///corehill.db")
    worker = start_worker(url.replace(PASSWORD, "wrong-guess"))
    assert worker.process.wait(240) == 1
    assert "authentication failed" in worker.log.read_text()
    assert "wrong-guess" not in worker.log.read_text()


def test_a_remote_worker_stops_a_match_that_nobody_waits_for(url, start_server, start_worker):
    server = start_server(leagues=LEAGUES, database=url, workers=0)
    server.stop()
    add_endless(server).start()
    start_worker(url)
    wait_for_workers(server, 1)
    hang_up_on_a_trial(server)
    wait_until(lambda: metric(server, "jobs_total", pool="remote", outcome="abandoned") == 1)
    ada = server.player("ada")
    assert [challenge(ada, points).info.rank for points in (1, 2)] == [1, 1]


def test_a_process_that_has_to_compile_still_answers_each_match_with_its_own_result(tmp_path, monkeypatch):
    game = game_named("cores")
    settings = {"width": 2, "height": 2, "budget": 1000}
    duels = [
        game.new_match("battle", [game.assemble(scorer(n), settings).code for n in (1, points)], settings)
        for points in (2, 3)
    ]
    expected = [framing.encode(play(duel)) for duel in duels]
    monkeypatch.setenv("COREHILL_CACHE", str(tmp_path))

    async def answers():
        slots = Slots(1, worker_command("text"))
        await slots.start()
        try:
            return [await slots.play(f"ticket {at}", framing.encode(duel)) for at, duel in enumerate(duels)]
        finally:
            await slots.stop()

    assert asyncio.run(answers()) == expected
