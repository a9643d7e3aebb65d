"""The commands of the edit-and-run loop, as whole processes, against the last release's."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from functools import partial

from benchmarks import Row, best_seconds
from benchmarks.released import VERSION, released
from tests.support.servers import BIN

REPEATS = 11
# The files are the release's, which both versions can read.
COMMANDS = [
    "pmars -b -k -r 1 examples/redcode/broom.red examples/redcode/mortar.red",
    "battle --rounds 1 examples/redcode/broom.red examples/redcode/mortar.red",
    "battle --rounds 1 examples/miner.core examples/leech.core",
    "test leagues/tle/addition.tle --hole addition",
    "test leagues/dice/reverse.dice --hole reverse",
    "check examples/leech.core",
]


def measure() -> Iterator[Row]:
    with released() as release:

        def run(command: list[str], environment: dict[str, str]) -> None:
            # An installation has its modules compiled.
            usual = {key: value for key, value in environment.items() if key != "PYTHONDONTWRITEBYTECODE"}
            subprocess.run(command, env=usual, cwd=release.folder, check=True, capture_output=True)

        ours = partial(run, environment=dict(os.environ))
        for line in COMMANDS:
            words = line.split()
            works = [
                partial(ours, [str(BIN / "corehill"), *words]),
                partial(run, [*release.command(), *words], release.environment),
                partial(ours, [sys.executable, "-c", "import typer, msgspec"]),
            ]
            best_seconds(*works, repeats=1)  # Fills the caches.
            new, old, libraries = best_seconds(*works, repeats=REPEATS, clock=time.perf_counter)
            yield Row(
                f"`corehill {line}`",
                f"{new / old:.2f}x the time of {VERSION}",
                f"{new:.3f} s against {old:.3f} s, best of {REPEATS}; "
                f"Python, Typer and msgspec alone take {libraries:.3f} s",
            )
