"""A kernel takes and gives what it would through Numba's own wrapper."""

from typing import NamedTuple

import numpy as np
import pytest

from corehill_arena.toolkit.compiled import kernel
from corehill_arena.toolkit.native import spread


class Pair(NamedTuple):
    rows: np.ndarray
    extra: tuple


@kernel
def mixed(pair, negate, scale, small):
    total = pair.rows.sum() + pair.extra[0][0].mass + pair.extra[1]
    pair.rows[0, 0] = small
    return (-total if negate else total), scale * 2, negate, np.uint8(small)


@kernel
def quotient(numbers, index, divisor):
    return numbers[index] // divisor


@kernel
def unchanged(number):
    return number


def test_arrays_of_any_layout_nested_tuples_and_numbers():
    records = np.array([(1, 700)], [("tag", "u1"), ("mass", "i4")])
    grid = np.arange(12).reshape(3, 4)
    for rows in (grid.copy(), grid.T.copy().T, grid.copy()[::-1, 1::2], grid.astype(np.uint16)):
        expected = -(int(rows.sum()) + 700 - 5), 2.5, True, 253
        assert mixed(Pair(rows, (records, -5)), True, 1.25, np.int16(253)) == expected
        assert rows[0, 0] == 253


def test_whole_numbers_keep_their_range():
    for number in (0, -(2**63), 2**63 - 1, 2**63, 2**64 - 1, np.int8(-3), False):
        assert unchanged(number) == number
    for number in (2**64, -(2**63) - 1):
        with pytest.raises((OverflowError, ValueError)):
            unchanged(number)


def test_an_arrays_length_needs_no_kernel_of_its_own():
    assert len({spread([np.zeros(shape)], []) for shape in [(1, 2), (2, 1), (3, 2), (0, 2)]}) == 1


def test_errors_reach_python():
    assert quotient(np.array([9]), 0, 2) == 4
    with pytest.raises(ZeroDivisionError):
        quotient(np.array([9]), 0, 0)
    with pytest.raises(IndexError):
        quotient(np.array([9]), 1, 1)


def test_other_values_go_through_numba():
    assert unchanged(1 + 2j) == 1 + 2j
