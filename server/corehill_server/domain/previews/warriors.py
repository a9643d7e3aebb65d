"""The card and the badge of a warrior or a solution."""

from typing import NamedTuple

from sqlalchemy.orm import Session

from corehill_arena.drawing.card import MOST_ROWS, Card
from corehill_arena.protocol.records import Standing
from corehill_arena.protocol.statuses import EntryStatus
from corehill_arena.support.labels import credit
from corehill_server.domain.audience import PUBLIC
from corehill_server.domain.leagues import entries, hill_events, hill_lines
from corehill_server.domain.previews import boards
from corehill_server.domain.previews.wording import label, machine, number, sentences
from corehill_server.store.models import Entry

_STATUSES: dict[str, str] = {
    EntryStatus.MISSED: "did not place",
    EntryStatus.FALLEN: "pushed off",
    EntryStatus.AGED: "retired by age",
    EntryStatus.SET_ASIDE: "set aside",
}


class Badge(NamedTuple):
    label: str
    standing: str
    rank: int | None
    """Only if it holds that place today."""


class _Place(NamedTuple):
    event: int | None
    line: Standing
    members: int


def entry_card(session: Session, entry: int) -> Card:
    found = entries.find_entry(session, PUBLIC, entry)
    info, place = entries.entry_info(PUBLIC, found), _place(session, found)
    kind, lines = "solution" if found.task else "warrior", []
    figures = [(_status(found).capitalize(), "status")]
    if place:
        line = place.line
        figures = [(f"#{line.rank:,}", f"of {place.members:,}"), (number(line.score), "score")]
        lines = boards.best_lines(session, place.event, MOST_ROWS)
        lines = lines if line in lines else [*lines[:-1], line]
    return Card(
        title=info.name,
        description=sentences(
            f"{machine(info.game)} {kind} by {credit(info)}",
            f"{_home(found)}: {_standing(found, place)}",
            info.strategy,
        ),
        label=label(machine(info.game), kind),
        subtitle=f"by {credit(info)}" if place else label(f"by {credit(info)}", _home(found)),
        figures=[*figures, (number(info.size), "size")],
        heading=label(_home(found), boards.state_of(found.season)),
        rows=boards.hill_rows(lines, found.id),
    )


def badge(session: Session, entry: int) -> Badge:
    found = entries.find_entry(session, PUBLIC, entry)
    place = _place(session, found)
    rank = place.line.rank if place and not boards.state_of(found.season) else None
    return Badge(label(found.name, _home(found)), _standing(found, place), rank)


def _place(session: Session, entry: Entry) -> _Place | None:
    """From the board that a guest sees, since the entry's own rank moves during a freeze."""
    if entry.task is not None:
        return None
    event = hill_events.latest(session, PUBLIC, entry.season)
    lines = hill_lines.of(session, event, [entry.id])
    return _Place(event, lines[0], hill_lines.count(session, event)) if lines else None


def _home(entry: Entry) -> str:
    return entry.task.title if entry.task else entry.season.title


def _standing(entry: Entry, place: _Place | None) -> str:
    if place is None:
        return _status(entry)
    state = boards.state_of(entry.season)
    return f"#{place.line.rank:,} of {place.members:,}{state and f' ({state})'}"


def _status(entry: Entry) -> str:
    status = PUBLIC.status_of(entry)
    if status == EntryStatus.ENTERED and PUBLIC.sees_standing(entry):
        return "in a tournament"
    return _STATUSES.get(status, str(status))
