"""Bringing in the warriors of a hill from elsewhere. The house holds them, under their authors' names."""

import hashlib

from corehill_arena.diagnostics import InputError
from corehill_arena.protocol.messages import Refusal
from corehill_server.domain import accounts, operator_log
from corehill_server.domain.leagues import catalogue, hills, submissions
from corehill_server.domain.leagues.submissions import Submission
from corehill_server.store.database import Change
from corehill_server.store.models import Entry

MAX_FILES = 1000
NO_AUTHOR = "unknown"
_IN_KEY = "/imported/"
IMPORTED = Entry.key.contains(_IN_KEY)


def credit_of(entry: Entry) -> str:
    """Its author, if it was imported."""
    return entry.author if entry.player.is_house and _IN_KEY in entry.key else ""


def bring_in(change: Change, league: str, programs: list[Submission]) -> list[str | None]:
    """Each challenges in turn. Gives, for each, None or else why it was left out."""
    session, house = change.session, accounts.house(change)
    season = catalogue.find_open_season(session, league)
    session.flush()
    outcomes: list[str | None] = []
    for program in programs:
        key = f"{season.id}{_IN_KEY}{hashlib.sha256(program.assembly.code).hexdigest()[:40]}"
        try:
            if earlier := submissions.entry_with_key(session, house, key):
                raise InputError(f"It has been imported already, as entry {earlier.id}.")
            submissions.check_size(season, program)
            submissions.check_not_on_hill(session, season, house, program)
        except (InputError, Refusal) as error:
            outcomes.append(str(error))
            continue
        entry = submissions.enter(change, house, key, season, None, program)
        entry.author = entry.author or NO_AUTHOR
        entry.sharing = "sealed" if season.private else "usual"
        outcomes.append(None)
    hills.advance(change, season)
    if None in outcomes:
        operator_log.record(change, "import", f"{outcomes.count(None)} warriors into {season.league}")
    return outcomes
