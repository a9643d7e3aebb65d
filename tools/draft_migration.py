"""`python -m tools.draft_migration "What changes"` drafts the next migration from the models."""

import sys
import tempfile

from alembic import command
from alembic.script import ScriptDirectory

from corehill_server.store.database import Database
from corehill_server.store.migrate import alembic_config, migrate

with tempfile.TemporaryDirectory() as folder:
    database = Database(f"sqlite:///{folder}/draft.db")
    migrate(database)
    config = alembic_config()
    number = int(ScriptDirectory.from_config(config).get_current_head() or 0) + 1
    with database.engine.begin() as config.attributes["connection"]:
        command.revision(config, sys.argv[1], autogenerate=True, rev_id=f"{number:04}")
    database.close()
