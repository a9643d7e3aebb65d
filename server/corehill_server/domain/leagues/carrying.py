"""Carrying the warriors of a hill's earlier season over. Each challenges anew, and ages nobody."""

from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.hill import HOUSE
from corehill_arena.competition.league_files import League
from corehill_arena.game import Settings
from corehill_arena.protocol.hosting import CarriedWarrior
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.statuses import EntryStatus
from corehill_arena.support.diagnostics import InputError
from corehill_server.domain import operator_log
from corehill_server.domain.leagues import admission, catalogue, hills, sharing, submissions
from corehill_server.domain.leagues.programs import Submission, prepare
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Season

Prepared = tuple[int, Submission | None]
"""An earlier entry's id, and its program under the new settings, if it assembles there."""


class Sources(NamedTuple):
    season_id: int
    """Of the season that they go to."""
    game: str
    settings: Settings
    by_entry: dict[int, str]

    def prepare(self, entry_id: int) -> Prepared:
        """It is slow, so never call it in a transaction."""
        try:
            return entry_id, prepare(self.game, self.by_entry[entry_id], "", self.settings)
        except (InputError, Refusal):
            return entry_id, None


def count(session: Session, earlier: Season, league: League) -> int:
    """How many warriors there are to carry over to a season of this file."""
    can_follow = league.file.format.has_hill and _is_hill_of(earlier, league.file.game)
    return len(session.scalars(_contenders(earlier)).all()) if can_follow else 0


def sources(session: Session, league: str, number: int | None) -> Sources:
    """Those of the members of season `number`, by default the last to end, and of all who wait for it."""
    season = catalogue.find_open_season(session, league)
    settings = catalogue.hill_setup(season).settings
    number = season.number - 1 if number is None else number
    if season.number == 1:
        raise InputError(f"{season.league} is in its first season.", "There is nothing to carry over.")
    if not 0 < number < season.number:
        raise InputError(
            f"{season.league} has no earlier season {number}.", f"Name one from 1 to {season.number - 1}."
        )
    earlier = catalogue.find_season(session, league, number)
    if not _is_hill_of(earlier, season.game):
        raise InputError(
            f"Season {number} of {season.league} was no hill of {season.game}.", "Name another season."
        )
    found = session.execute(_contenders(earlier).with_only_columns(Entry.id, Entry.source))
    return Sources(season.id, season.game, settings, dict(found.all()))


def carry(change: Change, season_id: int, programs: Sequence[Prepared]) -> list[CarriedWarrior]:
    """Safe to repeat: a warrior is carried into a season only once."""
    season = change.session.get_one(Season, season_id)
    if not season.open:
        raise InputError(f"Season {season.number} of {season.league} has just ended.", "Try again.")
    outcomes = []
    for entry_id, program in programs:
        old = change.session.get_one(Entry, entry_id)
        outcomes.append(
            CarriedWarrior(
                entry=old.id,
                name=old.name,
                player=old.player.name,
                left_out=_enter(change, season, old, program),
            )
        )
    hills.advance(change, season)
    if carried := sum(one.left_out is None for one in outcomes):
        operator_log.record(
            change, "carry-over", f"{carried} warriors into season {season.number} of {season.league}"
        )
    return outcomes


def _is_hill_of(season: Season, game: str) -> bool:
    return season.game == game and season.league_format.has_hill


def _contenders(season: Season) -> Select[Entry]:
    """Oldest first. The league's file decides which house warriors a season has, so those stay behind."""
    return (
        select(Entry)
        .where(Entry.season_id == season.id, Entry.status.in_([EntryStatus.RANKED, EntryStatus.WAITING]))
        .where(Entry.imported | ~Entry.player.has(name=HOUSE))
        .order_by(Entry.id)
    )


def _enter(change: Change, season: Season, old: Entry, program: Submission | None) -> str | None:
    """Gives the reason for leaving it out, if there is one. No reason tells of a private source's text."""
    key = f"carried  {season.id}/{old.id}"  # No client's key has two spaces.
    if not old.player.is_active:
        return "Its player is banned, or has deleted their account."
    if old.status == EntryStatus.REMOVED:
        return "It has been removed."
    if earlier := submissions.entry_with_key(change.session, old.player, key):
        return f"It has been carried over already, as entry {earlier.id}."
    if program is None:
        return "It does not assemble under the new settings."
    if not catalogue.hill_rules(season).allows_size(program.assembly.size):
        return "It is larger than `max_size`."
    try:
        admission.check(change.session, season, old.player, program)
    except Refusal as refusal:
        if refusal.code == ErrorCode.LIMIT:
            return "The archive has no room for it, or for more of its player's."
        return "The same code is on the hill already, or is waiting for it."
    entry = submissions.enter(change, old.player, key, season, None, program, imported=old.imported)
    entry.name, entry.author, entry.strategy, entry.hidden = old.name, old.author, old.strategy, old.hidden
    entry.file_name, entry.file_bytes = old.file_name, old.file_bytes
    entry.carried, entry.stored_bytes = True, 0  # Its player has not asked for it, and so does not pay.
    sharing.inherit(change, entry, old)
    return None
