"""A hill's board by a ranking method other than its own. It is only a view, and is not stored."""

from typing import NamedTuple

from msgspec import structs
from sqlalchemy.orm import Session

from corehill_arena.competition.hills import scoring
from corehill_arena.competition.hills.policies import Policy
from corehill_arena.competition.hills.ranking.field import Duels
from corehill_arena.competition.hills.rules import HillRules
from corehill_arena.competition.hills.scoring import Member
from corehill_server.domain.audience import Audience
from corehill_server.domain.leagues import catalogue, hill_events, hill_results
from corehill_server.store.models import HillEvent


class Board(NamedTuple):
    """Names one ranking of one state of a hill."""

    rules: HillRules
    """With the method that is asked for."""
    event: int
    at: float
    """A recount deletes events, whose ids may then be used again."""


class Unranked(NamedTuple):
    board: Board
    members: list[Member]
    duels: Duels
    policy: Policy

    def ranked(self) -> list[Member]:
        ranked = scoring.scored_on(self.board.rules, self.members, self.duels, self.policy)
        return [structs.replace(member, code=b"") for member in ranked]


def board_by(
    session: Session, audience: Audience, league: str, season_number: int | None, ranking: str
) -> Board | None:
    """None where the stored board is the answer: the method is the hill's own, or this is no hill."""
    season = catalogue.find_season(session, league, season_number)
    if not season.league_format.has_hill:
        return None
    own = catalogue.hill_rules(season)
    rules, event_id = own.ranked_by(ranking), hill_events.latest(session, audience, season)
    if rules == own or event_id is None:
        return None
    return Board(rules, event_id, session.get_one(HillEvent, event_id).at)


def unranked(
    session: Session, audience: Audience, league: str, season_number: int | None, ranking: str
) -> Unranked | None:
    """All that `board_by` is derived from, so that the arithmetic needs no transaction."""
    if (board := board_by(session, audience, league, season_number, ranking)) is None:
        return None
    event, members = session.get_one(HillEvent, board.event), hill_results.members(session, board.event)
    duels = hill_results.among(session, event.season, [member.id for member in members])
    return Unranked(board, members, duels, event.policy)
