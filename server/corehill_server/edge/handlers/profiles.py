"""Profiles, ratings and the hall of fame."""

from sqlalchemy.orm import Session

from corehill_arena.protocol.profiles import (
    GetHallOfFame,
    GetProfile,
    HallOfFame,
    ListRatings,
    Profile,
    RatingLine,
)
from corehill_arena.registry import game_named
from corehill_server.domain import accounts
from corehill_server.domain.players import fame, profiles
from corehill_server.domain.tournaments import ratings
from corehill_server.edge.handlers.routing import query
from corehill_server.store.models import Player


@query(GetProfile)
def get_profile(session: Session, viewer: Player | None, request: GetProfile) -> Profile:
    rival = None if request.rival is None else accounts.player_named(session, request.rival)
    return profiles.profile(session, accounts.player_named(session, request.player), rival)


@query(ListRatings)
def list_ratings(session: Session, viewer: Player | None, request: ListRatings) -> list[RatingLine]:
    return ratings.board(session, game_named(request.game.lower()).name, request.offset, request.limit)


@query(GetHallOfFame)
def get_hall_of_fame(session: Session, viewer: Player | None, request: GetHallOfFame) -> HallOfFame:
    return fame.hall(session, request.league, request.limit)
