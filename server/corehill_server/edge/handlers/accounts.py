"""The handshake, and logging in and out."""

import time
from importlib.metadata import version

from sqlalchemy.orm import Session

from corehill_arena.protocol import requests
from corehill_arena.protocol.messages import PROTOCOL_VERSION, ErrorCode, Refusal
from corehill_arena.protocol.records import Login, TokenInfo, Welcome
from corehill_server.domain import accounts, registration
from corehill_server.domain.players import moderation
from corehill_server.edge import auth_log
from corehill_server.edge.actor import Actor
from corehill_server.edge.caller import Peer, Uncharged
from corehill_server.edge.handlers.routing import acts, command, handles
from corehill_server.store.database import Change
from corehill_server.store.models import Player
from corehill_server.support.threads import PAYER

VERSION = version("corehill")

_WRONG_LOGIN = "That name and password do not match. Check both, or register."
_WRONG_PASSWORD = "That is not your current password. Type it again, or ask a host to reset it."


@handles(requests.Hello)
async def hello(peer: Peer, request: requests.Hello) -> Welcome:
    """Both sides then speak the version in the answer, so a newer client can fall back to it."""
    if request.protocol < 1:
        raise Refusal(
            ErrorCode.UNSUPPORTED_VERSION,
            f"This server speaks protocol {PROTOCOL_VERSION}, not {request.protocol}. Upgrade your client.",
        )
    peer.sources_as_written = request.sources_as_written
    return Welcome(
        protocol=min(request.protocol, PROTOCOL_VERSION),
        version=VERSION,
        port=peer.services.port,
        tls=peer.services.tls,
        workbench=True,
        now=time.time(),
        site=peer.services.site.info,
        web_port=peer.services.addresses.web_port,
        public_url=peer.services.addresses.public,
    )


@handles(requests.Ping)
async def ping(peer: Peer, request: requests.Ping) -> None:
    return None


@handles(requests.Register)
async def register(peer: Peer, request: requests.Register) -> Login:
    services = peer.services
    await _check_join_code(peer, request)
    await services.store.read(registration.check_name, request.name, request.join_code)
    accounts.check_new_password(request.password)
    peer.spend(services.rates.registrations)
    password_hash = await services.hashing.run(accounts.hash_password, request.password)

    def create(change: Change) -> Login:
        player = registration.admit(change, request.name, password_hash, request.join_code, request.as_host)
        return accounts.issue_token(change, player, request.label, services.limits.tokens_per_player)

    login = await services.store.write(create)
    auth_log.record(peer, "registered", login.player)
    return logged_in(peer, login)


@handles(requests.LogIn)
async def log_in(peer: Peer, request: requests.LogIn) -> Login:
    services = peer.services
    known = await services.store.read(accounts.find_player, request.name)
    checked_hash = await _check_password(peer, known, request.password, "login_failed", _WRONG_LOGIN)
    if known:
        refuse_if_banned(peer, known)

    def issue(change: Change) -> Login:
        player = accounts.player_named(change.session, request.name)
        if player.password_hash != checked_hash:
            raise Refusal(ErrorCode.BAD_CREDENTIALS, _WRONG_LOGIN)
        return accounts.issue_token(change, player, request.label, services.limits.tokens_per_player)

    return logged_in(peer, await services.store.write(issue))


@handles(requests.Resume)
async def resume(peer: Peer, request: requests.Resume) -> Login:
    def read(session: Session) -> Login:
        player = accounts.actor(session, accounts.token_digest(request.token))
        return accounts.login_of(session, player, request.token)

    PAYER.set(Uncharged(peer.lane))  # Until this is done a player is a guest, and guests share their credit.
    return logged_in(peer, await peer.services.store.read(read))


@handles(requests.LogOut)
async def log_out(peer: Peer, request: requests.LogOut) -> None:
    if digest := peer.token_digest:
        await peer.services.store.write(lambda change: accounts.revoke(change, digest))
    peer.log_out()


@acts(requests.LogOutEverywhere)
async def log_out_everywhere(peer: Peer, actor: Actor, request: requests.LogOutEverywhere) -> None:
    await actor.write(accounts.revoke_all)
    peer.log_out()


@acts(requests.ChangePassword)
async def change_password(peer: Peer, actor: Actor, request: requests.ChangePassword) -> None:
    await confirm_password(peer, actor, request.old)
    new_hash = await peer.services.hashing.run(accounts.hash_password, request.new)
    await actor.write(
        lambda change, player: accounts.set_password(change, player, new_hash, actor.token_digest)
    )


@acts(requests.DeleteAccount)
async def delete_account(peer: Peer, actor: Actor, request: requests.DeleteAccount) -> None:
    await confirm_password(peer, actor, request.password)
    await actor.write(lambda change, player: moderation.delete(change, player, "at their own request"))
    peer.log_out()


@acts(requests.ListTokens)
async def list_tokens(peer: Peer, actor: Actor, request: requests.ListTokens) -> list[TokenInfo]:
    digest = actor.token_digest

    def read(session: Session, player: Player) -> list[TokenInfo]:
        return [
            TokenInfo(
                id=token.id, label=token.label, created_at=token.created_at, current=token.sha256 == digest
            )
            for token in accounts.tokens_of(session, player)
        ]

    return await actor.read(read)


@command(requests.RevokeToken)
def revoke_token(change: Change, player: Player, request: requests.RevokeToken) -> None:
    accounts.revoke_own(change, player, request.token_id)


async def confirm_password(peer: Peer, actor: Actor, password: str) -> None:
    await _check_password(peer, actor.player, password, "password_failed", _WRONG_PASSWORD)


def refuse_if_banned(peer: Peer, player: Player) -> None:
    """For someone who has shown that the account is theirs. The log then has a banned player's address."""
    if player.banned:
        auth_log.record(peer, "login_banned", player.name)
    accounts.refuse_if_banned(player)


async def _check_join_code(peer: Peer, request: requests.Register) -> None:
    rates = peer.services.rates
    rates.wrong_codes.spend(peer.address)  # First, as for a password.
    try:
        await peer.services.store.read(registration.check_welcome, request.join_code, request.as_host)
    except registration.WrongCode:
        auth_log.record(peer, "join_code_failed")
        raise
    rates.wrong_codes.refund(peer.address)


async def _check_password(
    peer: Peer, player: Player | None, password: str, failure: auth_log.Failure, if_wrong: str
) -> str:
    """The hash that `password` was found to match."""
    stored, name = (player.password_hash, player.name) if player else (None, None)
    with auth_log.guessing(peer, failure, name):
        if stored is None or not await peer.services.hashing.run(accounts.password_matches, stored, password):
            raise Refusal(ErrorCode.BAD_CREDENTIALS, if_wrong)
    return stored


def logged_in(peer: Peer, login: Login) -> Login:
    peer.token_digest = accounts.token_digest(login.token)
    peer.player_name, peer.player_id = login.player, login.player_id
    return login
