"""Commands that look after the database."""

import hashlib
import time
from pathlib import Path
from typing import Annotated

import typer
from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.support.diagnostics import InputError
from corehill_server.domain import operator_log, referee
from corehill_server.domain.players import fame
from corehill_server.start.cli.options import ConfigFile, Data, DatabaseUrl, changing
from corehill_server.store import copying
from corehill_server.store import migrate as migrations
from corehill_server.store.database import Database, opened
from corehill_server.store.ownership import owning
from corehill_server.store.schema import TABLES
from corehill_server.support import database_urls
from corehill_server.support.settings_sources import load_settings
from corehill_server.support.system import prepare_data_folder

app = typer.Typer()


@app.command()
def backup(
    place: Annotated[str, typer.Argument(metavar="FILE", help="A new file such as hill.db, or a folder.")],
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Copy the database to one file, while the server runs."""
    settings = load_settings(config, data=data, database=database)
    file = Path(place)
    if file.is_dir():
        file /= f"corehill-{_stamp()}.db"
    # Scripts name their backups by date, so only a name with no digit either is taken for a missing folder.
    elif place.endswith("/") or not (file.suffix or any(map(str.isdigit, file.name))):
        raise InputError(
            f"There is no folder {file}. Make it, or name a file with an extension, such as .db."
        )
    if file.exists():
        raise InputError(f"{file} exists, and is never overwritten. Choose another name.")
    with opened(settings.database_url) as source:
        counts = copying.back_up(source, file)
    print(f"Backed up {source.name} to {file}: {_summary(counts)}.")
    print(f"Keep corehill.toml and the leagues folder from {Path(settings.data).absolute()} with it.")


@app.command()
def restore(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A backup from either engine; - reads standard input.")
    ],
    replace: Annotated[
        bool, typer.Option("--replace", help="Replace the database that is there, keeping a copy of it.")
    ] = False,
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Fill the database from a backup. The server must be stopped."""
    settings = load_settings(config, data=data, database=database)
    if file != copying.STANDARD_INPUT and not file.is_file():
        raise InputError(f"There is no backup file {file}. Check the path.")
    folder = prepare_data_folder(settings)
    with (
        copying.readable_copy(file, folder) as source,
        opened(settings.database_url, create=True) as target,
        owning(target),
    ):
        occupied = copying.holds_ours(target)
        if occupied and not replace:
            raise InputError(f"There is already a database at {target.name}. To replace it, add --replace.")
        kept = (target.file.parent if target.file else folder) / f"replaced-{_stamp()}.db"
        counts, old = copying.restore(source, target, kept if occupied else None)
    print(f"Restored {file} to {target.name}: {_summary(counts)}.")
    if old:
        print(f"The database that was there is now {old}.")


@app.command()
def move(
    to: Annotated[str, typer.Option(metavar="URL", help="An empty PostgreSQL database.")],
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Copy a SQLite database to PostgreSQL. The server must be stopped."""
    with opened(load_settings(config, data=data, database=database).database_url) as source, owning(source):
        if source.file is None or database_urls.sqlite_file(database_urls.parse_url(to)):
            raise InputError("`move` goes from SQLite to PostgreSQL. Otherwise, use `backup` and `restore`.")
        source.check()
        with opened(to) as target, owning(target):
            if copying.holds_ours(target):
                raise InputError(f"There is already a database at {target.name}. Give an empty one.")
            counts = copying.restore(source, target, None).counts
    print(f"Copied {source.name} to {target.name}: {_summary(counts)}. Every table's count agrees.")
    print(
        "Now set `database` in corehill.toml, or COREHILL_DATABASE, to that URL. The old file is untouched."
    )


@app.command()
def migrate(data: Data = None, database: DatabaseUrl = None, config: ConfigFile = None) -> None:
    """Bring the database to this version's format, as `serve` does."""
    settings = load_settings(config, data=data, database=database)
    if settings.database is None:
        prepare_data_folder(settings)
    newest = migrations.formats()[-1]
    with opened(settings.database_url, create=True) as target:
        if _format(target) == newest:
            print(f"{target.name} already has format {newest}.")
            return
        with owning(target):
            target.check()
            found = migrations.migrate(target)
    print(f"{target.name} now has format {newest}; it {f'had {found}' if found else 'was empty'}.")


@app.command()
def rebuild(
    check: Annotated[
        bool, typer.Option("--check", help="Change nothing, and fail if anything differs.")
    ] = False,
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Derive every board and rating again from the stored matches."""
    with changing(data, database, config) as change:
        while fame.catch_up(change):  # Reigns may lag by a second, which is no fault.
            pass
        before = _digests(change.session)
        referee.rebuild(change)
        differing = ", ".join(name for name, now in _digests(change.session).items() if now != before[name])
        if check and differing:
            raise InputError(f"These tables differ from the matches: {differing}. To fix them, omit --check.")
        if differing:
            operator_log.record(change, "rebuild", f"fixed {differing}")
        else:
            change.events.clear()
    outcome = f"These tables differed, and are fixed: {differing}." if differing else "Nothing differed."
    print(f"Derived every board and rating again. {outcome}")


def _digests(session: Session) -> dict[str, bytes]:
    session.flush()
    digests = {}
    for table in TABLES.sorted_tables:
        digest = hashlib.sha256()
        rows = select(table).order_by(*table.primary_key).execution_options(yield_per=copying.BATCH)
        for row in session.execute(rows):
            digest.update(repr(tuple(row)).encode())
        digests[table.name] = digest.digest()
    return digests


def _format(database: Database) -> str | None:
    with database.reading() as session:
        return migrations.format_of(session.connection(), database)


def _summary(counts: copying.Counts) -> str:
    main = ", ".join(f"{counts[table]:,} {table}" for table in ("players", "entries", "matches"))
    return f"{main}, and {sum(counts.values()):,} rows in all"


def _stamp() -> str:
    return time.strftime("%Y%m%d-%H%M%S", time.gmtime())
