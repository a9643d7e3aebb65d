"""Pages of the matches that are open to everyone, newest first."""

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from corehill_arena.protocol import requests
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.records import MatchInfo
from corehill_server.domain import accounts, duel_matches, matches
from corehill_server.domain.audience import Audience
from corehill_server.domain.leagues import archives, catalogue, entries
from corehill_server.domain.tournaments.views import newest_matches
from corehill_server.store.models import Seat, StoredMatch


def page(session: Session, audience: Audience, request: requests.ListMatches) -> list[MatchInfo]:
    """An archive's duels have the highest ids, and are listed for their league or their warrior only."""
    stored = _newest_ids(session, audience, request)
    duels = _newest_duels(session, audience, request)
    ids = session.scalars(stored.limit(request.limit - len(duels))).all()
    found = select(StoredMatch).where(StoredMatch.id.in_(ids)).order_by(StoredMatch.id.desc())
    return [
        matches.match_info(match) for match in [*duel_matches.find(session, duels), *session.scalars(found)]
    ]


def _newest_duels(session: Session, audience: Audience, request: requests.ListMatches) -> list[int]:
    before = 2**31 - 1 if request.before is None else request.before
    if request.league is not None:
        league = catalogue.find_season(session, request.league).league
        return duel_matches.newest_of_league(
            session, league, archives.converted(session, league), before, request.limit
        )
    if request.entry is not None:
        entry = entries.find_entry(session, audience, request.entry)
        skipped = archives.converted(session, entry.season.league)
        return duel_matches.newest_of_entry(session, entry, skipped, before, request.limit)
    return []


def _newest_ids(session: Session, audience: Audience, request: requests.ListMatches) -> Select[int]:
    """Each filter walks one index backwards, so a page costs the same however many matches there are."""
    if (
        sum(
            given is not None for given in (request.league, request.entry, request.player, request.tournament)
        )
        > 1
    ):
        raise Refusal(ErrorCode.BAD_REQUEST, "Give only one of league, entry, player and tournament.")
    before = 2**31 - 1 if request.before is None else request.before
    if request.entry is not None or request.player is not None:
        if request.player is not None:
            seated = Seat.player_id == accounts.player_named(session, request.player).id
        else:
            seated = Seat.entry_id == entries.find_entry(session, audience, request.entry or 0).id
        listed = select(StoredMatch.listed).where(StoredMatch.id == Seat.match_id).scalar_subquery()
        own = select(Seat.match_id).distinct().where(seated, Seat.match_id < before, listed)
        return own.order_by(Seat.match_id.desc())
    found = select(StoredMatch.id).where(StoredMatch.listed == True, StoredMatch.id < before)  # noqa: E712
    if request.league is not None:
        found = found.where(StoredMatch.league == catalogue.find_season(session, request.league).league)
    if request.tournament is not None:
        page = newest_matches(session, request.tournament, before, request.limit)
        found = select(StoredMatch.id).where(StoredMatch.id.in_(page))
    return found.order_by(StoredMatch.id.desc())
