"""Keeping blocking work off the reactor thread, and waiting without blocking it."""

import asyncio
import sys
import threading
import time
from collections import deque
from collections.abc import Awaitable, Callable, Coroutine
from concurrent.futures import Future
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import partial
from importlib import import_module
from typing import Any, ParamSpec, Protocol, TypeVar

from twisted.internet.defer import CancelledError, Deferred
from twisted.internet.task import LoopingCall, deferLater
from twisted.logger import Logger
from twisted.python.runtime import platform
from twisted.python.threadpool import ThreadPool

from corehill_arena.support.warming_up import WARM_UPS
from corehill_server.support.lanes import Lane, Path

P = ParamSpec("P")
R = TypeVar("R")


def _installed_reactor() -> Any:
    """On macOS, Twisted would pick select(), which fails past 1,024 files. asyncio uses kqueue there."""
    if platform.isMacOSX() and "twisted.internet.reactor" not in sys.modules:
        from twisted.internet import asyncioreactor

        asyncioreactor.install(asyncio.SelectorEventLoop())
    return import_module("twisted.internet.reactor")


reactor = _installed_reactor()

log = Logger()


class Payer(Protocol):
    @property
    def lane(self) -> Path:
        """Its address, and then who it is at that address."""

    def require_credit(self) -> None: ...

    def charge(self, seconds: float) -> None: ...


PAYER: ContextVar[Payer | None] = ContextVar("payer", default=None)
"""Whom the running coroutine works for. None is the server itself."""

_SERVERS_LANE: Path = (None,)


@dataclass(eq=False)
class _Job:
    work: Callable[[], Any]
    payer: Payer | None
    lane: Path
    outcome: Future[Any] = field(default_factory=Future)
    ended: Deferred[None] = field(default_factory=Deferred)
    abandoned: bool = False
    guessed: float = 0.0
    seconds_elsewhere: float | None = None

    def run(self) -> float:
        """Gives the processor time to charge. Loading a machine is not the doing of whoever asks first."""
        started, warm_ups = time.thread_time(), WARM_UPS.count
        running = _RUNNING.set(self)
        try:
            if self.payer:
                self.payer.require_credit()
            self.outcome.set_result(self.work())
        except BaseException as error:
            self.outcome.set_exception(error)
        _RUNNING.reset(running)
        if self.seconds_elsewhere is not None:
            return self.seconds_elsewhere
        return time.thread_time() - started if WARM_UPS.count == warm_ups else 0.0

    def end(self, seconds: float) -> None:
        if self.payer:
            self.payer.charge(seconds)
        self.ended.callback(None)


_RUNNING: ContextVar[_Job | None] = ContextVar("running", default=None)


def stop_if_abandoned() -> None:
    """A long job calls this between its steps."""
    if (job := _RUNNING.get()) and job.abandoned:
        raise CancelledError


def charge_instead(seconds: float) -> None:
    """A job that only waits for another process calls this, with the time of that process."""
    if job := _RUNNING.get():
        job.seconds_elsewhere = seconds


class Threads:
    """Each kind of blocking work has a pool of its own, so that a rush of one cannot hold up another.

    Its time is shared fairly among the payers' lanes, and no payer takes the last of several threads.
    """

    def __init__(self, name: str, size: int) -> None:
        self._pool = ThreadPool(0, size, name)
        self._most_each = max(1, size - 1)
        # The threads take their own next jobs, so that none stands idle while the reactor is busy.
        self._lock = threading.Lock()
        self._shares = Lane()
        self._queued: dict[Path, deque[_Job]] = {}

    async def run(self, function: Callable[P, R], *args: P.args, **kwargs: P.kwargs) -> R:
        """Cancelling this drops a job that has not begun, and waits for one that has to stop."""
        if not self._pool.started and not self._pool.joined:
            self._pool.start()
        payer = PAYER.get()
        job = _Job(partial(function, *args, **kwargs), payer, payer.lane if payer else _SERVERS_LANE)
        with self._lock:
            self._queued.setdefault(job.lane, deque()).append(job)
            self._shares.enqueue(job.lane)
        self._pool.callInThread(self._work_through_queue)
        try:
            await job.ended
        except CancelledError:
            job.abandoned, job.ended = True, Deferred()
            if not self._withdraw(job):
                await job.ended
            raise
        result: R = job.outcome.result()
        return result

    def stop(self) -> None:
        self._pool.stop()

    def _work_through_queue(self) -> None:
        while not self._pool.joined and (job := self._start_next()):
            seconds = job.run()
            with self._lock:
                self._shares.finish(job.lane, job.guessed, seconds)
            reactor.callFromThread(job.end, seconds)

    def _start_next(self) -> _Job | None:
        with self._lock:
            path = self._shares.next_path(self._may_start)
            if path is None:
                return None
            self._dequeue(job := self._queued[path][0])
            job.guessed = self._shares.start(path)
            return job

    def _may_start(self, path: Path, lane: Lane) -> bool:
        return lane.running < self._most_each or path == _SERVERS_LANE

    def _withdraw(self, job: _Job) -> bool:
        with self._lock:
            if waiting := job in self._queued.get(job.lane, ()):
                self._dequeue(job)
                self._shares.withdraw(job.lane)
            return waiting

    def _dequeue(self, job: _Job) -> None:
        self._queued[job.lane].remove(job)
        if not self._queued[job.lane]:
            del self._queued[job.lane]


async def sleep(seconds: float) -> None:
    await deferLater(reactor, seconds)


def in_background(work: Coroutine[Any, Any, object]) -> Deferred[None]:
    """Starts `work`, which nobody pays for yet. If it fails, that is logged and goes no further."""

    async def logged() -> None:
        PAYER.set(None)
        try:
            await work
        except CancelledError:
            pass
        except Exception:
            log.failure("background work failed")

    return Deferred.fromCoroutine(logged())


def every(seconds: float, work: Callable[[], Awaitable[object]]) -> LoopingCall:
    """Repeats `work`, never two at once, and carries on after a failure."""

    async def once() -> None:
        await work()

    loop = LoopingCall(lambda: in_background(once()))
    loop.start(seconds)
    return loop
