"""Cases laid out for compiled code. Only this part of golf imports NumPy."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from corehill_arena.support.diagnostics import InputError
from corehill_arena.toolkit.golf.cases import Case

MAX_VALUES = 1_000_000
"""In all of a hole's inputs and answers together."""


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
