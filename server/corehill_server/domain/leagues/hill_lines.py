"""The lines of the board that a hill's event left. They load no entries, so thousands are quick."""

from collections.abc import Collection, Iterable

from sqlalchemy import ColumnElement, func, select
from sqlalchemy.orm import Session

from corehill_arena.protocol.records import Standing
from corehill_server.store.models import Entry, HillPlace, Player

_BEST_FIRST = HillPlace.rank, HillPlace.position, HillPlace.age.desc(), HillPlace.entry_id
_NAMES = Entry.name, Player.name.label("player"), Entry.credited_author.label("author")


def of(session: Session, event: int | None, among: Collection[int] | None = None) -> list[Standing]:
    """All of them, or those of some entries, best first."""
    place = HillPlace
    query = (
        select(place.entry_id.label("entry"), Entry.size, *_NAMES)
        .add_columns(place.rank, place.score, place.age, place.wins, place.ties, place.losses)
        .select_from(place)
        .join(Entry)
        .join(Player)
        .where(_on(event))
        .order_by(*_BEST_FIRST)
    )
    rows = session.execute(query if among is None else query.where(place.entry_id.in_(among)))
    fields = list(rows.keys())
    return [Standing(**dict(zip(fields, row, strict=True))) for row in rows.all()]


def order(session: Session, event: int | None, most: int | None = None) -> list[int]:
    """The members' ids, best first."""
    best_first = select(HillPlace.entry_id).where(_on(event)).order_by(*_BEST_FIRST)
    return list(session.scalars(best_first.limit(most)).all())


def count(session: Session, event: int | None) -> int:
    return session.scalar(select(func.count()).where(_on(event))) or 0


def names(session: Session, event: int | None) -> Iterable[tuple[int, str, str, str]]:
    """Each member's id, name, player and author."""
    named = select(Entry.id, *_NAMES).select_from(HillPlace).join(Entry).join(Player).where(_on(event))
    return session.execute(named).tuples().all()


def _on(event: int | None) -> ColumnElement[bool]:
    return (HillPlace.event_id == event) & HillPlace.rank.is_not(None)
