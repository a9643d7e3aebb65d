"""Duels at full speed.

Most of the time goes on jumps that the processor mispredicts, so the loop has few and decides them early.
`execute` is compiled once for each common shape of instruction, with its opcode, modifier and modes as
constants. And each step fetches the next one's instruction before it jumps.

The two queues share one ring, in alternate slots. So the tick is the head of the mover's queue.
"""

from itertools import product
from typing import Any

import numpy as np

from corehill_arena.machines.redcode.execution import NONE, execute
from corehill_arena.machines.redcode.instructions import SHAPE, Address, Modifier, Op, shape_of
from corehill_arena.machines.redcode.state import begin_round, end_round
from corehill_arena.toolkit.compiled import compiled, fused, kernel, specialised

_COMMON = (Op.DAT, Op.SPL, Op.JMP, Op.DJN, (Op.MOV, Modifier.I), (Op.ADD, Modifier.F), (Op.ADD, Modifier.AB))
"""These are 96% of what published warriors execute."""
_AS_GIVEN = 1 << 20
"""Marks a case whose modes are not constant."""
_MODES = shape_of(0, 0, 7, 7)


def _cases() -> dict[int, int]:
    """For each shape, the case that plays it."""
    cases = {}
    for op, modifier, a_mode, b_mode in product(Op, Modifier, Address, Address):
        acts_as = _plainest(op, modifier)
        common = op in _COMMON or acts_as in _COMMON
        a = _unused(a_mode) if op == Op.DAT else a_mode
        b = _unused(b_mode) if op in (Op.DAT, Op.SPL, Op.JMP) else b_mode
        case = shape_of(*acts_as, a, b) if common else shape_of(*acts_as, 0, 0) | _AS_GIVEN
        cases[shape_of(op, modifier, a_mode, b_mode)] = case
    return cases


def _unused(mode: Address) -> Address:
    """An operand that is not used only decrements or increments."""
    changes = {Address.A_DECREMENT, Address.A_INCREMENT, Address.B_DECREMENT, Address.B_INCREMENT}
    return mode if mode in changes else Address.IMMEDIATE


def _plainest(op: Op, modifier: Modifier) -> tuple[Op, Modifier]:
    """One of all the pairs that act alike."""
    if op in (Op.DAT, Op.JMP, Op.SPL, Op.NOP):
        return op, Modifier.F
    if op in (Op.JMZ, Op.JMN, Op.DJN):
        fields = {
            Modifier.A: Modifier.A,
            Modifier.BA: Modifier.A,
            Modifier.B: Modifier.B,
            Modifier.AB: Modifier.B,
        }
        return op, fields.get(modifier, Modifier.F)
    if modifier == Modifier.I and op not in (Op.MOV, Op.CMP, Op.SEQ, Op.SNE):
        return op, Modifier.F
    return Op.SEQ if op == Op.CMP else op, modifier


@fused
def _step(case: int, word: int, pc: int, core: Any, size: int, memory: Any, queue: Any) -> Any:
    """Gives the new tail. The ring has slots to spare, so a process too many is written and not counted."""
    shape = (case ^ _AS_GIVEN) | ((word >> SHAPE) & _MODES) if case & _AS_GIVEN else case
    onward, split = execute(shape, word, pc, core, size, memory, None)
    ring, mask, tail, full = queue
    if onward == NONE:
        return tail
    ring[np.uint64(tail & mask)] = onward
    tail += 2
    if split != NONE:
        ring[np.uint64(tail & mask)] = split
        tail += 2 * (tail < full)
    return tail


_dispatch = specialised(_step, _cases)


@compiled
def _play_round(clock: Any, warriors: Any, core: Any, ring: Any, pspaces: Any) -> None:
    size, mask, room, first = len(core), 2 * clock.ring - 1, 2 * clock.processes + 2, clock.turn
    ring[0], ring[1] = ring[first * clock.ring], ring[(1 - first) * clock.ring]
    tick, tail, other_tail, end = 0, 2, 3, clock.left
    while tick < end and other_tail != tick + 1:
        word = core[ring[np.uint64(tick & mask)]]
        # This goes on for as long as no step writes to the instruction that was fetched for the next.
        while True:
            pc, next_pc = np.int64(ring[np.uint64(tick & mask)]), ring[np.uint64((tick + 1) & mask)]
            next_word = core[next_pc]
            memory = pspaces, clock, warriors, (first + tick) & 1
            queue = ring, mask, tail, tick + room
            new_tail = _dispatch(word >> SHAPE, (word, pc, core, size, memory, queue))
            tick, tail, other_tail, word = tick + 1, other_tail, new_tail, next_word
            if other_tail == tick + 1 or tick == end or word != core[ring[np.uint64(tick & mask)]]:
                break
    clock.tick = tick
    if other_tail == tick + 1:
        clock.alive = 1
        warriors[(first + tick + 1) & 1].tail = 0


@kernel
def play_duels(battle: Any, places: Any, indexes: Any, survivors: Any) -> None:
    """Plays the rounds of `indexes` in turn, and notes the survivors of each."""
    clocks, warriors, _, core, queues, pspaces = battle
    for at in range(len(indexes)):
        begin_round(battle, places[indexes[at]], indexes[at])
        _play_round(clocks[0], warriors, core, queues, pspaces)
        survivors[at] = end_round(battle)
