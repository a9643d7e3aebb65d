"""Commands that list accounts, approve new ones, and make reset links. All are safe while the server runs."""

import json
import sys
from contextlib import suppress
from enum import StrEnum
from typing import Annotated

import msgspec
import typer

from corehill_arena.protocol.hosting import ListPlayers, PlayerInfo, PlayerKind
from corehill_arena.protocol.recovery import RESET_PATH
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.text import printable
from corehill_server.domain import accounts, registration
from corehill_server.domain.audience import LIVE
from corehill_server.domain.players import moderation, recovery, roster
from corehill_server.start.cli.options import (
    ConfigFile,
    Data,
    DatabaseUrl,
    Json,
    Name,
    changing,
    existing_database,
)
from corehill_server.support import joining
from corehill_server.support.server_settings import ServerSettings
from corehill_server.support.settings_sources import load_settings
from corehill_server.support.utc import in_utc

_ALL = 2**31 - 1

app = typer.Typer()


class Switch(StrEnum):
    ON = "on"
    OFF = "off"


@app.command()
def players(
    containing: Annotated[str, typer.Argument(metavar="[TEXT]", help="Only names that contain this.")] = "",
    waiting: Annotated[bool, typer.Option("--waiting", help="Only those who wait for approval.")] = False,
    banned: Annotated[bool, typer.Option("--banned", help="Only those who are banned.")] = False,
    hosts: Annotated[bool, typer.Option("--hosts", help="Only hosts.")] = False,
    limit: Annotated[
        int | None, typer.Option(metavar="N", min=1, max=_ALL, help="Only the newest N. Default: all.")
    ] = None,
    as_json: Json = False,
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """List and search accounts, newest first."""
    flags: dict[PlayerKind, bool] = {"waiting": waiting, "banned": banned, "hosts": hosts}
    only = [kind for kind, given in flags.items() if given]
    if len(only) > 1:
        raise InputError("Give only one of --waiting, --banned and --hosts.")
    request = ListPlayers(containing=printable(containing), only=next(iter(only), None), limit=limit or _ALL)
    with existing_database(data, database, config) as store, store.reading() as session:
        found = roster.players(session, LIVE, request)
    if as_json:
        print(json.dumps(msgspec.to_builtins(found)))
    elif found:
        width = max(len("Player"), *(len(one.name) for one in found))
        print(f"{'Player':{width}}  {'Joined':23}  Entries  Note")
        for one in found:
            line = f"{one.name:{width}}  {in_utc(one.joined_at)}  {one.entries:7,}  {_note(one)}"
            print(printable(line.rstrip()))
    else:
        print("No account matches." if containing or only else "Nobody has registered yet.")


@app.command()
def approval(
    switch: Annotated[Switch | None, typer.Argument(help="Without it, say how things stand.")] = None,
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Say whether new accounts wait for approval before they may submit."""
    with changing(data, database, config) as change:
        if switch:
            registration.set_approval(change, switch is Switch.ON)
        required = registration.current(change.session).approval
        waiting = len(roster.players(change.session, LIVE, ListPlayers(only="waiting", limit=_ALL)))
    print("New accounts wait for approval." if required else "New accounts may submit at once.")
    if waiting:
        print(f"Accounts that still wait: {waiting}. `corehill-server players --waiting` lists them.")


@app.command()
def approve(
    names: Annotated[list[str], typer.Argument(metavar="PLAYER...", help="The players' names.")],
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Let accounts that wait for approval submit."""
    lines = []
    with changing(data, database, config) as change:
        for player in [moderation.person(change.session, name) for name in names]:
            was_waiting = registration.approve(change, player)
            said = f"Approved {player.name}." if was_waiting else f"{player.name} was not waiting."
            lines.append(said + (" They are still banned." if player.banned else ""))
    print("\n".join(lines))


@app.command()
def reset_link(
    name: Name,
    as_json: Json = False,
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Print a link with which a player sets a new password, once."""
    settings = load_settings(config, data=data, database=database)
    with changing(data, database, config) as change:
        made = recovery.make_link(change, moderation.person(change.session, name))
    link = f"{(settings.public_url or _likely_url(settings)).rstrip('/')}{RESET_PATH}{made.key}"
    if as_json:
        print(json.dumps(msgspec.to_builtins(made) | {"link": link}))
    else:
        print(
            f"Give this link to {made.player} alone. It works once, until {in_utc(made.expires_at)}.\n{link}"
        )
    if not settings.public_url:
        print(
            "`public_url` is not set, so the link's address is a guess. If players open the server at "
            "another, replace all that stands before /reset.",
            file=sys.stderr,
        )


def _likely_url(settings: ServerSettings) -> str:
    """The address that `serve` prints, unless it was given flags."""
    from corehill_server.edge.net.listening import Certificate

    names: list[str] | None = None
    if chain := settings.tls_certificate:
        names = []
        with suppress(InputError):
            names = Certificate(chain, settings.tls_key or chain).names
    local = joining.addresses_of(settings, settings.web_port, names).local
    return local or joining.own_url(settings.web_address, settings.web_port, names)


def _note(player: PlayerInfo) -> str:
    notes = ["host"] if player.host else ["waits for approval"] if player.awaiting_approval else []
    if player.banned:
        reason = f": {player.ban_reason}" if player.ban_reason else ""
        notes.append(f"banned {accounts.ban_end(player.banned_until)}{reason}")
    return ", ".join(notes)
