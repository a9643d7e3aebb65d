"""Who is asking, and what the server keeps for them between requests."""

import itertools
import zlib
from abc import ABC, abstractmethod
from collections import OrderedDict
from typing import Any, TypeVar

import msgspec
from twisted.internet.defer import Deferred

from corehill_arena.protocol import framing
from corehill_arena.protocol.messages import Refusal, ServerMessage
from corehill_server.domain.matches import Sight
from corehill_server.edge.services import Services
from corehill_server.support.limits import Rate, address_group, allowance

R = TypeVar("R")

TRIALS_KEPT = 128
# A longer job is the server compiling a machine, which is not the doing of whoever asked first.
LARGEST_CHARGE_SECONDS = 3.0


class Caller:
    """Enough for a request that only reads, as over plain HTTP."""

    def __init__(self, services: Services, host: str) -> None:
        self.services = services
        self.address = address_group(host)
        self.allowance = allowance(services.limits, self.address)
        self.token_digest: str | None = None

    def spend(self, rate: Rate) -> None:
        """Counts one use against this caller's address."""
        rate.spend(self.address, self.allowance)

    def require_credit(self) -> None:
        self.services.rates.work.require(self.address, 0, self.allowance)

    def charge(self, seconds: float) -> None:
        self.services.rates.work.charge(self.address, min(seconds, LARGEST_CHARGE_SECONDS), self.allowance)


class Peer(Caller, ABC):
    """A caller who stays connected, and so can be sent things."""

    def __init__(self, services: Services, host: str) -> None:
        super().__init__(services, host)
        self.closed = False
        self.congested = False
        self.topics: set[str] = set()
        self._awaited: set[Deferred[Any]] = set()
        self._trials: OrderedDict[int, bytes] = OrderedDict()
        self._trial_ids = itertools.count(1)
        self.replaceable_trial: Deferred[Any] | None = None

    def new_trial_id(self) -> int:
        return next(self._trial_ids)

    def keep_trial(self, sight: Sight) -> None:
        """Packed, since it takes a seventh of the memory and most are never looked at."""
        self._trials[sight.info.id] = zlib.compress(framing.encode(sight), 1)
        if len(self._trials) > TRIALS_KEPT:
            self._trials.popitem(last=False)

    def log_out(self) -> None:
        """Whoever uses the connection next finds nothing of the player's."""
        self.token_digest = None
        self._trials.clear()
        self.services.debuggers.forget(self)

    def kept_trial(self, trial_id: int) -> Sight | None:
        if trial_id not in self._trials:
            return None
        packed = zlib.decompress(self._trials[trial_id])
        return msgspec.msgpack.decode(packed, type=Sight)

    async def while_connected(self, work: Deferred[R]) -> R:
        """Awaits work that is of use to this peer alone, and so is cancelled if it leaves."""
        self._awaited.add(work)
        if self.closed:
            work.cancel()
        try:
            return await work
        finally:
            self._awaited.discard(work)

    def send(self, message: ServerMessage) -> None:
        self.send_encoded(framing.encode(message))

    @abstractmethod
    def send_encoded(self, payload: bytes) -> None: ...

    @abstractmethod
    def refuse(self, refusal: Refusal) -> None:
        """Sends a last error and closes."""
