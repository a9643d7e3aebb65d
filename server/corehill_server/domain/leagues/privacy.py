"""What is kept from other players: sealed sources, and whatever came after a contest's freeze."""

from collections.abc import Iterable

from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Player, Season, StoredMatch

AFTER_FREEZE = Entry.season.has(Entry.submitted_at > Season.frozen_at)
FROZEN_NOTE = "The boards are frozen, so this compares with them as they were. Submissions still count."


def is_own(viewer: Player | None, entry: Entry) -> bool:
    return viewer is not None and viewer.id == entry.player_id


def is_sealed_from(viewer: Player | None, entry: Entry) -> bool:
    return entry.sharing == "sealed" and not is_own(viewer, entry)


def any_sealed_from(viewer: Player | None, entries: Iterable[Entry]) -> bool:
    return any(is_sealed_from(viewer, entry) for entry in entries)


def is_after_freeze(season: Season, moment: float | None) -> bool:
    """A moment of None has yet to come."""
    return season.frozen_at is not None and (moment is None or moment > season.frozen_at)


def is_frozen_from(viewer: Player | None, entry: Entry) -> bool:
    return is_after_freeze(entry.season, entry.submitted_at) and not is_own(viewer, entry)


def check_not_frozen(viewer: Player | None, match: StoredMatch) -> None:
    """What is played for a frozen board is shown only to the player who submitted it."""
    cause = match.cause
    if cause and is_after_freeze(cause.season, match.finished_at) and not is_own(viewer, cause):
        raise Refusal(ErrorCode.FORBIDDEN, "The contest's boards are frozen. Look again after the reveal.")


def open_source(change: Change, player: Player, entry: Entry) -> None:
    if not is_own(player, entry):
        raise Refusal(
            ErrorCode.FORBIDDEN, f"{entry.name} belongs to {entry.player.name}. Open one of your own."
        )
    if entry.sharing == "opened":
        return
    if entry.sharing != "sealed" or not (entry.public or entry.task) or entry.status == "removed":
        raise Refusal(
            ErrorCode.CONFLICT, f"{entry.name} has no private source on show. There is nothing to open."
        )
    entry.sharing = "opened"
    change.topics.add(f"entry:{entry.id}")
