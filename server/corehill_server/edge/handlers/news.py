"""A player's news."""

from sqlalchemy.orm import Session

from corehill_arena.protocol.news import ListNews, MarkNewsRead, NewsItem
from corehill_server.domain import accounts, news
from corehill_server.domain.audience import Audience
from corehill_server.edge.caller import Caller
from corehill_server.edge.handlers.routing import command, reads
from corehill_server.store.database import Change
from corehill_server.store.models import Player


@reads(ListNews)
async def list_news(caller: Caller, request: ListNews) -> list[NewsItem]:
    digest = caller.token_digest

    def read(session: Session) -> list[NewsItem]:
        name, viewer = request.player, accounts.viewer(session, digest)
        player = accounts.actor(session, digest) if name is None else accounts.player_named(session, name)
        return news.listed(session, Audience(viewer), player, request.before, request.limit)

    return await caller.services.store.read(read)


@command(MarkNewsRead)
def mark_news_read(change: Change, player: Player, request: MarkNewsRead) -> None:
    news.mark_read(change, player, request.through)
