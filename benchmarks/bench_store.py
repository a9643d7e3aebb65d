"""Reading from a database of 1,000,000 matches, against one of 10,000."""

import random
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing
from functools import partial
from itertools import combinations

from sqlalchemy import Connection, insert, select

from benchmarks import Row, best_seconds
from corehill_arena.protocol import profiles, requests
from corehill_server.domain.leagues import fixtures
from corehill_server.store import models
from corehill_server.store.database import Database
from corehill_server.store.player_models import Rivalry
from tests.support.servers import ServerProcess, tiny_hill

FEW, MANY = 10_000, 1_000_000
PLACES = 20
PLAYERS = 200
REPEATS = 30
REGULAR = "player2"

READS = {
    "leaderboard": requests.GetLeaderboard(league="standard"),
    "profile": profiles.GetProfile(player=REGULAR),
    "hall of fame": profiles.GetHallOfFame(),
    "match list": requests.ListMatches(),
    "one league's match list": requests.ListMatches(league="standard", before=FEW // 2),
    "one player's match list": requests.ListMatches(player=REGULAR),
    "hill history": requests.ListHistory(league="standard"),
}


def measure() -> Iterator[Row]:
    with ExitStack() as stack:
        clients = []
        for matches in (FEW, MANY):
            data = stack.enter_context(tempfile.TemporaryDirectory())
            server = ServerProcess(data, leagues={"standard.toml": tiny_hill(PLACES)}, workers=0)
            stack.enter_context(closing(server)).start().stop()
            with closing(Database(server.database_url)) as database, database.writing(now=0) as change:
                _invent_history(change.session.connection(), matches // PLACES)
            clients.append(server.start().client())
        for name, request in READS.items():
            assert all(client.call(request) for client in clients)
            works = [partial(client.call, request) for client in clients]
            few, many = best_seconds(*works, repeats=REPEATS, clock=time.perf_counter)
            yield Row(
                f"{name} with {MANY:,} stored matches",
                f"{many / few:.2f}x its time with {FEW:,}",
                f"{1000 * many:.1f} ms over a socket, SQLite; best of {REPEATS}",
            )


def _invent_history(connection: Connection, challenges: int) -> None:
    """Rows as that many challenges would leave them, with made-up results. One player sent a tenth."""
    chance = random.Random(1)
    season_id, setup_id = connection.execute(select(models.Season.id, models.Season.setup_id)).one()
    players = range(2, PLAYERS + 2)
    rows: dict[type[models.Base], list[dict[str, object]]] = {
        table: []
        for table in (
            *(models.Player, Rivalry, models.Entry, models.StoredMatch),
            *(models.Seat, models.HillEvent, models.HillPlace),
        )
    }

    def add(table: type[models.Base], **row: object) -> None:
        rows[table].append(row)

    for player in players:
        add(models.Player, id=player, name=f"player{player}", folded_name=f"player{player}", created_at=0)
    for pair in combinations(players, 2):
        for player, rival in (pair, pair[::-1]):
            add(Rivalry, player_id=player, rival_id=rival, game="cores", played=rival, wins=1, losses=1)

    owners = {
        entry: players[0] if entry % 10 == 0 else chance.choice(players) for entry in range(1, challenges + 1)
    }
    tally = {"wins": 39, "ties": 0, "losses": 39}
    match = 0
    for entry, player in owners.items():
        members = range(max(1, entry - PLACES), entry)
        ranked = entry > challenges - PLACES
        add(
            models.Entry,
            **{"id": entry, "player_id": player, "key": str(entry), "season_id": season_id, "turn": entry},
            **{"name": "warrior", "author": "", "strategy": "", "source": "x" * 1000, "code": bytes(80)},
            **{"size": 40, "public": True, "submitted_at": 0, "age": PLACES, "score": 1},
            **{"status": "ranked" if ranked else "fallen", "rank": 1 if ranked else None},
        )
        add(models.HillEvent, id=entry, season_id=season_id, entry_id=entry, kind="challenge", at=0)
        for rank, member in enumerate(reversed([*members, entry]), 1):
            place = (
                {"rank": rank, "departure": None} if rank <= PLACES else {"rank": None, "departure": "lowest"}
            )
            add(models.HillPlace, event_id=entry, entry_id=member, age=rank, **place, **tally)
        for member in members:
            match += 1
            add(
                models.StoredMatch,
                **{
                    "id": match,
                    "key": fixtures.key((member, entry)),
                    "kind": "challenge",
                    "league": "standard",
                },
                **{"cause_id": entry, "payer_id": player, "setup_id": setup_id, "seed": 0, "round_count": 78},
                **{"status": "finished", "listed": True, "state_sha256": "0" * 64, "result": bytes(900)},
            )
            for seat, seated in enumerate((member, entry)):
                add(
                    models.Seat, match_id=match, seat=seat, entry_id=seated, player_id=owners[seated], **tally
                )
        if entry % 1000 == 0 or entry == challenges:
            for table, batch in rows.items():
                if batch:
                    connection.execute(insert(table), batch)
                batch.clear()
