"""The dish's only source of chance: SplitMix64, so every platform draws the same numbers."""

import numpy as np

from corehill_arena.machines.genes.state import Record, wide
from corehill_arena.toolkit.compiled import compiled

DRAW_RANGE = 1 << 32

_INCREMENT = np.uint64(0x9E3779B97F4A7C15)
_FIRST_MULTIPLIER = np.uint64(0xBF58476D1CE4E5B9)
_SECOND_MULTIPLIER = np.uint64(0x94D049BB133111EB)


@compiled
def draw(dish: Record) -> int:
    """A number below `DRAW_RANGE`."""
    dish.random += _INCREMENT
    mixed = dish.random
    mixed = (mixed ^ (mixed >> np.uint64(30))) * _FIRST_MULTIPLIER
    mixed = (mixed ^ (mixed >> np.uint64(27))) * _SECOND_MULTIPLIER
    return wide((mixed ^ (mixed >> np.uint64(31))) >> np.uint64(32))


@compiled
def draw_below(dish: Record, bound: int) -> int:
    return draw(dish) * bound // DRAW_RANGE
