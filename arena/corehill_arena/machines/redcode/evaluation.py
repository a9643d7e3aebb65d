"""From the words of an expression to its value. One that a FOR repeats is parsed only once."""

from collections.abc import Hashable
from itertools import chain, pairwise
from typing import NamedTuple

from msgspec import structs

from corehill_arena.machines.redcode.budget import EVALUATION, EXPRESSION, PIECE, STEP, Budget
from corehill_arena.machines.redcode.expressions import SAFE_DIGITS, BadExpression, Step, parse, run
from corehill_arena.machines.redcode.symbols import Symbols
from corehill_arena.machines.redcode.text import Line, Word
from corehill_arena.toolkit.assembling import quote

_OPERATORS = frozenset([*"+-*/%()<>=!", "&&", "||"])


class _Formula(NamedTuple):
    steps: list[Step]
    steps_in_c: list[Step]
    """Empty if C groups it as pMARS does."""
    whole: Word
    price: int


class Evaluator:
    def __init__(self, symbols: Symbols, budget: Budget) -> None:
        self._symbols, self._budget = symbols, budget
        self._registers: dict[str, int] = {}
        self._formulas: dict[Hashable, _Formula] = {}

    def value(self, words: Line, here: int, at: Word) -> int:
        """With labels counted from `here`. `at` is blamed if there are no words."""
        if len(words) == 1 and words[0].is_number and len(words[0].text) <= SAFE_DIGITS:
            return int(words[0].text)
        symbols = self._symbols
        # All that its meaning depends on, but for the values of registers and counters.
        key = words, here, symbols.definitions, *symbols.counters
        if formula := self._formulas.get(key):
            return self._run(formula)
        varying: dict[Word, str | None] = {}
        words = symbols.substituted(words, varying)[0]
        # A counter that is part of a name or of a longer number changes the text itself.
        reusable = not varying or not (None in varying.values() or _glued(words))
        formula = self._parse(words, here, at, varying if reusable else {})
        value = self._run(formula, unchecked=words)
        if reusable:
            self._formulas[key] = formula
        return value

    def _parse(self, words: Line, here: int, at: Word, varying: dict[Word, str | None]) -> _Formula:
        self._budget.spend(EXPRESSION + PIECE * len(words), at)
        pieces = [word.text if word.text in _OPERATORS else self._piece(word, here) for word in words]
        self._budget.spend(sum(map(len, pieces)), at)
        numbers = (word for word, piece in zip(words, pieces, strict=True) if piece[-1].isdigit())
        counters = [varying.get(word) for word in numbers] if varying else []
        text = "".join(pieces)
        steps_in_c: list[Step] = []
        steps, unlike_c = parse(text, counters)
        if unlike_c and len(words) > 6:
            self._budget.spend(EXPRESSION + PIECE * len(words) + len(text), at)
            steps_in_c, _ = parse(text, counters, as_in_c=True)
        price = EVALUATION + STEP * len(steps) + len(self._symbols.counters)
        return _Formula(steps, steps_in_c, _span(words) if words else at, price * (2 if steps_in_c else 1))

    def _piece(self, word: Word, here: int) -> str:
        symbols, text = self._symbols, word.text
        if text in symbols.labels:
            return str(symbols.labels[text] - here)
        if word.is_number or (word.is_name and len(text) == 1 and text != "_"):
            return text
        if word.keyword:
            raise word.fault(f"{quote(text)} stands among operands.", "Start a new line with it.")
        if not word.is_name:
            fix = "Put a comma before it." if text in "#$@{}" else "Remove it, or start a comment with `;`."
            raise word.fault(f"{quote(text)} cannot stand in an expression.", fix)
        known = chain(symbols.constants, symbols.labels, symbols.equs)
        fix = symbols.suggest(word, known, "Put it before an instruction, or give it an EQU.")
        raise word.fault(f"{quote(text)} is not defined here.", fix)

    def _run(self, formula: _Formula, unchecked: Line = ()) -> int:
        steps, steps_in_c, whole, price = formula
        self._budget.spend(price, whole)
        before = dict(self._registers) if steps_in_c else None
        try:
            value = run(steps, self._registers, self._symbols.counters)
        except BadExpression as error:
            raise whole.fault(*error.args) from None
        if unchecked:
            self._check_slips(unchecked)
        if before is not None:
            self._compare_with_c(formula, value, before)
        return value

    def _check_slips(self, words: Line) -> None:
        """What pMARS takes without a word, and is seldom meant."""
        symbols, glued = self._symbols, _glued(words)
        for word in words:
            if word.is_name and word.text not in symbols.labels and word.text.lower() not in self._registers:
                message = f"`{word.text}` is no label, so it is a register that holds 0."
                symbols.warn(word, message, "Define it, or write 0.")
            if word in glued:
                symbols.warn(
                    word, "This runs together with the number before it.", "Put a comma between them."
                )

    def _compare_with_c(self, formula: _Formula, value: int, registers: dict[str, int]) -> None:
        try:
            usual = run(formula.steps_in_c, registers, self._symbols.counters)
        except BadExpression:
            return
        if usual != value:
            self._symbols.warn(
                formula.whole,
                f"As in pMARS, this is {value:,}, not {usual:,}: `a-b*c+d` is read as `a-(b*c+d)`.",
                "Add brackets to say which you mean.",
            )


def _glued(words: Line) -> set[Word]:
    """Those with no operator between them and the word before."""
    return {
        word for last, word in pairwise(words) if last.text not in _OPERATORS and word.text not in _OPERATORS
    }


def _span(words: Line) -> Word:
    first, last = words[0], words[-1]
    if (first.line, first.via) != (last.line, last.via) or last.column < first.column:
        return next((word for word in words if not word.via), first)
    return structs.replace(first, length=last.column + last.length - first.column)
