"""A player's drafts and news, and the manual."""

from sqlalchemy.orm import Session

from corehill_arena.protocol import desk
from corehill_server.domain import accounts, news
from corehill_server.domain.players import drafts
from corehill_server.edge.caller import Caller, Peer
from corehill_server.edge.handlers.routing import command, handles, reads
from corehill_server.store.database import Change
from corehill_server.store.models import Player
from corehill_server.support import manual


@handles(desk.ListDrafts)
async def list_drafts(peer: Peer, request: desk.ListDrafts) -> list[desk.DraftInfo]:
    digest = peer.token_digest
    return await peer.services.store.read(
        lambda session: drafts.listed(session, accounts.actor(session, digest), request.league)
    )


@handles(desk.GetDraft)
async def get_draft(peer: Peer, request: desk.GetDraft) -> desk.Draft:
    digest = peer.token_digest
    return await peer.services.store.read(
        lambda session: drafts.read(session, accounts.actor(session, digest), request.key, request.revision)
    )


@handles(desk.SaveDraft)
async def save_draft(peer: Peer, request: desk.SaveDraft) -> desk.DraftInfo:
    services, digest = peer.services, peer.token_digest
    services.rates.draft_saves.spend((await services.store.read(accounts.actor, digest)).id)
    # The login is the one that it was sent under, even if another has followed on this connection.
    return await services.store.write(
        lambda change: drafts.save(change, accounts.actor(change.session, digest), request, services.limits)
    )


@command(desk.DeleteDraft)
def delete_draft(change: Change, player: Player, request: desk.DeleteDraft) -> None:
    drafts.erase(change.session, player, request.key)


@reads(desk.ListNews)
async def list_news(caller: Caller, request: desk.ListNews) -> list[desk.NewsItem]:
    digest = caller.token_digest

    def read(session: Session) -> list[desk.NewsItem]:
        name, viewer = request.player, accounts.viewer(session, digest)
        player = accounts.actor(session, digest) if name is None else accounts.player_named(session, name)
        return news.listed(session, player, player is viewer, request.before, request.limit)

    return await caller.services.store.read(read)


@command(desk.MarkNewsRead)
def mark_news_read(change: Change, player: Player, request: desk.MarkNewsRead) -> None:
    news.mark_read(change, player, request.through)


@reads(desk.GetManual)
async def get_manual(caller: Caller, request: desk.GetManual) -> desk.ManualPage:
    return await caller.services.assembling.run(manual.page_named, request.page)
