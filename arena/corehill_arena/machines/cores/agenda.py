"""When each core next needs a step, so that the grants in between cost nothing.

`agenda.now` is the first moment still to come (see `moments`).
The calendar is a ring with a bit a moment. A core without energy is *booked* there for the grant that
completes its next instruction. Until then its record is not up to date: it has yet to be given the grants
that only add to its charge, and it may have run ahead. `rouse` puts that right, for whoever needs to know.
"""

from corehill_arena.machines.cores.decoding import decode, lacking
from corehill_arena.machines.cores.moments import grants_since, laps
from corehill_arena.machines.cores.state import PAGE_BITS, Agenda, Core, signed, unsigned
from corehill_arena.toolkit.compiled import compiled, fused, out_of_line, trailing_zeros

UNBOOKED = -1

_IN_PAGE = (1 << PAGE_BITS) - 1


@fused
def book(agenda: Agenda, core: Core) -> None:
    decode(core)
    moment = core.next_grant + laps(agenda, core.ahead + lacking(core) - 1)
    core.booking = moment
    agenda.calendar[unsigned((moment >> PAGE_BITS) & agenda.last_page)] |= 1 << (moment & _IN_PAGE)


@fused
def next_booking(agenda: Agenda) -> int:
    page = agenda.now >> PAGE_BITS
    while not agenda.calendar[unsigned(page & agenda.last_page)]:
        page += 1
    return int((page << PAGE_BITS) | trailing_zeros(agenda.calendar[unsigned(page & agenda.last_page)]))


@fused
def unbook(agenda: Agenda, core: Core, moment: int) -> None:
    agenda.calendar[unsigned((moment >> PAGE_BITS) & agenda.last_page)] ^= 1 << (moment & _IN_PAGE)
    core.booking = UNBOOKED


@fused
def rouse(agenda: Agenda, core: Core) -> None:
    """Make a core's record show the present."""
    if core.booking != UNBOOKED:
        _catch_up(agenda, core)


@compiled
def _catch_up(agenda: Agenda, core: Core) -> None:
    out_of_line()
    unbook(agenda, core, core.booking)
    agenda.unbooked[unsigned(agenda.roused)] = core.index
    agenda.roused += 1
    grants = grants_since(agenda, core.next_grant)
    core.next_grant += laps(agenda, grants)
    if grants:
        core.refunds = 0
    step = signed(core.ahead)
    core.charge += max(0, grants - step)
    while step > grants:
        step -= 1
        core.ip = core.old_ips[unsigned(step)]
        core.target = core.old_targets[unsigned(step)]
        core.memory[core.old_addresses[unsigned(step)]] = core.old_slots[unsigned(step)]
        core.reach = step  # Work that is thrown away once will be again.
    core.ahead = 0
