"""The core's instructions as arrays, for `simulate`."""

from typing import Any

import numpy as np

from corehill_arena.machines.redcode.instructions import (
    A_FIELD,
    A_MODE,
    B_FIELD,
    MODIFIER,
    NUMBER,
    OPCODE,
    SHAPE,
)


def exact_planes(core: Any) -> dict[str, Any]:
    shapes = core >> SHAPE
    small = {
        "opcode": shapes >> OPCODE,
        "modifier": (shapes >> MODIFIER) & 7,
        "a_mode": (shapes >> A_MODE) & 7,
        "b_mode": shapes & 7,
    }
    numbers = {"a": (core >> A_FIELD) & NUMBER, "b": (core >> B_FIELD) & NUMBER}
    return {name: plane.astype(np.uint8) for name, plane in small.items()} | {
        name: plane.astype(np.int32) for name, plane in numbers.items()
    }
