"""What a picture of a stored match may hold. It is made to be passed on, so that is what a guest may see."""

from sqlalchemy.orm import Session

from corehill_arena.drawing.subject import Subject
from corehill_arena.protocol.messages import Refusal
from corehill_arena.protocol.records import MatchInfo
from corehill_arena.support.labels import Identity, credit
from corehill_server.domain import matches, titles
from corehill_server.domain.audience import PUBLIC


def subject_of(session: Session, match_id: int, site: str) -> Subject:
    stored = matches.match_with_id(session, match_id)
    PUBLIC.check_result(stored)
    try:
        PUBLIC.check_match(session, stored)
    except Refusal as refusal:
        raise Refusal(
            refusal.code,
            "A clip holds only what a guest may see, and this solution is not public. "
            "Its author can record it with `corehill test FILE --record clip.gif`.",
        ) from refusal
    view = matches.view(session, PUBLIC, match_id)
    match, result = view.played()
    info = view.info
    return Subject(
        match=match,
        seats=[Identity(seat.name, credit(seat), seat.entry) for seat in info.seats],
        rounds=result.rounds,
        verdict=result.verdict,
        place=place_of(session, info),
        site=site,
    )


def place_of(session: Session, info: MatchInfo) -> str:
    """The title of its task, its tournament or its league."""
    place = f"league:{info.league}"
    if info.task or info.tournament:
        place = f"task:{info.league}/{info.task}" if info.task else f"tournament:{info.tournament}"
    return titles.of(session, [place]).get(place, "")
