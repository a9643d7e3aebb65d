"""What names stand for: labels, EQUs, the counters of FOR, the predefined ones, and registers."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import chain, islice

from corehill_arena.assembling import Reader, quote
from corehill_arena.redcode.expressions import BadExpression, evaluate
from corehill_arena.redcode.instructions import Op
from corehill_arena.redcode.settings import Terms
from corehill_arena.redcode.text import Line, Word

MAX_WORK = 400_000
"""The words and lines that a source may expand to."""
MAX_NESTING = 50
VERSION = 92
CURLINE = "CURLINE"
DIRECTIVES = ("EQU", "FOR", "ROF", "ORG", "END", "PIN")
RESERVED = frozenset([*Op.__members__, *DIRECTIVES])

_CHARACTERS_A_WORD = 8
_MOST_COMPARED, _COST_OF_COMPARING = 300, 10
_OPERATORS = frozenset([*"+-*/%()<>=!", "&&", "||"])


class Runaway(Exception):
    """The source has expanded as far as it may."""

    def __init__(self, word: Word) -> None:
        self.word = word


def predefined(terms: Terms) -> dict[str, int]:
    return {
        "CORESIZE": terms.core_size,
        "MAXPROCESSES": terms.processes,
        "MAXCYCLES": terms.cycles,
        "MAXLENGTH": terms.max_length,
        "MINDISTANCE": terms.min_distance,
        "PSPACESIZE": terms.pspace_size,
        "WARRIORS": terms.warriors,
        "ROUNDS": terms.rounds,
        "VERSION": VERSION,
        CURLINE: 0,
    }


class Symbols:
    def __init__(self, reader: Reader, terms: Terms) -> None:
        self.labels: dict[str, int] = {}
        self.equs: dict[str, list[Line]] = {}
        self.counters: dict[str, int] = {}
        self.constants = predefined(terms)
        self._reader = reader
        self._registers: dict[str, int] = {}
        self._work = 0
        self._warned: set[Word] = set()

    def spend(self, amount: int, word: Word) -> None:
        self._work += amount
        if self._work > MAX_WORK:
            raise Runaway(word)

    def warn(self, word: Word, message: str, fix: str) -> None:
        """Once a place, however often it is expanded."""
        if (place := Word(message[:12], word.line, word.column, 0)) not in self._warned:
            self._warned.add(place)
            self._reader.warn(word.token, word.within(message), fix)

    def suggest(self, word: Word, known: Iterable[str], otherwise: str) -> str:
        names = list(islice(known, _MOST_COMPARED))
        self.spend(_COST_OF_COMPARING * len(names), word)
        return self._reader.suggest(word.text, names, otherwise)

    def joined(self, word: Word) -> Word:
        """`imp&n` becomes `imp01`."""
        if "&" not in word.text or not word.is_name:
            return word
        stem, *counters = word.text.split("&")
        self.spend(len(counters) + len(word.text) // _CHARACTERS_A_WORD, word)
        for name in counters:
            if name not in self.counters:
                raise word.fault(
                    f"{quote(name)} follows an `&`, and counts no FOR here.",
                    f"Write `{name[:40]} FOR ...` above.",
                )
        return word.spelt(stem + "".join(f"{self.counters[name]:02}" for name in counters))

    def body_of(self, use: Word) -> list[Line]:
        if use.text in use.via:
            raise use.fault(f"{quote(use.text)} is defined by itself.", "Take it out of its own EQU.")
        if len(use.via) >= MAX_NESTING:
            raise use.fault(f"EQUs are nested over {MAX_NESTING} deep.", "Simplify them.")
        via, used_at, body = (*use.via, use.text), use.used_at or use.line, self.equs[use.text]
        self.spend(sum(len(line) + 1 for line in body), use)
        return [[Word(*word[:4], via, used_at) for word in line] for line in body]

    def substituted(self, words: Line) -> list[Line]:
        """With all that is known so far put in, but for labels. An EQU of several lines gives several."""
        lines: list[Line] = [[]]
        self._substitute(words, lines)
        return lines

    def _substitute(self, words: Line, lines: list[Line]) -> None:
        for word in map(self.joined, words):
            if not word.is_name or (lines[-1] and lines[-1][-1].text == "."):
                lines[-1].append(word)
            elif word.text in self.counters:
                lines[-1].append(word.spelt(f"{self.counters[word.text]:02}"))
            elif word.text in self.constants:
                lines[-1].append(word.spelt(str(self.constants[word.text])))
            elif word.text in self.equs:
                for index, line in enumerate(self.body_of(word)):
                    lines += [[]] * bool(index)
                    self._substitute(line, lines)
            else:
                lines[-1].append(word)

    def value(self, words: Line, here: int, at: Word) -> int:
        """Of substituted words, with labels counted from `here`. `at` is blamed if there are none."""
        text = "".join([self._piece(word, here) for word in words])
        self.spend(len(words) + len(text) // _CHARACTERS_A_WORD, at)
        whole = _span(words) if words else at
        before = dict(self._registers) if len(words) > 6 else None
        try:
            value = evaluate(text, self._registers)
        except BadExpression as error:
            raise whole.fault(*error.args) from None
        self._check_slips(words)
        with suppress(BadExpression):
            if before is not None and (usual := evaluate(text, before, as_in_c=True)) != value:
                self.warn(
                    whole,
                    f"As in pMARS, this is {value:,}, not {usual:,}: `a-b*c+d` is read as `a-(b*c+d)`.",
                    "Add brackets to say which you mean.",
                )
        return value

    def _piece(self, word: Word, here: int) -> str:
        text = word.text
        if text in self.labels:
            return str(self.labels[text] - here)
        if text in _OPERATORS or (text.isascii() and (text.isdigit() or (len(text) == 1 and text.isalpha()))):
            return text
        if text.upper() in RESERVED:
            raise word.fault(f"{quote(text)} stands among operands.", "Start a new line with it.")
        if not word.is_name:
            fix = "Put a comma before it." if text in "#$@{}" else "Remove it, or start a comment with `;`."
            raise word.fault(f"{quote(text)} cannot stand in an expression.", fix)
        known = chain(self.constants, self.labels, self.equs)
        fix = self.suggest(word, known, "Put it before an instruction, or give it an EQU.")
        raise word.fault(f"{quote(text)} is not defined here.", fix)

    def _check_slips(self, words: Line) -> None:
        """What pMARS takes without a word, and is seldom meant."""
        previous = None
        for word in words:
            if word.is_name and word.text not in self.labels and word.text.lower() not in self._registers:
                self.warn(
                    word,
                    f"`{word.text}` is no label, so it is a register that holds 0.",
                    "Define it, or write 0.",
                )
            if previous and previous.text not in _OPERATORS and word.text not in _OPERATORS:
                self.warn(word, "This runs together with the number before it.", "Put a comma between them.")
            previous = word


def _span(words: Line) -> Word:
    first, last = words[0], words[-1]
    if (first.line, first.via) != (last.line, last.via) or last.column < first.column:
        return next((word for word in words if not word.via), first)
    return first._replace(length=last.column + last.length - first.column)
