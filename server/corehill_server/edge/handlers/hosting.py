"""The door, and what hosts do. The work is that of the operator's commands."""

from typing import cast

from sqlalchemy.orm import Session

from corehill_arena.leagues import load_leagues
from corehill_arena.protocol import hosting as protocol
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_server.domain import accounts, door, operator_log, retries
from corehill_server.domain.leagues import seasons
from corehill_server.domain.players import moderation
from corehill_server.edge.caller import Caller, Peer
from corehill_server.edge.handlers.routing import (
    command,
    handles,
    host_command,
    host_query,
    read_as,
    reads,
    require_host,
    write_as_host,
)
from corehill_server.store.database import Change
from corehill_server.store.models import Player
from corehill_server.support import joining


@reads(protocol.GetDoor)
async def get_door(caller: Caller, request: protocol.GetDoor) -> protocol.Door:
    def read(session: Session, viewer: Player | None) -> protocol.Door:
        stored, for_host = door.current(session), viewer is not None and viewer.host
        code = stored.join_code if for_host and stored.registration == "code" else None
        address = caller.services.addresses.to_join(
            request.origin, for_host or joining.is_loopback(caller.address)
        )
        return protocol.Door(
            registration=cast(protocol.Registration, stored.registration),
            join_code=code,
            address=address,
            qr=joining.qr_rows(joining.link(address, code)) if address else [],
        )

    return await read_as(caller, read)


@command(protocol.ClaimHost)
def claim_host(change: Change, player: Player, request: protocol.ClaimHost) -> None:
    door.claim_host(change, player, request.key)


@host_command(protocol.SetRegistration)
def set_registration(change: Change, request: protocol.SetRegistration) -> None:
    door.set_registration(change, request.registration, request.join_code)


@host_query(protocol.ListPlayers)
def list_players(session: Session, request: protocol.ListPlayers) -> list[protocol.PlayerInfo]:
    return moderation.roster(session, request)


@handles(protocol.ResetPassword)
async def reset_password(peer: Peer, request: protocol.ResetPassword) -> None:
    await require_host(peer)
    password_hash = await peer.services.hashing.run(accounts.hash_password, request.password)
    await write_as_host(
        peer,
        lambda change: moderation.reset_password(change, _non_host(change, request.player), password_hash),
    )


@host_command(protocol.RenamePlayer)
def rename_player(change: Change, request: protocol.RenamePlayer) -> None:
    moderation.rename(change, _non_host(change, request.player), request.name)


@host_command(protocol.BanPlayer)
def ban_player(change: Change, request: protocol.BanPlayer) -> None:
    moderation.ban(change, _non_host(change, request.player), request.remove_entries)


@host_command(protocol.UnbanPlayer)
def unban_player(change: Change, request: protocol.UnbanPlayer) -> None:
    if (player := _non_host(change, request.player)).banned:
        moderation.unban(change, player)


@host_command(protocol.DeletePlayer)
def delete_player(change: Change, request: protocol.DeletePlayer) -> None:
    moderation.delete(change, _non_host(change, request.player))


@host_command(protocol.RemoveEntry)
def remove_entry(change: Change, request: protocol.RemoveEntry) -> None:
    moderation.remove_entry(change, request.entry)


@host_query(protocol.ListSetAside)
def list_set_aside(session: Session, request: protocol.ListSetAside) -> list[protocol.FailedMatch]:
    return [retries.describe(session, match) for match in retries.newest(session, request.limit)]


@host_command(protocol.RetryMatches)
def retry_matches(change: Change, request: protocol.RetryMatches) -> int:
    return len(retries.retry_for_operator(change))


@handles(protocol.StartSeason)
async def start_season(peer: Peer, request: protocol.StartSeason) -> int:
    await require_host(peer)
    leagues = await peer.services.studying.run(load_leagues, *peer.services.league_folders)
    return await write_as_host(
        peer, lambda change: seasons.begin_for_operator(change, request.league, leagues).number
    )


@host_query(protocol.ListActions)
def list_actions(session: Session, request: protocol.ListActions) -> list[protocol.Action]:
    return operator_log.newest(session, None, request.limit)


def _non_host(change: Change, name: str) -> Player:
    """A player who is no host, so that one host cannot take over or lock out another."""
    player = moderation.person(change.session, name)
    if player.host:
        raise Refusal(
            ErrorCode.FORBIDDEN, f"{player.name} is a host. Use the `corehill-server` command for that."
        )
    return player
