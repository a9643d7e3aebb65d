"""The life of an entry. Every change of an entry's status is made here."""

from corehill_arena.protocol.statuses import EntryStatus as Status
from corehill_server.domain.events import EntryChanged, QueueChanged
from corehill_server.store.database import Change
from corehill_server.store.models import Entry

TRANSITIONS: dict[Status, set[Status]] = {
    Status.WAITING: {
        Status.RANKED,
        Status.MISSED,
        Status.PASSED,
        Status.FAILED,
        Status.SET_ASIDE,
        Status.RETIRED,
        Status.REMOVED,
    },
    Status.RANKED: {Status.FALLEN, Status.AGED, Status.RETIRED, Status.REMOVED},
    # A recount of a contest's hill can bring a warrior back.
    Status.MISSED: {Status.RANKED, Status.REMOVED},
    Status.FALLEN: {Status.RANKED, Status.REMOVED},
    Status.AGED: {Status.REMOVED},
    # A solution is judged again when its task's cases change.
    Status.PASSED: {Status.FAILED, Status.RETIRED, Status.REMOVED},
    Status.FAILED: {Status.PASSED, Status.RETIRED, Status.REMOVED},
    Status.SET_ASIDE: {Status.WAITING, Status.PASSED, Status.FAILED, Status.RETIRED, Status.REMOVED},
    Status.ENTERED: {Status.RETIRED, Status.REMOVED},
    # The house's solution of a task returns when the operator puts its file back.
    Status.RETIRED: {Status.WAITING, Status.RANKED, Status.REMOVED},
    Status.REMOVED: set(),
}


def move(change: Change, entry: Entry, status: Status) -> None:
    if status != entry.status and status not in TRANSITIONS[entry.status]:
        raise ValueError(f"Entry {entry.id} cannot go from {entry.status} to {status}.")
    restore(change, entry, status)


def restore(change: Change, entry: Entry, status: Status) -> None:
    """For a rebuild, which takes an entry through its history again, from whatever status it has."""
    if Status.WAITING in (entry.status, status):
        change.announce(QueueChanged())
    entry.status = status
    change.announce(EntryChanged(entry.id))
