"""Finding a tournament, and moving between its rows and the pure rules' values."""

import re
from dataclasses import fields

import msgspec
from msgspec import structs
from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from corehill_arena.competition.tournaments.bouts import Bout, Format, Line
from corehill_arena.competition.tournaments.formats import FORMATS
from corehill_arena.protocol.messages import MAX_PAGE, ErrorCode, Refusal
from corehill_arena.protocol.tournaments import MIN_ENTRANTS, Pace
from corehill_arena.support.diagnostics import suggest
from corehill_arena.support.text import slug
from corehill_server.domain.events import TournamentChanged
from corehill_server.store.database import Change
from corehill_server.store.models import Entry
from corehill_server.store.tournament_models import Entrant, Pairing, Tournament

LONGEST_NAME = 40
NAME_PATTERN = r"[a-z0-9][a-z0-9_.-]{0,39}"
POLICY = 3
"""Since policy 2, a ranked tournament draws lots for its seeds, and rates the games that a leaver misses.
Since policy 3, a dead heat in a knock-out's last game shares first place.
"""

_FIGURES = [field.name for field in fields(Line)]

LINE_COLUMNS = [Entrant.__table__.c[name] for name in _FIGURES]
BOUT_COLUMNS = [Pairing.__table__.c[name] for name in Bout._fields]


def named(session: Session, name: str) -> Tournament | None:
    """The tournament of that name, or the latest edition of the series."""
    for spelling in dict.fromkeys([name.lower(), name_for(name)]):
        exact = session.scalar(select(Tournament).where(Tournament.name == spelling))
        if found := exact or session.scalar(editions(spelling).limit(1)):
            return found
    return None


def name_for(given: str) -> str:
    """A title stands for the name that is made of it."""
    return given.lower() if re.fullmatch(NAME_PATTERN, given.lower()) else slug(given, LONGEST_NAME)


def rates_missed_games(tournament: Tournament) -> bool:
    return tournament.policy >= 2


def pace_of(tournament: Tournament) -> Pace:
    pace = msgspec.convert(tournament.pace, Pace)
    return structs.replace(pace, led_by="broadcast") if has_lost_its_organiser(tournament) else pace


def has_lost_its_organiser(tournament: Tournament) -> bool:
    return tournament.organiser is not None and not tournament.organiser.is_active


def find(session: Session, name: str) -> Tournament:
    tournament = named(session, name)
    if tournament is None:
        recent = session.scalars(select(Tournament.name).order_by(Tournament.id.desc()).limit(MAX_PAGE))
        fix = suggest(name, recent, "Pick one from the list of tournaments.")
        raise Refusal(ErrorCode.NOT_FOUND, f"There is no tournament named {name!r}. {fix}")
    return tournament


def editions(series: str) -> Select[Tournament]:
    """Newest first."""
    return select(Tournament).where(Tournament.series == series).order_by(Tournament.id.desc())


def edition_entered(session: Session, entry: Entry) -> str:
    """The name in its key. Version 0.1.0 stored the name as it was given, which may be a series'."""
    name = entry.key.partition(" ")[0]
    edition = session.scalar(editions(name).where(Tournament.created_at <= entry.submitted_at).limit(1))
    return edition.name if edition else name


def rules_of(tournament: Tournament) -> Format:
    size = max(tournament.size, MIN_ENTRANTS)
    return FORMATS[tournament.format](size, tournament.rounds, shares_dead_heats=tournament.policy >= 3)


def entrants_of(session: Session, tournament: Tournament) -> list[Entrant]:
    query = select(Entrant).where(Entrant.tournament_id == tournament.id).order_by(Entrant.seed)
    return list(session.scalars(query))


def history(session: Session, tournament: Tournament) -> list[Bout]:
    """The bouts of every round so far."""
    query = select(*BOUT_COLUMNS).where(
        Pairing.tournament_id == tournament.id, Pairing.round <= tournament.round
    )
    session.flush()
    return list(map(Bout._make, session.connection().execute(query.order_by(Pairing.number)).all()))


def bout_of(pairing: Pairing) -> Bout:
    return Bout._make(getattr(pairing, name) for name in Bout._fields)


def store_bout(tournament: Tournament, pairing: Pairing, bout: Bout) -> None:
    if bout != bout_of(pairing):
        for name, value in bout._asdict().items():
            setattr(pairing, name, value)
        pairing.revision = tournament.revision = tournament.revision + 1


def line_of(entrant: Entrant) -> Line:
    return Line(*(getattr(entrant, name) for name in _FIGURES))


def store_line(entrant: Entrant, line: Line) -> None:
    for name in _FIGURES:
        if getattr(entrant, name) != getattr(line, name):
            setattr(entrant, name, getattr(line, name))


def announce(change: Change, tournament: Tournament, within_round: bool = False) -> None:
    change.announce(TournamentChanged(tournament.name, tournament.series, within_round))
