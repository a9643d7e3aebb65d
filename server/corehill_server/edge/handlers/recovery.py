"""Reset links and recovery codes."""

import time
from collections.abc import Callable

from sqlalchemy.orm import Session

from corehill_arena.protocol import recovery as protocol
from corehill_arena.protocol.records import Login
from corehill_server.domain import accounts
from corehill_server.domain.players import moderation, recovery
from corehill_server.edge import auth_log
from corehill_server.edge.actor import Actor
from corehill_server.edge.caller import Peer
from corehill_server.edge.handlers.accounts import confirm_password, logged_in, refuse_if_banned
from corehill_server.edge.handlers.routing import acts, command, handles, player_query
from corehill_server.store.database import Change
from corehill_server.store.models import Player


@command(protocol.MakeResetLink)
def make_reset_link(change: Change, host: Player, request: protocol.MakeResetLink) -> protocol.ResetLink:
    return recovery.make_link(change, moderation.non_host(change.session, request.player))


@handles(protocol.GetResetLink)
async def get_reset_link(peer: Peer, request: protocol.GetResetLink) -> protocol.ResetLink:
    return await _check_link(peer, request.key)


@handles(protocol.UseResetLink)
async def use_reset_link(peer: Peer, request: protocol.UseResetLink) -> Login:
    await _check_link(peer, request.key)
    return await _recover(peer, request, lambda change, new: recovery.use_link(change, request.key, new))


@acts(protocol.MakeRecoveryCodes)
async def make_recovery_codes(peer: Peer, actor: Actor, request: protocol.MakeRecoveryCodes) -> list[str]:
    await confirm_password(peer, actor, request.password)
    return await actor.write(recovery.make_codes)


@player_query(protocol.GetRecoveryStatus)
def get_recovery_status(
    session: Session, player: Player, request: protocol.GetRecoveryStatus
) -> protocol.RecoveryStatus:
    return recovery.status(session, player)


@handles(protocol.UseRecoveryCode)
async def use_recovery_code(peer: Peer, request: protocol.UseRecoveryCode) -> Login:
    store, name, code = peer.services.store, request.name, request.code
    known = await store.read(accounts.find_player, name)
    with auth_log.guessing(peer, "recovery_code_failed", known.name if known else None):
        found = await store.read(recovery.find_code, name, code)
    refuse_if_banned(peer, found.player)
    return await _recover(peer, request, lambda change, new: recovery.use_code(change, name, code, new))


async def _check_link(peer: Peer, key: str) -> protocol.ResetLink:
    with auth_log.guessing(peer, "reset_link_failed"):
        link = await peer.services.store.read(recovery.find_link, key, time.time())
    refuse_if_banned(peer, link.player)
    return protocol.ResetLink(player=link.player.name, key=key, expires_at=link.expires_at or 0)


async def _recover(
    peer: Peer,
    request: protocol.UseResetLink | protocol.UseRecoveryCode,
    use: Callable[[Change, str], Player],
) -> Login:
    """`use` checks the secret again, since another request may have used it while the password was hashed."""
    services = peer.services
    password_hash = await services.hashing.run(accounts.hash_password, request.password)

    def write(change: Change) -> Login:
        player = use(change, password_hash)
        return accounts.issue_token(change, player, request.label, services.limits.tokens_per_player)

    login = await services.store.write(write)
    peer.log_out()  # It may have been another player's connection.
    auth_log.record(peer, "recovered", login.player)
    return logged_in(peer, login)
