"""The submissions that have arrived, and are not yet stored or refused."""

import threading
from collections.abc import Hashable, Iterable
from itertools import takewhile
from typing import Any

from twisted.internet.base import DelayedCall
from twisted.internet.defer import Deferred

from corehill_server.store.database import Arrival

LONGEST_WAIT_SECONDS = 300
"""After so long nothing waits for a submission any more, so one that hangs holds nothing up for ever."""
MOST_PER_SENDER = 32
"""Or one login, on many connections, could keep a deadline waiting."""


class Arrivals:
    """Any thread may call `unstored`. The rest belongs to the clock's thread."""

    def __init__(self, clock: Any) -> None:
        """`clock` is the reactor, or a test's stand-in for it."""
        self._clock = clock
        self._expiries: dict[Arrival, DelayedCall] = {}
        self._waiting: dict[Arrival, list[Deferred[None]]] = {}
        # Or a transaction could begin after a stamp was taken, and not find it listed.
        self._lock = threading.Lock()

    def stamp(self, target: Hashable, sender: Hashable) -> Arrival:
        with self._lock:
            arrival = Arrival(self._clock.seconds(), target, sender)
            self._expiries[arrival] = self._clock.callLater(LONGEST_WAIT_SECONDS, self.forget, arrival)
        return arrival

    def forget(self, arrival: Arrival) -> None:
        with self._lock:
            expiry = self._expiries.pop(arrival, None)
        if expiry and expiry.active():
            expiry.cancel()
        for waiter in self._waiting.pop(arrival, []):
            waiter.callback(None)

    def unstored(self) -> list[Arrival]:
        """Oldest first."""
        with self._lock:
            return list(self._expiries)

    def count_from(self, sender: Hashable) -> int:
        return sum(one.sender == sender for one in self.unstored()) if sender else 0

    def ahead_of(self, arrival: Arrival) -> list[Arrival]:
        """Those that its sender has sent to the same target before it. Guests share no order."""
        earlier = takewhile(lambda other: other is not arrival, self.unstored() if arrival.sender else [])
        return [one for one in earlier if (one.sender, one.target) == (arrival.sender, arrival.target)]

    async def wait_for(self, arrivals: Iterable[Arrival]) -> None:
        for arrival in arrivals:
            if arrival in self._expiries:
                waiter: Deferred[None] = Deferred()
                self._waiting.setdefault(arrival, []).append(waiter)
                await waiter
