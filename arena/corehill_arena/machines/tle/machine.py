"""The compiled machine.

Rows never change, so they are decoded once. An operand becomes an index into `values`: the 8 slots,
followed by the constants 0 to 255.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from corehill_arena.machines.tle.table import DISPLAY, ROWS, SLOTS, VALUES, Operand, decode
from corehill_arena.toolkit.compiled import compiled, kernel

Numbers = NDArray[np.int64]
Bytes = NDArray[np.uint8]
Rows = NDArray[Any]

_ROW = np.dtype(
    [(name, np.uint16) for name in ("a", "b", "out", "following")]
    + [(name, np.bool_) for name in ("subtracts", "writes", "tests")],
    align=True,
)
SHOWN_AT_ONCE = 4096
_NEVER = -1


def decode_rows(words: list[int]) -> Rows:
    rows = np.zeros(ROWS, _ROW)
    for row, one in enumerate(map(decode, words + [0] * (ROWS - len(words)))):
        following = (row + 1) % ROWS if one.target is None else one.target
        writes = one.out is not None
        rows[row] = (_index(one.a), _index(one.b), one.out or 0, following, one.subtracts, writes, one.tests)
    return rows


def new_values() -> Bytes:
    return np.array([0] * SLOTS + list(range(VALUES)), np.uint8)


def new_shown() -> Bytes:
    return np.empty(SHOWN_AT_ONCE, np.uint8)


def _index(operand: Operand) -> int:
    return SLOTS + operand.number if operand.is_constant else operand.number


@compiled
def _run(
    rows: Rows, values: Bytes, row: int, budget: int, shown: Bytes, enough: int
) -> tuple[int, int, int, bool]:
    steps = count = 0
    while steps < budget and count != enough:
        command = rows[row % ROWS]
        a, b = np.int64(values[command.a]), np.int64(values[command.b])
        steps += 1
        if command.writes:
            result = (a - b if command.subtracts else a + b) % VALUES
            values[command.out] = result
            if command.out == DISPLAY:
                shown[count % SHOWN_AT_ONCE] = result
                count += 1
        following = np.int64(command.following)
        if command.tests and a > b:
            following = (following + 1) % ROWS
        if following == row:
            return row, steps, count, True
        row = int(following)
    return row, steps, count, False


@kernel
def run(
    rows: Rows, values: Bytes, row: int, budget: int, shown: Bytes, enough: int
) -> tuple[int, int, int, bool]:
    """Run from `row` until a halt, `budget` steps or `enough` values shown.

    Returns the next row, the steps taken, the count of values put in `shown`, and whether it halted.
    """
    return _run(rows, values, row, budget, shown, enough)


@kernel
def run_cases(
    rows: Rows,
    values: Bytes,
    shown: Bytes,
    cases: tuple[Numbers, Numbers, Numbers, Numbers],
    step_limit: int,
    by_last_value: bool,
) -> tuple[int, int]:
    """The cases passed before the first failure, and the steps taken."""
    inputs, input_starts, expected, expected_starts = cases
    total_steps = 0
    for case in range(len(input_starts) - 1):
        for slot in range(SLOTS):
            at = input_starts[case] + slot
            values[slot] = inputs[at] if at < input_starts[case + 1] else 0
        first, wanted = expected_starts[case], expected_starts[case + 1] - expected_starts[case]
        enough = _NEVER if by_last_value else wanted
        _, steps, count, halted = _run(rows, values, int(np.int64(0)), step_limit, shown, enough)
        total_steps += steps
        if by_last_value:
            right = halted and count > 0 and wanted == 1 and values[DISPLAY] == expected[first]
        else:
            right = count == wanted
            for index in range(count):
                right = right and shown[index % SHOWN_AT_ONCE] == expected[first + index]
        if not right:
            return case, total_steps
    return len(input_starts) - 1, total_steps
