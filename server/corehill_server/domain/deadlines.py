"""Sent in time is in time: a deadline is compared with a submission's arrival, however late it is stored.

So whatever closes a league or a tournament first lets in the submissions that arrived before it.
"""

from collections.abc import Hashable

from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.protocol.statuses import ContestStatus
from corehill_server.store.contest_models import Contest
from corehill_server.store.database import Arrival, Change
from corehill_server.store.models import Season
from corehill_server.store.tournament_models import Tournament


class StillArriving(Exception):
    """The transaction is to be run again once these submissions have been stored or refused."""

    def __init__(self, arrivals: list[Arrival]) -> None:
        super().__init__(f"{len(arrivals)} earlier submissions are not stored yet")
        self.arrivals = arrivals


def league_target(name: str) -> Hashable:
    return "league", name.lower()


def tournament_target(name: str) -> Hashable:
    """`name` is as it is stored, and no title."""
    return "tournament", name


def awaited(change: Change, closing: Season | Tournament | Contest, deadline: float) -> list[Arrival]:
    """The submissions for it that arrived by the deadline, and are not stored yet."""
    in_time = [arrival for arrival in change.unstored if arrival.at <= deadline]
    targets = _targets(change.session, closing) if in_time else set()
    return [arrival for arrival in in_time if arrival.target in targets]


def let_earlier_in(change: Change, closing: Season | Tournament) -> None:
    """For a request that closes it: raises `StillArriving` while a submission from before it is unstored."""
    if earlier := awaited(change, closing, change.arrived_at):
        raise StillArriving(earlier)


def is_in_time(session: Session, season: Season, arrived_at: float) -> bool:
    """Whether it takes a submission that arrived then. A contest does so until it has been judged."""
    if season.closes_at is not None and arrived_at >= season.closes_at:
        return False
    status = select(Contest.status).where(Contest.name == season.contest)
    return season.open or session.scalar(status) == ContestStatus.JUDGING


def _targets(session: Session, closing: Season | Tournament | Contest) -> set[Hashable]:
    if isinstance(closing, Tournament):
        return {tournament_target(name) for name in (closing.name, closing.series) if name}
    if isinstance(closing, Season):
        return {league_target(closing.league)}
    return set(
        map(league_target, session.scalars(select(Season.league).where(Season.contest == closing.name)))
    )
