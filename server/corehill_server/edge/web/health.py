"""Whether the server can do its work, and `/healthz`, which says so."""

import json
import time
from collections.abc import Callable
from typing import Any

from sqlalchemy.exc import DBAPIError
from twisted.logger import Logger
from twisted.web.resource import Resource

from corehill_server.running.scheduler.scheduler import Scheduler
from corehill_server.store.database import Change, cause_of
from corehill_server.store.notices import Notice
from corehill_server.store.ownership import InUse, Ownership
from corehill_server.store.threaded import Store
from corehill_server.support.threads import Threads, reactor

# A database that has not answered for this long counts as down, though nothing has failed yet.
SILENT_SECONDS = 15
WRITE_PROBE_SECONDS = 5
# Longer than the pause between probes, and between tries at recording a result, so that nothing flickers.
FAILED_WRITE_SECONDS = 7

log = Logger()


class Health(Resource):
    """Probes are answered from memory, so that no rush of them reaches the database."""

    isLeaf = True

    def __init__(
        self, store: Store, scheduler: Scheduler, ownership: Ownership, on_ousted: Callable[[InUse], None]
    ) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self._store = store
        self._scheduler = scheduler
        self._ownership = ownership
        self._on_ousted = on_ousted
        self._thread = Threads("health", 1)
        self._answered_at: float | None = reactor.seconds()
        self._next_write_probe = 0.0

    @property
    def database_is_up(self) -> bool:
        failed_at = self._store.write_failed_at
        if failed_at is not None and time.monotonic() - failed_at < FAILED_WRITE_SECONDS:
            return False
        return self._answered_at is not None and reactor.seconds() - self._answered_at < SILENT_SECONDS

    async def check(self) -> None:
        try:
            await self._thread.run(self._probe)
            if time.monotonic() >= self._next_write_probe:
                await self._store.write(_write_and_erase)
                self._next_write_probe = time.monotonic() + WRITE_PROBE_SECONDS
        except InUse as error:
            self._on_ousted(error)
        except DBAPIError as error:
            log.warn("the database is unavailable: {error}", error=cause_of(error))
            self._answered_at = None
        else:
            if self._answered_at is None:
                log.info("the database is available again")
            self._answered_at = reactor.seconds()

    def stop(self) -> None:
        self._thread.stop()

    def render_GET(self, request: Any) -> bytes:
        up = self.database_is_up
        request.setResponseCode(200 if up else 503)
        request.setHeader("Content-Type", "application/json")
        request.setHeader("Cache-Control", "no-store")
        report = {"status": "ok" if up else "unavailable", "database": up, "workers": self._scheduler.workers}
        if benched := self._scheduler.health.suspended():
            report["benched"] = len(benched)
        if overdue := self._scheduler.overdue:
            report["overdue"] = overdue
        return f"{json.dumps(report)}\n".encode()

    def _probe(self) -> None:
        self._ownership.hold()
        with self._store.database.reading() as session:
            session.connection().exec_driver_sql("SELECT version_num FROM alembic_version")


def _write_and_erase(change: Change) -> None:
    """A full or read-only database still answers, and still commits a transaction that changes nothing."""
    probe = Notice(topic="health")
    change.session.add(probe)
    change.session.flush()
    change.session.delete(probe)
