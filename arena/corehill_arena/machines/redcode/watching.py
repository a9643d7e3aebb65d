"""Steps with notes kept, for viewers, the debugger and explanations."""

from typing import Any

import numpy as np

from corehill_arena.game import NOBODY
from corehill_arena.machines.redcode.instructions import OPCODE, SHAPE
from corehill_arena.machines.redcode.plain_steps import next_address, step
from corehill_arena.machines.redcode.spending import KIND_OF, KINDS, RIVAL
from corehill_arena.machines.redcode.state import begin_round, end_round
from corehill_arena.machines.redcode.tracing import CELL, EXECUTED, note_touch
from corehill_arena.toolkit.compiled import compiled, kernel
from corehill_arena.toolkit.watching import WRITE

ANYWHERE = -1
FIRST_HIT, DEATH, LATEST = range(3)

_HIT = np.dtype([("tick", "i8"), ("address", "i8"), ("word", "i8"), ("cell", CELL, 1)])
"""The step, counting from 1, at which a warrior ran something, and that cell as it then was."""
ACCOUNT = np.dtype([("steps", "i8", len(KINDS)), ("hits", _HIT, 3)])
"""A warrior's `LATEST` step is noted only while there are watchpoints."""


@kernel
def seek(
    battle: Any, stats: Any, places: Any, index: int, most: int, stops: Any, only: int, watches: Any
) -> tuple[int, bool]:
    """Takes `most` steps, or stops before an instruction at `only` whose origin is one of `stops`.

    It also stops once one of `watches` is set off. Given any `places`, it first begins the round.
    Gives the steps taken, and whether it is at a stop.
    """
    clock, core = battle[0][0], battle[3]
    cells, accounts, runs = stats
    if len(places):
        begin_round(battle, places, index)
    taken = 0
    while taken < most and clock.left:
        seat, pc = clock.turn, next_address(battle)
        cell, account = cells[pc], accounts[seat]
        foreign = cell.placed.by != seat and cell.placed.by != NOBODY
        account.steps[RIVAL if foreign else KIND_OF[core[pc] >> (SHAPE + OPCODE)]] += 1
        if cell.placed.by == seat:
            runs[cell.origin] += 1
        damaged = cell.placed.by == seat and cell.altered.by != NOBODY
        if (foreign or damaged) and not account.hits[FIRST_HIT].tick:
            _note_hit(account.hits[FIRST_HIT], clock.tick + 1, pc, core[pc], cell)
        processes = battle[1][seat].tail - battle[1][seat].head
        if len(watches):
            _note_hit(account.hits[LATEST], clock.tick + 1, pc, core[pc], cell)
            for watch in watches:
                watch.before = core[watch.address]
        if processes == 1:
            _note_hit(account.hits[DEATH], clock.tick + 1, pc, core[pc], cell)
        notes = cells, seat, np.int64(cell.origin), clock.tick + 1
        note_touch(notes, pc, EXECUTED)
        step(battle, notes)
        taken += 1
        if not clock.left:
            end_round(battle)
        if len(watches) and _set_off(watches, battle, cells, seat, processes):
            return taken, True
        if clock.left and len(stops):
            pc = next_address(battle)
            if only in (ANYWHERE, pc) and stops[clock.turn, cells[pc].origin]:
                return taken, True
    return taken, False


@compiled
def _set_off(watches: Any, battle: Any, cells: Any, seat: int, processes: int) -> bool:
    """After a step by `seat`, which had so many `processes`."""
    died, found = battle[1][seat].tail - battle[1][seat].head < processes, False
    for watch in watches:
        written = cells[watch.address].written == battle[0][0].tick
        if written if watch.kind == WRITE else died and watch.player == seat:
            watch.count, watch.by, found = 1, seat, True
    return found


@compiled
def _note_hit(hit: Any, tick: int, address: int, word: int, cell: Any) -> None:
    hit.tick, hit.address, hit.word = tick, address, word
    hit.cell[0] = cell
