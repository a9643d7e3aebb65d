"""How every command is told which server it is about, and how it opens that server's database."""

import getpass
import os
import re
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from corehill_arena.competition.league_files import NAME_PATTERN
from corehill_arena.support.diagnostics import InputError
from corehill_server.domain.leagues.catalogue import NotOpen
from corehill_server.running.topic_names import topics_of
from corehill_server.store import notices
from corehill_server.store.database import Change, Database, opened
from corehill_server.store.migrate import require_current
from corehill_server.support.settings_sources import load_settings

Data = Annotated[
    str | None,
    typer.Option(
        "--data", metavar="DIR", help="Holds the database, corehill.toml and your leagues. Default: data."
    ),
]
DatabaseUrl = Annotated[
    str | None,
    typer.Option("--database", metavar="URL", help="A database URL, instead of SQLite in the data folder."),
]
ConfigFile = Annotated[
    Path | None,
    typer.Option("--config", metavar="FILE", help="Settings, instead of corehill.toml in the data folder."),
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Yes = Annotated[bool, typer.Option("--yes", help="Do not ask first.")]
Name = Annotated[str, typer.Argument(metavar="PLAYER", help="The player's name.")]
Newest = Annotated[int, typer.Option(min=1, max=10_000, help="How many, newest first.")]


@contextmanager
def existing_database(data: str | None, url: str | None, file: Path | None) -> Iterator[Database]:
    """The database that a server with these options uses, provided that it has this version's format."""
    settings = load_settings(file, data=data, database=url)
    with opened(settings.database_url) as database:
        require_current(database)
        try:
            yield database
        except NotOpen as refusal:
            for folder in reversed(settings.league_folders):
                if (
                    re.fullmatch(NAME_PATTERN, refusal.league)
                    and (path := folder / f"{refusal.league}.toml").is_file()
                ):
                    raise InputError(
                        f"The server has not read {path} yet.",
                        "Run `corehill-server reload` or start the server, and then try again.",
                    ) from refusal
            raise


@contextmanager
def changing(data: str | None, url: str | None, file: Path | None) -> Iterator[Change]:
    """One write transaction. A running server tells its subscribers of it within a second."""
    with existing_database(data, url, file) as database, writing(database) as change:
        yield change


@contextmanager
def writing(database: Database) -> Iterator[Change]:
    with database.writing(time.time()) as change:
        change.operator = _user()
        yield change
        notices.leave(change, topics_of(change.events))


def confirm(warning: str, if_not: str) -> None:
    if not sys.stdin.isatty():
        raise InputError(f"{warning} To go ahead, add --yes.")
    if not typer.confirm(f"{warning} Go ahead?"):
        raise InputError(if_not)


def _user() -> str:
    try:
        return os.environ.get("SUDO_USER") or getpass.getuser()
    except (KeyError, OSError):  # A container may run as a number that has no name.
        return str(os.getuid())
