"""Blocking transactions on SQLite or PostgreSQL. Writers take turns, even across processes."""

import os
import sqlite3
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event
from sqlalchemy.exc import DBAPIError
from sqlalchemy.orm import Session

from corehill_arena.support.diagnostics import InputError
from corehill_server.support import database_urls

BUSY_SECONDS = 30
_WRITER_LOCK = 0xC0DE_0001
_DISK_FULL = "53100"

_RESTORE = "Restore a backup with `corehill-server restore FILE --replace`."
_SQLITE_FIXES = {
    "SQLITE_NOTADB": f"Check the path. If it is right: {_RESTORE}",
    "SQLITE_CORRUPT": _RESTORE,
    "SQLITE_BUSY": "Another process is writing to it. Try again.",
    "SQLITE_FULL": "Free some space.",
    "SQLITE_ERROR": "Check that it is Corehill's own.",
}


@dataclass(frozen=True, eq=False)
class Arrival:
    """A submission that has reached the server."""

    at: float
    target: Hashable
    """The league or tournament that it is for."""
    sender: Hashable


@dataclass
class Change:
    """A write transaction, with the time that it happens at and what to announce once it commits."""

    session: Session
    now: float
    arrived_at: float
    """When the request behind it reached the server. Without a request, it is `now`."""
    unstored: Sequence[Arrival] = ()
    """The submissions that have arrived by `now`, and are not yet stored or refused."""
    events: set[Any] = field(default_factory=set)
    """Values of `domain/events.py`."""
    operator: str = ""
    """Who gave the command, where an operator did."""
    host_id: int | None = None
    """The same, where a host did."""

    def announce(self, *events: Hashable) -> None:
        self.events.update(events)

    @contextmanager
    def tentatively(self) -> Iterator["Change"]:
        """For a preview: whatever is done in the block is rolled back, and nothing of it is announced."""
        savepoint = self.session.begin_nested()
        try:
            yield replace(self, events=set())
        finally:
            savepoint.rollback()


class Database:
    def __init__(self, url: str | URL) -> None:
        self.url = database_urls.parse_url(url)
        self.name = database_urls.describe(self.url)
        self.file = database_urls.sqlite_file(self.url)
        """None on PostgreSQL."""
        self.engine = _sqlite_engine(self.url) if self.file else _postgresql_engine(self.url)
        self._writer = self.engine.execution_options(writes=True)

    @contextmanager
    def reading(self) -> Iterator[Session]:
        """A session that sees one moment of the database throughout."""
        with Session(self.engine) as session:
            yield session

    @contextmanager
    def writing(self, now: float) -> Iterator[Change]:
        with Session(self._writer, expire_on_commit=False) as session, session.begin():
            yield Change(session, now, arrived_at=now)

    def check(self) -> None:
        """Refuses a damaged SQLite file, or a PostgreSQL database that cannot hold everyone's text."""
        with self.engine.connect() as connection:
            if self.file:
                if connection.exec_driver_sql("PRAGMA quick_check(1)").scalar() != "ok":
                    raise InputError(f"The database {self.name} is damaged. {_RESTORE}")
            elif (encoding := connection.exec_driver_sql("SHOW server_encoding").scalar()) != "UTF8":
                raise InputError(
                    f"The database {self.name} has the encoding {encoding}. "
                    "Make one with `createdb --encoding UTF8 --template template0`."
                )

    def close(self) -> None:
        self.engine.dispose()


@contextmanager
def opened(url: str | URL, create: bool = False) -> Iterator[Database]:
    """A database for a command, in which a database's failure becomes a one-line refusal."""
    database = Database(url)
    if database.file:
        _refuse_if_moved(database.file)
    if database.file and not create and not os.path.exists(database.file):  # noqa: PTH110 (Path's raises)
        raise InputError(
            f"There is no database at {database.name}, or you may not read it. "
            "Give the server's --data or --database."
        )
    try:
        yield database
    except (DBAPIError, sqlite3.Error) as error:
        if bool(sqlite_code(error)) != bool(database.file):  # A copy has one of each engine open.
            raise
        raise unusable(database, error) from error
    finally:
        database.close()


def moved_note(file: Path) -> Path:
    """If it exists, it names the database that a SQLite file was moved to."""
    return Path(f"{file.resolve()}.moved")


def _refuse_if_moved(file: Path) -> None:
    note = moved_note(file)
    try:
        target = note.read_text(errors="replace").partition("\n")[0][:300]
    except OSError:
        if not os.path.lexists(note):
            return
        target = ""
    raise InputError(
        f"The database {file} was moved to {target or 'PostgreSQL'}. Give that URL with `database` in "
        f"corehill.toml, COREHILL_DATABASE or --database. To go back to this file, without anything "
        f"that has happened since, delete {note}."
    )


def sqlite_code(error: BaseException) -> str:
    """Such as SQLITE_IOERR_WRITE. It is empty for an error that is not SQLite's."""
    cause = getattr(error, "orig", error)
    return getattr(cause, "sqlite_errorname", "SQLITE") if isinstance(cause, sqlite3.Error) else ""


def cause_of(error: BaseException) -> str:
    """The first line of the driver's own message. Later ones can quote stored values."""
    return " ".join(str(getattr(error, "orig", error)).strip().partition("\n")[0].split()).rstrip(".")


def unusable(database: Database, error: BaseException) -> InputError:
    if database.file:
        code = "_".join(sqlite_code(error).split("_")[:2])
        fix = _SQLITE_FIXES.get(
            code, "Check that you may write to it and its folder, and that there is room."
        )
    elif getattr(getattr(error, "orig", error), "sqlstate", None) == _DISK_FULL:
        fix = "Free some space on PostgreSQL's disk."
    elif getattr(error, "connection_invalidated", False):
        fix = "PostgreSQL stopped, or the connection broke. Try again when it is back."
    else:
        fix = "Check the URL, that PostgreSQL is running, and that this user owns the database."
    return InputError(f"Cannot use the database {database.name}: {cause_of(error)}. {fix}")


# Parameters stay out of error messages, and so out of logs: they hold hashes and private sources.
def _sqlite_engine(url: URL) -> Engine:
    engine = create_engine(url, hide_parameters=True, connect_args={"timeout": BUSY_SECONDS})
    event.listen(engine, "connect", _configure_sqlite)
    event.listen(engine, "begin", _begin_sqlite)
    return engine


def _postgresql_engine(url: URL) -> Engine:
    options = database_urls.postgresql_options(url)
    engine = create_engine(url, hide_parameters=True, pool_pre_ping=True, connect_args=options)
    event.listen(engine, "connect", _configure_postgresql)
    event.listen(engine, "begin", _begin_postgresql)
    return engine


def _configure_sqlite(driver_connection: Any, _: object) -> None:
    driver_connection.isolation_level = None  # Transactions begin in _begin_sqlite instead.
    for pragma in ("journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON"):
        driver_connection.execute(f"PRAGMA {pragma}")


def _begin_sqlite(connection: Connection) -> None:
    connection.exec_driver_sql("BEGIN IMMEDIATE" if _writes(connection) else "BEGIN")


def _configure_postgresql(driver_connection: Any, _: object) -> None:
    """PostgreSQL then frees our locks within half a minute of this host vanishing, not after two hours."""
    driver_connection.execute(
        "SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3; "
        "SET tcp_user_timeout = '25s'"
    )
    driver_connection.commit()


def _begin_postgresql(connection: Connection) -> None:
    if _writes(connection):
        connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITER_LOCK})")
    else:
        connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")


def _writes(connection: Connection) -> bool:
    return bool(connection.get_execution_options().get("writes"))
