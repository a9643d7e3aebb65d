"""A player's challenge while crawlers at many addresses ask for every page, picture and badge."""

import itertools
import multiprocessing
import statistics
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace
from typing import Any

from benchmarks import Row
from benchmarks.full_hill import PLACES, challenge_seconds, full_hill
from corehill import Client
from corehill_arena.protocol import requests
from tests.support.previews import fetch

REPEATS = 5
CRAWLERS, PAUSE = 10, 0.2
BURST_SECONDS = 40
"""The allowances hold a minute's worth, which the crawlers spend at full speed."""


def measure() -> Iterator[Row]:
    with full_hill(config={"trusted_proxies": ["127.0.0.1"]}) as server:
        players = (server.player(f"player{index}") for index in itertools.count())
        _times(players)
        idle = _times(players)
        context = multiprocessing.get_context("spawn")
        stop, counts = context.Event(), context.Queue()
        crawling = context.Process(target=_crawl, args=(server.web_port, stop, counts))
        crawling.start()
        try:
            time.sleep(3)
            burst = _times(players)
            time.sleep(BURST_SECONDS)
            steady = _times(players)
        finally:
            stop.set()
            statuses = counts.get()
            crawling.join()
        idle = [min(pair) for pair in zip(idle, _times(players), strict=True)]
    assert statuses[200], "the crawlers got nothing"
    for name, loaded in {"as crawlers arrive": burst, "under a steady crawl": steady}.items():
        yield Row(
            f"a challenge {name}",
            f"{loaded[0] / idle[0]:.2f}x its idle time",
            f"{idle[0]:.2f} s idle; the board {1000 * loaded[1]:.0f} ms, from {1000 * idle[1]:.0f} ms",
        )
    yield Row("the crawlers' requests", f"{statuses.total():,}", f"{statuses[429]:,} were refused")


def _times(players: Iterator[Client]) -> list[float]:
    """The medians of a challenge, and of reading the board."""
    challenges, reads = [], []
    for player in itertools.islice(players, REPEATS):
        challenges.append(challenge_seconds(player))
        for _ in range(5):
            start = time.perf_counter()
            player.call(requests.GetLeaderboard(league="standard"))
            reads.append(time.perf_counter() - start)
    return [statistics.median(challenges), statistics.median(reads)]


def _crawl(port: int, stop: Any, counts: Any) -> None:
    server, numbers = SimpleNamespace(web_port=port), itertools.count()

    def crawl(crawler: int) -> Counter[int]:
        seen: Counter[int] = Counter()
        while not stop.is_set():
            number = next(numbers)
            one = 1 + number % PLACES
            for path in (
                f"/entries/{one}",
                f"/badges/{one}.svg",
                f"/previews/entries/{one}.png",
                f"/previews/matches/{one}.png?tick={100 * number}",  # Never a cached one.
            ):
                seen[fetch(server, path, {"X-Forwarded-For": f"192.0.2.{crawler + 1}"}).status] += 1
                stop.wait(PAUSE)
        return seen

    total: Counter[int] = Counter()
    try:
        with ThreadPoolExecutor(CRAWLERS) as threads:
            total = sum(threads.map(crawl, range(CRAWLERS)), total)
    finally:
        counts.put(total)
