"""Keeping the latest results of a costly pure function."""

import pickle
import threading
from collections.abc import Callable, Hashable
from contextlib import suppress
from operator import itemgetter
from typing import Any, Generic, TypeVar, TypeVarTuple

from cachetools import LRUCache, cached

A = TypeVarTuple("A")
R = TypeVar("R")

_BYTES_AN_ITEM = 1000


class Memo(Generic[*A, R]):
    """Any thread may call it. One that asks for a result which is being computed waits for that.

    A result counts towards `most_bytes` with its pickled size, and the length of the texts in its key.
    """

    def __init__(
        self,
        function: Callable[[*A], R],
        most_bytes: int,
        key: Callable[[*A], tuple[Hashable, ...]] = lambda *arguments: arguments,
    ) -> None:
        self._function, self._key = function, key
        self._kept: LRUCache[Any, tuple[R, int]] = LRUCache(most_bytes, getsizeof=itemgetter(1))
        self._guard = threading.Condition()
        self._once = cached(self._kept, key=key, condition=self._guard)(self._with_size)

    def __call__(self, *arguments: *A) -> R:
        return self._once(*arguments)[0]

    def kept(self, *arguments: *A) -> R | None:
        """Computes nothing, and waits for nothing."""
        with self._guard:
            found = self._kept.get(self._key(*arguments))
        return None if found is None else found[0]

    def afresh(self, *arguments: *A) -> R:
        """Computes the result even if it is kept, and keeps it for later calls."""
        sized = self._with_size(*arguments)
        with self._guard, suppress(ValueError):  # It is larger than the whole cache.
            self._kept[self._key(*arguments)] = sized
        return sized[0]

    def _with_size(self, *arguments: *A) -> tuple[R, int]:
        result = self._function(*arguments)
        texts = (part for part in self._key(*arguments) if isinstance(part, str | bytes))
        return result, len(pickle.dumps(result)) + sum(map(len, texts)) + _BYTES_AN_ITEM
