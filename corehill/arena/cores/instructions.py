"""The instruction set, written once for the assembler, disassembler, engine, editors and docs.

    one word    gggg ooo f aaaaaaaa
    two words   gggg oo m f aaaaaaaa    nnnnnnnn nnnnnnnn   (m = 0: a value)
                                        dddddddd bbbbbbbb   (m = 1: address b, behind d indirections)

g is the group, o the opcode within it and a the first operand. The flag f makes an address indirect or a
numeral literal.
"""

from enum import IntEnum
from typing import NamedTuple

from corehill.arena.game import Instruction, Language

WORDS = 256
BYTE = 0xFF
WORD = 0xFFFF
FLAG = 0x0100
FROM_MEMORY = 0x0200

UP, RIGHT, DOWN, LEFT, SELF = range(5)
TARGET_NAMES = ("up", "right", "down", "left", "self")

_GROUP_SHIFT = 12
_WIDE_GROUPS = (0x2, 0x3, 0x4, 0x5, 0x7)
_CONDITION_GROUPS = (0x6, 0x7)
_CHARGED_GROUPS = (0xB, 0xC)


class Op(IntEnum):
    NOP = 0x0000
    INC = 0x1000
    DEC = 0x1200
    NOT = 0x1400
    RND = 0x1600
    SQT = 0x1800
    SET = 0x2000
    RDW = 0x2400
    STW = 0x2800
    ADD = 0x3000
    SUB = 0x3400
    MUL = 0x3800
    DIV = 0x3C00
    MOD = 0x4000
    MAX = 0x4400
    MIN = 0x4800
    AND = 0x5000
    IOR = 0x5400
    XOR = 0x5800
    IFZ = 0x6000
    IFS = 0x6200
    IFR = 0x6400
    IFE = 0x7000
    IFN = 0x7400
    IFG = 0x7800
    IFL = 0x7C00
    JMP = 0x8000
    NXT = 0x8200
    SIP = 0x8400
    QIP = 0x9000
    QUE = 0x9200
    QSE = 0x9400
    QCE = 0x9600
    QTC = 0x9800
    TGT = 0xA000
    RSV = 0xB000
    ISE = 0xB200
    DSE = 0xB400
    BST = 0xB600
    WKN = 0xB800
    ISC = 0xC000
    DSC = 0xC200


class Form(NamedTuple):
    operands: str
    """A letter an operand: A and B are addresses, N is a numeral."""
    summary: str


FORMS = {
    Op.NOP: Form("", "Do nothing."),
    Op.INC: Form("A", "Add 1 to the word at A."),
    Op.DEC: Form("A", "Subtract 1 from the word at A."),
    Op.NOT: Form("A", "Flip every bit of the word at A."),
    Op.RND: Form("A", "Put a random word at A."),
    Op.SQT: Form("A", "Replace the word at A with its square root, rounded down."),
    Op.SET: Form("AN", "Put N at A."),
    Op.RDW: Form("AB", "Copy the target's word at B to this core's A."),
    Op.STW: Form("AN", "Put N at the target's A, unless the target has a shield."),
    Op.ADD: Form("AN", "Add N to the word at A."),
    Op.SUB: Form("AN", "Subtract N from the word at A."),
    Op.MUL: Form("AN", "Multiply the word at A by N."),
    Op.DIV: Form("AN", "Divide the word at A by N. Dividing by 0 changes nothing."),
    Op.MOD: Form("AN", "Keep the remainder of the word at A divided by N. Dividing by 0 changes nothing."),
    Op.MAX: Form("AN", "Keep the larger of the word at A and N."),
    Op.MIN: Form("AN", "Keep the smaller of the word at A and N."),
    Op.AND: Form("AN", "Keep the bits that are set in both the word at A and N."),
    Op.IOR: Form("AN", "Set the bits of N in the word at A. Also spelled OR."),
    Op.XOR: Form("AN", "Flip the bits of N in the word at A."),
    Op.IFZ: Form("A", "Run the next instruction only if the word at A is 0."),
    Op.IFS: Form("A", "Run the next instruction only if the word at A is not 0."),
    Op.IFR: Form("A", "Run the next instruction only if the word at A is below a random word."),
    Op.IFE: Form("AN", "Run the next instruction only if the word at A equals N."),
    Op.IFN: Form("AN", "Run the next instruction only if the word at A differs from N."),
    Op.IFG: Form("AN", "Run the next instruction only if the word at A is above N."),
    Op.IFL: Form("AN", "Run the next instruction only if the word at A is below N."),
    Op.JMP: Form("N", "Continue N words on from this instruction, wrapping round."),
    Op.NXT: Form("A", "Continue at A."),
    Op.SIP: Form("A", "Make the target continue at A, unless it has a shield."),
    Op.QIP: Form("A", "Put the target's instruction pointer at A."),
    Op.QUE: Form("A", "Put the target's energy at A."),
    Op.QSE: Form("A", "Put the target's shield at A."),
    Op.QCE: Form("A", "Put the target's charge at A."),
    Op.QTC: Form("A", "Put the target's own target (0 to 4) at A."),
    Op.TGT: Form("N", "Choose the target: 0 up, 1 right, 2 down, 3 left, anything else this core."),
    Op.RSV: Form("N", "Pay N, then gain N energy to spend in one burst."),
    Op.ISE: Form("N", "Pay N to raise this core's shield by N."),
    Op.DSE: Form("N", "Lower this core's shield by N."),
    Op.BST: Form("N", "Pay N to give the target N energy."),
    Op.WKN: Form("N", "Pay N to take N, at most 15, from the target's shield and then its energy."),
    Op.ISC: Form("N", "Pay N to score N."),
    Op.DSC: Form("N", "Pay N to take N from every other player's score, or from a scenario's one score."),
}
MNEMONICS = {op.name: op for op in Op} | {"OR": Op.IOR}
_BY_VALUE = {op.value: op for op in Op}


def width_of(word: int) -> int:
    return 2 if word >> _GROUP_SHIFT in _WIDE_GROUPS else 1


def op_of(word: int) -> Op | None:
    """The instruction that a word starts, or None for an undefined opcode."""
    if word >> _GROUP_SHIFT == Op.TGT >> _GROUP_SHIFT:
        return Op.TGT
    operand_bits = BYTE | FLAG | (FROM_MEMORY if width_of(word) == 2 else 0)
    return _BY_VALUE.get(word & ~operand_bits)


def is_condition(word: int) -> bool:
    return word >> _GROUP_SHIFT in _CONDITION_GROUPS


def costs_its_numeral(word: int) -> bool:
    return word >> _GROUP_SHIFT in _CHARGED_GROUPS and op_of(word) != Op.DSE


def syntax_of(op: Op) -> str:
    return " ".join([op.name, *FORMS[op].operands])


LANGUAGE = Language(
    instructions=[Instruction(op.name, syntax_of(op), FORMS[op].summary, f"{op:04X}") for op in Op],
    comment_markers=["//", ";"],
    keywords=["OR"],
)
