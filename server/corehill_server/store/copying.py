"""Backups, restores and moves. A backup is one SQLite file, whichever engine it came from."""

import os
import shutil
import sqlite3
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager
from functools import cache
from pathlib import Path
from typing import NamedTuple

from sqlalchemy import Connection, MetaData, Table, create_engine, func, inspect, select, text
from sqlalchemy.exc import DBAPIError
from sqlalchemy.schema import CreateSchema

from corehill_arena.support.diagnostics import InputError
from corehill_server.store import backup_files
from corehill_server.store.database import Database, cause_of, sqlite_code
from corehill_server.store.migrate import NewerFormat, format_of, require_format, upgrade
from corehill_server.store.schema import TABLES
from corehill_server.support import database_urls
from corehill_server.support.interruptions import finish_anyway
from corehill_server.support.own_files import OwnFile
from corehill_server.support.scratch import scratch_folder

BATCH = 200
"""Rows in memory at once. One of a large archive's duels has 200 kB."""
_VERSION_TABLE = "alembic_version"
_SIDE_FILES = ("-wal", "-shm", "-journal")
_FAILED_WRITES = ("SQLITE_FULL", "SQLITE_IOERR", "SQLITE_CANTOPEN", "SQLITE_READONLY")

STANDARD_INPUT = Path("-")

Counts = dict[str, int]


class Restored(NamedTuple):
    counts: Counts
    old: str | None
    """Where the database that was replaced is now."""


def back_up(source: Database, file: Path, files: list[OwnFile]) -> Counts:
    """Writes one moment of `source`, which may be in use. `file` appears only once it is whole."""
    with _drafting(file) as draft:
        counts = _write_out(source, draft)
        with _own(draft) as backup:
            backup_files.add(backup, files)
            _checkpoint(backup)
        _flush(draft)
        finish_anyway()
        _move_file(draft, file)
    return counts


@contextmanager
def snapshot(source: Database | None) -> Iterator[Database]:
    """A copy of one moment of `source`, or an empty database, to work on while nobody waits."""
    folder = Path(tempfile.gettempdir())
    failure = f"Cannot write a copy of the database in {folder}", "Fix that, or set TMPDIR to another folder."
    with _explaining(*failure), scratch_folder(folder) as scratch:
        if source:
            _write_out(source, scratch / "draft.db")
        with _own(scratch / "draft.db") as copy:
            yield copy


@contextmanager
def readable_copy(file: Path, folder: Path) -> Iterator[Database]:
    """A checked copy of a backup in `folder`. Merely opening the file itself would write beside it."""
    with ExitStack() as stack:
        with _explaining(f"Cannot copy {file} into {folder}", "Fix that first."):
            copied = stack.enter_context(scratch_folder(folder)) / "backup.db"
            _fetch(file, copied)
            backup = stack.enter_context(_own(copied))
            backup.name = str(file)
            try:
                backup.check()
            except (DBAPIError, InputError) as error:
                if _is_failed_write(error):
                    raise
                raise InputError(f"{file} is damaged, or is not a backup. Choose another.") from error
            with backup.reading() as session:
                _require_whole(session.connection(), backup)
        yield backup


def restore(source: Database, target: Database, keep_old_as: Path | None) -> Restored:
    """Fills `target` from a `readable_copy`. Only with `keep_old_as` may it hold a database already."""
    if keep_old_as and keep_old_as.exists():
        raise InputError(f"{keep_old_as} is in the way. Try again.")
    if target.file is None:
        target.check()
        if keep_old_as:
            return _replace_on_postgresql(source, target, keep_old_as)
        return Restored(_copy(source, target, last_step=finish_anyway), None)
    file = target.file.resolve()
    with _drafting(file) as draft:
        backup_files.drop(source)
        counts = _write_out(source, draft)
        _flush(draft)
        finish_anyway()
        if keep_old_as:
            _move_file(file, keep_old_as)
        _move_file(draft, file)
    return Restored(counts, str(keep_old_as) if keep_old_as else None)


def move(source: Database, target: Database, note: Path) -> Counts:
    """The note is written before the commit, so that no crash leaves both databases in use."""

    def leave_note() -> None:
        finish_anyway()
        with _explaining(f"Cannot write {note}", "Fix that first."):
            note.write_text(f"{target.name}\nThe database was moved there. Delete this file to go back.\n")
            _flush(note)

    target.check()
    try:
        return _copy(source, target, last_step=leave_note)
    except BaseException:
        note.unlink(missing_ok=True)
        raise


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
        with _drafting(keep_old_as) as old:
            _write_out(target, old)
            _flush(old)

            def keep_old() -> None:
                finish_anyway()
                _move_file(old, keep_old_as)

            counts = _copy(
                source, target, lambda writer: _reflected(writer, names).drop_all(writer), keep_old
            )
        return Restored(counts, str(keep_old_as))
    schema = f"corehill_{keep_old_as.stem.replace('-', '_')}"
    counts = _copy(source, target, lambda writer: _shelve(writer, names, schema), finish_anyway)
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


def _copy(
    source: Database,
    target: Database,
    clear: Callable[[Connection], None] | None = None,
    last_step: Callable[[], None] = lambda: None,
) -> Counts:
    """Copies every table from one engine to the other, in one transaction, and counts what arrived.

    The tables are those that the migrations make for the source's format, so an old one is copied as it is.
    `last_step` comes just before the commit.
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
        last_step()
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
def _drafting(file: Path) -> Iterator[Path]:
    """Where to write what is to become `file`."""
    with (
        _explaining(f"Cannot write {file}", "Fix that, or choose another place."),
        scratch_folder(file.parent) as folder,
    ):
        yield folder / "draft.db"


@contextmanager
def _explaining(what: str, fix: str) -> Iterator[None]:
    """For a file that cannot be written. A failure of the database being read is left to its `opened`."""
    try:
        yield
    except OSError as error:
        raise InputError(f"{what}: {error.strerror}.", fix) from error
    except (DBAPIError, sqlite3.Error) as error:
        if not _is_failed_write(error):
            raise
        raise InputError(f"{what}: {cause_of(error).removeprefix('database or ')}.", fix) from error


def _is_failed_write(error: BaseException) -> bool:
    return sqlite_code(error).startswith(_FAILED_WRITES) and not sqlite_code(error).endswith("_READ")


def _own(file: Path) -> AbstractContextManager[Database]:
    return closing(Database(database_urls.sqlite_url(file)))


def _flush(file: Path) -> None:
    with file.open("rb") as written:
        os.fsync(written.fileno())


def _write_out(source: Database, file: Path) -> Counts:
    """One moment of `source`, as a new SQLite file. It only reads, so no writer waits for it."""
    if source.file is None:
        with _own(file) as target:
            counts = _copy(source, target)
            _checkpoint(target)
        return counts
    with source.reading() as session:
        found = _require_whole(session.connection(), source)
    with closing(source.engine.raw_connection()) as raw:
        raw.cursor().execute("VACUUM INTO ?", [str(file)])
    with _own(file) as written:
        written.check()
        with written.engine.connect() as connection:
            return _counts(connection, _reflected(connection, list(_layout(found))))


def _checkpoint(database: Database) -> None:
    """Closing does this too, but would say nothing of a full disk, and leave half the rows in the log."""
    with closing(database.engine.raw_connection()) as raw:
        raw.cursor().execute("PRAGMA wal_checkpoint(TRUNCATE)")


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
