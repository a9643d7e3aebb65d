"""Cases laid out for compiled code. Only this part of golf imports NumPy."""

import hashlib
import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import NamedTuple

import msgspec
import numpy as np
from numpy.typing import NDArray

from corehill_arena.support.cache_folder import cache_root, read_intact, write_with_checksum
from corehill_arena.support.diagnostics import InputError
from corehill_arena.toolkit.golf.cases import Case

MAX_VALUES = 1_000_000
"""In all of a hole's inputs and answers together."""
HOLES_KEPT = 50


class PackedCases(NamedTuple):
    """Case i reads `inputs[input_starts[i] : input_starts[i + 1]]`, and `expected` is cut likewise.

    The arrays are cached and shared between threads: nothing may write to them.
    """

    inputs: NDArray[np.int64]
    input_starts: NDArray[np.int64]
    expected: NDArray[np.int64]
    expected_starts: NDArray[np.int64]

    @property
    def total(self) -> int:
        return len(self.input_starts) - 1

    def case(self, index: int) -> Case:
        given = self.inputs[self.input_starts[index] : self.input_starts[index + 1]]
        expected = self.expected[self.expected_starts[index] : self.expected_starts[index + 1]]
        return Case(tuple(given.tolist()), tuple(expected.tolist()))


def pack(cases: Iterable[Case]) -> PackedCases:
    inputs: list[int] = []
    expected: list[int] = []
    input_starts, expected_starts = [0], [0]
    for case in cases:
        inputs += case.input
        expected += case.expected
        input_starts.append(len(inputs))
        expected_starts.append(len(expected))
        if len(inputs) + len(expected) > MAX_VALUES:
            raise InputError(f"The hole's cases hold more than {MAX_VALUES:,} values. Use fewer or shorter.")
    return PackedCases(
        *(np.array(one, np.int64) for one in (inputs, input_starts, expected, expected_starts))
    )


def kept(key: bytes, make: Callable[[], PackedCases]) -> PackedCases:
    """Cases from the cache folder, or else made and put there. `key` covers all that they depend on."""
    file = cache_root() / "cases" / hashlib.sha256(key).hexdigest()
    if content := read_intact(file):
        return PackedCases(*(np.frombuffer(one, np.int64).copy() for one in msgspec.msgpack.decode(content)))
    cases = make()
    if write_with_checksum(file, msgspec.msgpack.encode([one.tobytes() for one in cases])):
        with suppress(OSError):
            for oldest in sorted(file.parent.iterdir(), key=os.path.getmtime)[:-HOLES_KEPT]:
                oldest.unlink()
    return cases
