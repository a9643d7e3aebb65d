"""The database as the reactor uses it: every transaction runs in a thread."""

import time
from collections.abc import Callable
from typing import Concatenate, ParamSpec, TypeVar

from sqlalchemy.exc import (
    DataError,
    DBAPIError,
    IntegrityError,
    InterfaceError,
    InternalError,
    OperationalError,
)
from sqlalchemy.orm import Session

from corehill_server.store.arrivals import Arrivals
from corehill_server.store.database import Change, Database
from corehill_server.support.assembling import NotAssembled
from corehill_server.support.replaying import NotPlayed
from corehill_server.support.threads import Threads, reactor, stop_if_abandoned

P = ParamSpec("P")
R = TypeVar("R")

OUTAGES = (OperationalError, InterfaceError, InternalError)
"""What a database that is down, full, busy or read-only raises. The same work may succeed later."""

READER_THREADS = 3


class Store:
    def __init__(self, database: Database, assembling: Threads) -> None:
        self.database = database
        self._assembling = assembling
        self.arrivals = Arrivals(reactor)
        self.after_commit: list[Callable[[Change], None]] = []
        self.write_failed_at: float | None = None
        """When the database last refused a write whatever it held, by `time.monotonic`."""
        self._readers = Threads("store-read", READER_THREADS)
        self._writer = Threads("store-write", 1)
        self._replaying = Threads("replaying", 2)

    async def read(self, query: Callable[Concatenate[Session, P], R], *args: P.args, **kwargs: P.kwargs) -> R:
        def transact() -> R:
            with self.database.reading() as session:
                return query(session, *args, **kwargs)

        return await self._run(self._readers, transact)

    async def write(
        self, command: Callable[Concatenate[Change, P], R], *args: P.args, **kwargs: P.kwargs
    ) -> R:
        """Returns only once the transaction is committed."""

        def transact() -> tuple[R, Change]:
            with self.database.writing(time.time()) as change:
                change.unstored = self.arrivals.unstored()
                return command(change, *args, **kwargs), change

        try:
            result, change = await self._run(self._writer, transact)
        except DBAPIError as error:
            if not isinstance(error, IntegrityError | DataError):
                self.write_failed_at = time.monotonic()
            raise
        for listener in self.after_commit:
            listener(change)
        return result

    def close(self) -> None:
        self._writer.stop()
        self._readers.stop()
        self._replaying.stop()
        self.database.close()

    async def _run(self, threads: Threads, transact: Callable[[], R]) -> R:
        while True:
            try:
                return await threads.run(transact)
            except NotAssembled as missing:
                await self._assembling.run(missing.assemble)
            except NotPlayed as unplayed:
                await self._replaying.run(unplayed.play, stop_if_abandoned)
