"""Backups, restores and moves. A backup is one SQLite file, whichever engine it came from."""

import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path
from typing import NamedTuple

from sqlalchemy import Connection, MetaData, Table, create_engine, func, inspect, select, text
from sqlalchemy.exc import DBAPIError
from sqlalchemy.schema import CreateSchema

from corehill_arena.support.diagnostics import InputError
from corehill_server.store.database import Database, opened
from corehill_server.store.migrate import NewerFormat, format_of, require_format, upgrade
from corehill_server.store.schema import TABLES
from corehill_server.support import database_urls

BATCH = 1000
_VERSION_TABLE = "alembic_version"
_SIDE_FILES = ("-wal", "-shm", "-journal")

STANDARD_INPUT = Path("-")

Counts = dict[str, int]


class Restored(NamedTuple):
    counts: Counts
    old: str | None
    """Where the database that was replaced is now."""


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
            _fetch(file, copied)
        except OSError as error:
            raise InputError(
                f"Cannot copy {file} into {folder}: {error.strerror}. Fix that first."
            ) from error
        with closing(Database(database_urls.sqlite_url(copied))) as backup:
            backup.name = str(file)
            try:
                backup.check()
            except (DBAPIError, InputError) as error:
                raise InputError(f"{file} is damaged, or is not a backup. Choose another.") from error
            with backup.reading() as session:
                _require_whole(session.connection(), backup)
            yield backup


def restore(source: Database, target: Database, keep_old_as: Path | None) -> Restored:
    """Fills `target` from a SQLite database. Only with `keep_old_as` may it hold one already."""
    if keep_old_as and keep_old_as.exists():
        raise InputError(f"{keep_old_as} is in the way. Try again.")
    if target.file is None:
        target.check()
        if keep_old_as:
            return _replace_on_postgresql(source, target, keep_old_as)
        return Restored(_copy(source, target), None)
    with _appearing_whole(target.file.resolve()) as draft:
        counts = _snapshot(source, draft)
        if keep_old_as:
            _move_file(target.file.resolve(), keep_old_as)
    return Restored(counts, str(keep_old_as) if keep_old_as else None)


def holds_ours(database: Database) -> bool:
    if database.file:
        return database.file.exists() and database.file.stat().st_size > 0
    with database.reading() as session:
        return bool(_our_tables(session.connection()))


def _fetch(file: Path, copied: Path) -> None:
    if file == STANDARD_INPUT:
        with copied.open("wb") as written:
            shutil.copyfileobj(sys.stdin.buffer, written)
        return
    for suffix in ("", "-wal"):
        if Path(f"{file}{suffix}").exists():
            shutil.copyfile(f"{file}{suffix}", f"{copied}{suffix}")


def _replace_on_postgresql(source: Database, target: Database, keep_old_as: Path) -> Restored:
    """A database that this version cannot back up, being newer or incomplete, moves to a schema instead."""
    with target.reading() as session:
        connection = session.connection()
        try:
            found, newer = format_of(connection, target), False
        except NewerFormat:
            found, newer = None, True
        names = _our_tables(connection, newer)
        whole = found is not None and not _missing(connection, found)
    if whole:
        back_up(target, keep_old_as)
        counts = _copy(source, target, lambda writer: _reflected(writer, names).drop_all(writer))
        return Restored(counts, str(keep_old_as))
    schema = f"corehill_{keep_old_as.stem.replace('-', '_')}"
    counts = _copy(source, target, lambda writer: _shelve(writer, names, schema))
    return Restored(counts, f"in the schema {schema}")


def _our_tables(connection: Connection, newer: bool = False) -> list[str]:
    """Others' tables can share the database. Ours have keys named by our convention, in every version.

    Those of a newer version are known by that alone, or by referring to one of ours.
    """
    inspector = inspect(connection)
    present = set(inspector.get_table_names())
    ours = {name for name in present if inspector.get_pk_constraint(name)["name"] == f"pk_{name}"}
    if not newer:
        ours &= TABLES.tables.keys()
    while newer and (
        dependants := {
            name
            for name in present - ours
            if any(key["referred_table"] in ours for key in inspector.get_foreign_keys(name))
        }
    ):
        ours |= dependants
    return sorted(ours | (present & {_VERSION_TABLE}))


def _shelve(connection: Connection, names: list[str], schema: str) -> None:
    quote = connection.dialect.identifier_preparer.quote
    connection.execute(CreateSchema(schema))
    for name in names:
        connection.exec_driver_sql(f"ALTER TABLE {quote(name)} SET SCHEMA {quote(schema)}")


@cache
def _layout(found: str) -> dict[str, set[str]]:
    """The tables of a format, with their columns."""
    engine = create_engine("sqlite://")
    with engine.begin() as connection:
        upgrade(connection, found)
        layout = _columns(connection)
    engine.dispose()
    del layout[_VERSION_TABLE]
    return layout


def _columns(connection: Connection) -> dict[str, set[str]]:
    tables = inspect(connection).get_multi_columns()
    return {name: {column["name"] for column in columns} for (_, name), columns in tables.items()}


def _missing(connection: Connection, found: str) -> list[str]:
    present, missing = _columns(connection), []
    for name, columns in _layout(found).items():
        if name in present:
            missing += [f"the column {name}.{column}" for column in columns - present[name]]
        else:
            missing.append(f"the table {name}")
    return sorted(missing)


def _require_whole(connection: Connection, database: Database) -> str:
    found = require_format(connection, database)
    if missing := _missing(connection, found):
        raise InputError(
            f"{database.name} is damaged: it lacks {', '.join(missing)}. "
            "Restore a whole backup with `corehill-server restore FILE --replace`."
        )
    return found


def _copy(source: Database, target: Database, clear: Callable[[Connection], None] | None = None) -> Counts:
    """Copies every table from one engine to the other, in one transaction, and counts what arrived.

    The tables are those that the migrations make for the source's format, so an old one is copied as it is.
    """
    with source.reading() as session, target.writing(now=0) as change:
        reader, writer = session.connection(), change.session.connection()
        found = _require_whole(reader, source)
        if clear:
            clear(writer)
        upgrade(writer, found)
        names = list(_layout(found))  # A PostgreSQL database may hold others' tables too.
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
        _require_whole(session.connection(), source)
    raw = source.engine.raw_connection()
    try:
        raw.cursor().execute("VACUUM INTO ?", [str(file)])
    finally:
        raw.close()
    with opened(database_urls.sqlite_url(file)) as written:
        written.check()
        with written.engine.connect() as connection:
            return _counts(connection, _reflected(connection, _table_names(connection)))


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
