"""The route that Prometheus reads."""

from contextlib import suppress
from typing import Any

from prometheus_client import generate_latest
from sqlalchemy import func, select
from sqlalchemy.orm import Session
from twisted.web.resource import Resource
from twisted.web.server import NOT_DONE_YET

from corehill_arena.game.registry import games
from corehill_arena.protocol.statuses import EntryStatus, MatchStatus
from corehill_server.edge.services import Services
from corehill_server.edge.web.health import Health
from corehill_server.edge.web.http import header, plain
from corehill_server.edge.web.origins import Proxies
from corehill_server.running.scheduler.fair_queue import WEIGHTS
from corehill_server.store.models import Entry, StoredMatch
from corehill_server.store.threaded import OUTAGES
from corehill_server.support.metrics import (
    BENCHED,
    CONNECTIONS,
    DATABASE_UP,
    PENDING,
    QUEUE,
    REGISTRY,
    SET_ASIDE,
    SPECTATORS,
    STREAMS,
    WAITING,
    WORKERS,
)
from corehill_server.support.server_settings import ServerSettings
from corehill_server.support.threads import in_background

CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"


class Metrics(Resource):
    """`/metrics`, for the addresses in `metrics_from`."""

    isLeaf = True

    def __init__(self, services: Services, health: Health, config: ServerSettings) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self._services = services
        self._health = health
        self._proxies = Proxies(config.trusted_proxies)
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
        for pool in services.scheduler.pools:
            WORKERS.labels(pool.name).set(pool.size)
        benched = services.scheduler.health.suspended().values()
        for game in games():
            BENCHED.labels(game).set(sum(game in one for one in benched))
        CONNECTIONS.set(len(services.peers))
        STREAMS.set(len(services.broadcasts.streams))
        SPECTATORS.set(sum(len(stream.spectators) for stream in services.broadcasts.streams.values()))
        DATABASE_UP.set(self._health.database_is_up)


def _read_stored(session: Session) -> None:
    for gauge, condition in [
        (PENDING, StoredMatch.status == MatchStatus.PENDING),
        (SET_ASIDE, StoredMatch.status == MatchStatus.SET_ASIDE),
        (WAITING, Entry.status == EntryStatus.WAITING),
    ]:
        gauge.set(session.execute(select(func.count()).where(condition)).scalar_one())
