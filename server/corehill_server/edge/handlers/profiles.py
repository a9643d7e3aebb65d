"""Profiles, ratings and the hall of fame."""

from sqlalchemy.orm import Session

from corehill_arena.game.registry import game_named
from corehill_arena.protocol.profiles import (
    GetHallOfFame,
    GetProfile,
    HallOfFame,
    ListRatings,
    Profile,
    RatingLine,
)
from corehill_server.domain import accounts
from corehill_server.domain.audience import Audience
from corehill_server.domain.players import fame, profiles
from corehill_server.domain.tournaments import ratings
from corehill_server.edge.handlers.routing import never, query


@query(GetProfile, personal=never)
def get_profile(session: Session, audience: Audience, request: GetProfile) -> Profile:
    rival = None if request.rival is None else accounts.player_named(session, request.rival)
    player = accounts.player_once_named(session, request.player, request.player_id)
    return profiles.profile(session, audience, player, rival)


@query(ListRatings, personal=never)
def list_ratings(session: Session, audience: Audience, request: ListRatings) -> list[RatingLine]:
    return ratings.board(session, game_named(request.game.lower()).name, request.offset, request.limit)


@query(GetHallOfFame, personal=never)
def get_hall_of_fame(session: Session, audience: Audience, request: GetHallOfFame) -> HallOfFame:
    return fame.hall(session, audience, request.league, request.limit)
