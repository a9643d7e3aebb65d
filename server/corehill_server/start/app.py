"""Wiring a server together, running it, and stopping it."""

import gc
import signal
import sys
import time
from collections.abc import Awaitable, Callable
from typing import Any, NamedTuple

from twisted.internet.defer import Deferred
from twisted.internet.task import LoopingCall
from twisted.logger import Logger

from corehill_arena.analysis.replay import FRAMES_PER_SECOND
from corehill_arena.competition.league_files import League
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.reloading import Effect
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.warming_up import COMPILING
from corehill_server.domain import registration
from corehill_server.edge.net.listening import Certificate, listen
from corehill_server.edge.net.tcp import FramedFactory
from corehill_server.edge.services import Services
from corehill_server.edge.web.health import Health
from corehill_server.edge.web.metrics import Metrics
from corehill_server.edge.web.origins import Origins, Proxies
from corehill_server.edge.web.site import make_site
from corehill_server.running import league_log
from corehill_server.running.analysis import DebugSessions
from corehill_server.running.announcing.announcer import Announcer
from corehill_server.running.archives import Archives
from corehill_server.running.broadcasts.clock import Broadcasts
from corehill_server.running.configuration import Configuration, follow, read_configuration
from corehill_server.running.league_log import LeagueLog
from corehill_server.running.pictures import Pictures
from corehill_server.running.reloading import Reloader
from corehill_server.running.residents import Residents
from corehill_server.running.scheduler.backlog import Backlog
from corehill_server.running.scheduler.local_pool import LocalPool
from corehill_server.running.scheduler.scheduler import Scheduler
from corehill_server.running.scheduler.warmer import Warmer
from corehill_server.running.scheduler.workers import Pool, worker_command
from corehill_server.running.seeding import Seedings
from corehill_server.running.timers import Timers
from corehill_server.running.topic_names import topics_of
from corehill_server.running.topics import Topics
from corehill_server.store import notices
from corehill_server.store.database import Database, cause_of, opened, unusable
from corehill_server.store.migrate import migrate
from corehill_server.store.ownership import Ownership, owning
from corehill_server.store.threaded import OUTAGES, Store
from corehill_server.support import joining, system
from corehill_server.support.assembling import assembling_as_needed
from corehill_server.support.limits import Rates
from corehill_server.support.server_settings import ServerSettings
from corehill_server.support.threads import Threads, every, in_background, reactor

SWEEP_SECONDS = 1.0
CERTIFICATE_SECONDS = 5.0
# The reactor shares the GIL with the store's threads. By default it would wait 5 ms for each turn.
GIL_TURN_SECONDS = 0.001
# A full garbage collection stops every thread, and a crowd's objects make it long. By default this is 700.
OBJECTS_BETWEEN_COLLECTIONS = 20_000

log = Logger()


class Started(NamedTuple):
    host: str
    port: int
    web_port: int
    certified_names: list[str] | None
    """None without TLS."""
    database: str
    leagues: list[League]
    addresses: joining.Addresses = joining.Addresses()
    registration: str = "open"
    join_code: str = ""
    host_key: str | None = None
    """Of the first host's link, while there is no host."""
    web_host: str | None = None
    """By default `host`."""


def serve(
    read_settings: Callable[[], ServerSettings], on_ready: Callable[[Started], None], warmer: Warmer
) -> None:
    """Runs until SIGINT or SIGTERM, and reloads at SIGHUP."""
    config = read_settings()
    folder = system.prepare_data_folder(config)
    configuration, certificate = read_configuration(config), check_network(config)
    with opened(config.database_url, create=True) as database, owning(database) as ownership:
        database.check()
        migrate(database)
        server = Server(configuration, read_settings, database, ownership, certificate, warmer)
        ports = server.listen()
        league_log.write(follow_at_start(database, configuration))
        with database.writing(time.time()) as change:
            entrance, host_key = registration.current(change.session), registration.issue_host_key(change)
        system.warn_if_readable_by_others(folder)
        system.raise_open_file_limit(config)
        if config.workers == 0 and database.file:
            log.warn("no match will be played: there are no local workers, and remote ones need PostgreSQL")
        sys.setswitchinterval(GIL_TURN_SECONDS)
        gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
        names = certificate.names if certificate else None
        server.services.addresses = addresses = joining.addresses_of(config, ports[1], names)
        server.announcer.site = joining.link_base(config, ports[1], names)
        started = Started(
            config.address,
            *ports,
            names,
            database.name,
            configuration.leagues,
            addresses,
            entrance.registration,
            entrance.join_code,
            host_key,
            config.web_address,
        )
        reactor.callWhenRunning(server.start)
        reactor.callWhenRunning(on_ready, started)
        reactor.addSystemEventTrigger("before", "shutdown", lambda: Deferred.fromCoroutine(server.stop()))
        reactor.addSystemEventTrigger("after", "shutdown", server.close)
        reactor.run()
    if server.fatal:
        raise server.fatal
    log.info("stopped")


class Server:
    def __init__(
        self,
        configuration: Configuration,
        read_settings: Callable[[], ServerSettings],
        database: Database,
        ownership: Ownership,
        certificate: Certificate | None,
        warmer: Warmer,
    ) -> None:
        config, assembling = configuration.settings, Threads("assembling", 2)
        store = Store(database, assembling)
        scheduler, topics = Scheduler(_pools(config, database)), Topics()
        rates = Rates(config.limits, time.monotonic)
        self.services = services = Services(
            limits=config.limits,
            rates=rates,
            store=store,
            scheduler=scheduler,
            topics=topics,
            seedings=Seedings(store, scheduler, topics),
            broadcasts=Broadcasts(store, config.limits),
            hashing=Threads("hashing", 1),
            assembling=assembling,
            explaining=Threads("explaining", 2),
            debugging=Threads("debugging", 2),
            debuggers=DebugSessions(config.limits.debuggers),
            pictures=Pictures(config.limits, rates),
            reloader=Reloader(store, assembling, configuration, read_settings, self._reloaded),
            tls=certificate is not None,
        )
        store.after_commit.append(lambda change: services.topics.publish(topics_of(change.events)))
        self.fatal: InputError | None = None
        self.announcer = Announcer(store)
        self._config = config
        self._certificate = certificate
        self._backlog = Backlog(store, services.scheduler, warmer)
        self._archives = Archives(store, services.scheduler)
        self._warmer = warmer
        self._health = Health(store, services.scheduler, ownership, self._give_up)
        self._timers = Timers(store)
        self._residents = Residents(store, services.scheduler)
        self._league_log = LeagueLog(store, topics)
        self._listeners: list[Any] = []
        self._loops: list[LoopingCall] = []

    def listen(self) -> tuple[int, int]:
        config, framed = self._config, FramedFactory(self.services)
        self.services.port = self._listen(framed, config.address, config.port, ("--host", "--port"))
        site = make_site(self.services, self._config)
        site.resource.putChild(b"healthz", self._health)
        site.resource.putChild(b"metrics", Metrics(self.services, self._health, self._config))
        flags = ("--web-host" if config.web_host else "--host", "--web-port")
        return self.services.port, self._listen(site, config.web_address, config.web_port, flags)

    def start(self) -> None:
        COMPILING.on_change = lambda: reactor.callFromThread(self.services.topics.publish, ["compiling"])
        self.services.scheduler.start()
        self._residents.start(self._config.residents)
        self.announcer.follow(self._config.webhooks)
        signal.signal(signal.SIGHUP, lambda *_: reactor.callFromThread(self._hang_up))
        self._loops = [
            every(SWEEP_SECONDS, lambda: _unless_outage(self._sweep)),
            every(SWEEP_SECONDS, lambda: _unless_outage(self._timers.run_due)),
            every(SWEEP_SECONDS, lambda: _unless_outage(self.services.reloader.answer_commands)),
            every(SWEEP_SECONDS, lambda: _unless_outage(self.announcer.sweep)),
            every(SWEEP_SECONDS, self._health.check),
            every(1 / FRAMES_PER_SECOND, self.services.broadcasts.tick),
        ]
        if certificate := self._certificate:
            self._loops.append(
                every(CERTIFICATE_SECONDS, lambda: self.services.assembling.run(certificate.refresh))
            )

    async def stop(self) -> None:
        """Unfinished matches stay pending in the database, and are played at the next start."""
        self._residents.cancel()
        self._archives.cancel()
        for loop in self._loops:
            loop.stop()
        for listener in self._listeners:
            listener.stopListening()
        for peer in list(self.services.peers):
            peer.refuse(Refusal(ErrorCode.UNAVAILABLE, "The server is stopping. Try again shortly."))
        await self.services.scheduler.stop()
        await self.announcer.stop()

    def close(self) -> None:
        services = self.services
        for part in (
            services.broadcasts,
            services.hashing,
            services.assembling,
            services.explaining,
            services.debugging,
            services.pictures,
            self._health,
            self._residents,
            self._archives,
        ):
            part.stop()
        self.services.store.close()

    def _listen(self, factory: object, host: str, port: int, flags: tuple[str, str]) -> int:
        self._listeners.append(listen(factory, host, port, flags, self._certificate))
        return int(self._listeners[-1].getHost().port)

    def _hang_up(self) -> None:
        in_background(_unless_outage(lambda: self.services.reloader.reload_for("SIGHUP")))

    def _reloaded(self, configuration: Configuration) -> None:
        self._residents.start(configuration.settings.residents)
        self.announcer.follow(configuration.settings.webhooks)

    def _give_up(self, error: InputError) -> None:
        if self.fatal is None:
            self.fatal = error
            reactor.stop()

    async def _sweep(self) -> None:
        """Catches up with anything that an outage or an operator's command left."""
        self._warmer.sweep()
        await self.services.seedings.sweep()
        await self._backlog.load()
        await self._archives.sweep()
        self.services.topics.publish(await self.services.store.write(notices.collect))
        await self._league_log.sweep()


def follow_at_start(database: Database, configuration: Configuration) -> list[Effect]:
    def transact() -> list[Effect]:
        with database.writing(time.time()) as change:
            return follow(change, configuration, at_start=True)

    return assembling_as_needed(transact)


async def _unless_outage(work: Callable[[], Awaitable[object]]) -> None:
    try:
        await work()
    except OUTAGES as error:
        log.warn("the database is unavailable: {error}", error=cause_of(error))


def _pools(config: ServerSettings, database: Database) -> list[Pool]:
    local = LocalPool(config.workers, worker_command(config.log_format))
    if database.file:
        return [local]
    from corehill_server.running.remote import pool, schema

    try:
        remote = pool.RemotePool(database.url, config.worker_timeout_seconds)
    except schema.OUTAGES as error:
        raise unusable(database, error) from error
    return [local, remote]


def check_network(config: ServerSettings) -> Certificate | None:
    """Refuses bad addresses, origins and TLS files."""
    Proxies(config.trusted_proxies)
    Proxies(config.metrics_from, "metrics_from")
    Origins(config.origins)
    if config.tls_certificate:
        return Certificate(config.tls_certificate, config.tls_key or config.tls_certificate)
    if config.tls_key:
        raise InputError("`tls_key` is set without `tls_certificate`. Set both, or neither.")
    return None
