"""Duels at full speed.

Most of the time goes on jumps that the processor mispredicts, so the loop has few and decides them early.
`execute` is compiled once for each common shape of instruction, with its opcode, modifier and modes as
constants. And an instruction is fetched a whole step before its turn, so the jump to it need not wait.

The two warriors share one queue, in alternate slots. So each step takes the next slot, whoever moves.
"""

from itertools import product
from typing import Any

import numpy as np

from corehill_arena.machines.redcode.execution import execute
from corehill_arena.machines.redcode.instructions import SHAPE, Address, Modifier, Op, shape_of
from corehill_arena.machines.redcode.state import begin_round, end_round
from corehill_arena.machines.redcode.threaded_code import State, threaded
from corehill_arena.toolkit.compiled import fused, kernel

STRETCH = 16_384
"""After this many steps the queue is moved back to the start of its array. That costs less than a ring."""

_COMMON = (Op.DAT, Op.SPL, Op.JMP, Op.DJN, (Op.MOV, Modifier.I), (Op.ADD, Modifier.F), (Op.ADD, Modifier.AB))
"""These are 96% of what published warriors execute."""
_AS_GIVEN = 1 << 20
"""Marks a case whose modes are not constant."""
_WRITES_NOTHING = 1 << 21
"""Marks a case that cannot change the core."""
_SHAPE = _AS_GIVEN - 1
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
        if op in (Op.DAT, Op.SPL, Op.JMP) and _unused(a) == b == Address.IMMEDIATE:
            case |= _WRITES_NOTHING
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
def _step(case: int, state: Any, fixed: Any) -> tuple[bool, State]:
    """Stops at `end`, at a death, and after a write to the instruction that was fetched for the next step."""
    head, tail, other_tail, pc, word, next_pc, next_word = state
    core, queue, room, end, pspaces, clock, warriors = fixed
    shape = case & _SHAPE | ((word >> SHAPE) & _MODES if case & _AS_GIVEN else 0)
    memory = pspaces, clock, warriors, (clock.turn + head) & 1
    count, onward, split = execute(shape, word, pc, core, len(core), memory, None)
    intact = (case & _WRITES_NOTHING != 0) | (core[np.uint64(next_pc)] == next_word)
    # A process that has died, or is one too many, is written and not counted.
    queue[np.uint64(tail)] = onward
    tail += 2 * (count > 0)
    if count == 2:
        queue[np.uint64(tail)] = split
        tail = min(tail + 2, head + room)
    lives = (count > 0) | (tail != head + 2)
    later = queue[np.uint64(head + 2)]
    after = head + 1, other_tail, tail, next_pc, next_word, np.int64(later), core[later]
    return intact & lives & (head + 1 != end), after


@fused
def _next_shape(state: Any) -> int:
    next_word: int = state[-1]
    return next_word >> SHAPE


_run = threaded(_step, _next_shape, _cases)


@kernel
def play_duels(battle: Any, places: Any, indexes: Any, survivors: Any) -> None:
    """Plays the rounds of `indexes` in turn, and notes the survivors of each.

    The battle's `queues` must have `STRETCH` more slots than usual.
    """
    clocks, warriors, _, core, queue, pspaces = battle
    clock = clocks[0]
    for at in range(len(indexes)):
        begin_round(battle, places[indexes[at]], indexes[at])
        queue[0], queue[1] = queue[clock.turn * clock.ring], queue[(1 - clock.turn) * clock.ring]
        head, tail, other_tail, left = 0, 2, 3, clock.left
        while head < left and other_tail != head + 1:
            if head == STRETCH:
                for slot in range(max(tail, other_tail) - STRETCH):
                    queue[np.uint64(slot)] = queue[np.uint64(slot + STRETCH)]
                head, tail, other_tail, left = 0, tail - STRETCH, other_tail - STRETCH, left - STRETCH
            pc, next_pc = np.int64(queue[head]), np.int64(queue[head + 1])
            state = head, tail, other_tail, pc, core[pc], next_pc, core[next_pc]
            fixed = core, queue, 2 * clock.processes + 2, min(left, STRETCH), pspaces, clock, warriors
            head, tail, other_tail = _run(core[pc] >> SHAPE, state, fixed)[:3]
        if other_tail == head + 1:
            clock.alive = 1
            warriors[(clock.turn + head + 1) & 1].tail = 0
        survivors[at] = end_round(battle)
