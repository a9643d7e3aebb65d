"""Head-to-head records, counted as matches end so that a profile never reads the matches themselves."""

from functools import cache
from itertools import permutations

from sqlalchemy import Insert, delete, select
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.orm import Session

from corehill_arena.competition.tallies import tally_against
from corehill_arena.game import Result
from corehill_arena.protocol.profiles import HeadToHead
from corehill_server.store.database import Change
from corehill_server.store.enums import MatchKind
from corehill_server.store.models import Player, StoredMatch
from corehill_server.store.player_models import Rivalry

LISTED = 50

# Anyone may set any two warriors against each other in a friendly, so those say nothing of their players.
_COUNTED_KINDS = (MatchKind.CHALLENGE, MatchKind.TOURNAMENT)


def count(change: Change, match: StoredMatch, result: Result) -> None:
    """A melee counts as a match between each pair of its warriors."""
    if match.kind not in _COUNTED_KINDS or not match.listed:
        return
    if match.kind == MatchKind.CHALLENGE and match.seats[0].entry.season.contest:
        return  # They could not be counted while its board is frozen.
    totals: dict[tuple[int, int], dict[str, int]] = {}
    for own, rival in permutations(match.seats, 2):
        if own.player_id != rival.player_id:
            wins, _, losses = tally_against(result.rounds, own.seat, [rival.seat])
            total = totals.setdefault((own.player_id, rival.player_id), {"played": 0, "wins": 0, "losses": 0})
            total["played"] += 1
            total["wins"] += wins > losses
            total["losses"] += wins < losses
    rows = [
        {"player_id": player, "rival_id": rival, "game": match.setup.game, **total}
        for (player, rival), total in totals.items()
    ]
    if rows:
        connection = change.session.connection()
        connection.execute(_adding(connection.dialect.name), rows)


def forget(change: Change) -> None:
    change.session.execute(delete(Rivalry))


def of_player(session: Session, player: Player, rival: Player | None) -> list[HeadToHead]:
    query = (
        select(Player.name, Rivalry.game, Rivalry.played, Rivalry.wins, Rivalry.losses)
        .join(Player, Player.id == Rivalry.rival_id)
        .where(Rivalry.player_id == player.id)
        .order_by(Rivalry.played.desc(), Rivalry.rival_id.desc(), Rivalry.game.desc())
    )
    if rival is not None:
        query = query.where(Rivalry.rival_id == rival.id)
    return [
        HeadToHead(rival=name, game=game, wins=wins, ties=played - wins - losses, losses=losses)
        for name, game, played, wins, losses in session.execute(query.limit(LISTED))
    ]


@cache
def _adding(dialect: str) -> Insert:
    new = sqlite.insert(Rivalry) if dialect == "sqlite" else postgresql.insert(Rivalry)
    sums = {name: getattr(Rivalry, name) + new.excluded[name] for name in ("played", "wins", "losses")}
    return new.on_conflict_do_update(index_elements=["player_id", "rival_id", "game"], set_=sums)
