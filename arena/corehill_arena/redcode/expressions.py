"""Expressions: C's operators on 64-bit integers, the registers `a` to `z`, and pMARS's way of grouping."""

import operator
import re
from collections.abc import Callable

MAX_DEPTH = 100

_PIECE = re.compile(r"[0-9]+|[<>=!]=|&&|\|\||.")
_LIMIT = 2**63
_MOST_DIGITS = 19
_TOO_LARGE = ("A number here does not fit in 64 bits.", "Keep it small, as with `% CORESIZE`.")


class BadExpression(Exception):
    """Its arguments are a cause and a fix."""


def _quotient(left: int, right: int) -> int:
    if right == 0:
        raise BadExpression("This divides by zero.", "Change the divisor.")
    return abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)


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
    "%": (5, lambda left, right: left - right * _quotient(left, right)),
}
"""Each with its level. A higher one binds tighter."""
_UNARY: dict[str, Callable[[int], int]] = {"+": operator.pos, "-": operator.neg, "!": operator.not_}


def evaluate(text: str, registers: dict[str, int], as_in_c: bool = False) -> int:
    """`text` has no spaces, and no names but registers."""
    return _Evaluation(text, registers, as_in_c).whole()


class _Evaluation:
    def __init__(self, text: str, registers: dict[str, int], as_in_c: bool) -> None:
        self._pieces = ["", *reversed(_PIECE.findall(text.lower()))]
        self._registers, self._as_in_c = registers, as_in_c

    def whole(self) -> int:
        value = self._expression(0)
        if (piece := self._pieces[-1]) == ")":
            raise BadExpression("A `)` here closes no bracket.", "Remove it, or add a `(`.")
        if piece:
            raise BadExpression(
                f"An operator is missing before `{piece}`.", "Add one, or a comma between operands."
            )
        return value

    def _level(self) -> int:
        """Of the next operator, or 0 where there is none."""
        return _BINARY[self._pieces[-1]][0] if self._pieces[-1] in _BINARY else 0

    def _expression(self, depth: int) -> int:
        return self._chain(self._term(depth), 0, depth)

    def _chain(self, value: int, floor: int, depth: int) -> int:
        """Goes on from `value`, inside an operator of the level `floor`.

        In C it stops at an operator of that level. pMARS stops only at a looser one, and forgets its floor
        as it goes. So it reads `a-b*c+d` as `a-(b*c+d)`, and warriors have been tuned to that.
        """
        while level := self._level():
            apply = _BINARY[self._pieces.pop()][1]
            right, following = self._term(depth), self._level()
            if following > level:
                right = self._chain(right, level, _deeper(depth))
            value = _checked(int(apply(value, right)))
            if self._as_in_c:
                if self._level() <= floor:
                    break
            elif self._level() < floor and (following > level or floor < level):
                break
            else:
                floor = max(level, following)
        return value

    def _term(self, depth: int) -> int:
        piece = self._pieces[-1]
        if not piece:
            raise BadExpression("This ends too soon.", "Add a number or a label.")
        self._pieces.pop()
        if piece.isdigit():
            digits = piece.lstrip("0")
            return _checked(int(digits or 0) if len(digits) <= _MOST_DIGITS else _LIMIT)
        if piece in _UNARY:
            return int(_UNARY[piece](self._term(_deeper(depth))))
        if piece == "(":
            value = self._expression(_deeper(depth))
            if self._pieces[-1] != ")":
                raise BadExpression("A `(` here is never closed.", "Add a `)`.")
            self._pieces.pop()
            return value
        if not piece.isalpha():
            raise BadExpression(f"A number is missing before `{piece}`.", "Add a number or a label.")
        if self._pieces[-1] == "=":
            self._pieces.pop()
            self._registers[piece] = self._expression(_deeper(depth))
        return self._registers.get(piece, 0)


def _deeper(depth: int) -> int:
    if depth >= MAX_DEPTH:
        raise BadExpression(f"This is nested over {MAX_DEPTH} deep.", "Simplify it.")
    return depth + 1


def _checked(value: int) -> int:
    if not -_LIMIT <= value < _LIMIT:
        raise BadExpression(*_TOO_LARGE)
    return value
