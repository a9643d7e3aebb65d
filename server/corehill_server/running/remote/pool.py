"""The remote workers, as the scheduler sees them."""

import secrets
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

import msgspec
from sqlalchemy import URL
from twisted.internet.defer import Deferred, succeed
from twisted.logger import Logger

from corehill_arena.game import Match, Result
from corehill_arena.registry import MACHINES, game_named
from corehill_server.running.remote import schema
from corehill_server.running.remote.exchange import Exchange, News, Order
from corehill_server.running.remote.schema import Shift
from corehill_server.running.scheduler.workers import JOB_SECONDS, JobFailed, WorkerLost
from corehill_server.store.database import cause_of
from corehill_server.support.threads import Threads, in_background, reactor

POLL_SECONDS = 0.5
# A worker gives up on a match by itself. This covers an answer that was lost on its way.
ANSWER_SECONDS = JOB_SECONDS + 60

log = Logger()


class _Out(NamedTuple):
    shift: str
    due: float
    outcome: Deferred[Result]


class RemotePool:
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

    def start(self, on_free: Callable[[], None]) -> None:
        self._on_free = on_free
        self._running = in_background(self._run())

    def can_take(self, game: str, rules: int) -> bool:
        return self._freest(game, rules) is not None

    def play(self, match: Match) -> Deferred[Result]:
        shift, ticket = self._freest(match.game, match.rules), secrets.token_hex(12)
        assert shift is not None
        self._busy[shift.name] += 1
        self._out[ticket] = _Out(shift.name, reactor.seconds() + ANSWER_SECONDS, Deferred())
        self._unsent.append(Order(ticket, shift.name, match))
        self._exchange.wake()
        return self._out[ticket].outcome

    async def stop(self) -> None:
        self._on_free = None
        self._exchange.wake()
        await self._running
        await self._thread.run(self._exchange.disconnect)
        self._thread.stop()

    def _freest(self, game: str, rules: int) -> Shift | None:
        """A worker that has missed a heartbeat keeps its jobs for now, but is the last to get more."""
        able = [
            shift
            for shift in self._shifts.values()
            if rules <= shift.rules.get(game, 0) and self._busy[shift.name] < shift.slots
        ]
        return min(
            able,
            key=lambda one: (
                one.silent_seconds > 2 * schema.HEARTBEAT_SECONDS,
                self._busy[one.name] / one.slots,
            ),
            default=None,
        )

    async def _run(self) -> None:
        while self._on_free is not None:
            orders, self._unsent = self._unsent, []
            try:
                self._take_in(await self._thread.run(self._exchange.trade, orders))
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
            self._finish(ticket, _outcome_in(payload))
        for ticket, out in list(self._out.items()):
            if out.shift not in self._shifts or out.due < reactor.seconds():
                self._finish(ticket, WorkerLost(f"Worker {out.shift} stopped, or fell silent."))
        if self._on_free is not None:
            self._on_free()

    def _finish(self, ticket: str, outcome: Result | Exception) -> None:
        if (out := self._out.pop(ticket, None)) is None:
            return
        self._busy -= Counter([out.shift])
        if isinstance(outcome, Result):
            out.outcome.callback(outcome)
        else:
            out.outcome.errback(outcome)


def _outcome_in(payload: bytes | None) -> Result | Exception:
    if payload is None:
        return WorkerLost("The process that was playing the match died.")
    try:
        answer: Result | str = msgspec.msgpack.decode(payload, type=Result | str)
    except msgspec.DecodeError as error:
        return JobFailed(f"The worker's answer cannot be read: {error}")
    return answer if isinstance(answer, Result) else JobFailed(answer)


def _welcome(shift: Shift) -> None:
    log.info("worker {worker} plays {slots} at a time", worker=shift.name, slots=shift.slots)
    if behind := [game for game in MACHINES if shift.rules.get(game, 0) < game_named(game).rules]:
        log.warn(
            "worker {worker} has older rules for {games}, and gets no new match of those; upgrade it",
            worker=shift.name,
            games=", ".join(behind),
        )
