"""Breeding, which a machine may leave out: small random changes to one line of a source."""

import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from corehill_arena.game.matches import Settings


class SourceLine(NamedTuple):
    """Joined, the three texts are the line again."""

    label: str
    """With the indent."""
    code: str
    comment: str
    """With the spaces before it."""
    movable: bool = True
    """False for a directive. Only its numbers may change."""


class Scope(NamedTuple):
    chance: Random
    labels: list[str]
    settings: Settings


class Breeder(ABC):
    """The search moves, copies and deletes lines itself. What does not assemble is thrown away unplayed."""

    header = "# {key}: {text}"
    """How a name or a strategy is written."""
    number = re.compile(r"(?<![\w.])[0-9]{1,9}(?!\w)")
    radix = 10
    remark: re.Pattern[str] | None = None
    """Matches a whole-line comment that the assembler ignores, so that a stale one can be dropped."""

    @abstractmethod
    def split(self, line: str) -> SourceLine: ...

    @abstractmethod
    def invent(self, scope: Scope) -> str:
        """The code of a new line."""

    @abstractmethod
    def vary(self, code: str, scope: Scope) -> str:
        """The code with another opcode, operand or word."""

    @abstractmethod
    def largest(self, settings: Settings) -> int:
        """The largest number that is worth trying."""

    def opening(self, settings: Settings) -> Settings | None:
        """Settings for a far shorter round, if one can show which candidates are worth a whole round."""
        return None

    def labels_in(self, line: SourceLine) -> list[str]:
        return re.findall(r"[^\W\d]\w*", line.label)

    def borrowed(self, code: str, lender: Sequence[SourceLine], borrower: Sequence[SourceLine]) -> str:
        """A line of another warrior, without what only that one defines. The search replaces labels."""
        return code

    def spell(self, number: int) -> str:
        return str(number)

    def is_personal(self, line: str) -> bool:
        """Whether a comment gives an order that an offspring must not inherit."""
        return False
