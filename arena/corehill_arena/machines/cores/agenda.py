"""When each core next needs a step, so that the grants in between cost nothing.

`agenda.now` is the first moment still to come (see `moments`).
The calendar is a ring with a bit a moment. A core without energy is *booked* there for the grant that
completes its next instruction. Until then its record is not up to date: it has yet to be given the grants
that only add to its charge, and it may have run ahead. `rousing` puts that right, for whoever needs to know.
"""

from corehill_arena.machines.cores.decoding import decode, lacking
from corehill_arena.machines.cores.moments import laps
from corehill_arena.machines.cores.state import PAGE_BITS, Agenda, Core, signed, unsigned
from corehill_arena.toolkit.compiled import fused, inlined, trailing_zeros

UNBOOKED = -1
NEVER = -2
"""The booking of a core that repeats itself, and so needs no step until it is roused."""

_IN_PAGE = (1 << PAGE_BITS) - 1


@inlined
def book(agenda: Agenda, core: Core) -> None:
    decode(core)
    moment = core.next_grant + laps(agenda, core.lead + lacking(core) - 1)
    core.booking = moment
    agenda.calendar[unsigned((moment >> PAGE_BITS) & agenda.last_page)] |= 1 << (moment & _IN_PAGE)


@inlined
def next_booking(agenda: Agenda, end: int) -> int:
    """Its moment, or one that is not before `end`."""
    page = agenda.now >> PAGE_BITS
    while not agenda.calendar[unsigned(page & agenda.last_page)]:
        page += 1
        if page << PAGE_BITS >= end:
            return end
    return signed((page << PAGE_BITS) | trailing_zeros(agenda.calendar[unsigned(page & agenda.last_page)]))


@fused
def unbook(agenda: Agenda, core: Core, moment: int) -> None:
    agenda.calendar[unsigned((moment >> PAGE_BITS) & agenda.last_page)] ^= 1 << (moment & _IN_PAGE)
    core.booking = UNBOOKED
