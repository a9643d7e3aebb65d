"""Keeping blocking work off the reactor thread, and waiting without blocking it."""

from collections.abc import Awaitable, Callable, Coroutine
from typing import Any, ParamSpec, TypeVar

from twisted.internet import reactor as _reactor
from twisted.internet.defer import CancelledError, Deferred
from twisted.internet.task import LoopingCall, deferLater
from twisted.internet.threads import deferToThreadPool
from twisted.logger import Logger
from twisted.python.threadpool import ThreadPool

P = ParamSpec("P")
R = TypeVar("R")

# Twisted installs its reactor by replacing a module, which a type checker cannot follow.
reactor: Any = _reactor

log = Logger()


class Threads:
    """Each kind of blocking work has a pool of its own, so that a rush of one cannot hold up another."""

    def __init__(self, name: str, size: int) -> None:
        self._pool = ThreadPool(0, size, name)

    async def run(self, function: Callable[P, R], *args: P.args, **kwargs: P.kwargs) -> R:
        if not self._pool.started and not self._pool.joined:
            self._pool.start()
        return await deferToThreadPool(reactor, self._pool, function, *args, **kwargs)

    def stop(self) -> None:
        self._pool.stop()


async def sleep(seconds: float) -> None:
    await deferLater(reactor, seconds)


def in_background(work: Coroutine[Any, Any, object]) -> Deferred[None]:
    """Starts `work`. If it fails, that is logged and goes no further."""

    async def logged() -> None:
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
