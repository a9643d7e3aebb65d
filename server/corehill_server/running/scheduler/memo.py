"""The latest results, so that no match is played twice. A match is a pure function, so none goes stale."""

import zlib
from collections import OrderedDict

import msgspec

from corehill_arena.game import Result

MAX_BYTES = 32 * 1024 * 1024
"""Some 8,000 standard duels."""
_BYTES_AN_ITEM = 200


class Memo:
    def __init__(self, most_bytes: int = MAX_BYTES) -> None:
        self._packed: OrderedDict[bytes, bytes] = OrderedDict()
        self._room = most_bytes

    def recall(self, digest: bytes) -> Result | None:
        if digest not in self._packed:
            return None
        self._packed.move_to_end(digest)
        return msgspec.msgpack.decode(zlib.decompress(self._packed[digest]), type=Result)

    def keep(self, digest: bytes, result: Result) -> None:
        if digest not in self._packed:
            self._packed[digest] = zlib.compress(msgspec.msgpack.encode(result), 1)
            self._room -= len(self._packed[digest]) + _BYTES_AN_ITEM
        while self._room < 0:
            self._room += len(self._packed.popitem(last=False)[1]) + _BYTES_AN_ITEM

    def __contains__(self, digest: bytes) -> bool:
        return digest in self._packed
