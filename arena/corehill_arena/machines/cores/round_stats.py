"""A round played recording statistics. Every grant is counted once, for the holder of the core that spent it.

A core is held by the first warrior to start or run in it. A stretch of another's words is a *visit*. A short
one is energy lost to the rival's code. A long one means that the core changed hands when it began.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from corehill_arena.game import NOBODY, Handover, RoundStats
from corehill_arena.game.explaining import MAX_HANDOVERS
from corehill_arena.machines.cores.assembler import Listing
from corehill_arena.machines.cores.decoding import lacking
from corehill_arena.machines.cores.engine import execute, open_agenda
from corehill_arena.machines.cores.grid import Grid
from corehill_arena.machines.cores.instructions import SELF, WORDS, Op
from corehill_arena.machines.cores.limits import MAX_PLAYERS
from corehill_arena.machines.cores.listings import listed_words
from corehill_arena.machines.cores.plain_steps import NO_PLACE, next_to_execute, origin_of, owner_of, pay
from corehill_arena.machines.cores.spending import (
    ATTACKING,
    IDLE,
    KINDS,
    RIVAL,
    SCORING,
    SHIELDING,
    SPREADING,
)
from corehill_arena.machines.cores.state import AGENDA, Core, signed
from corehill_arena.toolkit.compiled import compiled, kernel
from corehill_arena.toolkit.line_costs import ENERGY, PASSED_ON, RUNS, line_costs

VISIT_STEPS = 8
"""So many of a rival's instructions in a row take a core."""
PATIENCE = 32
"""An instruction that only computes, looks or jumps counts with the next that acts, if that is this near."""

_HELPING = -1

_LEDGER = np.dtype(
    [
        ("energy", "i8", (NOBODY + 1, len(KINDS))),
        ("words", "i8", (MAX_PLAYERS, WORDS + 1, 3)),
        ("noted", "i8"),
        ("handovers", "i8", (MAX_HANDOVERS, 3)),
    ]
)
_TENANCY = np.dtype(
    [
        *((name, "i8") for name in ("holder", "runner", "visit_tick", "visit_steps", "owed", "owed_steps")),
        ("visit", "i8", len(KINDS)),
    ]
)


def audit(grid: Grid, deck: Sequence[Listing]) -> RoundStats:
    ledgers, tenancies = np.zeros(1, _LEDGER), np.zeros(len(grid.cores), _TENANCY)
    tenancies["holder"] = tenancies["runner"] = NOBODY
    _play(grid.totals, np.empty(1, AGENDA), grid.cores, grid.budget, listed_words(deck), ledgers, tenancies)
    ledger = ledgers[0]
    return RoundStats(
        width=grid.width,
        height=grid.height,
        length=grid.budget,
        scores=grid.scores,
        energy=[dict(zip(KINDS, row, strict=True)) for row in ledger["energy"][: len(deck)].tolist()],
        lines=[
            line_costs((line, words[address]) for address, line in listing.lines.items())
            for listing, words in zip(deck, ledger["words"].tolist(), strict=False)
        ],
        handovers=[Handover(*row) for row in sorted(ledger["handovers"][: ledger["noted"]].tolist())],
        unheld=int(ledger["energy"][NOBODY].sum()),
    )


@kernel
def _play(
    all_totals: Any, agendas: Any, cores: Any, until: int, listings: Any, ledgers: Any, tenancies: Any
) -> None:
    totals, agenda, ledger = all_totals[0], agendas[0], ledgers[0]
    open_agenda(agenda, cores, totals.granted)
    for place in range(len(cores)):
        _note_runner(ledger, tenancies[place], owner_of(cores[place]), totals.granted, place)
    place = next_to_execute(totals, agenda, cores, cores[0], until)
    while place != NO_PLACE:
        core, tenancy = cores[place], tenancies[place]
        pay(totals, core, lacking(core))
        owner, paid, op = owner_of(core), signed(core.charge), core.op
        aim = cores[place if op == Op.RSV else core.neighbours[min(core.target, SELF)]]
        origin = origin_of(core, listings[min(owner, len(listings) - 1)])
        kind, before = _kind_of(core, aim, tenancies[aim.index].holder), signed(aim.energy)
        running = execute(totals, agenda, cores, core, False)

        gained = signed(aim.energy) - before
        if gained < 0:
            _credit(ledger, tenancies[aim.index], signed(IDLE), -gained)
        cost = paid - max(0, gained)
        if owner != NOBODY:
            _note_runner(ledger, tenancy, owner, totals.granted, place)
            ledger.words[owner, origin, ENERGY] += cost
            ledger.words[owner, origin, RUNS] += 1
            ledger.words[owner, origin, PASSED_ON] += max(0, gained)
        tenancy.owed += cost
        tenancy.owed_steps += 1
        if kind != _HELPING or tenancy.owed_steps == PATIENCE:
            _settle(ledger, tenancy, IDLE if kind == _HELPING else kind)
        place = next_to_execute(totals, agenda, cores, running, until)

    for place in range(len(cores)):
        tenancy = tenancies[place]
        tenancy.owed += signed(cores[place].charge) + signed(cores[place].energy)
        _end_stretch(ledger, tenancy)


@compiled
def _kind_of(core: Core, aim: Core, aims_holder: int) -> int:
    op = core.op
    if op == Op.ISC:
        return SCORING
    if op == Op.ISE or op == Op.DSE:
        return SHIELDING
    if op == Op.WKN or op == Op.DSC:
        return ATTACKING
    if (op != Op.STW and op != Op.SIP) or aim.index == core.index:
        return _HELPING
    if aims_holder != NOBODY and aims_holder != owner_of(core):
        return ATTACKING
    return IDLE if aim.shield else SPREADING


@compiled
def _note_runner(ledger: Any, tenancy: Any, owner: int, tick: int, place: int) -> None:
    if owner != tenancy.runner:
        _end_stretch(ledger, tenancy)
        tenancy.runner, tenancy.visit_tick, tenancy.visit_steps = owner, tick, 0
    if owner != tenancy.holder:
        tenancy.visit_steps += 1
        if tenancy.holder == NOBODY or tenancy.visit_steps == VISIT_STEPS:
            _hand_over(ledger, tenancy, place)


@compiled
def _end_stretch(ledger: Any, tenancy: Any) -> None:
    _settle(ledger, tenancy, signed(IDLE))
    for kind in range(len(tenancy.visit)):
        ledger.energy[tenancy.holder, RIVAL] += tenancy.visit[kind]
        tenancy.visit[kind] = 0


@compiled
def _hand_over(ledger: Any, tenancy: Any, place: int) -> None:
    tenancy.holder = tenancy.runner
    for kind in range(len(tenancy.visit)):
        ledger.energy[tenancy.holder, kind] += tenancy.visit[kind]
        tenancy.visit[kind] = 0
    if ledger.noted < MAX_HANDOVERS:
        row = ledger.handovers[ledger.noted]
        row[0], row[1], row[2] = tenancy.visit_tick, place, tenancy.holder
        ledger.noted += 1


@compiled
def _settle(ledger: Any, tenancy: Any, kind: int) -> None:
    _credit(ledger, tenancy, kind, tenancy.owed)
    tenancy.owed = tenancy.owed_steps = 0


@compiled
def _credit(ledger: Any, tenancy: Any, kind: int, amount: int) -> None:
    if tenancy.runner == tenancy.holder:
        ledger.energy[tenancy.holder, kind] += amount
    else:
        tenancy.visit[kind] += amount
