"""Bringing in the warriors of a hill from elsewhere. The house holds them, under their authors' names."""

import hashlib
from collections.abc import Sequence
from typing import TypeVar

from corehill_arena.protocol.messages import Refusal
from corehill_arena.support.diagnostics import InputError
from corehill_server.domain import accounts, operator_log
from corehill_server.domain.leagues import admission, catalogue, hills, submissions
from corehill_server.domain.leagues.programs import Submission
from corehill_server.store.database import Change

MAX_FILES = 1000
NO_AUTHOR = "unknown"
PER_TRANSACTION = 10

T = TypeVar("T")


def batches(programs: Sequence[T]) -> list[Sequence[T]]:
    """One for each transaction, so that others' writes never wait for long."""
    return [programs[at : at + PER_TRANSACTION] for at in range(0, len(programs), PER_TRANSACTION)]


def bring_in(change: Change, league: str, programs: list[Submission]) -> list[str | None]:
    """Each challenges in turn. Gives, for each, None or else why it was left out."""
    session, house = change.session, accounts.house(change)
    season = catalogue.find_open_season(session, league)
    session.flush()
    outcomes: list[str | None] = []
    for program in programs:
        key = f"{season.id}/imported/{hashlib.sha256(program.assembly.code).hexdigest()[:40]}"
        try:
            if earlier := submissions.entry_with_key(session, house, key):
                raise InputError(f"It has been imported already, as entry {earlier.id}.")
            admission.check(session, season, house, program)
        except (InputError, Refusal) as error:
            outcomes.append(str(error))
            continue
        entry = submissions.enter(change, house, key, season, None, program, imported=True)
        entry.author = entry.author or NO_AUTHOR
        outcomes.append(None)
    hills.advance(change, season)
    if None in outcomes:
        operator_log.record(change, "import", f"{outcomes.count(None)} warriors into {season.league}")
    return outcomes
