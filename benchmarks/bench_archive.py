"""A hill without a limit: importing, one more challenger, a page of its board, and its storage."""

import os
import sqlite3
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from itertools import combinations, islice
from pathlib import Path
from typing import NamedTuple

import corehill
from benchmarks import Row
from corehill_arena.protocol import news, requests
from tests.support.archives import folder_of, mutants, nano_hill
from tests.support.processes import children_of
from tests.support.servers import BIN, ServerProcess

SIZES = [int(size) for size in os.environ.get("COREHILL_ARCHIVE_SIZES", "1000 3000").split()]
ROUNDS = int(os.environ.get("COREHILL_ARCHIVE_ROUNDS", 142))
CHALLENGERS, PAGES, PAIRS_AT_ONCE = 3, 100, 20_000


class Cost(NamedTuple):
    """Of an import, for each duel."""

    processor_seconds: float
    memory: float


def measure() -> Iterator[Row]:
    costs = []
    for size in SIZES:
        with tempfile.TemporaryDirectory() as folder:
            rows, cost = _measure(Path(folder), size, with_baseline=size == SIZES[0])
        costs.append(cost)
        yield from rows
    for size, cost in zip(SIZES[1:], costs[1:], strict=True):
        time_ratio, memory_ratio = (mine / first for mine, first in zip(cost, costs[0], strict=True))
        yield Row(
            f"a duel with {size:,} warriors, against one with {SIZES[0]:,}",
            f"{time_ratio:.2f}x the processor time, {memory_ratio:.2f}x the memory",
        )


def _measure(folder: Path, size: int, with_baseline: bool) -> tuple[list[Row], Cost]:
    sources = mutants(size + CHALLENGERS)
    field, duels = sources[:size], size * (size - 1) // 2
    leagues = {"all.toml": nano_hill(), "twenty.toml": nano_hill(places=20)}
    leagues = {name: text.replace("rounds = 142", f"rounds = {ROUNDS}") for name, text in leagues.items()}
    limits = {"requests_per_minute": 100_000}
    workers = os.cpu_count() or 1
    with closing(ServerProcess(folder / "data", leagues=leagues, limits=limits, workers=workers)) as server:
        player = server.start().player("player")
        _import(server, "twenty", folder_of(folder / "twenty", field[:20]))
        warriors, empty, before = folder_of(folder / "all", field), _stored_bytes(server), _used(server)
        with _Stalls(server) as stalls:
            seconds = _seconds(lambda: _import(server, "all", warriors))
        used, stored, peak = _used(server) - before, _stored_bytes(server) - empty, _peak_memory(server)
        ranked = player.call(requests.GetLeaderboard(league="all", offset=size - 1))
        detail = (
            f"{seconds:.0f} s, {used:.0f} s of processor time, and at most {peak / 1e6:.0f} MB in the server"
        )
        measured = f"{seconds / duels * 1e6:.0f} µs a duel"
        if with_baseline:
            start = time.process_time()
            alone = _seconds(lambda: _play(combinations(field, 2)))
            measured = f"{seconds / alone:.2f}x the time of `play_pairings`"
            detail += f"; {used / (time.process_time() - start):.2f}x its processor time"
        rows = [
            Row(
                f"`import` of {size:,} nano warriors until all are ranked", measured, detail, len(ranked) != 1
            ),
            Row("meanwhile, the longest wait for a write", f"{max(stalls.waits):.2f} s", stalls.detail),
            Row("the database", f"{stored / duels:.0f} bytes a duel"),
        ]
        times = [
            (
                _seconds(lambda one=one: player.wait(player.submit(one, "all").id)),  # type: ignore[misc]
                _seconds(lambda one=one: _play((member, one) for member in field)),  # type: ignore[misc]
            )
            for one in sources[size:]
        ]
        challenge, alone = map(statistics.median, zip(*times, strict=True))
        rows.append(Row("one more challenger", f"{challenge:.2f} s", f"its duels alone take {alone:.2f} s"))
        for lines in (20, 50, 200):
            pages = [
                [_seconds(partial(player.leaderboard, league, limit=lines)) for league in ("all", "twenty")]
                for _ in range(PAGES)
            ]
            large, small = map(statistics.median, zip(*pages, strict=True))
            rows.append(
                Row(
                    f"a page of {lines} lines", f"{large / small:.2f}x a hill of 20", f"{large * 1000:.1f} ms"
                )
            )
    return rows, Cost(used / duels, peak / duels)


class _Stalls(threading.Thread):
    """Times a small write, again and again."""

    def __init__(self, server: ServerProcess) -> None:
        super().__init__()
        self._client, self._over = server.player("onlooker"), threading.Event()
        self.waits: list[float] = []

    @property
    def detail(self) -> str:
        return f"median {statistics.median(self.waits) * 1000:.0f} ms"

    def run(self) -> None:
        while not self._over.wait(0.25):
            self.waits.append(_seconds(lambda: self._client.call(news.MarkNewsRead(through=0))))

    def __enter__(self) -> "_Stalls":
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._over.set()
        self.join()


def _import(server: ServerProcess, league: str, folder: Path) -> None:
    command = [BIN / "corehill-server", "import", league, folder, "--wait", f"--data={server.data}"]
    subprocess.run(command, check=True, capture_output=True)


def _play(pairs: Iterator[tuple[str, str]]) -> None:
    """In parts, so that the results of millions need not fit in memory."""
    while some := list(islice(pairs, PAIRS_AT_ONCE)):
        corehill.play_pairings(some, "94nano", rounds=ROUNDS)


def _seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def _used(server: ServerProcess) -> float:
    """The processor time of the server, its workers, and the commands that have ended."""
    pids = [server.process.pid, *children_of(server.process.pid)]
    ticks = sum(int(one) for pid in pids for one in Path(f"/proc/{pid}/stat").read_text().split()[13:15])
    return ticks / os.sysconf("SC_CLK_TCK") + os.times().children_user + os.times().children_system


def _peak_memory(server: ServerProcess) -> int:
    return 1024 * int(
        Path(f"/proc/{server.process.pid}/status").read_text().partition("VmHWM:")[2].split()[0]
    )


def _stored_bytes(server: ServerProcess) -> int:
    with closing(sqlite3.connect(server.data / "corehill.db")) as database:
        return int(
            database.execute(
                "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
            ).fetchone()[0]
        )
