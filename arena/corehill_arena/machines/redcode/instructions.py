"""The instruction set, and how an instruction is packed into one word.

45      41 40      38 37    35 34    32 31      16 15       0
| opcode  | modifier | A mode | B mode | A number | B number |
|<--------------- shape -------------->|
"""

from enum import IntEnum
from typing import NamedTuple


class Op(IntEnum):
    DAT = 0
    MOV = 1
    ADD = 2
    SUB = 3
    MUL = 4
    DIV = 5
    MOD = 6
    JMP = 7
    JMZ = 8
    JMN = 9
    DJN = 10
    SPL = 11
    SLT = 12
    CMP = 13
    SEQ = 14
    SNE = 15
    NOP = 16
    LDP = 17
    STP = 18


class Modifier(IntEnum):
    F = 0
    A = 1
    B = 2
    AB = 3
    BA = 4
    X = 5
    I = 6  # noqa: E741


class Address(IntEnum):
    DIRECT = 0
    IMMEDIATE = 1
    B_INDIRECT = 2
    B_DECREMENT = 3
    B_INCREMENT = 4
    A_INDIRECT = 5
    A_DECREMENT = 6
    A_INCREMENT = 7


MODE_MARKS = "$#@<>*{}"
"""In the order of `Address`."""

B_FIELD, A_FIELD, SHAPE = 0, 16, 32
"""Shifts within a word."""
A_MODE, MODIFIER, OPCODE = 3, 6, 9
"""Shifts within a shape."""
NUMBER = 0xFFFF
EMPTY = 0
"""`DAT.F $0, $0`."""


class Row(NamedTuple):
    summary: str
    plain: Modifier
    """The default modifier where no operand is immediate."""
    modes_of_88: tuple[str, str] | None = None
    """The A and B modes that ICWS '88 allows, if it has the opcode."""
    by_modes: bool = True
    """Whether an immediate operand changes the default, to `.AB` for A and else `.B`."""
    operands: int = 2
    """The fewest that it may be given."""


_ANY, _CELL = "#$@<", "$@<"
_F, _B, _I = Modifier.F, Modifier.B, Modifier.I

TABLE = {
    Op.DAT: Row("Data. A process that executes it dies.", _F, ("#<", "#<"), False, 1),
    Op.MOV: Row("Copies A to B.", _I, (_ANY, _CELL)),
    Op.ADD: Row("Adds A to B.", _F, (_ANY, _CELL)),
    Op.SUB: Row("Takes A from B.", _F, (_ANY, _CELL)),
    Op.MUL: Row("Multiplies B by A.", _F),
    Op.DIV: Row("Divides B by A. Dividing by 0 kills the process.", _F),
    Op.MOD: Row("Sets B to what is left of B divided by A. Dividing by 0 kills the process.", _F),
    Op.JMP: Row("Jumps to A.", _B, (_CELL, _ANY), False, 1),
    Op.JMZ: Row("Jumps to A if B is 0.", _B, (_CELL, _ANY), False),
    Op.JMN: Row("Jumps to A unless B is 0.", _B, (_CELL, _ANY), False),
    Op.DJN: Row("Takes 1 from B, then jumps to A unless B is 0.", _B, (_CELL, _ANY), False),
    Op.SPL: Row("Goes on, and starts another process at A.", _B, (_CELL, _ANY), False, 1),
    Op.SLT: Row("Skips the next instruction if A is less than B.", _B, (_ANY, _ANY)),
    Op.CMP: Row("The older name of SEQ.", _I, (_ANY, _CELL)),
    Op.SEQ: Row("Skips the next instruction if A equals B.", _I),
    Op.SNE: Row("Skips the next instruction unless A equals B.", _I),
    Op.NOP: Row("Does nothing, though its operands still decrement and increment.", _F, None, False, 1),
    Op.LDP: Row("Loads P-space cell number A into B.", _B),
    Op.STP: Row("Stores A in P-space cell number B.", _B),
}


class Parts(NamedTuple):
    """An instruction, unpacked. Its numbers run from 0 to the core's size less 1."""

    op: Op
    modifier: Modifier
    a_mode: int
    a: int
    b_mode: int
    b: int

    @property
    def word(self) -> int:
        shape = shape_of(self.op, self.modifier, self.a_mode, self.b_mode)
        return (shape << SHAPE) | (self.a << A_FIELD) | (self.b << B_FIELD)

    def text(self, signed_within: int = 0, modifier: bool = True) -> str:
        """Given the core's size, numbers in its upper half are shown as negative."""
        a, b = (signed(number, signed_within) for number in (self.a, self.b))
        name = f"{self.op.name}.{self.modifier.name}" if modifier else self.op.name
        return f"{name} {MODE_MARKS[self.a_mode]}{a}, {MODE_MARKS[self.b_mode]}{b}"


def shape_of(op: int, modifier: int, a_mode: int, b_mode: int) -> int:
    return (op << OPCODE) | (modifier << MODIFIER) | (a_mode << A_MODE) | b_mode


def unpack(word: int) -> Parts:
    shape = word >> SHAPE
    return Parts(
        Op(shape >> OPCODE),
        Modifier((shape >> MODIFIER) & 7),
        (shape >> A_MODE) & 7,
        (word >> A_FIELD) & NUMBER,
        shape & 7,
        (word >> B_FIELD) & NUMBER,
    )


def signed(number: int, core_size: int) -> int:
    return number - core_size if number > core_size // 2 else number


def default_modifier(op: Op, a_mode: int, b_mode: int) -> Modifier:
    row = TABLE[op]
    if row.by_modes and Address.IMMEDIATE in (a_mode, b_mode):
        return Modifier.AB if a_mode == Address.IMMEDIATE else Modifier.B
    return row.plain
