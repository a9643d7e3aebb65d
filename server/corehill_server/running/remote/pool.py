"""The remote workers, as the scheduler sees them."""

import secrets
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from sqlalchemy import URL
from twisted.internet.defer import Deferred, succeed
from twisted.logger import Logger

from corehill_arena.game import Match
from corehill_arena.game.registry import describe, games
from corehill_server.running.remote import schema
from corehill_server.running.remote.exchange import Exchange, News, Order
from corehill_server.running.remote.schema import Shift
from corehill_server.running.scheduler.workers import JOB_SECONDS, Suspended, Worker, WorkerLost
from corehill_server.store.database import cause_of
from corehill_server.support.threads import Threads, in_background, reactor

POLL_SECONDS = 0.5
# A worker gives up on a match by itself. This covers an answer that was lost on its way.
ANSWER_SECONDS = JOB_SECONDS + 60

log = Logger()


class _Out(NamedTuple):
    shift: str
    due: float
    outcome: Deferred[bytes]
    abandoned: bool = False


class RemotePool:
    name = "remote"

    def __init__(self, url: URL, worker_timeout: float) -> None:
        """Blocks, to prepare the job tables."""
        self._exchange = Exchange(url, worker_timeout)
        self._exchange.open()
        self._thread = Threads("remote-workers", 1)
        self._shifts: dict[str, Shift] = {}
        self._busy: Counter[str] = Counter()
        self._unsent: list[Order] = []
        self._out: dict[str, _Out] = {}
        self._on_free: Callable[[], None] | None = None
        self._running: Deferred[None] = succeed(None)

    @property
    def size(self) -> int:
        return sum(shift.slots for shift in self._shifts.values())

    def start(self, on_free: Callable[[], None], suspended: Suspended) -> None:
        self._on_free = on_free
        self._running = in_background(self._run(suspended))

    def workers(self) -> list[Worker]:
        """One that has missed a heartbeat keeps its jobs for now, but is the last to get more."""
        shifts = sorted(
            self._shifts.values(),
            key=lambda one: (
                one.silent_seconds > 2 * schema.HEARTBEAT_SECONDS,
                self._busy[one.name] / max(one.slots, 1),
            ),
        )
        return [
            Worker(one.name, self, one.rules, one.slots, self._busy[one.name] < one.slots) for one in shifts
        ]

    def play(self, worker: str, match: Match) -> Deferred[bytes]:
        ticket = secrets.token_hex(12)
        self._busy[worker] += 1
        self._out[ticket] = _Out(worker, reactor.seconds() + ANSWER_SECONDS, Deferred())
        self._unsent.append(Order(ticket, worker, match))
        self._exchange.wake()
        return self._out[ticket].outcome

    def abandon(self, playing: Deferred[bytes]) -> None:
        for ticket, out in self._out.items():
            if out.outcome is playing:
                self._out[ticket] = out._replace(abandoned=True)
        self._exchange.wake()

    def refresh(self, worker: str) -> None:
        """Its processes are its own host's to replace."""

    async def stop(self) -> None:
        self._on_free = None
        self._exchange.wake()
        await self._running
        await self._thread.run(self._exchange.disconnect)
        self._thread.stop()

    async def _run(self, suspended: Suspended) -> None:
        while self._on_free is not None:
            orders, self._unsent = self._unsent, []
            # Sent until it is answered, since the worker may not have begun the match yet.
            abandoned = [ticket for ticket, out in self._out.items() if out.abandoned]
            try:
                self._take_in(await self._thread.run(self._exchange.trade, orders, abandoned, suspended()))
            except schema.OUTAGES as error:
                log.warn("cannot reach the remote workers: {error}", error=cause_of(error.__cause__ or error))
                self._unsent[:0] = orders
                self._shifts = {}
            except Exception:
                log.failure("cannot trade with the remote workers")
            await self._thread.run(self._exchange.wait, POLL_SECONDS)

    def _take_in(self, news: News) -> None:
        before, self._shifts = self._shifts, {shift.name: shift for shift in news.shifts}
        for shift in news.shifts:
            if shift.name not in before:
                _welcome(shift)
        for name in before.keys() - self._shifts.keys():
            log.info("worker {worker} has gone", worker=name)
        for ticket, payload in news.answers:
            died = WorkerLost("The process that was playing the match died.")
            self._finish(ticket, died if payload is None else payload)
        for ticket, out in list(self._out.items()):
            if out.shift not in self._shifts or out.due < reactor.seconds():
                self._finish(ticket, WorkerLost(f"Worker {out.shift} stopped, or fell silent."))
        if self._on_free is not None:
            self._on_free()

    def _finish(self, ticket: str, outcome: bytes | WorkerLost) -> None:
        if (out := self._out.pop(ticket, None)) is None:
            return
        self._busy -= Counter([out.shift])
        if isinstance(outcome, bytes):
            out.outcome.callback(outcome)
        else:
            out.outcome.errback(outcome)


def _welcome(shift: Shift) -> None:
    log.info("worker {worker} plays {slots} at a time", worker=shift.name, slots=shift.slots)
    for name, game in games().items():
        if shift.rules.get(name, 0) < game.rules:
            log.warn(
                "worker {worker} {lack} for {game}, so it gets no new match; install the server's {package}",
                worker=shift.name,
                lack="has older rules" if name in shift.rules else "has no rules",
                game=name,
                package=describe(game).package,
            )
