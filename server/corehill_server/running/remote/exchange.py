"""The server's one connection to the job tables. Everything here blocks, except `wake`."""

import base64
import selectors
import socket
import time
from contextlib import suppress
from typing import NamedTuple

from procrastinate import App, SyncPsycopgConnector
from sqlalchemy import URL

from corehill_arena.game import Match
from corehill_arena.protocol import framing
from corehill_server.running.remote import schema
from corehill_server.running.remote.schema import Shift

TIDY_SECONDS = 1.0


class Order(NamedTuple):
    ticket: str
    shift: str
    match: Match


class News(NamedTuple):
    shifts: list[Shift]
    answers: list[tuple[str, bytes | None]]


class Exchange:
    def __init__(self, url: URL, worker_timeout: float) -> None:
        self._url = url
        self._worker_timeout = worker_timeout
        self._procrastinate = App(connector=SyncPsycopgConnector())
        self._connection: schema.Connection | None = None
        self._benched: dict[str, list[str]] | None = None
        self._tidied_at = 0.0
        self._notified = False
        self._bell, self._ear = socket.socketpair()
        self._bell.setblocking(False)

    def open(self) -> None:
        """Drops an earlier server's jobs. Their matches are still pending, and late answers fit no ticket."""
        self._connected().execute("DELETE FROM procrastinate_jobs WHERE status = 'todo'")

    def trade(self, orders: list[Order], abandoned: list[str], benched: dict[str, list[str]]) -> News:
        """If this fails, the orders may have gone out or not. Sending one twice is harmless."""
        try:
            connection = self._connected()
            self._notified = False
            for order in orders:
                job = self._procrastinate.configure_task(
                    schema.TASK, queue=order.shift, connection=connection
                )
                job.defer(ticket=order.ticket, match=base64.b64encode(framing.encode(order.match)).decode())
            for ticket in abandoned:
                connection.execute("SELECT pg_notify(%s, %s)", [schema.ABANDON_CHANNEL, ticket])
            if benched != self._benched:
                schema.write_benched(connection, benched)
                self._benched = benched
            self._tidy(connection)
            # In this order, a shift that has ended has no answer still to come.
            shifts = schema.shifts(connection)
            return News(
                shifts, connection.execute("DELETE FROM answers RETURNING ticket, payload").fetchall()
            )
        except schema.OUTAGES:
            self.disconnect()
            raise

    def wait(self, seconds: float) -> None:
        """Returns early for a worker's notification, or for `wake`."""
        with selectors.DefaultSelector() as selector:
            selector.register(self._ear, selectors.EVENT_READ)
            if self._connection is not None:
                selector.register(self._connection, selectors.EVENT_READ)
            ready = selector.select(0 if self._notified else seconds)
        if any(key.fileobj is self._ear for key, _ in ready):
            self._ear.recv(1 << 16)

    def wake(self) -> None:
        with suppress(BlockingIOError):
            self._bell.send(b"!")

    def disconnect(self) -> None:
        if self._connection is not None:
            self._connection.close()
        self._connection, self._notified = None, False

    def _connected(self) -> schema.Connection:
        if self._connection is None:
            self._connection = schema.connect(self._url)
            schema.install(self._connection)
            self._benched = None
            self._connection.add_notify_handler(self._notice)
            self._connection.execute(f"LISTEN {schema.NEWS_CHANNEL}")
        return self._connection

    def _notice(self, _: object) -> None:
        self._notified = True

    def _tidy(self, connection: schema.Connection) -> None:
        now = time.monotonic()
        if now - self._tidied_at < TIDY_SECONDS:
            return
        self._tidied_at = now
        connection.execute(
            "DELETE FROM shifts WHERE beat_at < now() - make_interval(secs => %s)", [self._worker_timeout]
        )
        connection.execute("DELETE FROM procrastinate_jobs WHERE queue_name NOT IN (SELECT name FROM shifts)")
