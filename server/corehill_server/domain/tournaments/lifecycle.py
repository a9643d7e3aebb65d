"""Opening, starting, cancelling and repeating tournaments."""

import itertools
import random
from collections.abc import Sequence
from dataclasses import dataclass

import msgspec
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from corehill_arena.competition.tournaments.formats import format_name
from corehill_arena.competition.tournaments.times import DAY
from corehill_arena.game.registry import game_named
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.statuses import PairingStatus, TournamentStatus
from corehill_arena.protocol.tournaments import MIN_ENTRANTS, Pace
from corehill_arena.support.text import one_line, paragraphs
from corehill_server.domain import deadlines, news, outbox
from corehill_server.domain.leagues import catalogue, sharing
from corehill_server.domain.tournaments import entering, records, rounds, timetable
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Season
from corehill_server.store.tournament_models import Entrant, Pairing, Tournament

LONGEST_TITLE = 80
LONGEST_DESCRIPTION = 2000
MAX_DAYS_AHEAD = 366
MIN_INTERVAL_SECONDS = 60

_LOTS = random.SystemRandom()


@dataclass(frozen=True, kw_only=True)
class Terms:
    name: str
    league: str
    format: str
    starts_at: float | None = None
    rounds: int | None = None
    ranked: bool = False
    every: float | None = None
    zone: str | None = None
    reading: float | None = None
    """The clock reading that was asked for, which is not that of `starts_at` if summer time skips it."""
    title: str = ""
    description: str = ""
    pace: Pace | None = None
    refuse_copies: bool = False


def create(change: Change, terms: Terms) -> Tournament:
    """Opens a tournament of the operator's, or with `every` the first edition of a series."""
    name, form = records.name_for(terms.name), format_name(terms.format)
    _check_name(change.session, name)
    season = catalogue.find_open_season(change.session, terms.league)
    if season.contest:
        raise _bad(f"{season.league} belongs to a contest. Name one of the server's own hills.")
    game_named(season.game).check_settings("battle", catalogue.hill_setup(season).settings, 2)
    if terms.rounds is not None and form != "swiss":
        raise _bad(f"The rounds of a {form} follow from its field. Give a number for Swiss only.")
    if terms.every is not None and not MIN_INTERVAL_SECONDS <= terms.every <= MAX_DAYS_AHEAD * DAY:
        raise _bad(f"That interval is out of range. Choose from a minute to {MAX_DAYS_AHEAD} days.")
    starts_at = change.now + terms.every if terms.starts_at is None and terms.every else terms.starts_at
    if starts_at is not None and not change.now < starts_at <= change.now + MAX_DAYS_AHEAD * DAY:
        fault = "has passed" if starts_at <= change.now else "is too far off"
        raise _bad(f"That starting time {fault}. Choose one in the next {MAX_DAYS_AHEAD} days.")
    tournament = _new(name, season, terms)
    tournament.starts_at = starts_at
    if terms.every and starts_at:
        tournament.name, tournament.series = _edition_name(change.session, name), name
        tournament.every, tournament.zone = terms.every, terms.zone
        tournament.first_at = terms.reading or timetable.Clock(terms.zone).reading_at(starts_at)
    return _open(change, tournament)


def hold_among(change: Change, season: Season, terms: Terms, entries: Sequence[Entry]) -> Tournament:
    """Starts a contest's closing tournament, of its hill's warriors, in the order of their seeds."""
    taken = records.named(change.session, terms.name)
    tournament = _new(_edition_name(change.session, terms.name, 1) if taken else terms.name, season, terms)
    tournament.contest, tournament.size = season.contest, len(entries)
    _open(change, tournament)
    change.session.add_all(
        Entrant(tournament_id=tournament.id, player_id=entry.player_id, entry=entry, seed=seed)
        for seed, entry in enumerate(entries, 1)
    )
    start(change, tournament)
    return tournament


def start(change: Change, tournament: Tournament) -> None:
    entering.require_open(tournament, "It can start only once.")
    entering.drop_barred(change, tournament)
    if tournament.size < MIN_ENTRANTS:
        raise Refusal(
            ErrorCode.CONFLICT,
            f"{tournament.called} needs at least {MIN_ENTRANTS} entrants, and has {tournament.size}. "
            "Wait for more, or cancel it.",
        )
    _seed(change, tournament)
    tournament.policy = records.POLICY
    tournament.turn = (change.session.scalar(select(func.max(Tournament.turn))) or 0) + 1
    tournament.status, tournament.started_at = TournamentStatus.RUNNING, change.now
    tournament.allowed_round = 1 if tournament.pace else None
    outbox.of_tournament(change, "tournament_started", tournament)
    rounds.advance(change, tournament)
    _open_next_edition(change, tournament)


def cancel(change: Change, tournament: Tournament, note: str) -> None:
    """Its entries stay as secret as they are. Matches that are already queued are played, for nothing."""
    if tournament.status == TournamentStatus.CANCELLED:
        return
    if tournament.status == TournamentStatus.FINISHED:
        raise Refusal(ErrorCode.CONFLICT, f"{tournament.called} has finished, and its results stand.")
    was_open = tournament.status == TournamentStatus.OPEN
    tournament.status, tournament.note, tournament.ended_at = TournamentStatus.CANCELLED, note, change.now
    tournament.pending = 0
    unplayed = select(Pairing).where(
        Pairing.tournament_id == tournament.id,
        Pairing.status.in_([PairingStatus.WAITING, PairingStatus.PLAYING]),
    )
    for pairing in change.session.scalars(unplayed.order_by(Pairing.number)).all():
        records.store_bout(tournament, pairing, records.bout_of(pairing)._replace(status=PairingStatus.VOID))
    rounds.unseal(change, tournament)
    entrants = records.entrants_of(change.session, tournament)
    news.after_cancelling(change, tournament, [one.entry for one in entrants if not rounds.is_barred(one)])
    records.announce(change, tournament)
    if was_open:
        _open_next_edition(change, tournament)
    else:
        outbox.of_tournament(change, "tournament_cancelled", tournament)


def stop_recurring(change: Change, tournament: Tournament) -> Tournament:
    """Makes the edition that is open now the last, and returns it."""
    last = records.find(change.session, tournament.series or tournament.name)
    if last.series is None:
        raise Refusal(ErrorCode.CONFLICT, f"{last.name} does not recur. To call it off, cancel it.")
    last.every = None
    records.announce(change, last)
    return last


def resume_series(change: Change) -> None:
    """Those that paused while their league was closed."""
    latest = select(func.max(Tournament.id)).where(Tournament.series.is_not(None)).group_by(Tournament.series)
    paused = select(Tournament).where(Tournament.id.in_(latest), Tournament.status != TournamentStatus.OPEN)
    for last in change.session.scalars(paused.order_by(Tournament.id)).all():
        _open_next_edition(change, last)


def due(session: Session, now: float) -> Sequence[Tournament]:
    """Those whose starting time has come."""
    query = select(Tournament).where(Tournament.status == TournamentStatus.OPEN, Tournament.starts_at <= now)
    return session.scalars(query.order_by(Tournament.starts_at, Tournament.id)).all()


def start_on_time(change: Change, tournament: Tournament) -> None:
    if tournament.status != TournamentStatus.OPEN:
        return
    if deadlines.awaited(change, tournament, tournament.starts_at or 0):
        return
    entering.drop_barred(change, tournament)
    if tournament.size < MIN_ENTRANTS:
        cancel(change, tournament, f"It had fewer than {MIN_ENTRANTS} entrants at its starting time.")
    else:
        start(change, tournament)


def _seed(change: Change, tournament: Tournament) -> None:
    """Makes the entries public and numbers them. Where ratings are at stake, nobody can choose a number."""
    session = change.session
    entrants = records.entrants_of(session, tournament)
    if tournament.ranked:
        _LOTS.shuffle(entrants)
    for entrant in entrants:
        entrant.entry.public = True
        if tournament.pace and not tournament.contest:
            sharing.seal(change, entrant.entry)  # Or anyone could play the final at home.
        entrant.seed = -entrant.seed  # Out of the way, as no two may share a seed even for a moment.
    session.flush()
    for seed, entrant in enumerate(entrants, 1):
        entrant.seed = seed


def _new(name: str, season: Season, terms: Terms) -> Tournament:
    return Tournament(
        name=name,
        season=season,
        format=format_name(terms.format),
        rounds=terms.rounds,
        ranked=terms.ranked,
        title=one_line(terms.title or ("" if terms.name.lower() == name else terms.name), LONGEST_TITLE),
        description=paragraphs(terms.description)[:LONGEST_DESCRIPTION],
        pace=msgspec.to_builtins(terms.pace),
        refuse_copies=terms.refuse_copies,
    )


def _open(change: Change, tournament: Tournament) -> Tournament:
    tournament.status, tournament.created_at = TournamentStatus.OPEN, change.now
    change.session.add(tournament)
    change.session.flush()
    records.announce(change, tournament)
    return tournament


def _open_next_edition(change: Change, last: Tournament) -> None:
    """It keeps to the timetable, past any editions missed meanwhile. A closed league pauses the series."""
    if last.every is None or last.series is None or last.starts_at is None:
        return
    season = catalogue.find_season(change.session, last.season.league)
    if not season.league_format.has_hill:
        last.every = None
    if not season.open or last.every is None:
        return
    clock, first_at = timetable.Clock(last.zone), last.first_at
    if first_at is None:  # The series is older than zones: its first time was typed by the server's clock.
        first = select(func.min(Tournament.starts_at)).where(Tournament.series == last.series)
        first_at = clock.reading_at(change.session.scalar(first) or last.starts_at)
    _open(
        change,
        Tournament(
            name=_edition_name(change.session, last.series, after=int(last.name.rpartition("-")[2])),
            series=last.series,
            every=last.every,
            season=season,
            format=last.format,
            rounds=last.rounds,
            ranked=last.ranked,
            title=last.title,
            description=last.description,
            pace=last.pace,
            refuse_copies=last.refuse_copies,
            zone=last.zone,
            first_at=first_at,
            starts_at=timetable.next_start(clock, first_at, last.every, last.starts_at, change.now),
        ),
    )


def _edition_name(session: Session, series: str, after: int = 0) -> str:
    names = (f"{series}-{edition}" for edition in itertools.count(after + 1))
    return next(name for name in names if records.named(session, name) is None)


def _check_name(session: Session, name: str) -> None:
    if not name:
        raise _bad("A tournament needs a name. Give one, such as Friday Club Night.")
    stem, _, number = name.rpartition("-")
    sibling = records.named(session, stem) if number.isdigit() else None
    if records.named(session, name) or (sibling and sibling.series == stem):
        raise Refusal(ErrorCode.CONFLICT, f"The tournament name {name} is taken. Choose another.")


def _bad(message: str) -> Refusal:
    return Refusal(ErrorCode.BAD_REQUEST, message)
