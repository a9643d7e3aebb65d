"""The records that the compiled engine works on."""

import numpy as np

from corehill.arena.cores.instructions import SELF, WORDS
from corehill.arena.cores.limits import MAX_PLAYERS

# A core starts with the bytes that the state hash covers, in that order.
CORE = np.dtype(
    [
        ("words", "<u2", WORDS),
        ("ip", "u1"),
        ("target", "u1"),
        ("energy", "u1"),
        ("shield", "u1"),
        ("charge", "u1"),
        ("refunds", "u1"),
        ("activity", "u1"),
        ("neighbours", "u2", SELF + 1),
        ("owners", "u1", WORDS),
        ("marks", "u1", WORDS),
    ],
    align=True,
)

GRID = np.dtype(
    [
        ("scores", "i8", MAX_PLAYERS),
        ("players", "i8"),  # 0 in a scenario, which has one score
        ("granted", "i8"),
        ("random", "u8"),
        ("paused_at", "i8"),
    ],
    align=True,
)

# Bits of `activity`.
EXECUTED, WROTE, HIT, BOOSTED, SCORED, WAS_WRITTEN, WAS_HIT = (1 << bit for bit in range(7))

# Bits of `marks`: written since the last snapshot, and given by a source line.
WRITTEN, LISTED = 1, 2

NEVER_PAUSE = -1
