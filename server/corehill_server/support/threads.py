"""Keeping blocking work off the reactor thread, and waiting without blocking it."""

import asyncio
import sys
import time
from collections.abc import Awaitable, Callable, Coroutine
from contextvars import ContextVar
from importlib import import_module
from typing import Any, ParamSpec, Protocol, TypeVar
from weakref import WeakValueDictionary

from twisted.internet.defer import CancelledError, Deferred, DeferredSemaphore
from twisted.internet.task import LoopingCall, deferLater
from twisted.internet.threads import deferToThreadPool
from twisted.logger import Logger
from twisted.python.runtime import platform
from twisted.python.threadpool import ThreadPool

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
    address: str

    def require_credit(self) -> None: ...

    def charge(self, seconds: float) -> None: ...


PAYER: ContextVar[Payer | None] = ContextVar("payer", default=None)
"""Whom the running coroutine works for. None is the server itself."""


class Threads:
    """Each kind of blocking work has a pool of its own, so that a rush of one cannot hold up another.

    Addresses take turns in it: each has at most one job there for each thread, and pays for its time.
    """

    def __init__(self, name: str, size: int) -> None:
        self._pool = ThreadPool(0, size, name)
        self._turns: WeakValueDictionary[str, DeferredSemaphore] = WeakValueDictionary()

    async def run(self, function: Callable[P, R], *args: P.args, **kwargs: P.kwargs) -> R:
        if not self._pool.started and not self._pool.joined:
            self._pool.start()
        payer = PAYER.get()
        if payer is None:
            return await deferToThreadPool(reactor, self._pool, function, *args, **kwargs)
        seconds = 0.0

        def metered() -> R:
            nonlocal seconds
            payer.require_credit()
            started = time.thread_time()
            try:
                return function(*args, **kwargs)
            finally:
                seconds = time.thread_time() - started

        async with self._turns.setdefault(payer.address, DeferredSemaphore(self._pool.max)):
            try:
                return await deferToThreadPool(reactor, self._pool, metered)
            finally:
                payer.charge(seconds)

    def stop(self) -> None:
        self._pool.stop()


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
