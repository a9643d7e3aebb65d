"""How soon a trial on `standard` says something, for one player and for a class behind one address."""

import statistics
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from typing import NamedTuple

from benchmarks import Row
from benchmarks.full_hill import CHALLENGER, distinct
from corehill import Client, Refusal
from corehill_arena.game.registry import play
from corehill_arena.protocol.messages import Progress
from corehill_arena.protocol.records import Report
from corehill_arena.protocol.requests import GetMatch
from tests.support.operating import metric
from tests.support.servers import ServerProcess

WORKERS = 2
CLASS = 40
REPEATS = 7
WATCHING_SECONDS = 45


class Timing(NamedTuple):
    provisional: float
    exact: float
    guess: Report
    report: Report


def measure() -> Iterator[Row]:
    options = {"bundled": ["standard"], "workers": WORKERS, "limits": {"loopback_allowance": 1}}
    with tempfile.TemporaryDirectory() as data, closing(ServerProcess(data, **options)) as server:
        server.start().wait_until_idle()
        yield from _one_player(server)
        guests = [server.client() for _ in range(CLASS)]
        yield _class(f"{CLASS} players with accounts", [server.player(f"pupil{n}") for n in range(CLASS)])[0]
        row, timings = _class(f"{CLASS} guests", guests)
        yield row
        yield _watching(guests, timings)


def _one_player(server: ServerProcess) -> Iterator[Row]:
    client, sources = server.client(), [distinct(CHALLENGER) for _ in range(REPEATS)]
    timings = [_try(client, source, time.perf_counter()) for source in sources]
    duels = [client.call(GetMatch(match=info.id, trial=True)) for info in timings[-1].report.matches]
    play(duels[0].definition)
    start = time.perf_counter()
    agreed = all(play(duel.definition).state_sha256 == duel.info.state_sha256 for duel in duels)
    duel = (time.perf_counter() - start) / len(duels)
    first, guess, report = statistics.median(one.provisional for one in timings), *timings[-1][2:]
    yield Row(
        f"one player: a provisional result against all {len(duels)}",
        f"{first / duel:.2f} duels' time",
        f"{first * 1e3:.0f} ms, a duel {duel * 1e3:.0f} ms; median of {REPEATS}; "
        f"provisionally rank {guess.rank} with {guess.score}, then {report.rank} with {report.score}",
        wrong=not agreed,
    )
    before = metric(server, "jobs_total")
    again = _try(client, sources[0], time.perf_counter())
    yield Row(
        "the same program tried again",
        f"{metric(server, 'jobs_total') - before:.0f} jobs for the workers",
        f"{again.exact * 1e3:.0f} ms",
        wrong=again.report.score != timings[0].report.score,
    )


def _class(who: str, clients: list[Client]) -> tuple[Row, list[Timing]]:
    sources, start = [distinct(CHALLENGER) for _ in clients], time.perf_counter()
    with ThreadPoolExecutor(len(clients)) as pool:
        timings = list(pool.map(_try, clients, sources, [start] * len(clients)))
    first, last = max(one.provisional for one in timings), max(one.exact for one in timings)
    work = f"{who} at once, each with another program: all have a provisional result"
    return Row(
        work, f"{first / last:.1%} of the time for all the exact ones", f"{first:.1f} s of {last:.1f} s"
    ), timings


def _try(client: Client, source: str, start: float) -> Timing:
    guesses: list[tuple[float, Report]] = []

    def note(news: Progress) -> None:
        if news.report:
            guesses.append((time.perf_counter() - start, news.report))

    report = client.test(source, on_update=note)
    seconds = time.perf_counter() - start
    first, guess = guesses[0] if guesses else (seconds, report)
    return Timing(first, seconds, guess, report)


def _watching(clients: list[Client], timings: list[Timing]) -> Row:
    """The editor plays each trial's first duel, and all of that is charged to the one address."""
    over = threading.Event()
    threading.Timer(WATCHING_SECONDS, over.set).start()

    def watch(client: Client, timing: Timing) -> tuple[int, int]:
        frames = refusals = 0
        with client.watch(timing.report.matches[0].id, trial=True) as stream:
            while not over.is_set():
                frames += stream.next_view(timeout=1) is not None
            try:
                client.leaderboard("standard")
            except Refusal:
                refusals += 1
        return frames, refusals

    with ThreadPoolExecutor(len(clients)) as pool:
        frames, refusals = zip(*pool.map(watch, clients, timings), strict=True)
    return Row(
        "then each watches a duel of their own",
        f"{min(frames) / WATCHING_SECONDS:.1f} frames a second",
        f"the slowest, over {WATCHING_SECONDS} s; {sum(refusals)} then refused a leaderboard",
    )
