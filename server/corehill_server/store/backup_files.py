"""The table in which a backup holds the server's files. No server's database has it."""

from pathlib import PurePosixPath

import msgspec
from sqlalchemy import Column, LargeBinary, MetaData, Table, Text, func, inspect, select
from sqlalchemy.exc import DBAPIError

from corehill_arena.support.diagnostics import InputError
from corehill_server.store.database import Database
from corehill_server.support.own_files import MAX_BYTES, MAX_FILES, OwnFile

FILES = Table(
    "backup_files",
    MetaData(),
    Column("base", Text, nullable=False),
    Column("name", Text, nullable=False),
    Column("content", LargeBinary),
)
_LONGEST_NAME = 4096


def add(backup: Database, files: list[OwnFile]) -> None:
    drop(backup)  # An older version's `restore` leaves the table in the database.
    with backup.writing(now=0) as change:
        FILES.create(change.session.connection())
        if files:
            change.session.execute(FILES.insert(), [file._asdict() for file in files])


def read(backup: Database) -> list[OwnFile]:
    """A release's backup has none."""
    damaged = InputError(
        f"The list of files in {backup.name} is damaged.", "Choose another backup, or add --database-only."
    )
    with backup.reading() as session:
        if not inspect(session.connection()).has_table(FILES.name):
            return []
        try:
            sizes = select(func.count(), func.total(func.length(FILES.c.content)))
            number, size = session.execute(sizes).one()
            if number > MAX_FILES or size > MAX_BYTES:
                raise damaged
            files = msgspec.convert([tuple(row) for row in session.execute(select(FILES))], list[OwnFile])
        except (DBAPIError, TypeError, msgspec.ValidationError) as error:
            raise damaged from error
    if not all(_stays_inside(file.name) for file in files):
        raise damaged
    return files


def drop(backup: Database) -> None:
    with backup.writing(now=0) as change:
        FILES.drop(change.session.connection(), checkfirst=True)


def _stays_inside(name: str) -> bool:
    path = PurePosixPath(name)
    leaves = path.is_absolute() or ".." in path.parts
    return bool(path.parts) and not leaves and len(name) <= _LONGEST_NAME and "\0" not in name
