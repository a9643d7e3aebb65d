"""Expressions: C's operators on 64-bit integers, the registers `a` to `z`, and pMARS's way of grouping."""

import operator
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

MAX_DEPTH = 100
SAFE_DIGITS = 18
"""So many always fit in 64 bits."""

Step = tuple[int, Any]
"""One step of an expression in postfix order: its kind, and what that kind needs."""
_NUMBER, _OPERATOR, _REGISTER, _COUNTER, _SIGN, _ASSIGNMENT, _FAULT = range(7)

_PIECE = re.compile(r"[0-9]+|[<>=!]=|&&|\|\||.")
_LIMIT = 2**63
_TOO_LARGE = ("A number here does not fit in 64 bits.", "Keep it small, as with `% CORESIZE`.")


class BadExpression(Exception):
    """Its arguments are a cause and a fix."""


def _quotient(left: int, right: int) -> int:
    if right == 0:
        raise BadExpression("This divides by zero.", "Change the divisor.")
    return left // right if (left < 0) == (right < 0) else -(-left // right)


def _remainder(left: int, right: int) -> int:
    return left % right if left >= 0 and right > 0 else left - right * _quotient(left, right)


_BINARY: dict[str, tuple[int, Callable[[int, int], int]]] = {
    "||": (1, lambda left, right: bool(left or right)),
    "&&": (2, lambda left, right: bool(left and right)),
    "==": (3, operator.eq),
    "!=": (3, operator.ne),
    "<": (3, operator.lt),
    ">": (3, operator.gt),
    "<=": (3, operator.le),
    ">=": (3, operator.ge),
    "+": (4, operator.add),
    "-": (4, operator.sub),
    "*": (5, operator.mul),
    "/": (5, _quotient),
    "%": (5, _remainder),
}
"""Each with its level. A higher one binds tighter."""
_LEVELS = {mark: level for mark, (level, _) in _BINARY.items()}
_UNARY: dict[str, Callable[[int], int]] = {"+": operator.pos, "-": operator.neg, "!": operator.not_}


def parse(text: str, counters: Sequence[str | None], as_in_c: bool = False) -> tuple[list[Step], bool]:
    """The steps, and whether C would group them otherwise. A fault is the last step.

    `text` has no spaces, and no names but registers. `counters` says, for its numbers in order, which counter
    each stands for, if any.
    """
    parser = _Parser(text, counters, as_in_c)
    try:
        parser.whole()
    except BadExpression as error:
        parser.steps.append((_FAULT, error.args))
    return parser.steps, parser.unlike_c


def run(steps: list[Step], registers: dict[str, int], counters: Mapping[str, int]) -> int:
    top = 0
    below: list[int] = []
    for kind, what in steps:
        if kind == _OPERATOR:
            top = what(below.pop(), top)
            if not -_LIMIT <= top < _LIMIT:
                raise BadExpression(*_TOO_LARGE)
        elif kind == _NUMBER:
            below.append(top)
            top = what
        elif kind == _REGISTER:
            below.append(top)
            top = registers.get(what, 0)
        elif kind == _COUNTER:
            below.append(top)
            top = counters[what]
        elif kind == _ASSIGNMENT:
            registers[what] = top
        elif kind == _SIGN:
            top = what(top)
        else:
            raise BadExpression(*what)
    return int(top)


class _Parser:
    def __init__(self, text: str, counters: Sequence[str | None], as_in_c: bool) -> None:
        self.steps: list[Step] = []
        self.unlike_c = False
        self._pieces = ["", *reversed(_PIECE.findall(text.lower()))]
        self._counters, self._as_in_c = iter(counters), as_in_c

    def whole(self) -> None:
        self._expression(0)
        if (piece := self._pieces[-1]) == ")":
            raise BadExpression("A `)` here closes no bracket.", "Remove it, or add a `(`.")
        if piece:
            raise BadExpression(
                f"An operator is missing before `{piece}`.", "Add one, or a comma between operands."
            )

    def _expression(self, depth: int) -> None:
        self._term(depth)
        if self._pieces[-1] in _BINARY:
            self._chain(0, depth)

    def _chain(self, outer: int, depth: int) -> None:
        """Goes on from a term, inside an operator of the level `outer`.

        In C it stops at an operator of that level. pMARS stops only at a looser one, and forgets its floor
        as it goes. So it reads `a-b*c+d` as `a-(b*c+d)`, and warriors have been tuned to that.
        """
        pieces, floor = self._pieces, outer
        while True:
            level, apply = _BINARY[pieces.pop()]
            self._term(depth)
            following = after = _LEVELS.get(pieces[-1], 0)
            if following > level:
                self._chain(level, _deeper(depth))
                after = _LEVELS.get(pieces[-1], 0)
            self.steps.append((_OPERATOR, apply))
            if not after:
                return
            c_stops = after <= outer
            pmars_stops = after < floor and (following > level or floor < level)
            self.unlike_c |= c_stops != pmars_stops
            if c_stops if self._as_in_c else pmars_stops:
                return
            floor = following if following > level else level

    def _term(self, depth: int) -> None:
        pieces = self._pieces
        piece = pieces.pop()
        if piece.isdigit():
            counter = next(self._counters, None)
            self.steps.append((_COUNTER, counter) if counter else (_NUMBER, _number(piece)))
        elif piece == "(":
            self._expression(_deeper(depth))
            if pieces.pop() != ")":
                raise BadExpression("A `(` here is never closed.", "Add a `)`.")
        elif piece in _UNARY:
            self._term(_deeper(depth))
            self.steps.append((_SIGN, _UNARY[piece]))
        elif not piece:
            raise BadExpression("This ends too soon.", "Add a number or a label.")
        elif not piece.isalpha():
            raise BadExpression(f"A number is missing before `{piece}`.", "Add a number or a label.")
        elif pieces[-1] == "=":
            pieces.pop()
            self._expression(_deeper(depth))
            self.steps.append((_ASSIGNMENT, piece))
        else:
            self.steps.append((_REGISTER, piece))


def _deeper(depth: int) -> int:
    if depth >= MAX_DEPTH:
        raise BadExpression(f"This is nested over {MAX_DEPTH} deep.", "Simplify it.")
    return depth + 1


def _number(digits: str) -> int:
    if len(digits) > SAFE_DIGITS:
        digits = digits.lstrip("0") or "0"
        if len(digits) > SAFE_DIGITS + 1 or int(digits) >= _LIMIT:
            raise BadExpression(*_TOO_LARGE)
    return int(digits)
