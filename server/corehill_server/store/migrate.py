"""Bringing a database to this version's schema."""

from functools import cache

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection

from corehill_arena.support.bundled import MIGRATIONS
from corehill_arena.support.diagnostics import InputError
from corehill_server.store.database import Database


class NewerFormat(InputError):
    pass


def alembic_config() -> Config:
    config = Config()
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    return config


@cache
def formats() -> list[str]:
    """Every revision that this version knows, oldest first."""
    return [script.revision for script in ScriptDirectory.from_config(alembic_config()).walk_revisions()][
        ::-1
    ]


def migrate(database: Database, revision: str = "head") -> str | None:
    """Upgrades in one transaction, so that a crash leaves the old schema whole. Returns the old format."""
    with database.writing(now=0) as change:
        found = format_of(change.session.connection(), database)
        upgrade(change.session.connection(), revision)
    return found


def upgrade(connection: Connection, revision: str) -> None:
    config = alembic_config()
    config.attributes["connection"] = connection
    command.upgrade(config, revision)


def format_of(connection: Connection, database: Database) -> str | None:
    """None for a database with nothing of ours in it. One that this version does not know is refused."""
    found = MigrationContext.configure(connection).get_current_revision()
    if found is None or found in formats():
        return found
    if len(found) != len(formats()[-1]) or not found.isdigit():
        raise InputError(f"The database {database.name} is another program's. Give Corehill one of its own.")
    raise NewerFormat(
        f"The database {database.name} has format {found}, from a newer Corehill; this one knows up to "
        f"{formats()[-1]}. Upgrade Corehill, or go back with `corehill-server restore BACKUP --replace`."
    )


def require_format(connection: Connection, database: Database) -> str:
    found = format_of(connection, database)
    if found is None:
        raise InputError(f"{database.name} holds no Corehill database. Check its name, or serve once first.")
    return found


def require_current(database: Database) -> None:
    """Commands never migrate unasked: an older server may be running."""
    with database.reading() as session:
        found = require_format(session.connection(), database)
    if found != formats()[-1]:
        raise InputError(
            f"The database {database.name} has format {found}, from an older Corehill. "
            "Stop its server and run `corehill-server migrate`."
        )
