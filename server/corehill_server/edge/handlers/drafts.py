"""A player's drafts and progress."""

from sqlalchemy.orm import Session

from corehill_arena.protocol.drafts import (
    DeleteDraft,
    Draft,
    DraftInfo,
    GetDraft,
    ListDrafts,
    SaveDraft,
    SavePasses,
)
from corehill_server.domain.leagues import progress
from corehill_server.domain.players import drafts
from corehill_server.edge.actor import Actor
from corehill_server.edge.caller import Peer
from corehill_server.edge.handlers.routing import acts, command, player_query
from corehill_server.store.database import Change
from corehill_server.store.models import Player


@player_query(ListDrafts)
def list_drafts(session: Session, player: Player, request: ListDrafts) -> list[DraftInfo]:
    return drafts.listed(session, player, request.league)


@player_query(GetDraft)
def get_draft(session: Session, player: Player, request: GetDraft) -> Draft:
    return drafts.read(session, player, request.key, request.revision)


@acts(SaveDraft)
async def save_draft(peer: Peer, actor: Actor, request: SaveDraft) -> DraftInfo:
    peer.services.rates.draft_saves.spend(actor.player.id)
    return await actor.write(
        lambda change, player: drafts.save(change, player, request, peer.services.limits)
    )


@command(DeleteDraft)
def delete_draft(change: Change, player: Player, request: DeleteDraft) -> None:
    drafts.erase(change.session, player, request.key)


@acts(SavePasses)
async def save_passes(peer: Peer, actor: Actor, request: SavePasses) -> None:
    peer.services.rates.draft_saves.spend(actor.player.id)
    await actor.write(lambda change, player: progress.save(change, player, request.tasks))
