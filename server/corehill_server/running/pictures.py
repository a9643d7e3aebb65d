"""Drawing for anyone who asks: on one thread, in turns, within a share of its time, and once."""

import hashlib
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, TypeVar, TypeVarTuple

import msgspec

from corehill_arena.support.memo import Memo
from corehill_server.support.lanes import Path
from corehill_server.support.limits import Limits, Rates, allowance
from corehill_server.support.threads import PAYER, Payer, Threads

A = TypeVarTuple("A")
R = TypeVar("R")


class Pictures:
    def __init__(self, limits: Limits, rates: Rates) -> None:
        self._limits, self._rates = limits, rates
        self._thread = Threads("drawing", 1)
        self._drawn: Memo[bytes, Callable[[], Any], Any] = Memo(
            lambda _, work: work(), limits.picture_cache_bytes, key=lambda digest, _: (digest,)
        )

    async def draw(self, caller: Payer, function: Callable[[*A], R], *arguments: *A) -> R:
        """The result of a module's function, which must depend on its arguments alone.

        It is kept under their hash, so nothing goes stale: read them afresh for each request, as a guest.
        """
        named = msgspec.msgpack.encode([function.__module__, function.__qualname__, arguments])
        job = hashlib.sha256(named).digest(), partial(function, *arguments)
        drawn: R | None = self._drawn.kept(*job)
        if drawn is not None:
            return drawn
        payer = _Drawer(caller, self._rates, allowance(self._limits, str(caller.lane[0])))
        payer.require_credit()
        PAYER.set(payer)
        try:
            result: R = await self._thread.run(self._drawn, *job)
        finally:
            PAYER.set(caller)
        return result

    def stop(self) -> None:
        self._thread.stop()


class _Drawer(NamedTuple):
    """Pays from the time for drawing alone, so that a crawler uses up nothing that players need."""

    caller: Payer
    rates: Rates
    allowance: int

    @property
    def lane(self) -> Path:
        return self.caller.lane

    def require_credit(self) -> None:
        self.rates.address_drawing.require(self.lane[0], 0, self.allowance)
        self.rates.drawing.require(None, 0, self.allowance)

    def charge(self, seconds: float) -> None:
        self.rates.address_drawing.charge(self.lane[0], seconds, self.allowance)
        self.rates.drawing.charge(None, seconds, self.allowance)
