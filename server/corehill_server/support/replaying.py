"""The rounds of a match that were not stored. As with assembling, no transaction waits for them."""

from collections.abc import Callable
from threading import Lock

from cachetools import LRUCache

from corehill_arena.game import Match, Result
from corehill_arena.game.registry import play
from corehill_arena.game.sampling import digest_of

ROUNDS_KEPT = 100_000

_kept: LRUCache[bytes, Result] = LRUCache(ROUNDS_KEPT, lambda result: min(len(result.rounds), ROUNDS_KEPT))
_lock = Lock()


class NotPlayed(Exception):
    """Whoever runs the transaction ends it, calls `play`, and runs it again."""

    def __init__(self, match: Match) -> None:
        self._match = match

    def play(self, between_rounds: Callable[[], None]) -> None:
        result = play(self._match, between_rounds)
        with _lock:
            _kept[digest_of(self._match)] = result


def recall(match: Match) -> Result:
    with _lock:
        result = _kept.get(digest_of(match))
    if result is None:
        raise NotPlayed(match)
    return result
