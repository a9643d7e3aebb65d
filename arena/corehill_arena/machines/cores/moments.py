"""Time in the engine. A *lap* gives each core one grant, and a grant's *moment* is its lap, then its core.

A lap's length is rounded up to a power of two, so some moments belong to no core.
"""

from corehill_arena.machines.cores.state import Agenda, signed
from corehill_arena.toolkit.compiled import inlined


@inlined
def laps(agenda: Agenda, count: int) -> int:
    """The moments in `count` laps."""
    return signed(count << agenda.lap_bits)


@inlined
def moment_of(agenda: Agenda, lap: int, place: int) -> int:
    return laps(agenda, lap) + place


@inlined
def lap_of(agenda: Agenda, moment: int) -> int:
    return signed(moment >> agenda.lap_bits)


@inlined
def place_of(agenda: Agenda, moment: int) -> int:
    """The core whose grant it is."""
    return moment & (laps(agenda, 1) - 1)


@inlined
def grants_since(agenda: Agenda, moment: int) -> int:
    """How many grants have fallen due to a core, from its grant at `moment` to the present."""
    return -lap_of(agenda, moment - agenda.now)
