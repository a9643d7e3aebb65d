"""Random choices that are the same everywhere, and from which the seed cannot be worked out."""

import hashlib
import struct
from collections.abc import Iterator, Sequence
from itertools import count
from typing import TypeVar

T = TypeVar("T")

_WORDS_IN_DIGEST = struct.Struct(">4Q")


class Draws:
    """SHA-256 in counter mode. Players see drawn cases in failure reports, so `random` would not do."""

    def __init__(self, seed: int) -> None:
        self._words = _words(seed)

    def between(self, low: int, high: int) -> int:
        """Both ends are included."""
        if low > high:
            raise ValueError(f"there is no number from {low} to {high}")
        return low + ((next(self._words) * (high - low + 1)) >> 64)

    def pick(self, choices: Sequence[T]) -> T:
        return choices[self.between(0, len(choices) - 1)]


def _words(seed: int) -> Iterator[int]:
    for block in count():
        yield from _WORDS_IN_DIGEST.unpack(hashlib.sha256(f"corehill golf {seed} {block}".encode()).digest())
