"""A culture of a million ticks: its memory and files beside a short one's, and its speed beside a match's."""

import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

import corehill
from benchmarks import Row, best_seconds

SHORT, LONG = 100_000, 1_000_000
MUTATION_RATE = 0.003
MATCH_TICKS = 20_000
MB = 1e6


class Measured(NamedTuple):
    tick: int
    arisen: int
    depth: int
    seconds: float
    peak: int
    """Resident bytes, with the drawing of the plot."""
    folder: int


def measure() -> Iterator[Row]:
    corehill.warm("genes")  # Compiling takes more memory than any culture.
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as pool:
        short, long = pool.map(_cultured, (SHORT, LONG))
    for what, field in (("peak memory", "peak"), ("the folder", "folder")):
        less, more = getattr(short, field), getattr(long, field)
        yield Row(
            f"{what} of a culture of {LONG:,} ticks, against {SHORT:,}",
            f"{more / less:.2f}x",
            f"{more / MB:.1f} and {less / MB:.1f} MB, after {long.arisen:,} and {short.arisen:,} genotypes",
            wrong=(short.tick, long.tick) != (SHORT, LONG),
        )
    [match] = best_seconds(
        lambda: corehill.battle(
            ["sprout"], "dish", jobs=1, rounds=1, budget=MATCH_TICKS, mutation_rate=MUTATION_RATE
        )
    )
    yield Row(
        "a tick of that culture, against one of a match, whose full dish has no births",
        f"{long.seconds / LONG / (match / MATCH_TICKS):.1f}x the time",
        f"{long.seconds:.0f} s of processor time in all. The commonest survivor is at depth {long.depth}",
    )


def _cultured(ticks: int) -> Measured:
    with tempfile.TemporaryDirectory() as folder:
        cultured = corehill.culture(["sprout"], ticks=ticks, mutation_rate=MUTATION_RATE, output=folder)
        size = sum(file.stat().st_size for file in Path(folder).iterdir())
    depth = cultured.survivors[0].depth if cultured.survivors else 0
    return Measured(cultured.tick, cultured.arisen, depth, time.process_time(), _peak(), size)


def _peak() -> int:
    if sys.platform == "linux":  # There, `ru_maxrss` starts from the peak of the parent process.
        return 1024 * int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
