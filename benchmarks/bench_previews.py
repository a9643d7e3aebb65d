"""A player's challenge while crawlers at many addresses ask for every page, picture and badge."""

import itertools
import multiprocessing
import os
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

REPEATS = 3
CRAWLERS, PAUSE = 10, 0.2


def measure() -> Iterator[Row]:
    """Quiet and crawled turns alternate. The allowances refill between them, so this is the worst case."""
    with full_hill(config={"trusted_proxies": ["127.0.0.1"]}) as server:
        context = multiprocessing.get_context("spawn")
        go, stop, counts = context.Event(), context.Event(), context.Queue()
        crawling = context.Process(target=_crawl, args=(server.web_port, go, stop, counts), daemon=True)
        crawling.start()
        fetch(server, "/previews/matches/1.png")  # Loads the imaging library and the machine.
        challenge_seconds(server.player("first"))
        quiet, crawled = [], []
        for index in range(REPEATS):
            quiet.append(_times(server.player(f"quiet{index}")))
            player = server.player(f"crawled{index}")
            go.set()
            crawled.append(_times(player))
            go.clear()
        stop.set()
        statuses = counts.get()
    assert statuses[200], "the crawlers got nothing"
    detail = f"median of {REPEATS}; {statuses.total():,} requests, of which {statuses[429]:,} were refused"
    for at, name in enumerate(["a challenge", "reading the board"]):
        idle, loaded = (statistics.median(one[at] for one in turns) for turns in (quiet, crawled))
        yield Row(
            f"{name} under a crawl", f"{loaded / idle:.2f}x its idle time", f"{idle:.3f} s idle; {detail}"
        )


def _times(player: Client) -> tuple[float, float]:
    challenge, reads = challenge_seconds(player), []
    for _ in range(9):
        start = time.perf_counter()
        player.call(requests.GetLeaderboard(league="standard"))
        reads.append(time.perf_counter() - start)
    return challenge, statistics.median(reads)


def _crawl(port: int, go: Any, stop: Any, counts: Any) -> None:
    os.nice(10)  # Real crawlers use other computers.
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
                if go.is_set():
                    seen[fetch(server, path, {"X-Forwarded-For": f"192.0.2.{crawler + 1}"}).status] += 1
                stop.wait(PAUSE)
        return seen

    total: Counter[int] = Counter()
    try:
        with ThreadPoolExecutor(CRAWLERS) as threads:
            total = sum(threads.map(crawl, range(CRAWLERS)), total)
    finally:
        counts.put(total)
