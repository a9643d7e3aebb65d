"""How long a challenge on a full hill takes, against a step-at-a-time C interpreter."""

import os
import statistics
import subprocess
import time
from collections.abc import Iterator

from benchmarks import Row, baseline
from benchmarks.full_hill import CHALLENGER, PLACES, distinct, full_hill
from corehill_arena.protocol import requests
from tests.support.servers import BIN, PASSWORD

REPEATS = 5


def measure() -> Iterator[Row]:
    ratios, times = [], []
    with full_hill() as server:
        environment = os.environ | {"COREHILL_SERVER": server.address, "COREHILL_CONFIG": str(server.data)}

        def corehill(*arguments: object) -> None:
            command = [BIN / "corehill", *map(str, arguments)]
            subprocess.run(
                command, input=PASSWORD, env=environment, check=True, capture_output=True, text=True
            )

        corehill("register", "player", "--password-stdin")
        client, file = server.client(), server.data / "challenger.core"
        for _ in range(REPEATS):
            file.write_text(distinct(CHALLENGER))
            start = time.perf_counter()
            corehill("submit", file, "--league", "standard", "--wait")
            times.append(time.perf_counter() - start)
            duels = [client.match(info.id) for info in client.call(requests.ListMatches(limit=PLACES))]
            played = [baseline.play(duel.definition) for duel in duels]
            assert [one.result.state_sha256 for one in played] == [duel.info.state_sha256 for duel in duels]
            ratios.append(times[-1] / sum(one.seconds for one in played))
    ratio = statistics.median(ratios)
    yield Row(
        f"challenge on a full hill of {PLACES}, `corehill submit --wait` as a whole process",
        f"{ratio:.2f}x the baseline's time",
        f"{statistics.median(times):.2f} s with {server.workers} workers; median of {REPEATS}",
    )
