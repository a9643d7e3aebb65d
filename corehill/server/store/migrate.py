"""Bringing a database to this version's schema."""

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory

from corehill.arena.diagnostics import InputError
from corehill.server.store.database import Database

MIGRATIONS = Path(__file__).parents[2] / "migrations"


def alembic_config() -> Config:
    config = Config()
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    return config


def migrate(database: Database, revision: str = "head") -> None:
    """Upgrades in one transaction, so that a crash leaves the old schema whole."""
    config = alembic_config()
    known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
    with database.writing(now=0) as change:
        connection = config.attributes["connection"] = change.session.connection()
        found = MigrationContext.configure(connection).get_current_revision()
        if found is not None and found not in known:
            raise InputError(
                f"This database has format {found}, from a newer Corehill; this one knows up to "
                f"{max(known)}. Upgrade Corehill, or restore a backup made by this version."
            )
        command.upgrade(config, revision)
