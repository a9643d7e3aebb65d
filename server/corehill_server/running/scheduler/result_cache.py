"""The latest results, so that no match is played twice. A match is a pure function, so none goes stale."""

import zlib
from contextlib import suppress

import msgspec
from cachetools import LRUCache

from corehill_arena.game import Result

MAX_BYTES = 32 * 1024 * 1024
"""Some 8,000 standard duels."""
_BYTES_AN_ITEM = 200


class ResultCache:
    def __init__(self, most_bytes: int = MAX_BYTES) -> None:
        self._packed: LRUCache[bytes, bytes] = LRUCache(most_bytes, getsizeof=_size_of)

    def get(self, digest: bytes) -> Result | None:
        packed = self._packed.get(digest)
        return None if packed is None else msgspec.msgpack.decode(zlib.decompress(packed), type=Result)

    def put(self, digest: bytes, result: Result) -> None:
        if digest not in self._packed:
            packed = zlib.compress(msgspec.msgpack.encode(result), 1)
            with suppress(ValueError):  # It is larger than the whole cache.
                self._packed[digest] = packed

    def __contains__(self, digest: bytes) -> bool:
        return digest in self._packed


def _size_of(packed: bytes) -> int:
    return len(packed) + _BYTES_AN_ITEM
