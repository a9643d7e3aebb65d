"""Making a booked core's record show the present, for whoever needs to know it or to change it.

The core is given the grants that have fallen due, and the steps that it took beyond them are undone.
"""

from typing import Any

from corehill_arena.game import NOBODY
from corehill_arena.machines.cores.agenda import NEVER, UNBOOKED, unbook
from corehill_arena.machines.cores.decoding import read, traits_of
from corehill_arena.machines.cores.instructions import BYTE, SELF, Op
from corehill_arena.machines.cores.moments import grants_since, laps
from corehill_arena.machines.cores.state import Agenda, Core, Totals, signed, unsigned
from corehill_arena.toolkit.compiled import compiled, fused, inlined, out_of_line

_MASK_BITS = 64


@fused
def bit_of(address: int) -> int:
    """Its bit in `changed` and `foreseen`. Addresses share bits, which at worst rouses a core for nothing."""
    return 1 << (address & (_MASK_BITS - 1))


@fused
def rouse(agenda: Agenda, core: Core) -> None:
    if core.booking != UNBOOKED:
        _catch_up(agenda, core)


@fused
def rouse_readers(agenda: Agenda, cores: Any, core: Core, changed: int) -> None:
    """Rouse the neighbours, if one may have read ahead of time a word that has now changed."""
    if core.foreseen & changed:
        core.variables |= core.foreseen & changed
        _rouse_neighbours(agenda, cores, core)


@compiled
def settle(totals: Totals, agenda: Agenda, cores: Any) -> None:
    """Rouse every core, and add to the scores all that was earned ahead. No ISC runs ahead after this."""
    out_of_line()
    for place in range(len(cores)):
        rouse(agenda, cores[place])
    for owner in range(len(agenda.earned)):
        if agenda.earned[owner]:
            add_points(totals, owner, agenda.earned[owner])
            agenda.earned[owner] = 0
    agenda.scores_are_exact = True


@fused
def add_points(totals: Totals, owner: int, points: int) -> bool:
    """Says if they count."""
    counts = not totals.players or owner != NOBODY
    if counts:
        totals.scores[owner if totals.players else 0] += points
    return counts


@fused
def collect(agenda: Agenda, core: Core, times: int) -> None:
    """Give a core what is due for the steps that it took ahead, whose time has come."""
    core.shield = min(core.shield + times * core.shield_due, BYTE)
    agenda.earned[core.scorer] += times * core.points_due


@compiled
def _rouse_neighbours(agenda: Agenda, cores: Any, core: Core) -> None:
    out_of_line()
    core.foreseen = 0
    for side in range(SELF):
        rouse(agenda, cores[core.neighbours[side]])


@compiled
def _catch_up(agenda: Agenda, core: Core) -> None:
    out_of_line()
    repeats = core.booking == NEVER
    if not repeats:
        unbook(agenda, core, core.booking)
    core.booking = UNBOOKED
    agenda.unbooked[unsigned(agenda.roused)] = core.index
    agenda.roused += 1
    grants = grants_since(agenda, core.next_grant)
    core.next_grant += laps(agenda, grants)
    if grants:
        core.refunds = 0

    if core.ahead:
        _wind_back(agenda, core, grants, repeats)
    elif core.lead:  # It was passing zero words.
        core.ip += grants - core.lead
        core.reach = 1
    elif not repeats:
        core.charge += grants


@inlined
def _wind_back(agenda: Agenda, core: Core, grants: int, repeats: bool) -> None:
    """Keep as much of the trail as `grants` pay for. What is left of them goes to charge."""
    steps, lead, turns = signed(core.ahead), signed(core.lead), signed(0)
    if repeats:
        turns = grants // lead
        grants -= turns * lead
        collect(agenda, core, turns)
    while lead > grants:
        steps -= 1
        step = core.trail[unsigned(steps)]
        core.ip, core.target, core.memory[step.address] = step.ip, step.target, step.slot
        lead -= step.cost
        op = traits_of(read(core, step.ip)).op
        core.shield_due -= step.cost * (op == Op.ISE)
        core.points_due -= step.cost * (op == Op.ISC)
        if not turns:
            core.reach = steps  # Work that is thrown away once will be again.
    collect(agenda, core, signed(1))
    core.charge += grants - lead
