"""Noticing that the server was down close to a contest's end. The contest then waits for its host."""

from sqlalchemy import select

from corehill_arena.protocol.statuses import ContestStatus
from corehill_server.domain.events import ContestChanged
from corehill_server.store.contest_models import Contest
from corehill_server.store.database import Change

LAST_SECONDS = 300
"""After an earlier outage, players still have this long to send their work."""
LONGEST_SILENCE = 30
"""After a longer one the server counts as down, even if it never stopped, as on a laptop asleep."""


def check_in(change: Change, interrupted: bool = False) -> None:
    """The server calls this every second, with `interrupted` after a start or a failure of its database."""
    starting = (Contest.status == ContestStatus.PLANNED) & (Contest.starts_at <= change.now)
    on = select(Contest).where(starting | (Contest.status == ContestStatus.RUNNING))
    for contest in change.session.scalars(on).all():
        _check_in_for(change, contest, interrupted)
    if interrupted:
        # Submissions that were in time may have been lost, and the room may not be back for the final.
        closing = select(Contest).where(
            (Contest.status == ContestStatus.JUDGING) | Contest.final_at.is_not(None)
        )
        for contest in change.session.scalars(closing).all():
            _hold(change, contest)


def forget(contest: Contest, now: float) -> None:
    """A host has made up for the lost time, or has chosen to go on without it."""
    contest.waits_for_host, contest.lost_seconds, contest.served_at = False, 0, now


def describe(contest: Contest) -> str:
    lost = round(contest.lost_seconds)
    length = f" for {round(lost / 60)} min" if lost >= 120 else f" for {lost} s" if lost else ""
    return f"The server was down{length} close to the end. The results wait for a host to add time or go on."


def _check_in_for(change: Change, contest: Contest, interrupted: bool) -> None:
    starts_at, ends_at = contest.starts_at or 0, contest.ends_at or 0
    until = min(change.now, ends_at)
    served_at = contest.served_at or until  # Earlier versions did not check in.
    since = starts_at if contest.status == ContestStatus.PLANNED else served_at
    was_down = interrupted or change.now - since > LONGEST_SILENCE
    if was_down and since <= ends_at and change.now > ends_at - LAST_SECONDS:
        contest.lost_seconds += until - since
        _hold(change, contest)
    contest.served_at = change.now


def _hold(change: Change, contest: Contest) -> None:
    contest.waits_for_host, contest.final_at = True, None
    change.announce(ContestChanged())
