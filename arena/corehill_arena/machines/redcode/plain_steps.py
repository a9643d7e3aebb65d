"""A round for any number of warriors, a step at a time."""

from typing import Any

import numpy as np

from corehill_arena.machines.redcode.execution import execute
from corehill_arena.machines.redcode.instructions import SHAPE
from corehill_arena.machines.redcode.state import begin_round, end_round
from corehill_arena.toolkit.compiled import compiled, fused, kernel


@fused
def next_address(battle: Any) -> Any:
    clocks, warriors, _, _, queues, _ = battle
    clock = clocks[0]
    return np.int64(queues[clock.turn * clock.ring + (warriors[clock.turn].head & (clock.ring - 1))])


@fused
def step(battle: Any, notes: Any) -> bool:
    """Tells whether the mover has died."""
    clocks, warriors, _, core, queues, pspaces = battle
    clock, pc = clocks[0], next_address(battle)
    seat, word = clock.turn, core[pc]
    warrior = warriors[seat]
    warrior.head += 1
    memory = pspaces, clock, warriors, seat
    count, onward, split = execute(word >> SHAPE, word, pc, core, len(core), memory, notes)
    for index, address in enumerate((onward, split)):
        if index < count and warrior.tail - warrior.head < clock.processes:
            queues[seat * clock.ring + (warrior.tail & (clock.ring - 1))] = address
            warrior.tail += 1
    clock.tick, clock.left, clock.turn = clock.tick + 1, clock.left - 1, warrior.next
    if warrior.head != warrior.tail:
        return False
    _bury(clock, warriors, seat)
    return True


@compiled
def _bury(clock: Any, warriors: Any, seat: int) -> None:
    """Its share of the steps that are left goes with it."""
    for other in warriors:
        if other.next == seat:
            other.next = warriors[seat].next
    clock.left = max(0, clock.left - 1 - clock.left // clock.alive) if clock.alive > 2 else 0
    clock.alive -= 1


@kernel
def play_melees(battle: Any, places: Any, indexes: Any, survivors: Any) -> None:
    """As `play_duels`."""
    for at in range(len(indexes)):
        begin_round(battle, places[indexes[at]], indexes[at])
        while battle[0][0].left:
            step(battle, None)
        survivors[at] = end_round(battle)
