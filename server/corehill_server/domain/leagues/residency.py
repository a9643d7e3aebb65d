"""A resident evolver's dealings with its hill: what it may look at, and its challenges."""

import secrets
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.challenge import Challenge
from corehill_arena.competition.hills.hill import BOT, CANDIDATE, HOUSE, NEW_OWNER, Warrior
from corehill_arena.evolving.opposition import Opposition
from corehill_arena.evolving.search import Founder
from corehill_arena.game import Match
from corehill_arena.game.registry import game_named
from corehill_arena.support.text import MAX_NAME_LENGTH
from corehill_server.domain import accounts
from corehill_server.domain.audience import LIVE, Audience
from corehill_server.domain.leagues import (
    admission,
    catalogue,
    challenges,
    fixtures,
    hill_events,
    hills,
    submissions,
)
from corehill_server.domain.leagues.programs import Submission
from corehill_server.store.database import Change
from corehill_server.store.enums import HillEventKind
from corehill_server.store.models import Entry, Player, Season

MOST_FOUNDERS = 4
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
    """None while the hill is closed or busy, or has nobody that the resident may study."""
    season, bot = catalogue.find_season(session, league), accounts.find_player(session, BOT)
    if not season.open or catalogue.hill_rules(season).is_archive:
        return None
    whole = challenges.hill_of(session, Audience(bot), season)
    leaving = [entry.id for entry in _making_way(session, season, places)]
    sealed = challenges.sealed_from(session, Audience(bot), whole.warriors)
    hill = whole.without([*leaving, *sealed])
    if not hill.board or hills.head_of_line(session, season):
        return None
    opposition = Opposition(hill, bot.id if bot else NEW_OWNER, {})
    played = set(opposition.unplayed()) - set(fixtures.unfinished(session, opposition.unplayed()))
    opposition.known = fixtures.tallies(session, sorted(played))
    # A player's warrior is theirs to improve, so it breeds only from its own and then the house's.
    readable = [one for one in whole.warriors.values() if one.id not in sealed]
    stock = [one for player in (BOT, HOUSE) for one in readable if one.player == player]
    founders = [Founder(one.source, one.name.removesuffix(_MARK)) for one in stock[:MOST_FOUNDERS]]
    starter = Founder(game_named(season.game).starter, "Starter")
    to_beat = whole.warriors[leaving[0]].source if leaving else None
    return Survey(season.id, opposition, founders or [starter], to_beat)


def plan(session: Session, season_id: int, places: int, code: bytes) -> Attempt:
    season, bot = session.get_one(Season, season_id), accounts.find_player(session, BOT)
    leaving = [entry.id for entry in _making_way(session, season, places)]
    challenger = Warrior(CANDIDATE, bot.id if bot else NEW_OWNER, name="", player=BOT, size=0, code=code)
    coming = Challenge(challenges.hill_of(session, LIVE, season).without(leaving), challenger)
    needed = [coming.ranked_match(fixture) for fixture in fixtures.unfinished(session, coming.new_fixtures)]
    return Attempt(hill_events.latest(session, LIVE, season), needed)


def challenge(change: Change, season_id: int, places: int, attempt: Attempt, program: Submission) -> bool:
    """False if the hill has moved on, so that the challenge would need matches that have not been played."""
    session = change.session
    season = session.get_one(Season, season_id)
    if (
        not season.open
        or hills.head_of_line(session, season)
        or hill_events.latest(session, LIVE, season) != attempt.event
    ):
        return False
    bot = accounts.find_player(session, BOT) or accounts.create_player(change, BOT, None)
    admission.check(session, season, bot, program)
    for entry in _making_way(session, season, places):
        hills.withdraw(change, entry, HillEventKind.RETIREMENT)
    # Many tables show a warrior's name without its player's.
    marked = replace(program, name=program.name[-(MAX_NAME_LENGTH - len(_MARK)) :] + _MARK)
    submissions.enter(change, bot, secrets.token_hex(16), season, None, marked)
    hills.advance(change, season)
    return True


def _making_way(session: Session, season: Season, places: int) -> list[Entry]:
    """Its lowest warriors, which leave room for one more."""
    own = [place.entry for place in hill_events.board(session, LIVE, season) if place.entry.player.is_bot]
    return own[min(places, catalogue.hill_rules(season).per_player) - 1 :]
