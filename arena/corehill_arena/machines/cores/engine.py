"""The compiled machine: who runs next, and what it pays.

`run` takes the rules' steps. Taken so, a grid jumps from program to program with every grant, and the
processor mispredicts nearly every instruction. Most grants therefore go through `_pass_quiet_grants`. It
visits a core only when a grant completes an instruction (see `agenda`), then lets it run ahead through the
instructions that its coming grants will pay for (see `ahead`). Should a neighbour look or interfere before
that time has come, the core is wound back (see `rousing`). Results are exactly those of the plain steps.
"""

from typing import Any

from corehill_arena.machines.cores.activity import BOOSTED, EXECUTED
from corehill_arena.machines.cores.agenda import UNBOOKED, next_booking, unbook
from corehill_arena.machines.cores.ahead import run_ahead
from corehill_arena.machines.cores.decoding import PRIVATE, REFUND, address_of, decode, lacking
from corehill_arena.machines.cores.execution import NO_RESULT, execute_private, execute_shared, write
from corehill_arena.machines.cores.instructions import WORD, Op
from corehill_arena.machines.cores.moments import lap_of, laps, moment_of, place_of
from corehill_arena.machines.cores.ranking import is_outranked, promote, swap_for_richest
from corehill_arena.machines.cores.refunds import execute_refunds
from corehill_arena.machines.cores.rousing import bit_of, collect, rouse, rouse_readers, settle
from corehill_arena.machines.cores.state import (
    CALENDAR_LAPS,
    MAX_AHEAD,
    PAGE_BITS,
    Agenda,
    Core,
    Totals,
    signed,
    unsigned,
)
from corehill_arena.toolkit.compiled import compiled, inlined, kernel, out_of_line


@kernel
def run(all_totals: Any, agendas: Any, cores: Any, until: int, watched: bool) -> None:
    """Step until `until` grants have been made. `agendas` holds one record to work in.

    A `watched` grid takes every instruction as a plain step, so its record of activity is exact.
    """
    totals, agenda = all_totals[0], agendas[0]
    open_agenda(agenda, cores, totals.granted)
    end = _moment_after(agenda, len(cores), until)
    core = cores[0]

    while agenda.now < end:
        if is_outranked(agenda, core):
            core = swap_for_richest(agenda, cores, core)
        elif not core.energy:
            agenda.now = _pass_quiet_grants(totals, agenda, cores, end, watched)
            if agenda.now == end:
                break
            core = cores[unsigned(place_of(agenda, agenda.now))]
            rouse(agenda, core)

        decode(core)
        spend = min(max(1, signed(core.energy)), lacking(core))
        if not core.energy:
            agenda.now += 1
            core.next_grant += laps(agenda, 1)
            core.energy, core.refunds = 1, 0
        core.energy -= spend
        core.charge += spend
        if core.charge < core.cost:
            continue

        core = execute(totals, agenda, cores, core, not watched and agenda.now < end)

    settle(totals, agenda, cores)
    totals.granted = lap_of(agenda, agenda.now) * len(cores) + min(place_of(agenda, agenda.now), len(cores))


@inlined
def execute(totals: Totals, agenda: Agenda, cores: Any, core: Core, go_on: bool) -> Core:
    """Execute an instruction that is paid for, and give the core that is then running."""
    if core.op != Op.NOP:
        core.activity |= (EXECUTED | BOOSTED) if core.op == Op.BST else EXECUTED
    if core.kind == REFUND:
        return execute_refunds(agenda, cores, core, go_on)
    if core.kind != PRIVATE:
        execute_shared(totals, agenda, cores, core)
    else:
        slot = signed(core.memory[core.ip])
        address = address_of(core, slot & WORD)
        core.ip, result = execute_private(core, signed(core.ip), slot & WORD, address)
        if result != NO_RESULT:
            write(core, address, result, slot)
            rouse_readers(agenda, cores, core, bit_of(address))
    core.charge = core.refunds = 0
    return core


@compiled
def _pass_quiet_grants(totals: Totals, agenda: Agenda, cores: Any, end: int, watched: bool) -> int:
    """With no energy in the grid, make the grants that leave none. Gives the moment of the next that may."""
    while True:
        if agenda.roused:
            agenda.roused -= 1
            core = cores[agenda.unbooked[unsigned(agenda.roused)]]
            reach = 0 if watched or core.charge else signed(core.reach)
        else:
            moment = next_booking(agenda, end)
            if moment >= end:
                return end
            core = cores[unsigned(place_of(agenda, moment))]
            if watched or core.kind == REFUND or core.charge >= core.cost:
                return moment
            unbook(agenda, core, moment)
            agenda.now, core.next_grant, core.refunds = moment + 1, moment, 0
            if core.shield_due | core.points_due:
                collect(agenda, core, signed(1))
            # What may be thrown away stays in proportion to what was just of use.
            core.reach = reach = min(2 * signed(core.lead) + 1, MAX_AHEAD)
            if core.kind != PRIVATE:  # A private instruction is simply the first of those run ahead.
                core.next_grant += laps(agenda, 1)
                core.charge = core.cost
                execute_shared(totals, agenda, cores, core)
                core.charge = 0
        run_ahead(agenda, cores, core, reach)


@compiled
def _moment_after(agenda: Agenda, cells: int, grants: int) -> int:
    out_of_line()
    lap, place = divmod(grants - 1, cells)
    return moment_of(agenda, lap, place) + 1 if grants else 0


@compiled
def open_agenda(agenda: Agenda, cores: Any, granted: int) -> None:
    """No core is booked yet, and core 0 counts as running."""
    out_of_line()
    agenda.lap_bits = agenda.waiting = 0
    while laps(agenda, 1) < len(cores):
        agenda.lap_bits += 1
    agenda.last_page = (laps(agenda, CALENDAR_LAPS) >> PAGE_BITS) - 1
    for page in range(agenda.last_page + 1):
        agenda.calendar[page] = 0
    agenda.scores_are_exact = False
    for owner in range(len(agenda.earned)):
        agenda.earned[owner] = 0
    for node in range(len(cores) + 2):
        agenda.ranking[node] = 0
    agenda.now = _moment_after(agenda, len(cores), granted)
    agenda.roused = len(cores)
    lap, turn = divmod(granted, len(cores))
    for place in range(len(cores)):
        core = cores[place]
        core.next_grant = moment_of(agenda, lap + (place < turn), place)
        core.booking, core.rank, core.reach = UNBOOKED, 0, MAX_AHEAD
        core.foreseen = core.variables = core.changed = 0
        agenda.unbooked[place] = place
        if place:
            promote(agenda, cores, core)
