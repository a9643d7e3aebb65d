"""Commands about players and entries. All of them are safe while the server runs."""

import getpass
import json
import sys
from typing import Annotated

import msgspec
import typer

from corehill_arena.diagnostics import InputError
from corehill_arena.protocol.hosting import Action
from corehill_arena.source import decode_password
from corehill_arena.text import printable
from corehill_server.domain import accounts, door, operator_log
from corehill_server.domain.players import moderation
from corehill_server.start.cli.options import (
    ConfigFile,
    Data,
    DatabaseUrl,
    Json,
    Newest,
    changing,
    existing_database,
    in_utc,
)

MAX_PASSWORD_LENGTH = 1024

app = typer.Typer()

Name = Annotated[str, typer.Argument(metavar="PLAYER", help="The player's name.")]


@app.command()
def reset_password(
    name: Name,
    password_stdin: Annotated[
        bool, typer.Option("--password-stdin", help="Read the password from standard input, not a prompt.")
    ] = False,
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Give a player a new password, and end all their logins."""
    with existing_database(data, database, config) as store, store.reading() as session:
        moderation.person(session, name)
    password = _piped_password() if password_stdin and not sys.stdin.isatty() else _typed_password()
    if len(password) > MAX_PASSWORD_LENGTH:
        raise InputError(f"That password is too long. Use at most {MAX_PASSWORD_LENGTH} characters.")
    password_hash = accounts.hash_password(password)
    with changing(data, database, config) as change:
        player = moderation.person(change.session, name)
        moderation.reset_password(change, player, password_hash)
    print(f"Changed the password of {player.name}. Every login of theirs is revoked.")


@app.command()
def ban(
    name: Name,
    remove_entries: Annotated[
        bool, typer.Option("--remove-entries", help="Also remove all their entries. This cannot be undone.")
    ] = False,
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Bar a player from logging in, and from medals and ratings."""
    with changing(data, database, config) as change:
        player = moderation.person(change.session, name)
        removed, staying = moderation.ban(change, player, remove_entries)
    print(f"Banned {player.name}. Entries removed: {removed}{'' if remove_entries else ' (still waiting)'}.")
    if staying:
        print(
            f"Entries that keep their results: {staying}. They win no medal or rating, but hold their places "
            "on hills. To remove them too, repeat with --remove-entries."
        )


@app.command()
def unban(name: Name, data: Data = None, database: DatabaseUrl = None, config: ConfigFile = None) -> None:
    """Lift a ban. Entries that were removed stay removed."""
    with changing(data, database, config) as change:
        player = moderation.person(change.session, name)
        if was_banned := player.banned:
            moderation.unban(change, player)
    print(f"{player.name} may play again." if was_banned else f"{player.name} was not banned.")


@app.command()
def promote(name: Name, data: Data = None, database: DatabaseUrl = None, config: ConfigFile = None) -> None:
    """Make a player a host, who can run contests and look after players from a browser."""
    with changing(data, database, config) as change:
        player = moderation.person(change.session, name)
        if not player.host:
            door.set_host(change, player, True)
    print(f"{player.name} is a host. Their pages are at /host.")


@app.command()
def demote(name: Name, data: Data = None, database: DatabaseUrl = None, config: ConfigFile = None) -> None:
    """Make a host an ordinary player again, at once."""
    with changing(data, database, config) as change:
        player = moderation.person(change.session, name)
        if player.host:
            door.set_host(change, player, False)
    print(f"{player.name} is not a host.")


@app.command()
def remove_entry(
    number: Annotated[int, typer.Argument(metavar="ID", min=1, max=2**31 - 1, help="The entry's number.")],
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Take an entry off every board and hide its name and code, for good."""
    with changing(data, database, config) as change:
        what = moderation.remove_entry(change, number)
    print(f"Removed {what}.")


@app.command()
def rename_player(
    name: Name,
    new_name: Annotated[str, typer.Argument(metavar="NEW", help="Their name from now on.")],
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Change a player's name everywhere. Their logins and results stay."""
    with changing(data, database, config) as change:
        player = moderation.person(change.session, name)
        old_name = player.name
        moderation.rename(change, player, new_name)
    print(f"{old_name} is now {player.name}, and logs in by that name.")


@app.command()
def delete_player(
    name: Name,
    yes: Annotated[bool, typer.Option("--yes", help="Do not ask first.")] = False,
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Erase a player's name, password and programs, for good. Others' results stay."""
    with existing_database(data, database, config) as store, store.reading() as session:
        name = moderation.person(session, name).name
    if not yes and not sys.stdin.isatty():
        raise InputError(f"Deleting {name} cannot be undone. To go ahead, add --yes.")
    if not yes and not typer.confirm(f"Delete {name} and all their programs? This cannot be undone."):
        raise InputError("Nothing was deleted.")
    with changing(data, database, config) as change:
        player = moderation.person(change.session, name)
        moderation.delete(change, player)
    print(f"Deleted {name}. Others' results now show {player.name}. Earlier backups still hold the account.")


@app.command("log")
def show_log(
    name: Annotated[
        str | None, typer.Option("--player", metavar="NAME", help="Only about this player.")
    ] = None,
    limit: Newest = 50,
    as_json: Json = False,
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """List what operators and hosts have done."""
    with existing_database(data, database, config) as store, store.reading() as session:
        player = accounts.player_named(session, printable(name)) if name else None
        actions = operator_log.newest(session, player, limit)
    lines = "\n".join(map(_line, actions)) or "No operator has done anything yet."
    print(json.dumps(msgspec.to_builtins(actions)) if as_json else lines)


def _line(action: Action) -> str:
    what = " ".join(filter(None, [action.action, action.player]))
    who = f"by {action.operator}" if action.operator else ""
    return printable("  ".join(filter(None, [in_utc(action.at), what, who, action.detail])))


def _piped_password() -> str:
    """Only the line's end is removed, since spaces may be part of a password."""
    password = decode_password(sys.stdin.buffer.read(8 * MAX_PASSWORD_LENGTH)).partition("\n")[0].rstrip("\r")
    if not password:
        raise InputError("Standard input has no password to read. Pipe in the password.")
    return password


def _typed_password() -> str:
    if not sys.stdin.isatty():
        raise InputError("There is no terminal to ask for a password on. Use --password-stdin.")
    while (password := getpass.getpass("New password: ")) != getpass.getpass("Type it again: "):
        print("They differ.", file=sys.stderr)
    return password
