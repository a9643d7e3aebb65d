"""A player's medals from contests. They are worked out when read, so a disqualification moves them."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.protocol.profiles import Medal
from corehill_arena.protocol.statuses import ContestStatus
from corehill_server.domain.audience import PUBLIC
from corehill_server.domain.contests import standings
from corehill_server.store.contest_models import Contest
from corehill_server.store.models import Entry, Player, Season

CONTESTS_SEARCHED = 50


def of_player(session: Session, player: Player) -> list[Medal]:
    if player.is_ours:
        return []
    entered = select(Season.contest).join(Entry).where(Entry.player_id == player.id)
    finished = select(Contest).where(Contest.status == ContestStatus.FINISHED, Contest.name.in_(entered))
    return [
        Medal(medal=line.medal, kind="contest", league="", name=contest.name)
        for contest in session.scalars(finished.order_by(Contest.id.desc()).limit(CONTESTS_SEARCHED)).all()
        for line in standings.ranking(session, PUBLIC, contest, standings.parts_of(session, contest))
        if line.player == player.name and line.medal
    ]
