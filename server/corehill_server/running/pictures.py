"""Drawing for anyone who asks: in one process, in turns, within a share of its time, and once."""

import hashlib
import pickle
import subprocess
import sys
from collections.abc import Callable, Coroutine
from contextlib import closing, suppress
from functools import partial
from typing import Any, NamedTuple, TypeVar, TypeVarTuple

import msgspec

from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.support.memo import Memo
from corehill_server.running import drawings
from corehill_server.support.lanes import Path
from corehill_server.support.limits import Limits, Rate, Rates, allowance
from corehill_server.support.threads import PAYER, Payer, Threads, charge_instead

A = TypeVarTuple("A")
R = TypeVar("R")

_PREVIEWS_LANE: Path = ("previews",)


class Pictures:
    def __init__(self, limits: Limits, rates: Rates) -> None:
        self._limits, self._rates = limits, rates
        self._thread = Threads("drawing", 1)
        self._process = _DrawingProcess()
        self._drawn: Memo[bytes, Callable[[], Any], Any] = Memo(
            lambda _, work: self._process.run(work),
            limits.picture_cache_bytes,
            key=lambda digest, _: (digest,),
        )

    async def draw(self, caller: Payer, function: Callable[[*A], R], *arguments: *A) -> R:
        """The result of a function of `drawings`, which must depend on its arguments alone.

        It is kept under their hash, so nothing goes stale: read them afresh for each request, as a guest.
        """
        named = msgspec.msgpack.encode([function.__name__, arguments])
        job = hashlib.sha256(named).digest(), partial(function, *arguments)
        drawn: R | None = self._drawn.kept(*job)
        if drawn is not None:
            return drawn
        rates = self._rates.address_drawing, self._rates.drawing
        result: R = await self._paid(caller, caller.lane, *rates, self._thread.run(self._drawn, *job))
        return result

    async def read(self, caller: Payer, reading: Coroutine[Any, Any, R]) -> R:
        """For previews and badges. They share one lane, so crawlers at many addresses count as one."""
        rates = self._rates.address_previews, self._rates.previews
        return await self._paid(caller, _PREVIEWS_LANE, *rates, reading)

    def stop(self) -> None:
        self._process.kill()
        self._thread.stop()
        self._process.end()

    async def _paid(
        self, caller: Payer, lane: Path, own: Rate, shared: Rate, work: Coroutine[Any, Any, R]
    ) -> R:
        address = str(caller.lane[0])
        payer = _Budget(lane, address, own, shared, allowance(self._limits, address))
        with closing(work):
            payer.require_credit()
            PAYER.set(payer)
            try:
                return await work
            finally:
                PAYER.set(caller)


class _DrawingProcess:
    """A thread would draw ahead of the matches, and keep the reactor waiting for the interpreter's lock.

    It is started when it is first needed, and again if it has died.
    """

    _child: subprocess.Popen[bytes] | None = None

    def run(self, job: Callable[[], object]) -> object:
        if self._child is None or self._child.poll() is not None:
            self.end()
            command = [sys.executable, "-P", "-m", drawings.__name__]
            self._child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        jobs, answers = self._child.stdin, self._child.stdout
        assert jobs is not None
        assert answers is not None
        try:
            jobs.write(pickle.dumps(job))
            jobs.flush()
            outcome, seconds = pickle.load(answers)
        except (OSError, EOFError, pickle.UnpicklingError) as error:
            self.end()
            raise Refusal(ErrorCode.UNAVAILABLE, "The drawing was cut short. Try again shortly.") from error
        charge_instead(seconds)
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    def kill(self) -> None:
        """Any thread may call this."""
        if child := self._child:
            child.kill()

    def end(self) -> None:
        child, self._child = self._child, None
        if child:
            with suppress(BrokenPipeError), child:
                child.kill()


class _Budget(NamedTuple):
    """Pays from time that is set aside, so that a crawler uses up nothing that players need."""

    lane: Path
    address: str
    own: Rate
    shared: Rate
    allowance: int

    def require_credit(self) -> None:
        self.own.require(self.address, 0, self.allowance)
        self.shared.require(None, 0, self.allowance)

    def charge(self, seconds: float) -> None:
        self.own.charge(self.address, seconds, self.allowance)
        self.shared.charge(None, seconds, self.allowance)
