"""Backups, restores and moves. A backup is one SQLite file, whichever engine it came from."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from sqlalchemy import Connection, MetaData, Table, func, inspect, select, text
from sqlalchemy.exc import DBAPIError

from corehill_arena.diagnostics import InputError
from corehill_server.store.database import Database, opened
from corehill_server.store.migrate import require_format, upgrade
from corehill_server.store.schema import TABLES
from corehill_server.support import database_urls

BATCH = 1000
_VERSION_TABLE = "alembic_version"
_SIDE_FILES = ("-wal", "-shm", "-journal")

Counts = dict[str, int]


def back_up(source: Database, file: Path) -> Counts:
    """Writes one moment of `source`, which may be in use. `file` appears only once it is whole."""
    with _appearing_whole(file) as draft:
        if source.file:
            return _snapshot(source, draft)
        with opened(database_urls.sqlite_url(draft), create=True) as target:
            return _copy(source, target)


@contextmanager
def readable_copy(file: Path, folder: Path) -> Iterator[Database]:
    """A checked copy of a backup in `folder`. Merely opening the file itself would write beside it."""
    with tempfile.TemporaryDirectory(prefix=".corehill-", dir=folder) as scratch:
        copied = Path(scratch) / "backup.db"
        try:
            for suffix in ("", "-wal"):
                if Path(f"{file}{suffix}").exists():
                    shutil.copyfile(f"{file}{suffix}", f"{copied}{suffix}")
        except OSError as error:
            raise InputError(
                f"Cannot copy {file} into {folder}: {error.strerror}. Mend that first."
            ) from error
        with closing(Database(database_urls.sqlite_url(copied))) as backup:
            backup.name = str(file)
            try:
                backup.check()
            except (DBAPIError, InputError) as error:
                raise InputError(f"{file} is damaged, or is not a backup. Choose another.") from error
            with backup.reading() as session:
                require_format(session.connection(), backup)
            yield backup


def restore(source: Database, target: Database, keep_old_as: Path | None) -> Counts:
    """Fills `target` from a SQLite database. Only with `keep_old_as` may it hold one already."""
    if keep_old_as and keep_old_as.exists():
        raise InputError(f"{keep_old_as} is in the way. Try again.")
    if target.file is None:
        target.check()
        if keep_old_as:
            back_up(target, keep_old_as)
        return _copy(source, target, replace=keep_old_as is not None)
    with _appearing_whole(target.file.resolve()) as draft:
        counts = _snapshot(source, draft)
        if keep_old_as:
            _move_file(target.file.resolve(), keep_old_as)
    return counts


def holds_ours(database: Database) -> bool:
    if database.file:
        return database.file.exists() and database.file.stat().st_size > 0
    with database.reading() as session:
        return inspect(session.connection()).has_table(_VERSION_TABLE)


def _copy(source: Database, target: Database, replace: bool = False) -> Counts:
    """Copies every table from one engine to the other, in one transaction, and counts what arrived.

    The tables are those that the migrations make for the source's format, so an old one is copied as it is.
    """
    with source.reading() as session, target.writing(now=0) as change:
        reader, writer = session.connection(), change.session.connection()
        found = require_format(reader, source)
        if replace:
            _drop_ours(writer)
        upgrade(writer, found)
        # A PostgreSQL database may hold others' tables too.
        names = _table_names(reader if source.file else writer)
        originals, copies = _reflected(reader, names), _reflected(writer, names)
        for table in copies.sorted_tables:
            rows = reader.execute(select(originals.tables[table.name]).execution_options(yield_per=BATCH))
            for batch in rows.mappings().partitions():
                writer.execute(table.insert(), [dict(row) for row in batch])
            if target.file is None:
                _advance_sequence(writer, table)
        counts = _counts(reader, originals)
        if _counts(writer, copies) != counts:
            raise InputError(
                f"{target.name} did not get every row, so nothing was kept. Check that it is empty."
            )
        return counts


def _move_file(old: Path, new: Path) -> None:
    """A SQLite file, with its write-ahead log. One left at `new` would corrupt the file that arrives."""
    for suffix in (*_SIDE_FILES, ""):
        here, there = Path(f"{old}{suffix}"), Path(f"{new}{suffix}")
        if here.exists():
            here.replace(there)
        else:
            there.unlink(missing_ok=True)


@contextmanager
def _appearing_whole(file: Path) -> Iterator[Path]:
    try:
        with tempfile.TemporaryDirectory(prefix=".corehill-", dir=file.parent) as folder:
            draft = Path(folder) / "draft.db"
            yield draft
            with draft.open("rb") as written:
                os.fsync(written.fileno())
            _move_file(draft, file)
    except OSError as error:
        raise InputError(f"Cannot write {file}: {error.strerror}. Choose another place.") from error


def _snapshot(source: Database, file: Path) -> Counts:
    with source.reading() as session:
        require_format(session.connection(), source)
    raw = source.engine.raw_connection()
    try:
        raw.cursor().execute("VACUUM INTO ?", [str(file)])
    finally:
        raw.close()
    with opened(database_urls.sqlite_url(file)) as written:
        written.check()
        with written.engine.connect() as connection:
            return _counts(connection, _reflected(connection, _table_names(connection)))


def _drop_ours(connection: Connection) -> None:
    """Others' tables in the same database stay."""
    _reflected(connection, [_VERSION_TABLE, *TABLES.tables]).drop_all(connection)


def _table_names(connection: Connection) -> list[str]:
    return [name for name in inspect(connection).get_table_names() if name != _VERSION_TABLE]


def _reflected(connection: Connection, names: list[str]) -> MetaData:
    metadata = MetaData()
    metadata.reflect(connection, only=lambda name, _: name in names)
    return metadata


def _counts(connection: Connection, metadata: MetaData) -> Counts:
    return {
        name: connection.execute(select(func.count()).select_from(table)).scalar_one()
        for name, table in metadata.tables.items()
    }


def _advance_sequence(connection: Connection, table: Table) -> None:
    """The rows came with their ids, which PostgreSQL would otherwise give out again."""
    if (column := table.autoincrement_column) is not None:
        connection.execute(
            text("SELECT setval(pg_get_serial_sequence(:table, :column), :highest)"),
            {"table": table.name, "column": column.name, "highest": connection.scalar(func.max(column))},
        )
