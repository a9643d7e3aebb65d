"""How long `corehill leaderboard` takes as a whole process, against a real server."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing
from functools import partial

from benchmarks import Row, best_seconds
from tests.support.servers import BIN, ServerProcess, scorer, tiny_hill

PLACES = 20
REPEATS = 9


def measure() -> Iterator[Row]:
    hill = tiny_hill(places=PLACES, per_player=PLACES)
    with (
        tempfile.TemporaryDirectory() as data,
        closing(ServerProcess(data, leagues={"standard.toml": hill})) as server,
    ):
        player = server.start().player("player")
        for points in range(1, PLACES + 1):
            player.wait(player.submit(scorer(points)).id)
        environment = os.environ | {"COREHILL_SERVER": server.address, "COREHILL_CONFIG": data}
        run = partial(subprocess.run, env=environment, check=True, capture_output=True)
        command = [BIN / "corehill", "leaderboard", "standard"]
        bare, table, as_json = best_seconds(
            partial(run, [sys.executable, "-c", "pass"]),
            partial(run, command),
            partial(run, [*command, "--json"]),
            repeats=REPEATS,
            clock=time.perf_counter,
        )
    yield Row(
        "`corehill leaderboard` as a whole process",
        f"{table:.2f} s",
        f"{PLACES} places, best of {REPEATS}; {as_json:.2f} s with --json; bare Python, {bare:.2f} s",
    )
