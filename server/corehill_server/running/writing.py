"""Writes that may close a league or a tournament, and so wait for the submissions that came before them."""

from collections.abc import Callable
from typing import TypeVar

from corehill_server.domain.deadlines import StillArriving
from corehill_server.store.database import Change
from corehill_server.store.threaded import Store

R = TypeVar("R")


async def write_in_turn(store: Store, arrived_at: float, work: Callable[[Change], R]) -> R:
    def as_of_arrival(change: Change) -> R:
        change.arrived_at = arrived_at
        return work(change)

    while True:
        try:
            return await store.write(as_of_arrival)
        except StillArriving as earlier:
            await store.arrivals.wait_for(earlier.arrivals)
