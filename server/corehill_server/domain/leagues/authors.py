"""Imported warriors as readers find them: by their authors, and as the files that they came in."""

from collections import defaultdict
from collections.abc import Sequence

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from corehill_arena.protocol.boards import Author, AuthorsHill, WarriorFile
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.support.diagnostics import suggest
from corehill_server.domain.audience import Audience
from corehill_server.domain.leagues import board_pages, catalogue, entries
from corehill_server.store.models import Entry

FILE_BYTES_AT_ONCE = 256 * 1024


def author(session: Session, audience: Audience, name: str, offset: int, limit: int) -> Author:
    name = _spelling(session, audience, name)
    hills = {one.id: one.league for one in catalogue.open_seasons(session) if audience.sees_latest(one)}
    rows = session.execute(
        select(Entry.id, Entry.season_id, Entry.rank).where(_credited(audience), Entry.author == name)
    ).all()
    placed = sorted((rank, entry, season) for entry, season, rank in rows if rank and season in hills)
    ranks: dict[str, list[int]] = defaultdict(list)
    for rank, _, season in placed:
        ranks[hills[season]].append(rank)
    newest = sorted((entry for entry, _, _ in rows), reverse=True)
    ids = list(dict.fromkeys([*(entry for _, entry, _ in placed), *newest]))[offset : offset + limit]
    by_id = {entry.id: entry for entry in session.scalars(select(Entry).where(Entry.id.in_(ids)))}
    return Author(
        name=name,
        total=len(rows),
        hills=[AuthorsHill(league=hill, warriors=len(own), best_rank=own[0]) for hill, own in ranks.items()],
        warriors=[entries.entry_info(audience, by_id[one]) for one in ids],
    )


def files(session: Session, audience: Audience, ids: Sequence[int]) -> list[WarriorFile]:
    """Of the first of `ids`, as many as fit in one answer."""
    known = select(Entry).where(Entry.id.in_(ids), audience.entries())
    by_id = {entry.id: entry for entry in session.scalars(known)}
    found: list[WarriorFile] = []
    room = FILE_BYTES_AT_ONCE
    for one in ids:
        found.append(_file(session, audience, by_id[one]) if one in by_id else WarriorFile(entry=one))
        if (room := room - len(found[-1].data or b"")) <= 0:
            break
    return found


def _file(session: Session, audience: Audience, entry: Entry) -> WarriorFile:
    if not audience.may_read(session, entry):
        return WarriorFile(entry=entry.id, author=entry.credited_author, submitted_at=entry.submitted_at)
    # A hidden entry's file has the name and the comments that were hidden.
    is_as_imported = entry.file_name is not None and not entry.hidden
    return WarriorFile(
        entry=entry.id,
        name=(is_as_imported and entry.file_name) or "",
        data=(is_as_imported and entry.file_bytes) or audience.source_of(entry).encode(),
        author=entry.author,
        submitted_at=entry.submitted_at,
    )


def _credited(audience: Audience) -> ColumnElement[bool]:
    return Entry.imported & (Entry.credited_author != "") & ~catalogue.WITHDRAWN_UNPLAYED & audience.entries()


def _spelling(session: Session, audience: Audience, name: str) -> str:
    """The name as a file has it. Case and accents count only where they tell two authors apart."""
    authors = select(Entry.author).where(_credited(audience))
    if session.scalar(authors.where(Entry.author == name).limit(1)):
        return name
    known = sorted(session.scalars(authors.distinct()))
    if alike := [one for one in known if board_pages.folded(one) == board_pages.folded(name)]:
        return alike[0]
    fix = suggest(name, known, "Search a hill's board for a part of the name.")
    raise Refusal(ErrorCode.NOT_FOUND, f"No imported warrior is by {name!r}. {fix}")
