"""Bringing in the warriors of a hill from elsewhere. The house holds them, under their authors' names."""

import hashlib
from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_server.domain import accounts, operator_log
from corehill_server.domain.leagues import admission, catalogue, hills, submissions
from corehill_server.domain.leagues.programs import Submission
from corehill_server.store.database import Change

MAX_FILES = 1000
NO_AUTHOR = "unknown"
PER_TRANSACTION = 10

T = TypeVar("T")


class LeftOut(NamedTuple):
    why: str
    has_twin: bool
    """Whether the hill has had the same code, so that nothing is missing."""


def batches(programs: Sequence[T]) -> list[Sequence[T]]:
    """One for each transaction, so that others' writes never wait for long."""
    return [programs[at : at + PER_TRANSACTION] for at in range(0, len(programs), PER_TRANSACTION)]


def bring_in(change: Change, league: str, programs: list[Submission]) -> list[LeftOut | None]:
    """Each challenges in turn. Gives, for each, None or else why it was left out."""
    session, house = change.session, accounts.house(change)
    season = catalogue.find_open_season(session, league)
    session.flush()
    outcomes: list[LeftOut | None] = []
    for program in programs:
        key = f"{season.id}/imported/{hashlib.sha256(program.assembly.code).hexdigest()[:40]}"
        if earlier := submissions.entry_with_key(session, house, key):
            twin = f"{earlier.name} by {earlier.author or NO_AUTHOR} (entry {earlier.id})"
            outcomes.append(LeftOut(f"It has been imported already: {twin} has the same code.", True))
            continue
        try:
            admission.check(session, season, house, program)
        except Refusal as refusal:
            outcomes.append(LeftOut(str(refusal), refusal.code == ErrorCode.CONFLICT))
            continue
        entry = submissions.enter(change, house, key, season, None, program, imported=True)
        entry.author = entry.author or NO_AUTHOR
        outcomes.append(None)
    hills.advance(change, season)
    if None in outcomes:
        operator_log.record(change, "import", f"{outcomes.count(None)} warriors into {season.league}")
    return outcomes
