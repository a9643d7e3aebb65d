"""Commands that migrate and check the database."""

import hashlib
import time
from typing import Annotated

import typer
from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.support.diagnostics import InputError
from corehill_server.domain import operator_log, referee
from corehill_server.domain.players import fame
from corehill_server.start.cli.options import ConfigFile, Data, DatabaseUrl, changing, existing_database
from corehill_server.store import copying
from corehill_server.store import migrate as migrations
from corehill_server.store.database import Change, Database, opened
from corehill_server.store.ownership import owning
from corehill_server.store.schema import TABLES
from corehill_server.support.interruptions import stoppable
from corehill_server.support.settings_sources import load_settings
from corehill_server.support.system import prepare_data_folder

app = typer.Typer()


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
    # It takes long, so a server's writes wait for it only if there is something to fix.
    with (
        stoppable("Nothing was changed."),
        existing_database(data, database, config) as live,
        copying.snapshot(live) as copy,
        copy.writing(time.time()) as change,
    ):
        differing = _derive_again(change)
        change.session.rollback()
    if check and differing:
        raise InputError(f"These tables differ from the matches: {differing}. To fix them, omit --check.")
    if differing:
        with changing(data, database, config) as change:
            if differing := _derive_again(change):
                operator_log.record(change, "rebuild", f"fixed {differing}")
    outcome = f"These tables differed, and are fixed: {differing}." if differing else "Nothing differed."
    print(f"Derived every board and rating again. {outcome}")


def _derive_again(change: Change) -> str:
    """Returns the names of the tables that this changes."""
    while fame.catch_up(change):  # Reigns may lag by a second, which is no fault.
        pass
    before = _digests(change.session)
    referee.rebuild(change)
    return ", ".join(name for name, now in _digests(change.session).items() if now != before[name])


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
