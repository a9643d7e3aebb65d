"""Reading titles."""

from sqlalchemy.orm import Session

from corehill_arena.protocol.titles import GetTitles
from corehill_server.domain import titles
from corehill_server.domain.audience import Audience
from corehill_server.edge.handlers.routing import never, query


@query(GetTitles, personal=never)
def get_titles(session: Session, audience: Audience, request: GetTitles) -> dict[str, str]:
    return titles.of(session, request.subjects)
