"""Telling the operator why a new server is busy."""

from sqlalchemy import select
from sqlalchemy.orm import Session
from twisted.logger import Logger

from corehill_server.store.models import HOUSE, Entry, Player, Season
from corehill_server.store.threaded import Store

log = Logger()


class SeedingNews:
    """House warriors enter only at a server's start, so once they are all in there is nothing to watch."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._seeding: list[str] | None = None

    async def tell(self) -> None:
        if self._seeding == []:
            return
        seeding = await self._store.read(_hills_being_seeded)
        if self._seeding is None and seeding:
            log.info("seeding with house warriors: {hills}; you can play meanwhile", hills=", ".join(seeding))
        for hill in self._seeding or []:
            if hill not in seeding:
                log.info("the {hill} hill is seeded", hill=hill)
        self._seeding = seeding


def _hills_being_seeded(session: Session) -> list[str]:
    waiting = select(Entry.season_id).join(Player).where(Entry.status == "waiting", Player.name == HOUSE)
    hills = select(Season.league).where(Season.format == "hill", Season.open, Season.id.in_(waiting))
    return list(session.scalars(hills.order_by(Season.position)))
