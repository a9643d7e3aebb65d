"""Redcode as editors and the manual describe it."""

from corehill_arena.game import Instruction, Language, Topic
from corehill_arena.machines.redcode.instructions import TABLE
from corehill_arena.machines.redcode.settings import Terms
from corehill_arena.machines.redcode.symbols import predefined
from corehill_arena.machines.redcode.text import DIRECTIVES

_OPERANDS = [
    Instruction("$", "$n", "The cell n cells on from this one. The `$` may be left out."),
    Instruction("#", "#n", "This very instruction, so that n serves as a number."),
    Instruction("@", "@n", "Go to `$n`, then on by the B number there."),
    Instruction("<", "<n", "As `@n`, but first take 1 from that B number."),
    Instruction(">", ">n", "As `@n`, and then add 1 to that B number."),
    Instruction("*", "*n", "Go to `$n`, then on by the A number there."),
    Instruction("{", "{n", "As `*n`, but first take 1 from that A number."),
    Instruction("}", "}n", "As `*n`, and then add 1 to that A number."),
]

_BASICS = [
    Topic(
        "How it runs",
        "The core is a ring of cells, each with an instruction and its two numbers, A and B. Warriors take "
        "turns to execute one instruction. A process that executes `DAT` dies, and a warrior with no process "
        "has lost. A warrior's processes share its turns.",
    ),
    Topic(
        "Modifiers",
        "They choose the numbers to work on: `.A` is A to A, `.B` is B to B, `.AB` is A to B, `.BA` is B to "
        "A, `.F` is both, `.X` is both crossed, and `.I` is the whole instruction. Left out, it follows "
        "from the opcode and the modes.",
    ),
    Topic(
        "Labels and numbers",
        "A word before an instruction is its label, and stands for the distance to it. Numbers are decimal, "
        "and wrap round at `CORESIZE`. `step EQU 3364` names a text, and `ORG label` says where to start.",
    ),
]

LANGUAGE = Language(
    instructions=[
        Instruction(op.name, f"{op.name} A{', B' if row.operands == 2 else '[, B]'}", row.summary)
        for op, row in TABLE.items()
    ],
    comment_markers=[";"],
    keywords=[*DIRECTIVES, *predefined(Terms())],
    operands=_OPERANDS,
    basics=_BASICS,
    league_marker=";redcode-",
    constant_keyword="equ",
)
