"""Following the hills that are being seeded, for the operator's log and for the trials that wait for them."""

from collections.abc import Callable
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session
from twisted.internet.defer import Deferred
from twisted.logger import Logger

from corehill_arena.protocol.messages import Refusal
from corehill_arena.protocol.records import Seeding
from corehill_arena.protocol.statuses import EntryStatus
from corehill_server.domain.leagues import hills
from corehill_server.running.scheduler.scheduler import Scheduler
from corehill_server.running.topics import Topics
from corehill_server.store.models import HILL_SEASONS, Entry, Season
from corehill_server.store.threaded import OUTAGES, Store
from corehill_server.support.threads import in_background

log = Logger()


@dataclass(eq=False)
class _Waiter:
    league: str
    progressed: Callable[[Seeding], None]
    woken: Deferred[None]
    told: Seeding | None = None
    game: str | None = None


class Seedings:
    """It subscribes to topics as a client does, and reads the store once for all who wait."""

    def __init__(self, store: Store, scheduler: Scheduler, topics: Topics) -> None:
        self._store, self._scheduler = store, scheduler
        self._under_way: list[str] = []
        self._waiters: set[_Waiter] = set()
        self._stale, self._reading = True, False
        for topic in ("queue", "leagues"):
            topics.subscribe(topic, self)

    def finished(self, league: str, progressed: Callable[[Seeding], None]) -> Deferred[None]:
        """Fires once the hill is seeded. It ends in a `Refusal` if no worker can play it."""
        waiter = _Waiter(league, progressed, Deferred(lambda _: self._waiters.discard(waiter)))
        self._waiters.add(waiter)
        self._refresh()
        return waiter.woken

    def send_encoded(self, payload: bytes) -> None:
        self._refresh()

    async def sweep(self) -> None:
        """Makes the first read and any that an outage stopped, and notices workers that have gone."""
        await self._read()
        for waiter in list(self._waiters):
            try:
                if waiter.game and waiter in self._waiters:
                    self._scheduler.require_workers(waiter.game)
            except Refusal as refusal:
                self._waiters.remove(waiter)
                waiter.woken.errback(refusal)

    def _refresh(self) -> None:
        self._stale = True
        in_background(self._read())

    async def _read(self) -> None:
        while self._stale and not self._reading:
            # A later waiter may have seen a seeding that began after this read.
            self._stale, self._reading, waiters = False, True, set(self._waiters)
            try:
                found = await self._store.read(_hills_being_seeded)
            except OUTAGES:
                self._stale = True
                return
            finally:
                self._reading = False
            self._log(list(found))
            for waiter in waiters:
                self._tell(waiter, found.get(waiter.league))

    def _log(self, now: list[str]) -> None:
        if begun := [hill for hill in now if hill not in self._under_way]:
            log.info("seeding with house warriors: {hills}; you can play meanwhile", hills=", ".join(begun))
        for hill in self._under_way:
            if hill not in now:
                log.info("the {hill} hill is seeded", hill=hill)
        self._under_way = now

    def _tell(self, waiter: _Waiter, found: tuple[str, Seeding] | None) -> None:
        if waiter not in self._waiters:
            return
        if found is None:
            self._waiters.remove(waiter)
            waiter.woken.callback(None)
        elif found[1] != waiter.told:
            waiter.game, waiter.told = found
            waiter.progressed(found[1])


def _hills_being_seeded(session: Session) -> dict[str, tuple[str, Seeding]]:
    """Each with its game, in listing order."""
    busy = Season.id.in_(select(Entry.season_id).where(Entry.status == EntryStatus.WAITING))
    seasons = session.scalars(
        select(Season).where(HILL_SEASONS, Season.open, busy).order_by(Season.position)
    ).all()
    return {one.league: (one.game, found) for one in seasons if (found := hills.seeding(session, one))}
