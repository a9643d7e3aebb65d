"""Prometheus metrics. Every label comes from a fixed list: no player, league or address is one."""

import ipaddress
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any

from prometheus_client import (
    CollectorRegistry,
    Counter,
    Gauge,
    Histogram,
    ProcessCollector,
    disable_created_metrics,
    generate_latest,
)
from sqlalchemy import func, select
from sqlalchemy.orm import Session
from twisted.internet.defer import CancelledError, Deferred
from twisted.python.failure import Failure
from twisted.web.resource import Resource
from twisted.web.server import NOT_DONE_YET

from corehill.arena.diagnostics import InputError, SourceError
from corehill.arena.game import Match, Result
from corehill.arena.protocol.messages import ErrorCode, Refusal
from corehill.server.config import Config
from corehill.server.handlers.routing import ROUTES
from corehill.server.health import Health
from corehill.server.scheduler.fair_queue import WEIGHTS
from corehill.server.scheduler.workers import WorkerLost, Workers
from corehill.server.services import Services
from corehill.server.store.models import Entry, StoredMatch
from corehill.server.store.threaded import OUTAGES
from corehill.server.threads import in_background, reactor
from corehill.server.web.http import header, plain
from corehill.server.web.origins import Proxies

CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"
_SECONDS = (0.001, 0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 60)
_CODES: list[tuple[Any, str]] = [
    (SourceError, ErrorCode.BAD_SOURCE),
    (InputError, ErrorCode.BAD_REQUEST),
    (OUTAGES, ErrorCode.UNAVAILABLE),
]

disable_created_metrics()  # type: ignore[no-untyped-call]
REGISTRY = CollectorRegistry()
ProcessCollector(registry=REGISTRY)
_OURS: dict[str, Any] = {"namespace": "corehill", "registry": REGISTRY}

REQUEST_SECONDS = Histogram("request_seconds", "Time to answer.", ["request"], buckets=_SECONDS, **_OURS)
REQUEST_ERRORS = Counter("request_errors", "Requests that got an error.", ["request", "code"], **_OURS)
JOBS = Counter("jobs", "Matches handed to a worker, by how that ended.", ["game", "pool", "outcome"], **_OURS)
JOB_SECONDS = Histogram("job_seconds", "A worker's time for a match.", ["game"], buckets=_SECONDS, **_OURS)
QUEUE = Gauge("queue_jobs", "Jobs in the scheduler.", ["lane", "state"], **_OURS)
WORKERS = Gauge("workers", "Matches that can be played at once.", ["pool"], **_OURS)
CONNECTIONS = Gauge("connections", "Open TCP and WebSocket connections.", **_OURS)
STREAMS = Gauge("streams", "Channels and replays that are playing.", **_OURS)
SPECTATORS = Gauge("spectators", "Viewers of those streams.", **_OURS)
DATABASE_UP = Gauge("database_up", "Whether the database answers.", **_OURS)
PENDING = Gauge("matches_pending", "Stored matches that are still to be played.", **_OURS)
SET_ASIDE = Gauge("matches_set_aside", "Stored matches that kept failing.", **_OURS)
WAITING = Gauge("submissions_waiting", "Entries that have no result yet.", **_OURS)


class Measured:
    """A pool of workers whose jobs are counted and timed."""

    def __init__(self, name: str, pool: Workers) -> None:
        self._name = name
        self._pool = pool
        WORKERS.labels(name).set_function(lambda: pool.size)

    @property
    def size(self) -> int:
        return self._pool.size

    def start(self, on_free: Callable[[], None]) -> None:
        self._pool.start(on_free)

    def can_take(self, game: str, rules: int) -> bool:
        return self._pool.can_take(game, rules)

    def play(self, match: Match) -> Deferred[Result]:
        started = reactor.seconds()

        def count(outcome: Any) -> Any:
            if isinstance(outcome, Failure):
                JOBS.labels(match.game, self._name, "lost" if outcome.check(WorkerLost) else "failed").inc()
            else:
                JOBS.labels(match.game, self._name, "played").inc()
                JOB_SECONDS.labels(match.game).observe(reactor.seconds() - started)
            return outcome

        playing = self._pool.play(match)
        playing.addBoth(count)
        return playing

    async def stop(self) -> None:
        await self._pool.stop()


def measure_requests() -> None:
    """Times every handler, whether it is reached by TCP, WebSocket or HTTP."""
    for tag, route in ROUTES.items():
        ROUTES[tag] = route._replace(handler=_timed(tag, route.handler))


def _timed(tag: str, handler: Callable[[Any, Any], Awaitable[Any]]) -> Callable[[Any, Any], Awaitable[Any]]:
    async def timed(caller: Any, request: Any) -> Any:
        try:
            with REQUEST_SECONDS.labels(tag).time():
                return await handler(caller, request)
        except CancelledError:
            raise
        except Exception as error:
            REQUEST_ERRORS.labels(tag, _code_of(error)).inc()
            raise

    return timed


def _code_of(error: Exception) -> str:
    if isinstance(error, Refusal):
        return error.code
    return next((code for kind, code in _CODES if isinstance(error, kind)), ErrorCode.INTERNAL)


class Metrics(Resource):
    """`/metrics`, for the addresses in `metrics_from`."""

    isLeaf = True

    def __init__(self, services: Services, health: Health, config: Config) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self._services = services
        self._health = health
        self._proxies = Proxies(config.trusted_proxies)
        for network in config.metrics_from:
            try:
                ipaddress.ip_network(network, strict=False)
            except ValueError as error:
                raise InputError(f"Bad `metrics_from`: {error}. Write such as 10.0.0.0/8.") from error
        self._readers = Proxies(config.metrics_from)

    def render_GET(self, request: Any) -> bytes | int:
        peer, forwarded_for = request.getClientAddress().host, header(request, "X-Forwarded-For")
        # Behind a proxy that is not listed, the whole world would seem to be on loopback.
        hidden = forwarded_for is not None and peer not in self._proxies
        if hidden or self._proxies.client(peer, forwarded_for or "") not in self._readers:
            return plain(request, 403, "Your address may not read metrics. List it in `metrics_from`.")
        sending = in_background(self._send(request))
        request.notifyFinish().addErrback(lambda _: sending.cancel())
        return NOT_DONE_YET

    async def _send(self, request: Any) -> None:
        if self._health.database_is_up:
            with suppress(*OUTAGES):
                await self._services.store.read(_read_stored)
        self._read_live()
        request.setHeader("Content-Type", CONTENT_TYPE)
        request.setHeader("Cache-Control", "no-store")
        request.write(generate_latest(REGISTRY))
        request.finish()

    def _read_live(self) -> None:
        services = self._services
        for kind in WEIGHTS:
            lanes = [
                lane for claimant, lane in services.scheduler.queue.lanes.items() if claimant.kind == kind
            ]
            QUEUE.labels(kind, "queued").set(sum(lane.queued for lane in lanes))
            QUEUE.labels(kind, "running").set(sum(lane.running for lane in lanes))
        CONNECTIONS.set(len(services.peers))
        STREAMS.set(len(services.broadcasts.streams))
        SPECTATORS.set(sum(len(stream.spectators) for stream in services.broadcasts.streams.values()))
        DATABASE_UP.set(self._health.database_is_up)


def _read_stored(session: Session) -> None:
    for gauge, condition in [
        (PENDING, StoredMatch.status == "pending"),
        (SET_ASIDE, StoredMatch.status == "set_aside"),
        (WAITING, Entry.status == "waiting"),
    ]:
        gauge.set(session.execute(select(func.count()).where(condition)).scalar_one())
