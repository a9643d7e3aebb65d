"""One server to a database. The lock dies with the process that holds it."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Protocol

from filelock import FileLock, Timeout
from sqlalchemy import Connection, text
from sqlalchemy.exc import DBAPIError

from corehill_arena.support.diagnostics import InputError
from corehill_server.store.database import Database

# A killed holder's lock takes a moment to go.
WAIT_SECONDS = 2
_SERVER_LOCK = 0xC0DE_0002
_LOCK_NOT_AVAILABLE = "55P03"


class InUse(InputError):
    def __init__(self, database: Database) -> None:
        super().__init__(f"Another Corehill server is using the database {database.name}. Stop it first.")


class Ownership(Protocol):
    def hold(self) -> None:
        """Takes the lock, confirms it, or takes it again after an outage. Blocks, and may raise `InUse`."""

    def release(self) -> None: ...


@contextmanager
def owning(database: Database) -> Iterator[Ownership]:
    ownership = _LockFile(database, database.file) if database.file else _AdvisoryLock(database)
    try:
        ownership.hold()
        yield ownership
    finally:
        ownership.release()


def is_in_use(database: Database) -> bool:
    try:
        with owning(database):
            return False
    except InUse:
        return True


class _LockFile:
    def __init__(self, database: Database, file: Path) -> None:
        self._database = database
        self._lock = FileLock(f"{file.resolve()}.lock", timeout=WAIT_SECONDS, thread_local=False)

    def hold(self) -> None:
        try:
            if not self._lock.is_locked:
                self._lock.acquire()
        except Timeout:
            raise InUse(self._database) from None
        except OSError as error:
            raise InputError(
                f"Cannot write {self._lock.lock_file}: {error.strerror}. Check who owns it and its folder."
            ) from error

    def release(self) -> None:
        self._lock.release()


class _AdvisoryLock:
    """It lasts as long as the connection that took it."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._name = f"corehill server {secrets.token_hex(8)}"
        self._connection: Connection | None = None

    def hold(self) -> None:
        if self._connection is not None:
            with suppress(DBAPIError), self._connection.begin():
                self._connection.execute(text("SELECT 1"))
                return
            self.release()
        self._connection = self._database.engine.connect()
        try:
            self._take(self._connection)
        except DBAPIError as error:
            self.release()
            if getattr(error.orig, "sqlstate", None) == _LOCK_NOT_AVAILABLE:
                raise InUse(self._database) from None
            raise

    def release(self) -> None:
        if self._connection is not None:
            self._connection.invalidate()  # Back in the pool, it would keep the lock.
            self._connection.close()
            self._connection = None

    def _take(self, connection: Connection) -> None:
        with connection.begin():
            # After a break in the network, PostgreSQL may still believe in our own earlier connection.
            connection.execute(
                text("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = :name"),
                {"name": self._name},
            )
            for key, value in [("lock_timeout", f"{WAIT_SECONDS}s"), ("application_name", self._name)]:
                connection.execute(
                    text("SELECT set_config(:key, :value, false)"), {"key": key, "value": value}
                )
            connection.execute(text(f"SELECT pg_advisory_lock({_SERVER_LOCK})"))
