"""Who holds a tournament's medals. Banned players and removed entries hold none, and those behind move up.

It is worked out when read, so lifting a ban puts everything back.
"""

from sqlalchemy import Select, func, select
from sqlalchemy.orm import Session, aliased

from corehill_arena.competition.places import MEDALS, shared_ranks
from corehill_arena.protocol.profiles import Medal
from corehill_arena.protocol.statuses import EntryStatus
from corehill_server.store.models import Entry, Player, Season
from corehill_server.store.tournament_models import Entrant, Tournament

MEDALS_SHOWN = 100

BARRED = Player.banned | (Entry.status == EntryStatus.REMOVED)


def _in_good_standing(entrant: type[Entrant]) -> Select[int | None]:
    return (
        select(entrant.place)
        .join(Entry, Entry.id == entrant.entry_id)
        .join(Player, Player.id == entrant.player_id)
        .where(~BARRED)
    )


def winners(session: Session, tournament: Tournament) -> list[str]:
    field = _in_good_standing(Entrant).where(Entrant.tournament_id == tournament.id)
    best = session.scalar(field.order_by(Entrant.place).limit(1))
    first = field.with_only_columns(Player.name).where(Entrant.place == best, ~Entrant.withdrawn)
    return list(session.scalars(first.order_by(Entrant.seed)))


def places(session: Session, tournament: Tournament) -> dict[int, int]:
    """By entry, once it has finished."""
    field = _in_good_standing(Entrant).where(Entrant.tournament_id == tournament.id)
    rows = session.execute(field.add_columns(Entrant.entry_id).order_by(Entrant.place)).all()
    ranks = shared_ranks([row.place for row in rows])
    return {row.entry_id: rank for row, rank in zip(rows, ranks, strict=True)}


def medals_of(session: Session, player: Player) -> list[Medal]:
    rival = aliased(Entrant)
    rivals = _in_good_standing(rival).where(rival.tournament_id == Entrant.tournament_id).correlate(Entrant)
    third = rivals.order_by(rival.place).offset(len(MEDALS) - 1).limit(1).scalar_subquery()
    ahead = rivals.with_only_columns(func.count()).where(rival.place < Entrant.place).scalar_subquery()
    rows = session.execute(
        _in_good_standing(Entrant)
        .join(Tournament, Tournament.id == Entrant.tournament_id)
        .join(Season, Season.id == Tournament.season_id)
        .with_only_columns(ahead + 1, Season.league, Tournament.name, Tournament.ranked)
        .where(Entrant.player_id == player.id, ~Entrant.withdrawn)
        .where(Entrant.place <= func.coalesce(third, Entrant.place))
        .order_by(Entrant.tournament_id.desc())
        .limit(MEDALS_SHOWN)
    )
    return [
        Medal(medal=MEDALS[place], kind="tournament", league=league, name=name, ranked=ranked)
        for place, league, name, ranked in rows
    ]
