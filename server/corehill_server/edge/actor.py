"""The one place that enforces the access that a request declares."""

import time
from collections.abc import Callable
from typing import TypeVar

from sqlalchemy.orm import Session

from corehill_arena.protocol.messages import Access
from corehill_server.domain import accounts
from corehill_server.domain.audience import Audience
from corehill_server.edge.caller import Caller
from corehill_server.running.writing import write_in_turn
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
            return work(change, player)

        return await write_in_turn(self._store, self.arrived_at, authorised)

    def _authorise(self, session: Session) -> Player:
        player = accounts.actor(session, self.token_digest)
        if self._access is Access.HOST:
            Audience(player).require_host()
        return player
