"""A worker process that neither answers nor dies."""

import os
import signal
from contextlib import suppress

import pytest

from tests.support.operating import health, metric, wait_for_workers
from tests.support.plays import challenge
from tests.support.processes import children_of
from tests.support.servers import tiny_hill, wait_until


@pytest.mark.slow
@pytest.mark.parametrize("pool", ["local", "remote"])
def test_another_process_plays_its_match_and_it_is_replaced(pool, start_server, request):
    url = request.getfixturevalue("postgres").new_database() if pool == "remote" else None
    owner = server = start_server(leagues={"tiny.toml": tiny_hill()}, database=url, workers=0 if url else 2)
    if url:
        owner = request.getfixturevalue("start_worker")(url, workers=2)
    wait_for_workers(server, 2)
    ada, bob = server.player("ada"), server.player("bob")
    challenge(ada, 1), challenge(bob, 2)
    hung = children_of(owner.process.pid)[0]
    os.kill(hung, signal.SIGSTOP)
    try:
        for points in range(3, 10):  # The other process may be quick enough to play all of a few duels.
            assert challenge(ada if points % 2 else bob, points).info.rank == 1
            if "overdue" in server.log.read_text():
                break
        assert f"a cores job is overdue on worker {'' if url else 'local'}" in server.log.read_text()
        assert metric(server, "jobs_overdue_total", pool=pool) >= 1
        assert health(server)[1]["overdue"] >= 1
        wait_until(lambda: hung not in children_of(owner.process.pid))
    finally:
        with suppress(ProcessLookupError):
            os.kill(hung, signal.SIGCONT)
    assert "does not stop its match" in owner.log.read_text()
    wait_until(lambda: "overdue" not in health(server)[1])
    assert metric(server, "jobs_total", pool=pool, outcome="overtaken") >= 1
    assert challenge(bob, 10).info.rank == 1
    assert "benched" not in server.log.read_text()
