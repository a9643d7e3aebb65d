"""The work that assembling one source may take. It is counted, so a source assembles alike everywhere.

Each price is in proportion to the slowest known case of its kind, which `benchmarks/costly_sources.py` holds.
"""

from corehill_arena.machines.redcode.text import Word

MAX_WORK = 5_000_000

READING = 20
"""For each line and each word of the source itself."""
LINE = 7
"""To carry out a line, or to pass over one. Each of its words costs 1 more."""
STATEMENT = 24
"""To keep an instruction or an ORG, and to encode it."""
NAME = 7
"""To look up what a word stands for."""
EXPANSION = 15
"""To put an EQU or a joined name in a word's place."""
EXPRESSION = 120
"""To parse an expression. Its words cost `PIECE` each, and its characters 1."""
PIECE = 14
EVALUATION = 12
"""To work out a parsed expression. Its numbers and operators cost `STEP` each."""
STEP = 2
WARNING = 30


class Runaway(Exception):
    """The budget ran out at this word."""

    def __init__(self, word: Word) -> None:
        self.word = word


class Budget:
    def __init__(self, work: int) -> None:
        self._left = work

    def spend(self, amount: int, word: Word) -> None:
        self._left -= amount
        if self._left < 0:
            raise Runaway(word)
