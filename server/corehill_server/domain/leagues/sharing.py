"""Sealing and opening sources. What that means to a reader is for `domain/audience.py` to say."""

from sqlalchemy import select

from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.statuses import EntryStatus
from corehill_server.domain.events import EntryChanged
from corehill_server.store.database import Change
from corehill_server.store.enums import Sharing
from corehill_server.store.models import Entry, Season


def for_new_entry(entry: Entry) -> Sharing:
    """On a private hill the league's own warriors stay readable, so that players have something to study."""
    is_leagues_own = entry.player.is_house and entry.task is None and not entry.imported
    return Sharing.SEALED if entry.season.private and not is_leagues_own else Sharing.USUAL


def inherit(change: Change, entry: Entry, earlier: Entry) -> None:
    """A source that was sealed or opened stays so in a later season, whatever that season's rule."""
    if earlier.sharing != Sharing.USUAL:
        _set(change, entry, earlier.sharing)


def seal(change: Change, entry: Entry) -> None:
    _set(change, entry, Sharing.SEALED)


def seal_opened(change: Change, season: Season) -> None:
    opened = select(Entry).where(Entry.season_id == season.id, Entry.sharing == Sharing.OPENED)
    for entry in change.session.scalars(opened).all():
        seal(change, entry)


def unseal(change: Change, entry: Entry) -> None:
    """The usual rules apply again."""
    _set(change, entry, Sharing.USUAL)


def publish(change: Change, entry: Entry) -> None:
    _set(change, entry, Sharing.OPENED)


def publish_for_author(change: Change, entry: Entry) -> None:
    if entry.sharing == Sharing.OPENED:
        return
    is_shown = (entry.public or entry.task) and entry.status != EntryStatus.REMOVED
    if entry.sharing != Sharing.SEALED or not is_shown:
        raise Refusal(
            ErrorCode.CONFLICT, f"{entry.name} has no private source on show. There is nothing to open."
        )
    publish(change, entry)


def _set(change: Change, entry: Entry, sharing: Sharing) -> None:
    entry.sharing = sharing
    change.announce(EntryChanged(entry.id))
