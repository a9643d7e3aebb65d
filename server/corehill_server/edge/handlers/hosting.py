"""Registration, and what hosts do. The work is that of the operator's commands."""

from typing import cast

from sqlalchemy.orm import Session

from corehill_arena.protocol import hosting as protocol
from corehill_server.domain import accounts, operator_log, registration, retries
from corehill_server.domain.audience import Audience
from corehill_server.domain.players import moderation, roster
from corehill_server.domain.players.consequences import Preview
from corehill_server.edge.actor import Actor
from corehill_server.edge.caller import Caller, Peer
from corehill_server.edge.handlers.routing import acts, command, player_query, read_as, reads
from corehill_server.running.scheduler.fair_queue import Claimant
from corehill_server.store.database import Change
from corehill_server.store.models import Player
from corehill_server.support import joining


@reads(protocol.GetDoor)
async def get_door(caller: Caller, request: protocol.GetDoor) -> protocol.Door:
    def read(session: Session, audience: Audience) -> protocol.Door:
        stored, for_host = registration.current(session), audience.is_host
        code = registration.join_code_for(audience, stored)
        address = caller.services.addresses.to_join(
            request.origin, for_host or joining.is_loopback(caller.address)
        )
        return protocol.Door(
            registration=cast(protocol.Registration, stored.registration),
            join_code=code,
            address=address,
            qr=joining.qr_rows(joining.link(address, code)) if address else [],
            approval=stored.approval,
            kept_code=stored.join_code or None if for_host else None,
        )

    return await read_as(caller, read)


@command(protocol.ClaimHost)
def claim_host(change: Change, player: Player, request: protocol.ClaimHost) -> None:
    registration.claim_host(change, player, request.key)


@command(protocol.SetRegistration)
def set_registration(change: Change, host: Player, request: protocol.SetRegistration) -> None:
    registration.set_registration(change, request.registration, request.join_code)


@command(protocol.SetApproval)
def set_approval(change: Change, host: Player, request: protocol.SetApproval) -> None:
    registration.set_approval(change, request.required)


@command(protocol.ApprovePlayer)
def approve_player(change: Change, host: Player, request: protocol.ApprovePlayer) -> None:
    registration.approve(change, moderation.person(change.session, request.player))


@player_query(protocol.ListPlayers)
def list_players(session: Session, host: Player, request: protocol.ListPlayers) -> list[protocol.PlayerInfo]:
    return roster.players(session, Audience(host).past_the_freeze(), request)


@player_query(protocol.FindEntries)
def find_entries(session: Session, host: Player, request: protocol.FindEntries) -> list[protocol.FoundEntry]:
    return roster.entries(session, Audience(host), request)


@acts(protocol.ResetPassword)
async def reset_password(peer: Peer, actor: Actor, request: protocol.ResetPassword) -> None:
    password_hash = await peer.services.hashing.run(accounts.hash_password, request.password)
    await actor.write(
        lambda change, _: moderation.reset_password(
            change, moderation.non_host(change.session, request.player), password_hash
        )
    )


@command(protocol.RenamePlayer)
def rename_player(change: Change, host: Player, request: protocol.RenamePlayer) -> None:
    moderation.rename(change, moderation.non_host(change.session, request.player), request.name)


@command(protocol.BanPlayer)
def ban_player(change: Change, host: Player, request: protocol.BanPlayer) -> None:
    player = moderation.non_host(change.session, request.player, even_deleted=True)
    moderation.ban(change, player, request.remove_entries, request.reason, request.seconds)


@command(protocol.UnbanPlayer)
def unban_player(change: Change, host: Player, request: protocol.UnbanPlayer) -> None:
    if (player := moderation.non_host(change.session, request.player, even_deleted=True)).banned:
        moderation.unban(change, player)


@command(protocol.DeletePlayer)
def delete_player(change: Change, host: Player, request: protocol.DeletePlayer) -> None:
    moderation.delete(change, moderation.non_host(change.session, request.player))


@command(protocol.HideEntry)
def hide_entry(change: Change, host: Player, request: protocol.HideEntry) -> None:
    (moderation.hide_author if request.same_author else moderation.hide_entry)(change, request.entry)


@acts(protocol.PreviewDisqualification)
async def preview_disqualification(
    peer: Peer, actor: Actor, request: protocol.PreviewDisqualification
) -> protocol.Consequences:
    preview, scheduler = Preview(request), peer.services.scheduler
    while (needed := await actor.read(lambda session, _: preview.prepare(session))) is not None:
        if needed:
            scheduler.require_workers(needed[0].game)
            playing = scheduler.play_all(needed, Claimant("player", actor.player.name), lambda *_: None)
            preview.learn(await peer.while_connected(playing))
    return await actor.write(lambda change, _: preview.show(change))


@command(protocol.DisqualifyEntry)
def disqualify_entry(change: Change, host: Player, request: protocol.DisqualifyEntry) -> None:
    moderation.disqualify_entry(change, request.entry)


@command(protocol.RemoveEntry)
def remove_entry(change: Change, host: Player, request: protocol.RemoveEntry) -> None:
    moderation.remove_entry(change, request.entry)


@player_query(protocol.ListSetAside)
def list_set_aside(
    session: Session, host: Player, request: protocol.ListSetAside
) -> list[protocol.FailedMatch]:
    return [retries.describe(session, match) for match in retries.newest(session, request.limit)]


@command(protocol.RetryMatches)
def retry_matches(change: Change, host: Player, request: protocol.RetryMatches) -> int:
    return len(retries.retry_for_operator(change))


@player_query(protocol.ListActions)
def list_actions(session: Session, host: Player, request: protocol.ListActions) -> list[protocol.Action]:
    return operator_log.newest(session, None, request.limit)
