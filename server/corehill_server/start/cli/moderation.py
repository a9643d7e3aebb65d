"""Commands about players' accounts, and the log. All of them are safe while the server runs."""

import getpass
import json
import sys
from typing import Annotated

import msgspec
import typer

from corehill_arena.protocol.hosting import Action
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.source import decode_password
from corehill_arena.support.text import printable
from corehill_server.domain import accounts, operator_log, registration
from corehill_server.domain.players import moderation
from corehill_server.start.cli.options import (
    ConfigFile,
    Data,
    DatabaseUrl,
    Json,
    Name,
    Newest,
    Yes,
    changing,
    confirm,
    existing_database,
)
from corehill_server.support.utc import in_utc

MAX_PASSWORD_LENGTH = 1024

app = typer.Typer()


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
def promote(name: Name, data: Data = None, database: DatabaseUrl = None, config: ConfigFile = None) -> None:
    """Make a player a host, who can run contests and look after players from a browser."""
    with changing(data, database, config) as change:
        player = moderation.person(change.session, name)
        if not player.host:
            registration.set_host(change, player, True)
    print(f"{player.name} is a host. Their pages are at /host.")


@app.command()
def demote(name: Name, data: Data = None, database: DatabaseUrl = None, config: ConfigFile = None) -> None:
    """Make a host an ordinary player again, at once."""
    with changing(data, database, config) as change:
        player = moderation.person(change.session, name)
        if player.host:
            registration.set_host(change, player, False)
    print(f"{player.name} is not a host.")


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
    yes: Yes = False,
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Erase a player's name, password and programs, for good. Finished results stay as they are."""
    with existing_database(data, database, config) as store, store.reading() as session:
        name = moderation.person(session, name).name
    if not yes:
        confirm(f"Deleting {name} and all their programs cannot be undone.", "Nothing was deleted.")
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
