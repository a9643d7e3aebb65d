"""How long a match may take before it is overdue, going by recent matches of its size."""

from collections import deque
from statistics import median

from cachetools import LRUCache
from msgspec import structs

from corehill_arena.game import Match
from corehill_arena.game.sampling import Part, digest_of, part_of
from corehill_server.running.scheduler.blocks import Block

OVERDUE_SECONDS = 10.0
"""The least that any match is allowed."""
TIMES_THE_USUAL = 4
# The median of so many is not moved by a first match, which may have compiled its machine.
_FEWEST, _MOST = 3, 15
_SIZES = 512


class Durations:
    def __init__(self) -> None:
        self._recent: LRUCache[bytes, deque[float]] = LRUCache(_SIZES)

    def note(self, match: Match, seconds: float) -> None:
        self._recent.setdefault(_size_of(match), deque(maxlen=_MOST)).append(seconds)

    def allowed(self, match: Match) -> float:
        recent = self._recent.get(_size_of(match), ())
        return max(OVERDUE_SECONDS, TIMES_THE_USUAL * median(recent) if len(recent) >= _FEWEST else 0)


def _size_of(match: Match) -> bytes:
    """The same for matches with the same settings, and as many programs and rounds."""
    if isinstance(match, Block):
        match = structs.replace(match, later=[])
    blank = structs.replace(match, programs=[b""] * len(match.programs), seed=0)
    return digest_of(part_of(blank, [len(blank.rounds)]) if isinstance(blank, Part) else blank)
