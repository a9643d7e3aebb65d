"""The work that comes due by the clock alone: a timer for each ban, tournament, contest, recount and season.

Each timer runs in a transaction of its own, so one that fails holds up no other.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from sqlalchemy.orm import Session

from corehill_server.domain import referee
from corehill_server.domain.contests import running
from corehill_server.domain.leagues import recounts, season_ends
from corehill_server.domain.players import fame, moderation
from corehill_server.domain.tournaments import lifecycle, show
from corehill_server.store.contest_models import Contest
from corehill_server.store.database import Change
from corehill_server.store.models import Player, Season
from corehill_server.store.tournament_models import Tournament

Timed = TypeVar("Timed", Tournament, Contest, Season, Player)


class Timer(NamedTuple):
    subject: str
    """What it belongs to, for the log."""
    run: Callable[[Change], object]


def due(session: Session, now: float) -> list[Timer]:
    """In the order to run them. A contest comes after its final, which may have just ended."""
    return [
        *(_timer("the ban on", one, moderation.end_ban) for one in moderation.served(session, now)),
        *(_timer("tournament", one, lifecycle.start_on_time) for one in lifecycle.due(session, now)),
        *(_timer("tournament", one, referee.run_show) for one in show.unfinished(session)),
        *(_timer("recount", one, recounts.advance) for one in recounts.under_way(session)),
        *(_timer("the end of a season of", one, season_ends.announce) for one in season_ends.due(session)),
        *(_timer("contest", one, running.follow) for one in running.due(session, now)),
        Timer("the hall of fame", fame.catch_up),
    ]


def _timer(kind: str, row: Timed, step: Callable[[Change, Timed], None]) -> Timer:
    table, key = type(row), row.id

    def run(change: Change) -> None:
        """The row is read afresh, since it may have changed or gone meanwhile."""
        if current := change.session.get(table, key):
            step(change, current)

    return Timer(f"{kind} {row.league if isinstance(row, Season) else row.name}", run)
