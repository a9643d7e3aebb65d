"""The instruction set, written once for the assembler, disassembler, engine, editors and docs.

    one word    gggg ooo f aaaaaaaa
    two words   gggg oo m f aaaaaaaa    nnnnnnnn nnnnnnnn   (m = 0: a value)
                                        dddddddd bbbbbbbb   (m = 1: address b, behind d indirections)

g is the group, o the opcode within it and a the first operand. The flag f makes an address indirect or a
numeral literal.
"""

from enum import IntEnum
from typing import NamedTuple

from corehill_arena.game import Instruction, Language, Topic

WORDS = 256
BYTE = 0xFF
WORD = 0xFFFF
HEAD_SHIFT = 8
FLAG = 0x0100
FROM_MEMORY = 0x0200

UP, RIGHT, DOWN, LEFT, SELF = range(5)
TARGET_NAMES = ("up", "right", "down", "left", "self")

GROUP_SHIFT = 12
_WIDE_GROUPS = (0x2, 0x3, 0x4, 0x5, 0x7)
TEST_GROUP = 0x6
_CONDITION_GROUPS = (TEST_GROUP, 0x7)
_CHARGED_GROUPS = (0xB, 0xC)


class Op(IntEnum):
    """Numbered without gaps, so that the engine's choice among them compiles to a jump table."""

    NOP, INC, DEC, NOT, RND, SQT, SET, RDW, STW, ADD, SUB, MUL, DIV, MOD = range(14)
    MAX, MIN, AND, IOR, XOR, IFZ, IFS, IFR, IFE, IFN, IFG, IFL, JMP, NXT = range(14, 28)
    SIP, QIP, QUE, QSE, QCE, QTC, TGT, RSV, ISE, DSE, BST, WKN, ISC, DSC = range(28, 42)


class Form(NamedTuple):
    opcode: int
    operands: str
    """A letter an operand: A and B are addresses, N is a numeral."""
    summary: str


FORMS = {
    Op.NOP: Form(0x0000, "", "Do nothing."),
    Op.INC: Form(0x1000, "A", "Add 1 to the word at A."),
    Op.DEC: Form(0x1200, "A", "Subtract 1 from the word at A."),
    Op.NOT: Form(0x1400, "A", "Flip every bit of the word at A."),
    Op.RND: Form(0x1600, "A", "Put a random word at A."),
    Op.SQT: Form(0x1800, "A", "Replace the word at A with its square root, rounded down."),
    Op.SET: Form(0x2000, "AN", "Put N at A."),
    Op.RDW: Form(0x2400, "AB", "Copy the target's word at B to this core's A."),
    Op.STW: Form(0x2800, "AN", "Put N at the target's A, unless the target has a shield."),
    Op.ADD: Form(0x3000, "AN", "Add N to the word at A."),
    Op.SUB: Form(0x3400, "AN", "Subtract N from the word at A."),
    Op.MUL: Form(0x3800, "AN", "Multiply the word at A by N."),
    Op.DIV: Form(0x3C00, "AN", "Divide the word at A by N, unless N is 0."),
    Op.MOD: Form(0x4000, "AN", "Keep the remainder of the word at A divided by N, unless N is 0."),
    Op.MAX: Form(0x4400, "AN", "Keep the larger of the word at A and N."),
    Op.MIN: Form(0x4800, "AN", "Keep the smaller of the word at A and N."),
    Op.AND: Form(0x5000, "AN", "Keep the bits that are set in both the word at A and N."),
    Op.IOR: Form(0x5400, "AN", "Set the bits of N in the word at A. Also spelled OR."),
    Op.XOR: Form(0x5800, "AN", "Flip the bits of N in the word at A."),
    Op.IFZ: Form(0x6000, "A", "Run the next instruction only if the word at A is 0."),
    Op.IFS: Form(0x6200, "A", "Run the next instruction only if the word at A is not 0."),
    Op.IFR: Form(0x6400, "A", "Run the next instruction only if the word at A is below a random word."),
    Op.IFE: Form(0x7000, "AN", "Run the next instruction only if the word at A equals N."),
    Op.IFN: Form(0x7400, "AN", "Run the next instruction only if the word at A differs from N."),
    Op.IFG: Form(0x7800, "AN", "Run the next instruction only if the word at A is above N."),
    Op.IFL: Form(0x7C00, "AN", "Run the next instruction only if the word at A is below N."),
    Op.JMP: Form(0x8000, "N", "Continue N words on from this instruction, wrapping round."),
    Op.NXT: Form(0x8200, "A", "Continue at A."),
    Op.SIP: Form(0x8400, "A", "Make the target continue at A, unless it has a shield."),
    Op.QIP: Form(0x9000, "A", "Put the target's instruction pointer at A."),
    Op.QUE: Form(0x9200, "A", "Put the target's energy at A."),
    Op.QSE: Form(0x9400, "A", "Put the target's shield at A."),
    Op.QCE: Form(0x9600, "A", "Put the target's charge at A."),
    Op.QTC: Form(0x9800, "A", "Put the target's own target (0 to 4) at A."),
    Op.TGT: Form(0xA000, "N", "Choose the target: 0 up, 1 right, 2 down, 3 left, anything else this core."),
    Op.RSV: Form(0xB000, "N", "Pay N, then gain N energy to spend in one burst."),
    Op.ISE: Form(0xB200, "N", "Pay N to raise this core's shield by N."),
    Op.DSE: Form(0xB400, "N", "Lower this core's shield by N."),
    Op.BST: Form(0xB600, "N", "Pay N to give the target N energy."),
    Op.WKN: Form(0xB800, "N", "Pay N to take N, at most 15, from the target's shield and then its energy."),
    Op.ISC: Form(0xC000, "N", "Pay N to score N."),
    Op.DSC: Form(0xC200, "N", "Pay N to take N from every other player's score (in a scenario, the score)."),
}
MNEMONICS = {op.name: op for op in Op} | {"OR": Op.IOR}
_BY_OPCODE = {form.opcode: op for op, form in FORMS.items()}


def width_of(word: int) -> int:
    return 2 if word >> GROUP_SHIFT in _WIDE_GROUPS else 1


def op_of(word: int) -> Op | None:
    """The instruction that a word starts, or None for an undefined opcode."""
    if word >> GROUP_SHIFT == FORMS[Op.TGT].opcode >> GROUP_SHIFT:
        return Op.TGT
    operand_bits = BYTE | FLAG | (FROM_MEMORY if width_of(word) == 2 else 0)
    return _BY_OPCODE.get(word & ~operand_bits)


def is_condition(word: int) -> bool:
    return word >> GROUP_SHIFT in _CONDITION_GROUPS


def costs_its_numeral(word: int) -> bool:
    return word >> GROUP_SHIFT in _CHARGED_GROUPS and op_of(word) != Op.DSE


def syntax_of(op: Op) -> str:
    return " ".join([op.name, *FORMS[op].operands])


LANGUAGE = Language(
    instructions=[
        Instruction(op.name, syntax_of(op), form.summary, f"{form.opcode:04X}") for op, form in FORMS.items()
    ],
    comment_markers=["//", ";"],
    keywords=["OR", "equ"],
    constant_keyword="equ",
    operands=[
        Instruction("", "40", "Address 40. Where a number is wanted, the word that is stored there."),
        Instruction("!", "!40", "The number 40 itself. `!loop` is the address of the label `loop`."),
        Instruction("~", "~40", "Indirect: the address that is stored at 40 is used in its place."),
        Instruction("?", "?loop", "The distance from here to `loop`, which is what JMP takes."),
        Instruction("-", "-1", "A negative number, as a second operand only. It wraps round to FFFF."),
        Instruction(":", "loop:", "A label: a name for this address, to use wherever a number can stand."),
        Instruction("[", "[40]", "What follows is placed from address 40 on."),
        Instruction("equ", "step equ 1F", "A constant: a name for a value. `!step` is then the number 1F."),
        Instruction(
            "+", "park+1", "Arithmetic, with `+ - * / % & | ^ << >>`. A mark before it applies to the result."
        ),
        Instruction(
            "(", "(last - start)", "Brackets group arithmetic. An operand holds spaces only inside them."
        ),
        Instruction(
            "{", "{ISC !FF}", "The word that this instruction assembles to, as a number. It needs no `!`."
        ),
        Instruction("}", "{SET 40 !5}.2", "The second word of an instruction that has two operands."),
    ],
    basics=[
        Topic(
            "Energy",
            "Every core is granted 1 energy in turn, and an instruction costs 1 unless it says Pay N. A core "
            "saves up until it can pay. So the more cores run your words, the more energy you have.",
        ),
        Topic(
            "Numbers",
            "Numbers are hexadecimal: `10` is sixteen, and `FF` is 255. A core has 256 words, each up to "
            "`FFFF`. A program starts at address 0, and a lone number on a line is a data word.",
        ),
        Topic(
            "Neighbours",
            "`TGT` aims at a neighbour, `STW` writes a word there and `SIP` starts it. A word works for "
            "whoever wrote it. In the table, A and B are addresses and N is a number.",
        ),
    ],
)
