"""Speed, as ratios measured side by side in one run: `python -m benchmarks [NAME...]`.

Each `bench_NAME.py` has a one-line docstring and a `measure()` that yields `Row`s.
"""

import time
from collections.abc import Callable
from typing import NamedTuple


class Row(NamedTuple):
    work: str
    measured: str
    detail: str = ""
    wrong: bool = False
    """The result was wrong, or there was none. A slow figure is never wrong."""


def best_seconds(
    *works: Callable[[], object], repeats: int = 3, clock: Callable[[], float] = time.process_time
) -> list[float]:
    """Each work's shortest time. They take turns, so a busy spell of the computer favours none."""
    best = [float("inf")] * len(works)
    for _ in range(repeats):
        for index, work in enumerate(works):
            start = clock()
            work()
            best[index] = min(best[index], clock() - start)
    return best
