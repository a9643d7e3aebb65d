"""A newcomer's wait while a 256-entrant round robin runs and another player's queue is full."""

import statistics
import time
from collections.abc import Iterator

from benchmarks import Row
from benchmarks.full_hill import CHALLENGER, PLACES, challenge_seconds, distinct, full_hill, start_round_robin
from corehill import Client, Refusal
from corehill_arena.protocol import requests
from corehill_arena.protocol.tournaments import MAX_ENTRANTS
from corehill_arena.support.bundled import BUNDLED_LEAGUES

REPEATS = 7
HOLE = "fibonacci"
SOLUTION = (BUNDLED_LEAGUES / "tle" / f"{HOLE}.tle").read_text()


def measure() -> Iterator[Row]:
    with full_hill(bundled=["tle"]) as server:
        flooder = server.player("flooder")
        newcomers = [server.player(f"newcomer{index}") for index in range(REPEATS)]
        idle = statistics.median(map(challenge_seconds, newcomers))
        idle_verdict = statistics.median(map(_verdict_seconds, newcomers))

        start_round_robin(server, MAX_ENTRANTS)
        loaded, verdicts = [], []
        for newcomer in newcomers:
            _fill_queue(flooder)
            loaded.append(challenge_seconds(newcomer))
            verdicts.append(_verdict_seconds(newcomer))
        lanes = {lane.kind for lane in flooder.call(requests.GetQueue()).lanes}
        assert lanes == {"player", "tournament"}, "the load ended early"
        duel = idle * server.workers / PLACES

    ratio = statistics.median(loaded) / idle
    yield Row(
        "a newcomer's challenge under load",
        f"{ratio:.1f}x its idle time",
        f"{idle:.2f} s idle; median of {REPEATS}, the slowest {max(loaded) / idle:.1f}x",
    )
    waits = [(seconds - idle_verdict) / duel for seconds in verdicts]
    yield Row(
        "a golf verdict's wait under load",
        f"{statistics.median(waits):.1f} of a duel's time",
        f"{1000 * idle_verdict:.0f} ms idle, a duel {1000 * duel:.0f} ms; "
        f"median of {REPEATS}, the slowest {max(waits):.1f}",
    )


def _fill_queue(flooder: Client) -> None:
    for _ in range(100):
        try:
            flooder.submit(distinct(CHALLENGER))
        except Refusal as refusal:
            if "waiting" not in refusal.message:
                raise
            return
    raise AssertionError("the queue never filled")


def _verdict_seconds(client: Client) -> float:
    start = time.perf_counter()
    entry = client.wait(client.submit(SOLUTION, "tle", HOLE).id)
    assert entry.info.status == "passed"
    return time.perf_counter() - start
