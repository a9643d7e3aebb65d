"""Wiring a server together, running it, and stopping it."""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from twisted.internet.defer import Deferred
from twisted.internet.error import CannotListenError
from twisted.internet.task import LoopingCall
from twisted.logger import Logger

from corehill.arena.diagnostics import InputError
from corehill.arena.leagues import load_leagues
from corehill.arena.protocol.messages import ErrorCode, Refusal
from corehill.arena.replay import FRAMES_PER_SECOND
from corehill.server import referee
from corehill.server.broadcasts.clock import Broadcasts
from corehill.server.config import Config
from corehill.server.leagues import seasons
from corehill.server.limits import Rates
from corehill.server.net.tcp import FramedFactory
from corehill.server.net.topics import Topics
from corehill.server.scheduler.backlog import Backlog
from corehill.server.scheduler.local_pool import LocalPool
from corehill.server.scheduler.scheduler import Scheduler
from corehill.server.services import Services
from corehill.server.store.database import Database
from corehill.server.store.migrate import migrate
from corehill.server.store.threaded import OUTAGES, Store
from corehill.server.threads import Threads, every, reactor
from corehill.server.web.site import make_site

SWEEP_SECONDS = 1.0
LISTEN_BACKLOG = 1024
# The reactor shares the GIL with the store's threads. By default it would wait 5 ms for each turn.
GIL_TURN_SECONDS = 0.001

log = Logger()


def serve(config: Config, on_ready: Callable[[int, int], None]) -> None:
    """Runs until SIGINT or SIGTERM. `on_ready` is told the two ports."""
    leagues = load_leagues(*config.league_folders)
    Path(config.data).mkdir(parents=True, exist_ok=True)
    database = Database(config.database_url)
    migrate(database)
    server = Server(config, database)
    ports = server.listen()
    with database.writing(time.time()) as change:
        seasons.install(change, leagues)
    sys.setswitchinterval(GIL_TURN_SECONDS)
    reactor.callWhenRunning(server.start)
    reactor.callWhenRunning(on_ready, *ports)
    reactor.addSystemEventTrigger("before", "shutdown", lambda: Deferred.fromCoroutine(server.stop()))
    reactor.addSystemEventTrigger("after", "shutdown", server.close)
    reactor.run()


class Server:
    def __init__(self, config: Config, database: Database) -> None:
        store = Store(database)
        self.services = services = Services(
            limits=config.limits,
            rates=Rates(config.limits, time.monotonic),
            store=store,
            scheduler=Scheduler([LocalPool(config.workers)]),
            topics=Topics(),
            broadcasts=Broadcasts(store, config.limits),
            hashing=Threads("hashing", 1),
            assembling=Threads("assembling", 1),
        )
        store.after_commit.append(lambda change: services.topics.publish(change.topics))
        self._config = config
        self._backlog = Backlog(store, services.scheduler)
        self._listeners: list[Any] = []
        self._loops: list[LoopingCall] = []

    def listen(self) -> tuple[int, int]:
        self.services.port = self._listen(FramedFactory(self.services), self._config.port, "--port")
        site = make_site(self.services, self._config)
        return self.services.port, self._listen(site, self._config.web_port, "--web-port")

    def start(self) -> None:
        self.services.scheduler.start()
        self._loops = [
            every(SWEEP_SECONDS, self._sweep),
            every(1 / FRAMES_PER_SECOND, self.services.broadcasts.tick),
        ]

    async def stop(self) -> None:
        """Unfinished matches stay pending in the database, and are played at the next start."""
        for loop in self._loops:
            loop.stop()
        for listener in self._listeners:
            listener.stopListening()
        for peer in list(self.services.peers):
            peer.refuse(Refusal(ErrorCode.UNAVAILABLE, "The server is stopping. Try again shortly."))
        await self.services.scheduler.stop()

    def close(self) -> None:
        for part in (self.services.broadcasts, self.services.hashing, self.services.assembling):
            part.stop()
        self.services.store.close()

    def _listen(self, factory: object, port: int, flag: str) -> int:
        try:
            self._listeners.append(reactor.listenTCP(port, factory, LISTEN_BACKLOG, self._config.host))
        except CannotListenError as error:
            raise InputError(
                f"Cannot listen on {self._config.host}:{port}: {error.socketError.strerror}. "
                f"Stop what is using it, or choose another with {flag}."
            ) from error
        return int(self._listeners[-1].getHost().port)

    async def _sweep(self) -> None:
        """Catches up with the clock, and with anything that an outage or an operator's command left."""
        try:
            await self._backlog.load()
            await self.services.store.write(referee.keep_time)
        except OUTAGES as error:
            log.warn("the database is unavailable: {error}", error=str(error.orig))
