"""One instruction, as the ICWS '94 draft describes it."""

from typing import Any

import numpy as np

from corehill_arena.machines.redcode.instructions import (
    A_FIELD,
    A_MODE,
    B_FIELD,
    MODIFIER,
    NUMBER,
    OPCODE,
    Address,
    Modifier,
    Op,
)
from corehill_arena.machines.redcode.tracing import note_change, note_copy, note_read
from corehill_arena.toolkit.compiled import fused


@fused
def execute(
    shape: int, word: int, pc: int, core: Any, size: int, memory: Any, notes: Any
) -> tuple[int, int, int]:
    """Gives how many processes go on (0, 1 or 2), and where a first and a second would.

    `memory` is as for `_pspace_cell`.
    """
    op, modifier = shape >> OPCODE, (shape >> MODIFIER) & 7
    a_address, a = _operand((shape >> A_MODE) & 7, A_FIELD, word, pc, core, size, notes)
    b_address, b = _operand(shape & 7, B_FIELD, word, pc, core, size, notes)
    following = _wrapped(pc + 1, size)

    if op == Op.DAT:
        return 0, pc, pc
    if op == Op.SPL:
        return 2, following, a_address
    if op == Op.JMP:
        return 1, a_address, pc
    if op == Op.NOP:
        return 1, following, pc
    if op == Op.MOV and modifier == Modifier.I:
        note_read(notes, a_address, pc)
        note_copy(notes, a_address, b_address)
        core[_index(b_address)] = a
        return 1, following, pc

    # The modifier pairs a number of A with a number of B, and .F, .X and .I pair the other two as well.
    both = modifier == Modifier.F or modifier == Modifier.X or modifier == Modifier.I
    source = (
        A_FIELD if modifier == Modifier.A or modifier == Modifier.AB or modifier == Modifier.X else B_FIELD
    )
    target = A_FIELD if modifier == Modifier.A or modifier == Modifier.BA else B_FIELD
    x, other_x = _number(a, source), _number(a, source ^ A_FIELD)
    y, other_y = _number(b, target), _number(b, target ^ A_FIELD)

    if op == Op.JMZ or op == Op.JMN:
        note_read(notes, b_address, pc)
        zero = (y == 0) & (not both or other_y == 0)
        return 1, a_address if zero == (op == Op.JMZ) else following, pc
    if op == Op.DJN:
        _add(core, b_address, target, size - 1, size, notes)
        if both:
            _add(core, b_address, A_FIELD, size - 1, size, notes)
        return 1, following if (y == 1) & (not both or other_y == 1) else a_address, pc
    if op == Op.LDP:
        cell = _pspace_cell(memory, _number(a, B_FIELD) if both else x)
        _write(core, b_address, target, memory[0][cell], notes)
        return 1, following, pc
    if op == Op.STP:
        memory[0][_pspace_cell(memory, y)] = _number(a, B_FIELD) if both else x
        return 1, following, pc

    note_read(notes, a_address, pc)
    if op == Op.SLT or op == Op.CMP or op == Op.SEQ or op == Op.SNE:
        note_read(notes, b_address, pc)
        if op == Op.SLT:
            skips = (x < y) & (not both or other_x < other_y)
        else:
            equal = a == b if modifier == Modifier.I else (x == y) & (not both or other_x == other_y)
            skips = equal != (op == Op.SNE)
        return 1, _wrapped(following + skips, size), pc

    lives = _compute(op, core, b_address, target, x, y, size, notes)
    if both:
        lives &= _compute(op, core, b_address, A_FIELD, other_x, other_y, size, notes)
    return int(lives), following, pc


@fused
def _operand(mode: int, field: int, word: int, pc: int, core: Any, size: int, notes: Any) -> tuple[int, int]:
    """The address that it names, and the instruction there at this moment."""
    if mode == Address.IMMEDIATE:
        return pc, word
    pointer = _wrapped(pc + _number(word, field), size)
    if mode == Address.DIRECT:
        return pointer, core[_index(pointer)]
    through = A_FIELD if mode >= Address.A_INDIRECT else B_FIELD
    if mode == Address.A_DECREMENT or mode == Address.B_DECREMENT:
        _add(core, pointer, through, size - 1, size, notes)
    address = _wrapped(pointer + _number(core[_index(pointer)], through), size)
    found = core[_index(address)]
    if mode == Address.A_INCREMENT or mode == Address.B_INCREMENT:
        _add(core, pointer, through, 1, size, notes)
    return address, found


@fused
def _compute(op: int, core: Any, address: int, field: int, x: int, y: int, size: int, notes: Any) -> bool:
    """False for a division by zero."""
    if op == Op.MOV:
        value = x
    elif op == Op.ADD:
        value = _wrapped(y + x, size)
    elif op == Op.SUB:
        value = _wrapped(y + size - x, size)
    elif op == Op.MUL:
        value = _remainder(y * x, size)
    elif x == 0:
        return False
    elif op == Op.DIV:
        value = y // x
    else:
        value = _remainder(y, x)
    _write(core, address, field, value, notes)
    return True


@fused
def _pspace_cell(memory: Any, number: int) -> Any:
    """`memory` is the battle's `pspaces`, clock and warriors, and the mover's seat."""
    _, clock, warriors, seat = memory
    cell = _remainder(number, clock.pspace_size)
    return _index(warriors[seat].shared + cell if cell else warriors[seat].private)


@fused
def _add(core: Any, address: int, field: int, amount: int, size: int, notes: Any) -> None:
    _write(core, address, field, _wrapped(_number(core[_index(address)], field) + amount, size), notes)


@fused
def _write(core: Any, address: int, field: int, value: int, notes: Any) -> None:
    note_change(notes, address)
    core[_index(address)] = (core[_index(address)] & ~(NUMBER << field)) | (np.int64(value) << field)


@fused
def _number(word: int, field: int) -> int:
    return (word >> field) & NUMBER


@fused
def _wrapped(number: int, size: int) -> int:
    """For a number under twice the size."""
    less = number - size
    return number if less < 0 else less


@fused
def _remainder(number: int, divisor: int) -> Any:
    return np.int64(np.uint32(number) % np.uint32(divisor))


@fused
def _index(address: int) -> Any:
    """Numba tests a signed index for counting from the end."""
    return np.uint64(address)
