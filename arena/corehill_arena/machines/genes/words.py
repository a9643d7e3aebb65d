"""The instruction set, and what a 32-bit word means.

31      24 23      16 15       8 7        0
|  kind   |    x     |    y     |    z    |     x, y and z are the word's point
"""

from enum import IntEnum
from typing import NamedTuple

TRUE = MAX_VALUE = 0xFFFFFFFF
FALSE = 0
WORD_BITS = 32
KIND_SHIFT = 24
POINT_MASK = 0xFFFFFF
NUMBER_KIND, INSTRUCTION_KIND, CALL_KIND = 0, 1, 2


class Op(IntEnum):
    """What a word does. The order groups the operations by the part of the machine that runs them."""

    PUSH = 0
    NOTHING = 1
    ADD = 2
    SUB = 3
    MUL = 4
    DIV = 5
    DUP = 6
    DROP = 7
    SWAP = 8
    OVER = 9
    ROT = 10
    EQ = 11
    NE = 12
    GT = 13
    LT = 14
    AND = 15
    OR = 16
    NOT = 17
    JF = 18
    JB = 19
    LOOKUP = 20
    GENE_READ = 21
    CHEM_AMOUNT = 22
    WALL_AMOUNT = 23
    CALL = 24
    CALL_NEAREST = 25
    GENE_WRITE = 26
    GENE_CREATE = 27
    GENE_COMPLETE = 28
    LOOKUP_ORG = 29
    INPUT = 30
    HAS_INPUT = 31
    OUTPUT = 32
    OPEN_GENE = 33
    CLOSE_GENE = 34
    IS_OPEN_GENE = 35
    OPEN_CHEM = 36
    CLOSE_CHEM = 37
    IS_OPEN_CHEM = 38
    EXPEL = 39
    INGEST = 40
    CELL = 41
    MOVE_GENE = 42
    GENE_DESTROY = 43
    PROC_CREATE = 44
    PROC_DESTROY = 45


class Definition(NamedTuple):
    op: Op
    point: int
    effect: str
    """What it takes from the stack and what it leaves there, with the top on the right."""
    summary: str

    @property
    def mnemonic(self) -> str:
        return self.op.name if self.op in (Op.JF, Op.JB) else self.op.name.title().replace("_", "")

    @property
    def word(self) -> int:
        return (INSTRUCTION_KIND << KIND_SHIFT) | self.point

    @property
    def operands(self) -> list[str]:
        return self.effect.partition("--")[0].split()


_TABLE = (
    (Op.ADD, 0x000100, "a b -- c", "a + b. Fails on overflow."),
    (Op.SUB, 0x000110, "a b -- c", "a - b. Fails below 0."),
    (Op.MUL, 0x000120, "a b -- c", "a times b. Fails on overflow."),
    (Op.DIV, 0x000130, "a b -- c", "a / b, rounded down. Fails if b is 0."),
    (Op.DUP, 0x000200, "a -- a a", "Copy the top value."),
    (Op.DROP, 0x000210, "a --", "Discard the top value."),
    (Op.SWAP, 0x000220, "a b -- b a", "Exchange the top two values."),
    (Op.OVER, 0x000230, "a b -- a b a", "Copy the second value to the top."),
    (Op.ROT, 0x000240, "a b c -- b c a", "Bring the third value to the top."),
    (Op.EQ, 0x000300, "a b -- flag", "Whether a equals b."),
    (Op.NE, 0x000310, "a b -- flag", "Whether a differs from b."),
    (Op.GT, 0x000320, "a b -- flag", "Whether a is greater than b."),
    (Op.LT, 0x000330, "a b -- flag", "Whether a is less than b."),
    (Op.AND, 0x000400, "a b -- flag", "Whether neither is 0."),
    (Op.OR, 0x000410, "a b -- flag", "Whether either is not 0."),
    (Op.NOT, 0x000420, "a -- flag", "Whether a is 0."),
    (Op.JF, 0x010100, "a b --", "If a is not 0, skip the next b words. Fails past the last word."),
    (Op.JB, 0x010110, "a b --", "If neither is 0, go to the word b before this. Fails before the first."),
    (Op.LOOKUP, 0x010120, "point -- gene", "The id of the cell's nearest gene, the oldest on a tie."),
    (Op.CALL, 0x010130, "gene --", "Run a gene, then come back. Fails if it is not complete."),
    (Op.GENE_READ, 0x010140, "gene index -- word", "A word of a gene, counted from 0."),
    (Op.GENE_WRITE, 0x010150, "gene word --", "Append a word, which may mutate. Fails once it is complete."),
    (Op.GENE_CREATE, 0x010160, "word -- gene", "Make a gene with this first word."),
    (Op.GENE_COMPLETE, 0x400100, "gene --", "Seal a gene: it takes processors, and no more words."),
    (Op.GENE_DESTROY, 0x400110, "gene --", "Break a gene down to mineral. Processors on it end."),
    (Op.PROC_CREATE, 0x400200, "gene index --", "Start a processor at that word, and renew this one's turn."),
    (Op.PROC_DESTROY, 0x400210, "--", "End this processor."),
    (Op.CHEM_AMOUNT, 0x400300, "chem -- amount", "How much of the nearest chemical the cell holds."),
    (Op.WALL_AMOUNT, 0x400310, "-- amount", "How thick the cell's wall is."),
    (Op.LOOKUP_ORG, 0x800100, "point -- org", "The id of the nearest organelle."),
    (Op.INPUT, 0x800110, "org -- value", "Take an organelle's next value. Fails if it has none."),
    (Op.HAS_INPUT, 0x800120, "org -- flag", "Whether Input would give a value."),
    (Op.OUTPUT, 0x800130, "org value --", "Give a value to an organelle."),
    (Op.OPEN_GENE, 0x800200, "org --", "Let genes in through a port."),
    (Op.CLOSE_GENE, 0x800210, "org --", "Keep genes out of a port."),
    (Op.IS_OPEN_GENE, 0x800220, "org -- flag", "Whether it is open to genes."),
    (Op.OPEN_CHEM, 0x800300, "org --", "Let chemicals in through a port, or let another organelle work."),
    (Op.CLOSE_CHEM, 0x800310, "org --", "Keep chemicals out of a port, or stop another organelle."),
    (Op.IS_OPEN_CHEM, 0x800320, "org -- flag", "Whether it is open to chemicals."),
    (Op.EXPEL, 0x800400, "org chem --", "Send a portion through a port, or to the environment."),
    (Op.INGEST, 0x800410, "org chem --", "Take a portion from the environment."),
    (Op.CELL, 0x800420, "port --", "Make an empty child on the free site beyond a port."),
    (Op.MOVE_GENE, 0x800430, "gene port --", "Move a gene and its processors into an open neighbour."),
)
INSTRUCTIONS = tuple(Definition(*row) for row in _TABLE)
"""In order of their points, so that the first of equally near instructions is the lower."""


def squared_distance(point: int, other: int) -> int:
    x = ((point >> 16) & 0xFF) - ((other >> 16) & 0xFF)
    y = ((point >> 8) & 0xFF) - ((other >> 8) & 0xFF)
    z = (point & 0xFF) - (other & 0xFF)
    return x * x + y * y + z * z


def nearest_instruction(word: int) -> Definition:
    return min(INSTRUCTIONS, key=lambda instruction: squared_distance(word, instruction.point))
