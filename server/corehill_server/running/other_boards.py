"""Hills' boards by ranking methods other than their own: each is computed once, off the reactor, and kept."""

from dataclasses import dataclass, field

from cachetools import LRUCache

from corehill_arena.competition.hills.scoring import Member
from corehill_server.domain.audience import PUBLIC
from corehill_server.domain.leagues import other_rankings
from corehill_server.store.threaded import Store
from corehill_server.support.shared_reads import SharedReads
from corehill_server.support.threads import Threads

MOST_LINES_KEPT = 50_000


@dataclass
class OtherBoards:
    _kept: LRUCache[other_rankings.Board, list[Member]] = field(
        default_factory=lambda: LRUCache(MOST_LINES_KEPT, getsizeof=lambda board: len(board) + 1)
    )
    _turns: SharedReads = field(default_factory=SharedReads)

    async def ranked(
        self, store: Store, threads: Threads, league: str, season: int | None, ranking: str
    ) -> list[Member] | None:
        """As the public sees it, best first. None where the stored board is the answer.

        The time is charged to whoever asks first, like any other work in `threads`.
        """
        question = PUBLIC, league, season, ranking

        async def compute() -> list[Member] | None:
            if (board := await store.read(other_rankings.board_by, *question)) is None:
                return None
            if board in self._kept:
                return self._kept[board]
            if (found := await store.read(other_rankings.unranked, *question)) is None:
                return None
            ranked = self._kept[found.board] = await threads.run(found.ranked)
            return ranked

        return await self._turns.read((league, season, ranking), compute)
