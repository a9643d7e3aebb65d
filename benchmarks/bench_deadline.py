"""A room of players who all submit in the last seconds of a contest, from one address, on both databases."""

import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

from benchmarks import Row
from benchmarks.full_hill import CHALLENGER, distinct
from corehill import Client, Refusal, requests
from corehill_server.domain import accounts
from tests.support import postgres
from tests.support.databases import writing
from tests.support.servers import ServerProcess

PLAYERS = 300
LAST_SECONDS = 5
# Loopback counts as any other address. A room of this size needs more connections than one has by default.
LIMITS = {"loopback_allowance": 1, "connections_per_address": 2 * PLAYERS}


def measure() -> Iterator[Row]:
    yield _rush("SQLite", None)
    if postgres.binaries():
        with closing(postgres.Postgres()) as cluster:
            yield _rush("PostgreSQL", cluster.new_database())


def _rush(name: str, database: str | None) -> Row:
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(ServerProcess(folder, bundled=["standard"], limits=LIMITS, database=database)) as server,
    ):
        host = server.start().host()
        with writing(server) as change:
            players = [accounts.create_player(change, f"player{index}", None) for index in range(PLAYERS)]
            tokens = [accounts.issue_token(change, player, "", 1).token for player in players]
        clients = [server.client(token) for token in tokens]
        plan = requests.ContestPlan(title="Rush", seconds=3600, hill=requests.ContestHill(like="standard"))
        host.call(requests.SaveContest(plan=plan))
        host.call(requests.RunContest(contest="rush", action="start"))
        server.wait_until_idle()
        sources = [distinct(CHALLENGER) for _ in clients]
        end = time.time() + LAST_SECONDS + 1
        host.call(requests.ExtendContest(contest="rush", ends_at=end))

        def submit(index: int, client: Client) -> str:
            time.sleep(max(0, end - LAST_SECONDS * (1 - 0.95 * index / PLAYERS) - time.time()))
            try:
                client.submit(sources[index], "rush.hill")
            except Refusal as refusal:
                return refusal.message
            return ""

        with ThreadPoolExecutor(PLAYERS) as room:
            refusals = Counter(filter(None, room.map(submit, range(PLAYERS), clients)))
        after = time.time() - end

    return Row(
        f"{PLAYERS} submissions in a contest's last {LAST_SECONDS} s, {name}",
        f"{PLAYERS - refusals.total()} accepted",
        refusals.most_common(1)[0][0] if refusals else f"the last was answered {after:.1f} s after the end",
        wrong=bool(refusals),
    )
