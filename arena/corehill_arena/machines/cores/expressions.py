"""Arithmetic on numbers, names and instructions in braces. It is worked out as it is read."""

import operator
import re
from collections.abc import Callable
from typing import NamedTuple

from corehill_arena.machines.cores.limits import MAX_BRACKET_DEPTH, MAX_EXPRESSION_LENGTH
from corehill_arena.machines.cores.syntax import BRACKETED, WORD
from corehill_arena.toolkit.assembling import Fault, Token, quote

_BITS = 32
_LEVELS: list[dict[str, Callable[[int, int], int]]] = [
    {"|": operator.or_},
    {"^": operator.xor},
    {"&": operator.and_},
    {"<<": operator.lshift, ">>": operator.rshift},
    {"+": operator.add, "-": operator.sub},
    {"*": operator.mul, "/": operator.floordiv, "%": operator.mod},
]
"""From the loosest to the tightest, as in C."""
_OPERATORS = {mark: (level, apply) for level, row in enumerate(_LEVELS) for mark, apply in row.items()}
_PIECE = re.compile(rf"\w+|<<|>>|(?={{){BRACKETED.pattern}(?:\.\w*)?|[^ ]")
_BRACKET = re.compile(r"[(){}]")
_CLOSING = {"(": ")", "{": "}"}


class Meanings(NamedTuple):
    word: Callable[[Token], int]
    """Of a number, a label or a constant."""
    braces: Callable[[Token], int]
    """Of `{ISC !1}` or `{SET 1 2}.2`."""


def evaluate(expression: Token, meanings: Meanings, negated: bool = False) -> int:
    """`negated` stands for a `-` before it. Raises `Fault`."""
    if len(expression.text) > MAX_EXPRESSION_LENGTH:
        message = f"This expression is longer than {MAX_EXPRESSION_LENGTH} characters."
        raise Fault(expression, message, "Give parts of it names, with `equ`.")
    _check_brackets(expression)
    return _Evaluation(expression, meanings).whole(negated)


def _part(whole: Token, found: re.Match[str]) -> Token:
    return Token(found[0], whole.line, whole.column + found.start())


def _check_brackets(expression: Token) -> None:
    opened: list[re.Match[str]] = []
    for found in _BRACKET.finditer(expression.text):
        if found[0] in _CLOSING:
            opened.append(found)
            if len(opened) > MAX_BRACKET_DEPTH:
                message = f"Brackets are nested more than {MAX_BRACKET_DEPTH} deep."
                raise Fault(_part(expression, found), message, "Give the inner part a name, with `equ`.")
        elif not opened:
            raise Fault(_part(expression, found), f"This `{found[0]}` closes no bracket.", "Remove it.")
        elif found[0] == _CLOSING[opened[-1][0]]:
            opened.pop()
        else:
            break
    if opened:
        last = _part(expression, opened[-1])
        raise Fault(last, f"This {last.quoted} is never closed.", f"Add a `{_CLOSING[last.text]}`.")


class _Evaluation:
    """Of an expression whose brackets match."""

    def __init__(self, expression: Token, meanings: Meanings) -> None:
        self._meanings = meanings
        self._pieces = (_part(expression, found) for found in _PIECE.finditer(expression.text))
        self._end = expression._replace(text="")
        self._last, self._next = expression, next(self._pieces, self._end)

    def whole(self, negated: bool = False) -> int:
        """Up to the end, or to a `)`."""
        value = self._chain(0, negated)
        if self._next.text not in ("", ")"):
            fix = f"Use one of {' '.join(f'`{mark}`' for mark in reversed(_OPERATORS))}."
            raise Fault(self._next, f"An operator is missing before {self._next.quoted}.", fix)
        return value

    def _take(self) -> Token:
        self._last, self._next = self._next, next(self._pieces, self._end)
        return self._last

    def _chain(self, loosest: int, negated: bool = False) -> int:
        value = self._term(negated)
        while (found := _OPERATORS.get(self._next.text)) and found[0] >= loosest:
            (level, apply), mark = found, self._take()
            right = self._chain(level + 1)
            if right == 0 and mark.text in ("/", "%"):
                raise Fault(mark, "This divides by zero.", "Change what follows it.")
            if mark.text in ("<<", ">>") and not 0 <= right < _BITS:
                fix = f"Use 0 to {_BITS - 1:X}: numbers are hexadecimal."
                raise Fault(mark, f"This shifts by {right:X} bits.", fix)
            value = _bounded(apply(value, right), mark)
        return value

    def _term(self, negated: bool) -> int:
        while self._next.text == "-":
            self._take()
            negated = not negated
        if self._next is self._end:
            fix = "Add a number or a name. An expression holds spaces only inside brackets."
            raise Fault(self._last, f"{self._last.quoted} has nothing after it.", fix)
        piece = self._take()
        if piece.text == "(":
            value = self.whole()
            self._take()
        elif piece.text[0] == "{":
            value = self._meanings.braces(piece)
        elif WORD.match(piece.text):
            value = _bounded(self._meanings.word(piece), piece)
        elif piece.text in "!~?":
            example = quote(piece.text + "(x+1)")
            fix = f"Put it before the whole operand where the value is used, as in {example}."
            raise Fault(piece, f"The mark {piece.quoted} cannot be part of a value.", fix)
        else:
            fix = "Add one. An expression holds spaces only inside brackets."
            raise Fault(piece, f"A number or a name is missing before {piece.quoted}.", fix)
        return -value if negated else value


def _bounded(value: int, at: Token) -> int:
    if value.bit_length() > _BITS:
        fix = "Keep each step of the arithmetic from -FFFFFFFF to FFFFFFFF."
        raise Fault(at, f"The value here does not fit in {_BITS} bits.", fix)
    return value
