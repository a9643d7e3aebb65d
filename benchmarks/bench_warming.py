"""How long a new installation's server takes to compile everything, and how long first uses then take."""

import time
from collections.abc import Iterator

from benchmarks import Row
from benchmarks.new_servers import WORKERS, new_server
from tests.support.first_uses import first_uses
from tests.support.processes import children_of
from tests.support.servers import PATIENCE


def measure() -> Iterator[Row]:
    with new_server() as (server, seconds):
        while len(children_of(server.process.pid)) > WORKERS and seconds() < 2 * PATIENCE:
            time.sleep(0.5)
        warmed, said, waits = seconds(), server.log.read_text().count("Compiling"), {}
        for name, use in first_uses(server.player("ada")):
            start = seconds()
            use()
            waits[name] = seconds() - start
        slowest = max(waits, key=waits.__getitem__)
        yield Row(
            "from `serve` on a new installation until every machine is compiled",
            f"{warmed:.0f} s",
            f"the slowest of {len(waits)} first uses after that is {slowest}, at {waits[slowest]:.1f} s",
            wrong=server.log.read_text().count("Compiling") > said,
        )
