"""A resident evolver's dealings with its hill: what it may look at, and its challenges."""

import secrets
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from corehill_arena.evolving.opposition import Opposition
from corehill_arena.evolving.search import Founder
from corehill_arena.game import Match
from corehill_arena.ranking import hill, lineups
from corehill_arena.registry import game_named
from corehill_arena.reports import CANDIDATE
from corehill_arena.text import MAX_NAME_LENGTH
from corehill_server.domain import accounts, matches
from corehill_server.domain.leagues import catalogue, fixtures, hill_events, hills, privacy, submissions
from corehill_server.domain.leagues.submissions import Submission
from corehill_server.store.database import Change
from corehill_server.store.models import BOT, Entry, Player, Season

MOST_FOUNDERS = 4
_NEW_PLAYER = 0
_MARK = f" {BOT}"


class Survey(NamedTuple):
    """A hill as the resident may know it."""

    season_id: int
    opposition: Opposition
    """Without private warriors, and those of its own that would make way."""
    founders: list[Founder]
    to_beat: str | None
    """The source of the warrior of its own that a challenger would replace."""


class Attempt(NamedTuple):
    """A challenge, with every match that it will need."""

    event: int | None
    """The hill's latest, when those were worked out."""
    matches: list[Match]


def last_challenge(session: Session, league: str) -> float:
    own = select(func.max(Entry.submitted_at)).join(Player).where(Player.name == BOT)
    return session.scalar(own.where(Entry.season_id == catalogue.find_season(session, league).id)) or 0


def survey(session: Session, league: str, places: int) -> Survey | None:
    """None while the hill is busy, or has nobody that the resident may study."""
    season, bot = catalogue.find_open_season(session, league), accounts.find_player(session, BOT)
    leaving = _making_way(session, season, places)
    seen = [
        place
        for place in hill_events.board(session, season)
        if place.entry not in leaving and not privacy.is_sealed_from(bot, place.entry)
    ]
    if not seen or hills.waiting(session, season):
        return None
    rules, codes = catalogue.hill_rules(season), {place.entry_id: place.entry.code for place in seen}
    blank = matches.define(catalogue.hill_setup(season), [b""] * rules.seats, rules.seed)
    board = [hill_events.member_at(place) for place in seen]
    opposition = Opposition(rules, blank, board, codes, bot.id if bot else _NEW_PLAYER, {})
    played = fixtures.statuses(session, opposition.unplayed())
    opposition.known |= fixtures.tallies(
        session, [one for one, status in played.items() if status == "finished"]
    )
    # A player's warrior is theirs to improve, so it breeds only from its own and the house's.
    stock = [*leaving, *(place.entry for place in seen if place.entry.player.is_ours)]
    stock.sort(key=lambda entry: (not entry.player.is_bot, entry.rank))
    founders = [Founder(entry.source, entry.name.removesuffix(_MARK)) for entry in stock[:MOST_FOUNDERS]]
    starter = Founder(game_named(season.game).starter, "Starter")
    return Survey(season.id, opposition, founders or [starter], leaving[0].source if leaving else None)


def plan(session: Session, season_id: int, places: int, code: bytes) -> Attempt:
    season, bot = session.get_one(Season, season_id), accounts.find_player(session, BOT)
    rules, leaving = catalogue.hill_rules(season), _making_way(session, season, places)
    staying = [place for place in hill_events.board(session, season) if place.entry not in leaving]
    challenger = hill.Member(id=CANDIDATE, player=bot.id if bot else _NEW_PLAYER)
    owners = hill.owners([*map(hill_events.member_at, staying), challenger])
    codes = {place.entry_id: place.entry.code for place in staying} | {CANDIDATE: code}
    needed = [
        matches.define(catalogue.hill_setup(season), programs, rules.ranked_seed(programs))
        for fixture, status in fixtures.statuses(session, lineups.fixtures(owners, rules.seats)).items()
        if status != "finished"
        for programs in [[codes[member] for member in fixture]]
    ]
    return Attempt(hill_events.latest(session, season), needed)


def challenge(change: Change, season_id: int, places: int, attempt: Attempt, program: Submission) -> bool:
    """False if the hill has moved on, so that the challenge would need matches that have not been played."""
    session = change.session
    season = session.get_one(Season, season_id)
    if (
        not season.open
        or hills.waiting(session, season)
        or hill_events.latest(session, season) != attempt.event
    ):
        return False
    bot = accounts.find_player(session, BOT) or accounts.create_player(change, BOT, None)
    submissions.check_not_on_hill(session, season, bot, program)
    for entry in _making_way(session, season, places):
        hills.withdraw(change, entry, "retirement")
    # Many tables show a warrior's name without its player's.
    marked = replace(program, name=program.name[-(MAX_NAME_LENGTH - len(_MARK)) :] + _MARK)
    submissions.enter(change, bot, secrets.token_hex(16), season, None, marked)
    hills.advance(change, season)
    return True


def _making_way(session: Session, season: Season, places: int) -> list[Entry]:
    """Its lowest warriors, which leave room for one more."""
    own = [place.entry for place in hill_events.board(session, season) if place.entry.player.is_bot]
    return own[min(places, catalogue.hill_rules(season).per_player) - 1 :]
