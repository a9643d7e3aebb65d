"""Playing matches that were set aside again, so that a fault only delays a result."""

from collections.abc import Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.protocol.hosting import FailedMatch
from corehill_arena.protocol.statuses import EntryStatus, MatchStatus
from corehill_server.domain import matches, operator_log
from corehill_server.domain.leagues import entry_status, formats, hill_events, judging
from corehill_server.domain.tournaments import rounds
from corehill_server.store.database import Change
from corehill_server.store.enums import MatchKind
from corehill_server.store.models import Entry, Player, StoredMatch


def retry(change: Change, payer: Player | None = None) -> list[StoredMatch]:
    """Reopens every such match that a result still waits for, or only those of one payer."""
    query = select(StoredMatch).where(StoredMatch.status == MatchStatus.SET_ASIDE).order_by(StoredMatch.id)
    failed = change.session.scalars(query.where(StoredMatch.payer == payer) if payer else query).all()
    wanted = [match for match in failed if is_wanted(change.session, match)]
    for match in wanted:
        matches.reopen(change, match)
        if match.kind == MatchKind.TOURNAMENT:
            rounds.match_retried(change, match)
    for entry in _stranded(change, payer):
        entry_status.move(change, entry, EntryStatus.WAITING)
        formats.of(entry.season).queue(change, entry)
        formats.of(entry.season).advance(change, entry.season)
    return wanted


def retry_for_operator(change: Change) -> list[StoredMatch]:
    again = retry(change)
    if again:
        operator_log.record(change, "set-aside --retry", f"matches: {len(again)}")
    return again


def newest(session: Session, limit: int) -> Sequence[StoredMatch]:
    query = (
        select(StoredMatch).where(StoredMatch.status == MatchStatus.SET_ASIDE).order_by(StoredMatch.id.desc())
    )
    return session.scalars(query.limit(limit)).all()


def describe(session: Session, match: StoredMatch) -> FailedMatch:
    return FailedMatch(
        id=match.id,
        kind=match.kind,
        league=match.league,
        entries=[seat.entry_id for seat in match.seats],
        at=match.finished_at,
        error=match.error,
        wanted=is_wanted(session, match),
    )


def is_wanted(session: Session, match: StoredMatch) -> bool:
    entry = match.cause
    if match.kind == MatchKind.TOURNAMENT:
        return rounds.is_awaited(session, match)
    is_unplayable = any(
        seat.entry.status == EntryStatus.REMOVED or not seat.entry.code for seat in match.seats
    )
    if is_unplayable or (entry and not _may_go_on(entry)):
        return False
    if entry is None:
        return True
    if match.kind == MatchKind.JUDGING:
        return judging.current_match(session, entry) is match
    # Policy 1 ranked without missing duels, and a board may still rest on one.
    on_board = all(seat.entry.status == EntryStatus.RANKED for seat in match.seats)
    return on_board or hill_events.of_entry(session, entry) is None


def _may_go_on(entry: Entry) -> bool:
    counts = entry.season.open or entry.season.contest is not None  # However late it is played.
    return (
        counts and not entry.player.banned and entry.status not in (EntryStatus.REMOVED, EntryStatus.RETIRED)
    )


def _stranded(change: Change, payer: Player | None) -> list[Entry]:
    query = select(Entry).where(Entry.status == EntryStatus.SET_ASIDE).order_by(Entry.id)
    found = change.session.scalars(query.where(Entry.player == payer) if payer else query)
    return list(filter(_may_go_on, found))
