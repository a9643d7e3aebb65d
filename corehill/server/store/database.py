"""Blocking transactions on SQLite or PostgreSQL. Writers take turns, even across processes."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import Connection, Engine, create_engine, event, make_url
from sqlalchemy.orm import Session

BUSY_SECONDS = 30
_WRITER_LOCK = 0xC0DE_0001


@dataclass
class Change:
    """A write transaction, with the time that it happens at and what to announce once it commits."""

    session: Session
    now: float
    topics: set[str] = field(default_factory=set)
    planned_matches: bool = False


class Database:
    def __init__(self, url: str) -> None:
        self.engine = open_engine(url)
        self._writer = self.engine.execution_options(writes=True)

    @contextmanager
    def reading(self) -> Iterator[Session]:
        """A session that sees one moment of the database throughout."""
        with Session(self.engine) as session:
            yield session

    @contextmanager
    def writing(self, now: float) -> Iterator[Change]:
        with Session(self._writer, expire_on_commit=False) as session, session.begin():
            yield Change(session, now)

    def close(self) -> None:
        self.engine.dispose()


def open_engine(url: str) -> Engine:
    parsed = make_url(url)
    # Parameters stay out of error messages, and so out of logs: they hold hashes and private sources.
    if parsed.get_backend_name() == "sqlite":
        engine = create_engine(parsed, hide_parameters=True, connect_args={"timeout": BUSY_SECONDS})
        event.listen(engine, "connect", _configure_sqlite)
        event.listen(engine, "begin", _begin_sqlite)
    else:
        engine = create_engine(
            parsed.set(drivername="postgresql+psycopg"),
            hide_parameters=True,
            pool_pre_ping=True,
            connect_args={"connect_timeout": BUSY_SECONDS},
        )
        event.listen(engine, "begin", _begin_postgresql)
    return engine


def _configure_sqlite(driver_connection: Any, _: object) -> None:
    driver_connection.isolation_level = None  # Transactions begin in _begin_sqlite instead.
    for pragma in ("journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON"):
        driver_connection.execute(f"PRAGMA {pragma}")


def _begin_sqlite(connection: Connection) -> None:
    connection.exec_driver_sql("BEGIN IMMEDIATE" if _writes(connection) else "BEGIN")


def _begin_postgresql(connection: Connection) -> None:
    if _writes(connection):
        connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITER_LOCK})")
    else:
        connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")


def _writes(connection: Connection) -> bool:
    return bool(connection.get_execution_options().get("writes"))
