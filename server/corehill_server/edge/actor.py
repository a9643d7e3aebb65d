"""The one place that enforces the access that a request declares."""

import time
from collections.abc import Callable
from typing import TypeVar

from sqlalchemy.orm import Session

from corehill_arena.protocol.messages import Access
from corehill_server.domain import accounts
from corehill_server.domain.audience import Audience
from corehill_server.domain.deadlines import StillArriving
from corehill_server.edge.caller import Caller
from corehill_server.store.database import Change
from corehill_server.store.models import Player

R = TypeVar("R")


class Actor:
    """The account that sent one request, even if another has logged in on that connection since.

    Every transaction checks its access again, so a ban or a demotion also stops a request that is under way.
    """

    player: Player
    """As `admit` found them."""

    def __init__(self, caller: Caller, access: Access, arrived_at: float | None = None) -> None:
        self.arrived_at = arrived_at or time.time()
        self.token_digest = caller.token_digest
        self._store = caller.services.store
        self._access = access

    async def admit(self) -> None:
        self.player = await self._store.read(self._authorise)

    async def read(self, work: Callable[[Session, Player], R]) -> R:
        return await self._store.read(lambda session: work(session, self._authorise(session)))

    async def write(self, work: Callable[[Change, Player], R]) -> R:
        def authorised(change: Change) -> R:
            player = self._authorise(change.session)
            if self._access is Access.HOST:
                change.host_id = player.id  # For the operator's log.
            change.arrived_at = self.arrived_at
            return work(change, player)

        while True:
            try:
                return await self._store.write(authorised)
            except StillArriving as earlier:
                await self._store.arrivals.wait_for(earlier.arrivals)

    def _authorise(self, session: Session) -> Player:
        player = accounts.actor(session, self.token_digest)
        if self._access is Access.HOST:
            Audience(player).require_host()
        return player
