"""From `serve` on a new data folder until every hill is seeded, against the last release."""

import subprocess
import tempfile
from collections.abc import Iterator

from benchmarks import Row
from benchmarks.new_servers import new_server
from benchmarks.released import VERSION, released
from tests.support.releases import Release
from tests.support.servers import wait_until

FIGHTERS = ("examples/miner.core", "examples/dish/hermit.genes", "examples/redcode/broom.red")


def measure() -> Iterator[Row]:
    new, boards = _seeded(None, None)
    with released() as release, tempfile.TemporaryDirectory() as cache:
        for file in FIGHTERS:  # The release's time is to be that of playing, with nothing left to compile.
            subprocess.run(
                [*release.command(), "battle", "--rounds=2", file, file],
                env=release.environment | {"COREHILL_CACHE": cache},
                cwd=release.folder,
                check=True,
                capture_output=True,
            )
        old, old_boards = _seeded(release, cache)
    yield Row(
        "from `serve` on a new data folder until every hill is seeded",
        f"{new / old:.2f}x the time of {VERSION}",
        f"{new:.1f} s for {len(boards)} hills with an empty cache, "
        f"against {old:.1f} s for {len(old_boards)} with a full one",
        wrong=any(boards[hill] != board for hill, board in old_boards.items()),
    )


def _seeded(release: Release | None, cache: str | None) -> tuple[float, dict[str, object]]:
    with new_server(release, cache) as (server, seconds):
        client = server.client()
        hills = [league.name for league in client.leagues() if league.hill]
        # The log tells it, so that asking takes none of the server's time.
        wait_until(lambda: all(f"the {hill} hill is seeded" in server.log.read_text() for hill in hills))
        taken, boards = seconds(), dict[str, object]()
        for hill in hills:
            lines = client.leaderboard(hill)
            boards[hill] = [(one.rank, one.name, one.score, one.wins, one.ties, one.losses) for one in lines]
        return taken, boards
