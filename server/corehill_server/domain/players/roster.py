"""The players and entries that a host looks through. A freeze hides none of them from a host."""

from sqlalchemy import ColumnElement, SQLColumnExpression, exists, func, select
from sqlalchemy.orm import Session, selectinload

from corehill_arena.protocol.hosting import FindEntries, FoundEntry, ListPlayers, PlayerInfo, PlayerKind
from corehill_arena.protocol.statuses import EntryStatus
from corehill_server.domain.audience import Audience
from corehill_server.store.models import PEOPLE, Entry, Player

_KINDS: dict[PlayerKind, SQLColumnExpression[bool]] = {
    "waiting": Player.awaiting_approval & ~Player.banned,
    "banned": Player.banned,
    "hosts": Player.host,
}


def players(session: Session, audience: Audience, request: ListPlayers) -> list[PlayerInfo]:
    """A search also finds the deleted players who still hold results. `audience` sees past a freeze."""
    holds_results = exists().where(Entry.player_id == Player.id, Entry.status != EntryStatus.REMOVED)
    own = select(func.count()).where(Entry.player_id == Player.id)
    counts = own.scalar_subquery(), own.where(_listed(audience)).scalar_subquery()
    part = request.containing.strip().lower()
    query = select(Player, *counts).where(
        PEOPLE | (Player.deleted & holds_results) if part or request.player_id is not None else PEOPLE,
        Player.folded_name.contains(part, autoescape=True),
    )
    if request.only:
        query = query.where(_KINDS[request.only])
    if request.player_id is not None:
        query = query.where(Player.id == request.player_id)
    if request.before is not None:
        query = query.where(Player.id < request.before)
    return [
        PlayerInfo(
            id=one.id,
            name=one.name,
            joined_at=one.created_at,
            host=one.host,
            banned=one.banned,
            entries=entered,
            listed_entries=listed,
            awaiting_approval=one.awaiting_approval,
            ban_reason=one.ban_reason,
            banned_until=one.banned_until,
        )
        for one, entered, listed in session.execute(query.order_by(Player.id.desc()).limit(request.limit))
    ]


def entries(session: Session, audience: Audience, request: FindEntries) -> list[FoundEntry]:
    query = (
        select(Entry)
        .where(_listed(audience.past_the_freeze()))
        .options(selectinload(Entry.season), selectinload(Entry.task))
    )
    if part := request.containing.strip():
        query = query.where(Entry.name.icontains(part, autoescape=True))
    if request.player_id is not None:
        query = query.where(Entry.player_id == request.player_id)
    if request.before is not None:
        query = query.where(Entry.id < request.before)
    return [
        FoundEntry(
            id=one.id,
            name=one.name,
            player=one.player.name,
            league=one.season.league,
            task=one.task.name if one.task else None,
            submitted_at=one.submitted_at,
            hidden=one.hidden,
            frozen=not (audience.owns(one) or audience.sees_moment(one.season, one.submitted_at)),
        )
        for one in session.scalars(query.order_by(Entry.id.desc()).limit(request.limit))
    ]


def _listed(audience: Audience) -> ColumnElement[bool]:
    return audience.entries() & (Entry.status != EntryStatus.REMOVED)
