"""Commands about players, entries and matches. All of them are safe while the server runs."""

import getpass
import json
import sys
import textwrap
from datetime import UTC, datetime
from typing import Annotated

import typer
from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.diagnostics import InputError
from corehill_arena.source import decode_password
from corehill_arena.text import printable
from corehill_server.domain import accounts
from corehill_server.domain.leagues import entries
from corehill_server.start.cli.options import ConfigFile, Data, DatabaseUrl, Json, changing, existing_database
from corehill_server.store.models import Entry, Player, StoredMatch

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
        _person(session, name)
    password = _piped_password() if password_stdin and not sys.stdin.isatty() else _typed_password()
    if len(password) > MAX_PASSWORD_LENGTH:
        raise InputError(f"That password is too long. Use at most {MAX_PASSWORD_LENGTH} characters.")
    password_hash = accounts.hash_password(password)
    with changing(data, database, config) as change:
        player = _person(change.session, name)
        accounts.set_password(change, player, password_hash)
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
    """Bar a player from logging in and entering anything."""
    with changing(data, database, config) as change:
        player = _person(change.session, name)
        player.banned = True
        query = select(Entry).where(Entry.player_id == player.id, Entry.status != "removed")
        # Newest first, so that no removal lets another of their entries into a hill's line.
        own = change.session.scalars(query.order_by(Entry.id.desc())).all()
        going = [entry for entry in own if remove_entries or entry.status == "waiting"]
        for entry in going:
            entries.remove(change, entry)
    print(
        f"Banned {player.name}. Entries removed: {len(going)}{'' if remove_entries else ' (still waiting)'}."
    )
    if staying := len(own) - len(going):
        print(
            f"Entries that keep their results: {staying}. To remove them too, repeat with --remove-entries."
        )


@app.command()
def unban(name: Name, data: Data = None, database: DatabaseUrl = None, config: ConfigFile = None) -> None:
    """Lift a ban. Entries that were removed stay removed."""
    with changing(data, database, config) as change:
        player = _person(change.session, name)
        was_banned, player.banned = player.banned, False
    print(f"{player.name} may play again." if was_banned else f"{player.name} was not banned.")


@app.command()
def remove_entry(
    number: Annotated[int, typer.Argument(metavar="ID", min=1, max=2**31 - 1, help="The entry's number.")],
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Take an entry off every board and hide its source, for good."""
    with changing(data, database, config) as change:
        entry = change.session.get(Entry, number)
        if entry is None:
            raise InputError(
                f"There is no entry {number}. `corehill leaderboard --json` shows their numbers."
            )
        what = printable(f"entry {entry.id}, {entry.name} by {entry.player.name}, from {entry.season.league}")
        if entry.status == "removed":
            raise InputError(f"You have already removed {what}.")
        entries.remove(change, entry)
    print(f"Removed {what}.")


@app.command()
def set_aside(
    limit: Annotated[int, typer.Option(min=1, max=10_000, help="How many, newest first.")] = 20,
    as_json: Json = False,
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """List the matches that kept failing, with their errors."""
    query = select(StoredMatch).where(StoredMatch.status == "set_aside").order_by(StoredMatch.id.desc())
    with existing_database(data, database, config) as store, store.reading() as session:
        failed = session.scalars(query.limit(limit)).all()
        if as_json:
            print(json.dumps([_record(match) for match in failed]))
        else:
            print("\n\n".join(map(_paragraph, failed)) or "No match has been set aside.")


def _record(match: StoredMatch) -> dict[str, object]:
    return {
        "id": match.id,
        "kind": match.kind,
        "league": match.league,
        "entries": [seat.entry_id for seat in match.seats],
        "at": match.finished_at,
        "error": match.error,
    }


def _paragraph(match: StoredMatch) -> str:
    when = f"{datetime.fromtimestamp(match.finished_at or 0, UTC):%Y-%m-%d %H:%M:%S} UTC"
    players = ", ".join(f"{seat.entry.name} (entry {seat.entry_id})" for seat in match.seats)
    error = textwrap.indent(printable((match.error or "").strip(), keep="\n"), "    ")
    return f"Match {match.id}, {match.kind} in {match.league}, at {when}: {printable(players)}\n{error}"


def _person(session: Session, name: str) -> Player:
    player = accounts.player_named(session, printable(name))
    if player.is_house:
        raise InputError(f"{player.name} is the server's own account, which nobody can use. Name a player.")
    return player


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
