"""A hill's matches in the store, found by who sits in them."""

import sys
from collections.abc import Iterable

from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.ranking.lineups import Fixture
from corehill_arena.ranking.tallies import Tally
from corehill_server.domain import matches
from corehill_server.store.models import Seat, StoredMatch

RANKING = "hill"
"""The kind of fixture that scores. The other is `matches.PROBE`."""


def key(fixture: Fixture, kind: str = RANKING) -> str:
    return f"{kind}/{'/'.join(map(str, fixture))}"


def statuses(session: Session, fixtures: Iterable[Fixture], kind: str = RANKING) -> dict[Fixture, str | None]:
    """None for a fixture that is not planned yet."""
    by_key = {key(fixture, kind): fixture for fixture in fixtures}
    rows = session.execute(select(StoredMatch.key, StoredMatch.status).where(StoredMatch.key.in_(by_key)))
    return dict.fromkeys(by_key.values()) | {by_key[found]: status for found, status in rows}


def tallies(
    session: Session, fixtures: Iterable[Fixture], event_id: int = sys.maxsize
) -> dict[Fixture, list[Tally]]:
    """The stored fixtures' results as an event knew them. Under policy 1 some had to do without a match."""
    by_key = {key(fixture): fixture for fixture in fixtures}
    rows = session.execute(
        select(StoredMatch.key, StoredMatch.counts_after, Seat.wins, Seat.ties, Seat.losses)
        .join(Seat)
        .where(StoredMatch.key.in_(by_key))
        .order_by(Seat.seat)
    )
    found: dict[Fixture, list[Tally]] = {}
    for match_key, counts_after, *tally in rows:
        found.setdefault(by_key[match_key], []).append(
            Tally(*tally) if event_id > (counts_after or 0) else Tally()
        )
    return found


def played(session: Session, fixtures: Iterable[Fixture]) -> list[StoredMatch]:
    query = select(StoredMatch).where(StoredMatch.key.in_(map(key, fixtures)))
    return list(session.scalars(query.options(matches.WITH_RESULT).order_by(StoredMatch.id)))


def scores(session: Session, fixture: Fixture, kinds: Iterable[str]) -> list[list[int]] | None:
    """Round by round, whichever of these kinds of match gave them."""
    keys = [key(fixture, kind) for kind in kinds]
    query = select(StoredMatch.result).where(StoredMatch.key.in_(keys), StoredMatch.status == "finished")
    result = matches.unpack(session.scalar(query.limit(1)))
    return [one.scores for one in result.rounds] if result else None
