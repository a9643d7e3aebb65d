"""Every duel of the hills that were read lately, since a large hill's take most of a second to load."""

from dataclasses import dataclass, field

from cachetools import LRUCache

from corehill_arena.competition.hills.rules import MOST_IN_ARCHIVE
from corehill_server.domain.leagues import rivals
from corehill_server.store.threaded import Store
from corehill_server.support.shared_reads import SharedReads

MOST_PAIRS_KEPT = MOST_IN_ARCHIVE**2 + 1


@dataclass
class HillFields:
    _kept: LRUCache[int, tuple[rivals.Board, rivals.Field]] = field(
        default_factory=lambda: LRUCache(MOST_PAIRS_KEPT, getsizeof=lambda kept: len(kept[1].ids) ** 2 + 1)
    )
    _turns: SharedReads = field(default_factory=SharedReads)

    async def of(self, store: Store, board: rivals.Board) -> rivals.Field:
        """Only a season's latest is kept. The time is charged to whoever asks first."""

        async def load() -> rivals.Field:
            kept = self._kept.get(board.season)
            if kept is None or kept[0] != board:
                kept = self._kept[board.season] = board, await store.read(rivals.field_of, board)
            return kept[1]

        return await self._turns.read(board.season, load)
