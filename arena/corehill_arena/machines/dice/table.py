"""Values, letters and the instruction set.

A value is two dice, `11` to `66`, standing for 0 to 35. Code is each cell's opcode, then its operand.
"""

from enum import IntEnum
from typing import Literal, NamedTuple

from corehill_arena.game import Instruction, Language, Topic
from corehill_arena.support.diagnostics import InputError
from corehill_arena.toolkit.golf.notation import Notation

FACES = 6
VALUES = CELLS = FACES * FACES
BLANK = 255
BLANK_TEXT = "__"
PAD_11 = "ABCDEFGHIJKLMNOPQRSTUVW0123456789XYZ"
LETTERS = Notation.of_letters(PAD_11)


def value_of(dice: str) -> int:
    return FACES * (int(dice[0]) - 1) + int(dice[1]) - 1


def dice_of(value: int) -> str:
    return BLANK_TEXT if value == BLANK else f"{value // FACES + 1}{value % FACES + 1}"


PAD_PORT = CATCH_FIRE = value_of("11")


class Status(IntEnum):
    RUNNING = 0
    HALTED = 1
    FIRE = 2
    FAULT = 3
    LIMIT = 4


class Opcode(NamedTuple):
    mnemonic: str
    operand: Literal["none", "optional", "value", "distance ahead", "distance back"]
    summary: str


OPCODES: dict[int, Opcode] = {}


def _opcode(dice: str, row: Opcode) -> int:
    OPCODES[value_of(dice)] = row
    return value_of(dice)


JUMP = _opcode("11", Opcode("jump", "value", "Go to cell NN."))
FORWARD = _opcode("12", Opcode("forward", "distance ahead", "Go NN cells ahead of this one."))
BACK = _opcode("13", Opcode("back", "distance back", "Go NN cells back from this one."))
NOP = _opcode("15", Opcode("nop", "none", "Do nothing."))
HALT = _opcode("16", Opcode("halt", "optional", "Stop. With the operand 11, catch fire."))
ROLL = _opcode("21", Opcode("roll", "none", "Roll both dice into AA."))
LOADX = _opcode("22", Opcode("loadx", "value", "Load the first value of cell NN + XX into AA."))
STOREPAIR = _opcode("23", Opcode("storepair", "value", "Store AA and XX as the two values of cell NN."))
STOREX = _opcode("24", Opcode("storex", "value", "Store AA as the first value of cell NN + XX."))
SETX = _opcode("25", Opcode("setx", "value", "Set XX to NN."))
SETA = _opcode("26", Opcode("seta", "value", "Set AA to NN."))
WRITE = _opcode("31", Opcode("write", "optional", "Write AA on the pad (port 11) as a letter."))
READ = _opcode("32", Opcode("read", "optional", "Read a letter (port 11) into AA, or halt if none is left."))
ATOX = _opcode("41", Opcode("atox", "none", "Copy AA into XX."))
XTOA = _opcode("42", Opcode("xtoa", "none", "Copy XX into AA."))
LOAD = _opcode("43", Opcode("load", "value", "Load the first value of cell NN into AA."))
IFEQ = _opcode("51", Opcode("ifeq", "none", "Skip a cell unless AA equals XX."))
IFLT = _opcode("52", Opcode("iflt", "none", "Skip a cell unless AA is less than XX."))
IFXEQ = _opcode("53", Opcode("ifxeq", "value", "Skip a cell unless XX equals NN."))
IFXLT = _opcode("54", Opcode("ifxlt", "value", "Skip a cell unless XX is less than NN."))
IFAEQ = _opcode("56", Opcode("ifaeq", "value", "Skip a cell unless AA equals NN."))
INCX = _opcode("61", Opcode("incx", "none", "Add 1 to XX."))
ADDX = _opcode("62", Opcode("addx", "none", "Add XX to AA."))

DATA = "data"
_OPERAND_SYNTAX = {"none": "", "optional": " [NN]"}

LANGUAGE = Language(
    [
        Instruction(
            row.mnemonic, row.mnemonic + _OPERAND_SYNTAX.get(row.operand, " NN"), row.summary, dice_of(value)
        )
        for value, row in OPCODES.items()
    ],
    ["#"],
    [DATA],
    operands=[
        Instruction("", "35", "Two dice, `11` to `66`, which stand for 0 to 35."),
        Instruction("'", "'Q'", "A letter's value."),
        Instruction("=", "=16", "A value as a plain number."),
        Instruction(":", "again:", "A label: a name for the next cell."),
        Instruction(DATA, "data 14 35", "Values that are not meant to run."),
    ],
    basics=[
        Topic(
            "Cells and dice",
            "Memory is 36 cells of two values each, and the registers are AA and XX. `read` takes a letter "
            "of the input, and `write` adds one to the answer. Size is the number of dice placed.",
        ),
    ],
)


def cells_of(code: bytes) -> list[tuple[int, int]]:
    if len(code) != 2 * CELLS or any(value >= VALUES and value != BLANK for value in code):
        raise InputError("This is not an assembled dice program. Assemble its source again.")
    return list(zip(code[0::2], code[1::2], strict=True))


def dice_placed(code: bytes) -> int:
    return 2 * (len(code) - code.count(BLANK))


def fault_of(opcode: int, operand: int) -> str | None:
    """Why running a cell would be a fault, if it would."""
    if opcode != BLANK and opcode not in OPCODES:
        return f"there is no opcode {dice_of(opcode)}"
    if opcode in (READ, WRITE) and operand not in (PAD_PORT, BLANK):
        return f"there is no port {dice_of(operand)}"
    return None
