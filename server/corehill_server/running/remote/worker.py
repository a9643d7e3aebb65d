"""`corehill-server worker`: one shift after another, until it is stopped.

Any break with the database ends a shift, and the next has a new name. The server takes back every job of a
shift that is gone, so no job can be stranded, however the break fell.
"""

import asyncio
import base64
import secrets
import signal
import socket
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import psycopg
from procrastinate import App, PsycopgConnector
from procrastinate.jobs import Job
from procrastinate.manager import JobManager
from psycopg.types.json import Jsonb
from psycopg_pool import AsyncConnectionPool
from sqlalchemy import URL
from twisted.logger import Logger

from corehill_arena.game.registry import games
from corehill_arena.support.diagnostics import InputError
from corehill_server.running.remote import schema
from corehill_server.running.remote.slots import Slots
from corehill_server.store.database import cause_of
from corehill_server.support import database_urls

RETRY_SECONDS = 1.0
GRACE_SECONDS = 5.0
POOL_SIZE = 2

Connection = psycopg.AsyncConnection[tuple[Any, ...]]

log = Logger()


class _ShiftOver(Exception):
    pass


async def work(url: URL, size: int, command: list[str]) -> None:
    """Runs until SIGINT or SIGTERM."""
    loop, stopping, slots = asyncio.get_running_loop(), asyncio.Event(), Slots(size, command)
    for number in (signal.SIGINT, signal.SIGTERM):
        loop.add_signal_handler(number, stopping.set)
    loop.set_exception_handler(_report_unless_outage)
    await slots.start()
    last: str | None = None
    try:
        while not stopping.is_set():
            shift = _Shift(url, slots, stopping)
            try:
                await shift.work(replacing=last)
            except (_ShiftOver, *schema.OUTAGES) as error:
                cause = cause_of(error.__cause__ or error)
                if last is None and "authentication failed" in cause:
                    raise InputError(
                        f"Cannot use {database_urls.describe(url)}: {cause}. Check the URL."
                    ) from error
                log.warn("waiting for {database}: {error}", database=database_urls.describe(url), error=cause)
            last = shift.name if shift.announced else last
            await _until(stopping, RETRY_SECONDS)
    finally:
        await slots.stop()
    log.info("stopped")


class _Shift:
    def __init__(self, url: URL, slots: Slots, stopping: asyncio.Event) -> None:
        # With Procrastinate's prefix, it must fit the 63 bytes of a channel's name.
        self.name = f"{socket.gethostname()[:28]}-{secrets.token_hex(4)}"
        self.announced = False
        self._options = database_urls.postgresql_options(url)
        self._slots = slots
        self._stopping = stopping
        self._failure: Exception | None = None

    async def work(self, replacing: str | None) -> None:
        async with await Connection.connect(autocommit=True, **self._options) as self._line:
            await self._line.execute(schema.SESSION)
            await self._check_layout()
            # A notification is read with the next heartbeat or answer.
            self._line.add_notify_handler(lambda notice: self._slots.abandon(notice.payload))
            await self._line.execute(f"LISTEN {schema.ABANDON_CHANNEL}".encode())
            # Procrastinate's own pool would wait half a minute for a database that is down.
            pool = AsyncConnectionPool(
                kwargs=self._options, min_size=1, max_size=POOL_SIZE, configure=_configure, open=False
            )
            async with pool, self._procrastinate().open_async(pool) as app:
                taking = asyncio.create_task(self._take_jobs(app))
                try:
                    await self._announce(replacing)
                    await self._beat_until(self._stopping, taking)
                    await self._tell("UPDATE shifts SET slots = 0 WHERE name = %s", self.name)
                    taking.cancel()
                    while not (await asyncio.wait([taking], timeout=schema.HEARTBEAT_SECONDS))[0]:
                        await self._beat()
                finally:
                    await pool.close()
                    taking.cancel()
                    await asyncio.gather(taking, return_exceptions=True)
            await self._tell("DELETE FROM shifts WHERE name = %s", self.name)

    async def _check_layout(self) -> None:
        found = await (await self._line.execute(schema.FIND_LAYOUT)).fetchone()
        if found == (None,):
            raise _ShiftOver("no server has started on it yet")
        if found != (schema.LAYOUT,):
            raise _ShiftOver("its server hands out jobs in another form; install the same versions as it has")

    def _procrastinate(self) -> App:
        app = App(connector=PsycopgConnector())
        app.job_manager = _AttentiveManager(app.connector)
        app.task(name=schema.TASK)(self._play)
        return app

    async def _take_jobs(self, app: App) -> None:
        await app.run_worker_async(
            queues=[self.name],
            concurrency=self._slots.size,
            delete_jobs="always",
            fetch_job_polling_interval=1.0,
            shutdown_graceful_timeout=GRACE_SECONDS,
            install_signal_handlers=False,
        )

    async def _play(self, ticket: str, match: str) -> None:
        try:
            answer = await self._slots.play(ticket, base64.b64decode(match))
            await self._tell("INSERT INTO answers VALUES (%s, %s) ON CONFLICT DO NOTHING", ticket, answer)
        except Exception as error:
            self._failure = error

    async def _announce(self, replacing: str | None) -> None:
        rules = Jsonb({name: game.rules for name, game in games().items()})
        await self._line.execute("DELETE FROM shifts WHERE name = %s", [replacing])
        await self._tell(
            "INSERT INTO shifts VALUES (%s, %s, %s, %s)",
            self.name,
            socket.gethostname(),
            self._slots.size,
            rules,
        )
        self.announced = True
        log.info("worker {worker} plays {slots} at a time", worker=self.name, slots=self._slots.size)

    async def _beat_until(self, stopping: asyncio.Event, taking: asyncio.Task[None]) -> None:
        while not await _until(stopping, schema.HEARTBEAT_SECONDS):
            await self._beat()
            if self._failure or taking.done():
                raise _ShiftOver("the connection for jobs broke") from self._failure or taking.exception()

    async def _beat(self) -> None:
        beat = await self._line.execute("UPDATE shifts SET beat_at = now() WHERE name = %s", [self.name])
        if not beat.rowcount:
            raise _ShiftOver("the server took this worker for dead; joining again")

    async def _tell(self, statement: str, *values: object) -> None:
        """Makes a change, and wakes the server."""
        query = f"WITH change AS ({statement}) SELECT pg_notify('{schema.NEWS_CHANNEL}', '')"
        await self._line.execute(query.encode(), values)


class _AttentiveManager(JobManager):
    """Procrastinate forgets a notification that comes during a fetch, as ours does after every answer."""

    _notified = False

    async def listen_for_jobs(self, *, on_notification: Any, queues: Iterable[str] | None = None) -> None:
        async def noted(**notification: Any) -> None:
            self._notified = True
            await on_notification(**notification)

        await super().listen_for_jobs(on_notification=noted, queues=queues)

    async def fetch_job(self, queues: Iterable[str] | None, worker_id: int) -> Job | None:
        while True:
            self._notified = False
            job = await super().fetch_job(queues, worker_id)
            if job or not self._notified:
                return job


async def _configure(connection: Connection) -> None:
    await connection.set_autocommit(True)
    await connection.execute(schema.SESSION)


async def _until(event: asyncio.Event, seconds: float) -> bool:
    with suppress(TimeoutError):
        await asyncio.wait_for(event.wait(), seconds)
    return event.is_set()


def _report_unless_outage(loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
    """Procrastinate's tasks fail unattended when the database goes. The shift's end reports that once."""
    if not isinstance(context.get("exception"), schema.OUTAGES):
        loop.default_exception_handler(context)
