"""Keeping what players store within bounds."""

from sqlalchemy import delete, exists, func, select, update
from sqlalchemy.orm import Session

from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.statuses import EntryStatus, MatchStatus
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Player, Season, Seat, StoredMatch
from corehill_server.store.tournament_models import Entrant

QUOTA_DAYS = 30
SPARE_ENTRIES = 10
"""How many of a player's replaced and withdrawn tournament entries are kept."""

_DAY = 24 * 60 * 60
# Only a tournament's entry retires while it is private, and then it has played no match.
_SPARE = (
    (Entry.status == EntryStatus.RETIRED)
    & ~Entry.public
    & ~Entry.hidden
    & Entry.task_id.is_(None)
    & ~exists().where(Entrant.player_id == Entry.player_id, Entrant.entry_id == Entry.id)
)


def settle(change: Change, player: Player, quota: int) -> None:
    """Follows the storing of an entry, and refuses the whole change if that went over the quota."""
    _prune_spares(change.session, player.id)
    recent = select(func.sum(Entry.stored_bytes), func.min(Entry.submitted_at)).where(
        Entry.player_id == player.id, Entry.submitted_at > change.now - QUOTA_DAYS * _DAY
    )
    stored, oldest = change.session.execute(recent).one()
    if (stored or 0) > quota:
        raise Refusal(
            ErrorCode.LIMIT,
            f"Too many bytes of programs stored: the limit is {quota:,} in {QUOTA_DAYS} days. "
            "Shorten its comments, use trials, which store nothing, or wait until older ones stop counting.",
            retry_after=oldest + QUOTA_DAYS * _DAY - change.now,
        )


def prune(change: Change) -> None:
    """Frees whatever nothing refers to, for every player."""
    hoarders = (
        select(Entry.player_id).where(_SPARE).group_by(Entry.player_id).having(func.count() > SPARE_ENTRIES)
    )
    for player_id in change.session.scalars(hoarders).all():
        _prune_spares(change.session, player_id)
    erase_code(change)


def erase_code(change: Change) -> None:
    """A deleted player's code is kept only while a result waits for it, or a contest's recount may."""
    awaited = exists().where(
        Seat.entry_id == Entry.id, Seat.match_id == StoredMatch.id, StoredMatch.status == MatchStatus.PENDING
    )
    deleted = select(Player.id).where(Player.deleted)
    on_contest_hill = Entry.task_id.is_(None) & Entry.season.has(Season.contest.is_not(None))
    in_record = on_contest_hill & (Entry.status != EntryStatus.REMOVED)
    erased = update(Entry).where(Entry.player_id.in_(deleted), Entry.code != b"", ~awaited, ~in_record)
    change.session.execute(erased.values(code=b""))


def _prune_spares(session: Session, player_id: int) -> None:
    spare = select(Entry.id).where(_SPARE, Entry.player_id == player_id).order_by(Entry.id.desc())
    session.execute(delete(Entry).where(Entry.id.in_(spare.offset(SPARE_ENTRIES))))
