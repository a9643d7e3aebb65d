"""The rules' steps one by one, for the debugger and for statistics. No core is booked, or runs ahead."""

from typing import Any

from corehill_arena.game import NOBODY
from corehill_arena.game.watchpoints import ANY
from corehill_arena.machines.cores.decoding import address_of, decode, lacking, read, traits_of
from corehill_arena.machines.cores.engine import execute, open_agenda
from corehill_arena.machines.cores.execution import target_of
from corehill_arena.machines.cores.instructions import BYTE, WORD, WORDS, Op
from corehill_arena.machines.cores.ranking import is_outranked, swap_for_richest
from corehill_arena.machines.cores.state import (
    LISTED,
    OWNER,
    OWNER_SHIFT,
    WRITTEN,
    Agenda,
    Core,
    Totals,
    signed,
)
from corehill_arena.toolkit.compiled import compiled, fused, kernel
from corehill_arena.toolkit.watching import WRITE, any_set_off, note_handover

NO_PLACE = -1
NO_ORIGIN = WORDS

_NEIGHBOURHOOD = 4


@kernel
def seek(
    all_totals: Any,
    agendas: Any,
    cores: Any,
    until: int,
    listings: Any,
    stops: Any,
    place: int,
    most: int,
    runners: Any,
    watches: Any,
) -> tuple[int, int, int, bool]:
    """Execute up to `most` instructions, and rest just before the next. Zero words count only where listed.

    It stops early at a word for which `stops[owner, origin]` holds, in `place` unless that is `NO_PLACE`.
    It also stops once one of `watches` is set off. `runners` has the owner of what each core ran last.
    Gives the instructions executed, the next one's core and origin, and whether it is such a stop.
    """
    totals, agenda = all_totals[0], agendas[0]
    open_agenda(agenda, cores, totals.granted)
    taken, running = 0, next_to_execute(totals, agenda, cores, cores[0], until)
    while running != NO_PLACE:
        core, origin = cores[running], NO_ORIGIN
        runner = owner_of(core)
        if core.memory[core.ip] & (WORD | LISTED):
            owner = min(runner, len(listings) - 1)
            origin = origin_of(core, listings[owner])
            if runner != NOBODY and runner != runners[running]:
                note_handover(
                    watches, running, signed(runners[running]), runner, runner, running, origin, signed(0)
                )
                runners[running] = runner
            stopped = taken > 0 and place in (NO_PLACE, running) and stops[owner, origin]
            stopped = stopped or any_set_off(watches)
            if stopped or taken == most:
                return taken, running, origin, stopped
            taken += 1
        pay(totals, core, lacking(core))
        if core.charge >= core.cost:
            # The only word that it can write is unmarked for a moment, to see whether it is written.
            aim = target_of(cores, core) if core.op == Op.STW else core
            address = address_of(core, read(core, core.ip))
            before = signed(aim.memory[address])
            aim.memory[address] = before & ~WRITTEN
            core = execute(totals, agenda, cores, core, False)
            if aim.memory[address] & WRITTEN:
                _note_write(watches, aim, runners, address, before, runner, running, origin)
            aim.memory[address] |= before & WRITTEN
        running = next_to_execute(totals, agenda, cores, core, until)
    return taken, NO_PLACE, NO_ORIGIN, any_set_off(watches)


@compiled
def _note_write(
    watches: Any, aim: Core, runners: Any, address: int, before: int, by: int, by_place: int, origin: int
) -> None:
    for watch in watches:
        here = watch.place == aim.index or (watch.place == ANY and watch.player == runners[aim.index])
        if watch.kind == WRITE and here and (address - watch.address) & BYTE < watch.length:
            watch.count, watch.at, watch.word = 1, aim.index, address
            watch.before, watch.after = before & WORD, read(aim, address)
            watch.by, watch.by_place, watch.origin = by, by_place, origin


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
