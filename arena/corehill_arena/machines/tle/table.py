"""The layout of a row, and the commands of the assembly language.

bit   0    1     2   3     4        5  6  7   8  9 10 11 12   13 14 15   16       17 18 19
      sub  write if  goto  A const  [slot A]  [goto, reversed]  [slot B]   B const  [out]
                                    [------ constant A ------]
                                              [------ constant B ------]
"""

from typing import NamedTuple

from corehill_arena.game import Instruction, Language, Topic
from corehill_arena.support.diagnostics import InputError

ROWS = 32
ROW_BITS = 20
ROW_BYTES = 3
SLOTS = 8
DISPLAY = 7
VALUES = 256


class Field(NamedTuple):
    """Bits are numbered from the left, as the manual numbers them."""

    name: str
    first: int
    last: int
    shift: int
    mask: int

    @property
    def width(self) -> int:
        return self.last - self.first + 1

    def read(self, word: int) -> int:
        return (word & self.mask) >> self.shift


def _field(name: str, first: int, last: int) -> Field:
    shift = ROW_BITS - 1 - last
    return Field(name, first, last, shift, ((1 << (last - first + 1)) - 1) << shift)


SUBTRACT = _field("subtract flag", 0, 0)
WRITE = _field("write flag", 1, 1)
IF = _field("if flag", 2, 2)
GOTO = _field("goto flag", 3, 3)
A_IS_CONSTANT = _field("A-is-constant flag", 4, 4)
A_SLOT = _field("slot A", 5, 7)
A_CONSTANT = _field("constant A", 5, 12)
TARGET = _field("goto row", 8, 12)
B_CONSTANT = _field("constant B", 8, 15)
B_SLOT = _field("slot B", 13, 15)
B_IS_CONSTANT = _field("B-is-constant flag", 16, 16)
OUT = _field("output slot", 17, 19)

HEADINGS = [
    ("-wig", GOTO.last - SUBTRACT.first + 1),
    ("#", A_IS_CONSTANT.width),
    ("A", A_SLOT.width),
    ("goto", TARGET.width),
    ("B", B_SLOT.width),
    ("#", B_IS_CONSTANT.width),
    ("out", OUT.width),
]
"""How viewers divide a row. The four flags share one heading."""

MIRRORED = [int(f"{row:05b}"[::-1], 2) for row in range(ROWS)]
"""From a row's number to its `TARGET` bits, and back."""

SLOT_NAMES = [*(f"s{slot}" for slot in range(DISPLAY)), "display"]


class Operand(NamedTuple):
    is_constant: bool
    number: int

    def __str__(self) -> str:
        return str(self.number) if self.is_constant else SLOT_NAMES[self.number]


class Decoded(NamedTuple):
    a: Operand
    b: Operand
    subtracts: bool
    tests: bool
    out: int | None
    target: int | None


def decode(word: int) -> Decoded:
    a_is_constant, b_is_constant = bool(word & A_IS_CONSTANT.mask), bool(word & B_IS_CONSTANT.mask)
    return Decoded(
        Operand(a_is_constant, (A_CONSTANT if a_is_constant else A_SLOT).read(word)),
        Operand(b_is_constant, (B_CONSTANT if b_is_constant else B_SLOT).read(word)),
        bool(word & SUBTRACT.mask),
        bool(word & IF.mask),
        OUT.read(word) if word & WRITE.mask else None,
        MIRRORED[TARGET.read(word)] if word & GOTO.mask else None,
    )


def code_of(words: list[int]) -> bytes:
    """Three bytes a row, up to the last row that is not zero."""
    size = max((row + 1 for row, word in enumerate(words) if word), default=0)
    return b"".join(word.to_bytes(ROW_BYTES, "big") for word in words[:size])


def words_of(code: bytes) -> list[int]:
    words = [int.from_bytes(code[at : at + ROW_BYTES], "big") for at in range(0, len(code), ROW_BYTES)]
    if len(code) % ROW_BYTES or len(words) > ROWS or any(word >> ROW_BITS for word in words):
        raise InputError("This is not an assembled TLE program. Assemble its source again.")
    return words


COMMANDS = {
    command.mnemonic: command
    for command in [
        Instruction("add", "add OUT, A, B", "Write A + B to the slot OUT.", "0100"),
        Instruction("sub", "sub OUT, A, B", "Write A - B to the slot OUT.", "1100"),
        Instruction("set", "set OUT, A", "Write a constant, or a copy of a slot, to the slot OUT.", "0100"),
        Instruction("show", "show A", "Write a constant, or a copy of a slot, to the display.", "0100"),
        Instruction("if", "if A > B", "Skip a row when A is greater than B.", "0010"),
        Instruction("goto", "goto ROW", "Go on at a label or a row number.", "0001"),
        Instruction("halt", "halt", "Go to this same row, which stops the machine.", "0001"),
        Instruction("nop", "nop", "Do nothing.", "0000"),
    ]
}
DIRECTIVES = {"slot": "slot NAME = 0", "const": "const NAME = 10", "row": "row 16"}

LANGUAGE = Language(
    list(COMMANDS.values()),
    ["#"],
    [*DIRECTIVES, *SLOT_NAMES, f"s{DISPLAY}"],
    operands=[
        Instruction("", "s0, 42", "A slot, `s0` to `s7`, or a constant from -255 to 255."),
        Instruction("display", "display", "Slot 7. Whatever is written to it is shown."),
        Instruction("slot", "slot total = 2", "Names a slot."),
        Instruction("const", "const limit = 10", "Names a constant."),
        Instruction(":", "again:", "A label: a name for the next row."),
        Instruction(
            "|", "show n | halt", "Packs a write, an `if` and a `goto` into one row, where their bits fit."
        ),
    ],
    basics=[
        Topic(
            "Rows and slots",
            "A program has up to 32 rows, and each row that runs is a step. A hole's inputs arrive in slots "
            "0, 1 and so on, and the answer is what you show. Values run from 0 to 255, and wrap round.",
        ),
    ],
)
