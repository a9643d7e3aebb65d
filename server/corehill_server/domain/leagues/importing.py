"""Bringing in the warriors of a hill from elsewhere. The house holds them, under their authors' names."""

import hashlib
from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.hill import HOUSE
from corehill_arena.competition.hills.rules import MOST_IN_ARCHIVE, HillRules
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.statuses import EntryStatus
from corehill_server.domain import accounts, operator_log
from corehill_server.domain.leagues import admission, catalogue, entry_status, formats, submissions
from corehill_server.domain.leagues.programs import Submission
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Season

MAX_FILES = 1000
NO_AUTHOR = "unknown"
PER_TRANSACTION = 10
PER_TRANSACTION_IN_ARCHIVE = 40

T = TypeVar("T")


class LeftOut(NamedTuple):
    why: str
    has_twin: bool
    """Whether the hill has had the same code, so that nothing is missing."""


def most_files(rules: HillRules) -> int:
    return MOST_IN_ARCHIVE if rules.is_archive else MAX_FILES


def batch_size(rules: HillRules) -> int:
    """How many to take in one transaction, so that others' writes never wait for long."""
    return PER_TRANSACTION_IN_ARCHIVE if rules.is_archive else PER_TRANSACTION


def batches(programs: Sequence[T], size: int = PER_TRANSACTION) -> list[Sequence[T]]:
    return [programs[at : at + size] for at in range(0, len(programs), size)]


def bring_in(change: Change, league: str, programs: Sequence[Submission]) -> list[LeftOut | None]:
    """Each challenges in turn. Gives, for each, None or else why it was left out."""
    session, house = change.session, accounts.house(change)
    season = catalogue.find_open_season(session, league)
    session.flush()
    outcomes: list[LeftOut | None] = []
    for program in programs:
        outcomes.append(_obstacle(session, season, program))
        if outcomes[-1] is None:
            entry = submissions.enter(
                change, house, _key(season, program), season, None, program, imported=True
            )
            entry.author = program.author or entry.author or NO_AUTHOR
            # In a contest, an earlier date would put it before the freeze.
            if program.date is not None and not season.contest:
                entry.submitted_at = program.date
    formats.of(season).advance(change, season)
    if None in outcomes:
        operator_log.record(change, "import", f"{outcomes.count(None)} warriors into {season.league}")
    return outcomes


def foresee(session: Session, league: str, programs: Sequence[Submission]) -> list[LeftOut | None]:
    """What `bring_in` would give."""
    season = catalogue.find_open_season(session, league)
    outcomes: list[LeftOut | None] = []
    coming: set[str] = set()
    for program in programs:
        if (key := _key(season, program)) in coming:
            outcomes.append(LeftOut("Another file has the same code.", True))
            continue
        outcomes.append(_obstacle(session, season, program, len(coming)))
        if outcomes[-1] is None:
            coming.add(key)
    return outcomes


def cancel(change: Change, league: str) -> int:
    """Withdraws a batch of the imported warriors that are not ranked yet, and says how many.

    They can be imported again. A season that has ended plays its line to the end, so those count too.
    """
    session = change.session
    season = catalogue.find_season(session, league)
    unranked = (
        select(Entry)
        .where(Entry.season.has(Season.league == season.league), Entry.imported)
        .where(Entry.status.in_([EntryStatus.WAITING, EntryStatus.SET_ASIDE]))
        .order_by(Entry.id.desc())
    )
    if latest := session.scalar(unranked.limit(1)):
        season = latest.season
    most = batch_size(catalogue.hill_rules(season))
    entries = session.scalars(unranked.where(Entry.season_id == season.id).limit(most)).all()
    formats.of_hill(season).retire(change, entries)
    for entry in entries:
        entry_status.move(change, entry, EntryStatus.RETIRED)
        entry.key = f"cancelled  {entry.id}"  # No other key has two spaces.
    if entries:
        operator_log.record(change, "import --cancel", f"{len(entries)} warriors from {season.league}")
    return len(entries)


def set_aside(session: Session, season: Season) -> int:
    failed = Entry.season_id == season.id, Entry.imported, Entry.status == EntryStatus.SET_ASIDE
    return session.scalar(select(func.count(Entry.id)).where(*failed)) or 0


def _obstacle(session: Session, season: Season, program: Submission, coming: int = 0) -> LeftOut | None:
    house = accounts.find_player(session, HOUSE)
    if house and (earlier := submissions.entry_with_key(session, house, _key(season, program))):
        twin = f"{earlier.name} by {earlier.author or NO_AUTHOR} (entry {earlier.id})"
        return LeftOut(f"It has been imported already: {twin} has the same code.", True)
    try:
        admission.check_size(season, program)
        if not _takes_copies(season):
            admission.check_twin(session, season, house, program)
        admission.check_room(session, season, coming)
    except Refusal as refusal:
        return LeftOut(str(refusal), refusal.code == ErrorCode.CONFLICT)
    return None


def _takes_copies(season: Season) -> bool:
    """An archive that allows copies keeps every file, as two authors may have written the same code."""
    rules = catalogue.hill_rules(season)
    return rules.is_archive and rules.allow_copies


def _key(season: Season, program: Submission) -> str:
    name = (program.file_name or "").encode() if _takes_copies(season) else b""
    return f"{season.id}/imported/{hashlib.sha256(program.assembly.code + name).hexdigest()[:40]}"
