"""Entries as players read them, and an operator's removal of them."""

from collections.abc import Sequence

from msgspec import structs
from sqlalchemy import ColumnElement
from sqlalchemy.orm import Session

from corehill_arena.protocol.records import EntryDetail, EntryInfo, Report, Waiting
from corehill_server.domain import matches
from corehill_server.domain.leagues import (
    catalogue,
    fixtures,
    hill_boards,
    hills,
    judging,
    privacy,
    task_boards,
)
from corehill_server.store.database import Change
from corehill_server.store.models import REMOVED_NAME, Entry, Player, Task


def listed_for(viewer: Player | None) -> ColumnElement[bool]:
    """The entries whose existence is no secret from `viewer`."""
    on_show = Entry.public | (Entry.task_id.is_not(None) & (Entry.status != "removed"))
    return (on_show & ~privacy.AFTER_FREEZE) | (Entry.player_id == (viewer.id if viewer else None))


def find_entry(session: Session, viewer: Player | None, entry_id: int) -> Entry:
    entry = session.query(Entry).filter(Entry.id == entry_id, listed_for(viewer)).one_or_none()
    if entry is None:
        raise catalogue.no_such_entry(entry_id)
    return entry


def entry_info(entry: Entry, viewer: Player | None = None, with_notes: bool = False) -> EntryInfo:
    """A private entry's notes could give its idea away, so they go only with its source."""
    with_notes = with_notes or (entry.public and not privacy.is_sealed_from(viewer, entry))
    info = EntryInfo(
        id=entry.id,
        league=entry.season.league,
        season=entry.season.number,
        game=entry.season.game,
        task=entry.task.name if entry.task else None,
        name=entry.name,
        player=entry.player.name,
        author=entry.author if with_notes else "",
        strategy=entry.strategy if with_notes else "",
        size=entry.size,
        status=entry.status,
        submitted_at=entry.submitted_at,
        rank=entry.rank,
        score=entry.score,
        age=entry.age,
        private=entry.sharing == "sealed",
    )
    if entry.task or entry.season.frozen_at is None:
        return info
    status = entry.status if privacy.is_own(viewer, entry) else "entered"
    return structs.replace(info, status=status, rank=None, score=None, age=None)


def entry_detail(session: Session, viewer: Player | None, entry: Entry) -> EntryDetail:
    visible = judging.may_see(session, viewer, entry)
    report = None
    if visible and entry.task:
        report = _verdict_report(session, entry, entry.task)
    elif visible or entry.public:
        report = hill_boards.challenge_report(session, entry, viewer)
    return EntryDetail(
        info=entry_info(entry, viewer, with_notes=visible),
        source=entry.source if visible else None,
        waiting=_waiting(session, entry) if entry.status == "waiting" else None,
        report=report,
        history=hill_boards.rank_history(session, entry),
    )


def remove(change: Change, entries: Sequence[Entry]) -> None:
    """Takes entries off every board, and hides their names and code. Others' results against them stay."""
    judging.withdraw(change, [entry for entry in entries if entry.task], "removed")
    # The line first and newest first, so that no removal lets another of them challenge.
    for entry in sorted(entries, key=lambda entry: (entry.status != "waiting", -entry.id)):
        if entry.status in ("ranked", "waiting"):
            hills.withdraw(change, entry, "removal")
        entry.status, entry.public, entry.name = "removed", False, REMOVED_NAME
        change.topics |= {f"entry:{entry.id}", "leagues", f"league:{entry.season.league}"}


def _waiting(session: Session, entry: Entry) -> Waiting:
    if entry.task:
        return Waiting(position=0, done=0, total=1)
    statuses = fixtures.statuses(session, hills.fixtures_for(session, entry)).values()
    return Waiting(
        position=hills.waiting(session, entry.season).index(entry),
        done=sum(status not in (None, "pending") for status in statuses),
        total=len(statuses),
    )


def _verdict_report(session: Session, entry: Entry, task: Task) -> Report | None:
    match = judging.current_match(session, entry)
    result = matches.result_of(match) if match else None
    if match is None or result is None:
        return None
    ranks = (
        task_boards.ranks_for(session, task, entry.player.name, entry.metrics)
        if entry.status == "passed"
        else {}
    )
    return Report(
        rank=next(iter(ranks.values()), None),
        score=entry.score,
        matches=[matches.match_info(match)],
        verdict=result.verdict,
        ranks=ranks,
        notes=[privacy.FROZEN_NOTE] if task.season.frozen_at else [],
    )
