"""What names stand for: labels, EQUs, the counters of FOR, and the predefined ones."""

from collections.abc import Iterable
from itertools import islice

from msgspec import structs

from corehill_arena.machines.redcode.budget import EXPANSION, LINE, NAME, WARNING, Budget
from corehill_arena.machines.redcode.settings import Terms
from corehill_arena.machines.redcode.text import Line, Word
from corehill_arena.toolkit.assembling import Reader, quote

MAX_NESTING = 50
VERSION = 92
CURLINE = "CURLINE"

_MOST_COMPARED = 300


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
    def __init__(self, reader: Reader, terms: Terms, budget: Budget) -> None:
        self.labels: dict[str, int] = {}
        self.equs: dict[str, list[Line]] = {}
        self.counters: dict[str, int] = {}
        self.constants = predefined(terms)
        self.definitions = 0
        """How often a label or an EQU has been defined or extended."""
        self._reader, self._budget = reader, budget
        self._bodies: dict[tuple[Word, int], list[Line]] = {}
        self._warned: set[tuple[str, int, int]] = set()

    def define_labels(self, labels: list[Word], address: int) -> None:
        for label in labels:
            self.labels[label.text] = address
        self.definitions += len(labels)

    def define_equ(self, names: list[Word], body: list[Line], line: Line) -> None:
        """Adds a line to a body, and gives that body these further names."""
        for name in names:
            self.equs[name.text] = body
        body.append(line)
        self.definitions += 1

    def warn(self, word: Word, message: str, fix: str) -> None:
        """Once a place, however often it is expanded."""
        self._budget.spend(WARNING, word)
        if (place := (message[:12], word.line, word.column)) not in self._warned:
            self._warned.add(place)
            self._reader.warn(word.token, word.within(message), fix)

    def suggest(self, word: Word, known: Iterable[str], otherwise: str) -> str:
        names = list(islice(known, _MOST_COMPARED))
        self._budget.spend(WARNING + len(names), word)
        return self._reader.suggest(word.text, names, otherwise)

    def joined(self, word: Word) -> Word:
        """`imp&n` becomes `imp01`."""
        text, *counters = word.text.split("&")
        self._budget.spend(EXPANSION + NAME * len(counters) + len(word.text) // 8, word)
        for name in counters:
            if name not in self.counters:
                raise word.fault(
                    f"{quote(name)} follows an `&`, and counts no FOR here.",
                    f"Write `{name[:40]} FOR ...` above.",
                )
            text += str(self.counters[name]).zfill(2)
        return word.as_name(text)

    def body_of(self, use: Word) -> list[Line]:
        """A use gets the same words each time, so that their expressions need no second parsing."""
        body = self.equs[use.text]
        self._budget.spend(EXPANSION + LINE * len(body), use)
        if known := self._bodies.get((use, len(body))):
            return known
        if use.text in use.via:
            raise use.fault(f"{quote(use.text)} is defined by itself.", "Take it out of its own EQU.")
        if len(use.via) >= MAX_NESTING:
            raise use.fault(f"EQUs are nested over {MAX_NESTING} deep.", "Simplify them.")
        via, used_at = (*use.via, use.text), use.used_at or use.line
        self._budget.spend(EXPANSION + len(via) + NAME * (len(body) + sum(map(len, body))), use)
        lines = [tuple([structs.replace(word, via=via, used_at=used_at) for word in line]) for line in body]
        self._bodies[use, len(body)] = lines
        return lines

    def substituted(self, words: Line, varying: dict[Word, str | None] | None = None) -> list[Line]:
        """With all that is known so far put in, but for labels. An EQU of several lines gives several.

        `varying` gets each word that a counter has made: with that counter's name, or None if it is joined.
        """
        for word in words:
            if word.is_name:
                break
        else:
            return [words]
        lines: list[list[Word]] = [[]]
        self._substitute(words, lines, {} if varying is None else varying)
        return list(map(tuple, lines))

    def _substitute(self, words: Line, lines: list[list[Word]], varying: dict[Word, str | None]) -> None:
        if words:
            self._budget.spend(NAME * (len(words) + 1), words[0])
        for word in words:
            if word.joins:
                word = self.joined(word)
                varying[word] = None
            line = lines[-1]
            if not word.is_name or (line and line[-1].text == "."):
                line.append(word)
            elif word.text in self.counters:
                line.append(word.as_number(str(self.counters[word.text]).zfill(2)))
                varying[line[-1]] = word.text
            elif word.text in self.constants:
                line.append(word.as_number(str(self.constants[word.text])))
            elif word.text in self.equs:
                for index, part in enumerate(self.body_of(word)):
                    if index:
                        lines.append([])
                    self._substitute(part, lines, varying)
            else:
                line.append(word)
