"""The rules' steps one by one, for the debugger and for statistics. No core is booked, or runs ahead."""

from typing import Any

from corehill_arena.machines.cores.decoding import decode, lacking, read, traits_of
from corehill_arena.machines.cores.engine import execute, open_agenda
from corehill_arena.machines.cores.instructions import BYTE, WORD, WORDS
from corehill_arena.machines.cores.ranking import is_outranked, swap_for_richest
from corehill_arena.machines.cores.state import LISTED, OWNER, OWNER_SHIFT, Agenda, Core, Totals, signed
from corehill_arena.toolkit.compiled import compiled, fused, kernel

NO_PLACE = -1
NO_ORIGIN = WORDS

_NEIGHBOURHOOD = 4


@kernel
def seek(
    all_totals: Any, agendas: Any, cores: Any, until: int, listings: Any, stops: Any, place: int, most: int
) -> tuple[int, int, int, bool]:
    """Execute up to `most` instructions, and rest just before the next. Zero words count only where listed.

    It stops early at a word for which `stops[owner, origin]` holds, in `place` unless that is `NO_PLACE`.
    Gives the instructions executed, the next one's core and origin, and whether it is such a stop.
    """
    totals, agenda = all_totals[0], agendas[0]
    open_agenda(agenda, cores, totals.granted)
    taken, running = 0, next_to_execute(totals, agenda, cores, cores[0], until)
    while running != NO_PLACE:
        core = cores[running]
        if core.memory[core.ip] & (WORD | LISTED):
            owner = min(owner_of(core), len(listings) - 1)
            origin = origin_of(core, listings[owner])
            stopped = taken > 0 and place in (NO_PLACE, running) and stops[owner, origin]
            if stopped or taken == most:
                return taken, running, origin, stopped
            taken += 1
        pay(totals, core, lacking(core))
        if core.charge >= core.cost:
            core = execute(totals, agenda, cores, core, False)
        running = next_to_execute(totals, agenda, cores, core, until)
    return taken, NO_PLACE, NO_ORIGIN, False


@fused
def next_to_execute(totals: Totals, agenda: Agenda, cores: Any, core: Core, until: int) -> int:
    """Take the steps that only add to a charge. Gives the core whose next step completes an instruction."""
    while totals.granted < until:
        if is_outranked(agenda, core):
            core = swap_for_richest(agenda, cores, core)
        elif not core.energy:
            core = cores[totals.granted % len(cores)]
        decode(core)
        affordable = max(1, signed(core.energy))
        if lacking(core) <= affordable:
            return signed(core.index)
        pay(totals, core, affordable)
    return NO_PLACE


@fused
def pay(totals: Totals, core: Core, spend: int) -> None:
    if not core.energy:
        totals.granted += 1
        core.energy, core.refunds = 1, 0
    core.energy -= spend
    core.charge += spend


@fused
def owner_of(core: Core) -> int:
    return (signed(core.memory[core.ip]) & OWNER) >> OWNER_SHIFT


@compiled
def origin_of(core: Core, listing: Any) -> int:
    """The address in its owner's listing of the word at `ip`, even if it was since moved or patched."""
    ip = signed(core.ip)
    word = read(core, ip)
    if listing[ip] == word | LISTED:
        return ip
    patched = listing[ip] & LISTED and traits_of(signed(listing[ip])).op == traits_of(word).op
    origin, best = (ip, _likeness(core, listing, ip)) if patched else (NO_ORIGIN, -1)
    for address in range(WORDS if word else 0):
        if listing[address] == word | LISTED and _likeness(core, listing, address) > best:
            origin, best = address, _likeness(core, listing, address)
    return origin


@compiled
def _likeness(core: Core, listing: Any, address: int) -> int:
    """How many of the words round `ip` stand likewise round `address`."""
    alike = 0
    for offset in range(-_NEIGHBOURHOOD, _NEIGHBOURHOOD + 1):
        word = read(core, signed(core.ip) + offset)
        alike += word != 0 and listing[(address + offset) & BYTE] == word | LISTED
    return alike
