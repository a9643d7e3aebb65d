"""The latest results, so that no match is played twice. A match is a pure function, so none goes stale."""

import zlib
from collections.abc import Iterator, MutableMapping
from contextlib import suppress
from typing import TypeVar

import msgspec
from cachetools import LRUCache

from corehill_arena.game import Result

MAX_BYTES = 32 * 1024 * 1024
"""Some 8,000 standard duels."""
_BYTES_AN_ITEM = 200

K = TypeVar("K")


class ResultCache:
    def __init__(self, most_bytes: int = MAX_BYTES) -> None:
        self._packed: LRUCache[bytes, bytes] = LRUCache(most_bytes, getsizeof=_size_of)

    def get(self, digest: bytes) -> Result | None:
        packed = self._packed.get(digest)
        return None if packed is None else _unpacked(packed)

    def put(self, digest: bytes, result: Result) -> None:
        if digest not in self._packed:
            with suppress(ValueError):  # It is larger than the whole cache.
                self._packed[digest] = _packed(result)

    def __contains__(self, digest: bytes) -> bool:
        return digest in self._packed


class PackedResults(MutableMapping[K, Result]):
    """For a trial that has thousands."""

    def __init__(self) -> None:
        self._packed: dict[K, bytes] = {}

    def __getitem__(self, key: K) -> Result:
        return _unpacked(self._packed[key])

    def __setitem__(self, key: K, result: Result) -> None:
        self._packed[key] = _packed(result)

    def __delitem__(self, key: K) -> None:
        del self._packed[key]

    def __iter__(self) -> Iterator[K]:
        return iter(self._packed)

    def __len__(self) -> int:
        return len(self._packed)


def _packed(result: Result) -> bytes:
    return zlib.compress(msgspec.msgpack.encode(result), 1)


def _unpacked(packed: bytes) -> Result:
    return msgspec.msgpack.decode(zlib.decompress(packed), type=Result)


def _size_of(packed: bytes) -> int:
    return len(packed) + _BYTES_AN_ITEM
