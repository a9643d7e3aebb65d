"""The records that the compiled engine works on."""

from collections.abc import Callable
from typing import Any, TypeAlias, cast

import numpy as np

from corehill_arena.machines.cores.instructions import BYTE, SELF, WORDS
from corehill_arena.machines.cores.limits import MAX_PLAYERS, MAX_SIDE

# Numba widens unsigned fields to unsigned 64 bits, and then joins those with signed numbers as floats.
signed = cast(Callable[[Any], int], np.int64)
# An index that is known not to be negative needs no code for counting from the end.
unsigned = cast(Callable[[Any], int], np.uint64)

# A slot of memory holds a word and all that is known about it, so one store writes them together:
#
#     ......LW oooooooo wwwwwwww wwwwwwww    w: the word, o: its owner
#                                            W: written since the last snapshot, L: as a source line gave it
OWNER_SHIFT = 16
OWNER = BYTE << OWNER_SHIFT
WRITTEN = 1 << 24
LISTED = 1 << 25

REGISTERS = ("ip", "target", "energy", "shield", "charge")
MAX_AHEAD = 64
"""The most steps that a core takes ahead of time."""
PAGE_BITS = 6
CALENDAR_LAPS = 1024
MAX_SAVING = CALENDAR_LAPS - MAX_AHEAD - 2 * BYTE - (1 << PAGE_BITS)
"""Once a core has spent this much ahead, no more ISE or ISC is run, so its booking fits the calendar."""

# What one step ahead cost, and the registers and the slot of memory as they were before it.
_STEP = np.dtype([*((name, "u1") for name in ("cost", "ip", "target", "address")), ("slot", "u4")])

Core: TypeAlias = Any
CORE = np.dtype(
    [
        *((name, "u1") for name in REGISTERS),
        ("refunds", "u1"),  # RSV and BST in a row
        ("activity", "u1"),
        ("index", "u2"),
        ("neighbours", "u2", SELF + 1),
        # These matter only while the engine runs.
        ("op", "u1"),  # these three are of the word at `ip`
        ("kind", "u1"),
        ("cost", "u1"),
        ("rank", "u2"),  # its node in the ranking, or 0
        ("next_grant", "i8"),  # the moment of the first grant that it has not been given
        ("booking", "i8"),  # the moment at which it next needs a step, UNBOOKED or NEVER
        ("foreseen", "i8"),  # a mask of its words that neighbours have read ahead of time
        ("variables", "i8"),  # those of them that then changed, which are not read ahead again
        ("reach", "u1"),  # how many steps it may take ahead
        # These tell what it has done ahead.
        ("ahead", "u1"),  # the steps in `trail`
        ("lead", "u2"),  # the grants that it has used
        ("span", "u1"),  # it has used no word that is further than this behind `ip`
        ("saw_shield", "?"),
        ("shield_due", "u2"),
        ("points_due", "u2"),
        ("scorer", "u1"),  # whose points they are
        ("changed", "i8"),  # a mask of the words that it has changed
        ("trail", _STEP, MAX_AHEAD),
        ("memory", "<u4", WORDS),
    ],
    align=True,
)

Totals: TypeAlias = Any
TOTALS = np.dtype(
    [
        ("scores", "i8", MAX_PLAYERS),
        ("players", "i8"),  # 0 in a scenario, which has one score
        ("granted", "i8"),
        ("random", "u8"),
    ]
)

Agenda: TypeAlias = Any
AGENDA = np.dtype(
    [
        ("now", "i8"),
        ("lap_bits", "i8"),
        ("last_page", "i8"),  # of the calendar; a page is 64 moments
        ("waiting", "i8"),  # how many cores are in `ranking`
        ("roused", "i8"),  # how many are in `unbooked`
        ("scores_are_exact", "?"),
        ("earned", "i8", BYTE + 1),  # each owner's points from steps ahead, which the scores still lack
        ("first_slots", "u4", WORDS),  # room to work in
        ("ranking", "u4", MAX_SIDE**2 + 2),
        ("unbooked", "u2", MAX_SIDE**2),
        ("calendar", "i8", (CALENDAR_LAPS * MAX_SIDE**2) >> PAGE_BITS),
    ],
    align=True,
)

HASHED = np.dtype([("words", "<u2", WORDS), *((name, "u1") for name in REGISTERS)])
"""A core as the state hash and scenario files have it."""
