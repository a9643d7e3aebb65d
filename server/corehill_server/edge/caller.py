"""Who is asking, and what the server keeps for them between requests."""

import itertools
import zlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Coroutine
from functools import wraps
from typing import Any, NamedTuple, TypeVar

import msgspec
from cachetools import FIFOCache
from twisted.internet.defer import Deferred

from corehill_arena.protocol import framing
from corehill_arena.protocol.messages import Refusal, ServerMessage
from corehill_arena.protocol.records import LeagueInfo
from corehill_server.domain.matches import MatchView
from corehill_server.edge.services import Services
from corehill_server.support.lanes import Path
from corehill_server.support.limits import Rate, address_group, allowance, plain_address

C = TypeVar("C", bound="Caller")
Q = TypeVar("Q")
R = TypeVar("R")

TRIALS_KEPT = 128

_CONNECTIONS = itertools.count(1)


class Caller:
    """Enough for a request that only reads, as over plain HTTP."""

    def __init__(self, services: Services, host: str) -> None:
        self.services = services
        self.host = str(plain_address(host))
        """For the log. Limits count by `address`, which for IPv6 is a whole network."""
        self.address = address_group(host)
        self.allowance = allowance(services.limits, self.address)
        self.token_digest: str | None = None
        self.player_name: str | None = None
        self.closed = False
        self.sources_as_written = True
        self.league_read: LeagueInfo | None = None
        """By its latest `get_league`."""
        self._connection = 0
        """Tells guests at one address apart. Those who use plain HTTP count as one."""
        self._awaited: set[Deferred[Any]] = set()

    @property
    def lane(self) -> Path:
        """An address's guests together get one player's share, so more connections buy no more time."""
        player = self.player_name
        return (self.address, player) if player else (self.address, None, self._connection)

    def spend(self, rate: Rate) -> None:
        """Counts one use against this caller's address."""
        rate.spend(self.address, self.allowance)

    def count_request(self) -> None:
        """Each player is counted apart, so that no classmate's flood gets a submission refused."""
        self.services.rates.requests.spend((self.address, self.player_name), self.allowance)

    @property
    def _room(self) -> tuple[str, bool]:
        """A guest can open any number of connections, so guests do not share the players' allowance."""
        return self.address, self.player_name is None

    def require_credit(self) -> None:
        rates = self.services.rates
        rates.address_work.require(self._room, 0, self.allowance)
        rates.work.require(self.player_name or self.lane, 0, self.allowance)

    def charge(self, seconds: float) -> None:
        rates = self.services.rates
        rates.address_work.charge(self._room, seconds, self.allowance)
        rates.work.charge(self.player_name or self.lane, seconds, self.allowance)

    async def while_connected(self, work: Deferred[R]) -> R:
        """Awaits work that is of use to this caller alone, and so is cancelled if it leaves."""
        self._awaited.add(work)
        if self.closed:
            work.cancel()
        try:
            return await work
        finally:
            self._awaited.discard(work)

    def leave(self) -> None:
        self.closed = True
        for work in list(self._awaited):
            work.cancel()


class Uncharged(NamedTuple):
    """Pays for work that takes its turn in a caller's lane, but is never refused for want of credit."""

    lane: Path

    def require_credit(self) -> None:
        return

    def charge(self, seconds: float) -> None:
        return


def abandonable(
    handler: Callable[[C, Q], Coroutine[Any, Any, R]],
) -> Callable[[C, Q], Coroutine[Any, Any, R]]:
    """Marks a handler that stores nothing, so that it stops when its caller leaves."""

    @wraps(handler)
    async def handle(caller: C, request: Q) -> R:
        return await caller.while_connected(Deferred.fromCoroutine(handler(caller, request)))

    return handle


class Peer(Caller, ABC):
    """A caller who stays connected, and so can be sent things."""

    def __init__(self, services: Services, host: str) -> None:
        super().__init__(services, host)
        self.player_id: int | None = None
        self.congested = False
        self.topics: set[str] = set()
        self._connection = next(_CONNECTIONS)
        self._trials: FIFOCache[int, bytes] = FIFOCache(TRIALS_KEPT)
        self._trial_ids = itertools.count(1)
        self.replaceable_trial: Deferred[Any] | None = None
        self.stop_comparing: Callable[[], None] = lambda: None

    def new_trial_id(self) -> int:
        return next(self._trial_ids)

    def keep_trial(self, view: MatchView) -> None:
        """Packed, since it takes a seventh of the memory and most are never looked at."""
        self._trials[view.info.id] = zlib.compress(framing.encode(view), 1)

    def log_out(self) -> None:
        """Whoever uses the connection next finds nothing of the player's."""
        self.token_digest = self.player_name = self.player_id = None
        self._trials.clear()
        self.services.debuggers.forget(self)

    def kept_trial(self, trial_id: int) -> MatchView | None:
        if trial_id not in self._trials:
            return None
        packed = zlib.decompress(self._trials[trial_id])
        return msgspec.msgpack.decode(packed, type=MatchView)

    def send(self, message: ServerMessage) -> None:
        self.send_encoded(framing.encode(message))

    @abstractmethod
    def send_encoded(self, payload: bytes) -> None: ...

    @abstractmethod
    def refuse(self, refusal: Refusal) -> None:
        """Sends a last error and closes."""
