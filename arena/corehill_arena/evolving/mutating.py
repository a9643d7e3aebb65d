"""From a source to one that differs a little. It keeps its labels, and the comments that still hold."""

import re
from collections.abc import Sequence
from itertools import groupby
from random import Random

from corehill_arena.competition.hills.rules import HillRules
from corehill_arena.evolving.ancestry import HEADER
from corehill_arena.game import Assembly, Breeder, Game, Scope, Settings, SourceLine
from corehill_arena.support.diagnostics import InputError

_MARK = re.compile(r"(?<!\w)tune(?:\s+([0-9A-Fa-f]{1,9})\s*\.\.\s*([0-9A-Fa-f]{1,9}))?\s*$")
_CREDIT = re.compile(r"copyright|licen[cs]e|\(c\)|\N{COPYRIGHT SIGN}", re.I)
_WEIGHTS = {"number": 30, "vary": 25, "invent": 12, "delete": 10, "move": 8, "copy": 8, "borrow": 7}
_ANOTHER_CHANGE = 0.25
_LONGEST_LOAN, _FURTHEST_MOVE = 3, 4


class Mutation:
    """`lender` is the index of the mate whose lines it has borrowed, if any."""

    def __init__(self, breeder: Breeder, source: str, chance: Random, settings: Settings) -> None:
        self.lender: int | None = None
        self._breeder, self._chance = breeder, chance
        self._lines = [breeder.split(line) for line in source.split("\n")]
        self._scope = Scope(chance, _labels(breeder, self._lines), settings)

    @property
    def source(self) -> str:
        return "\n".join("".join(line[:3]).rstrip() for line in self._lines)

    def change(self, mates: Sequence[str]) -> None:
        before = _paragraphs(self._lines)
        self._change_once(mates)
        while self._chance.random() <= _ANOTHER_CHANGE:
            self._change_once(mates)
        self._drop_stale_comments(before)

    def cross(self, mate: str) -> None:
        """Borrows lines, and nothing else."""
        before = _paragraphs(self._lines)
        if movable := _movable(self._lines):
            self._insert(self._chance.choice(movable), self._loan(mate))
        self._drop_stale_comments(before)

    def assembled(self, game: Game, rules: HillRules) -> Assembly | None:
        """None unless it could enter such a hill."""
        child = game.assemble(self.source, self._scope.settings)
        return child if child.ok and child.size > 0 and rules.allows_size(child.size) else None

    def remove(self, index: int) -> None:
        """One of the `removable` instructions."""
        before = _paragraphs(self._lines)
        self._delete(_movable(self._lines)[index])
        self._drop_stale_comments(before)

    @property
    def removable(self) -> int:
        return len(_movable(self._lines))

    def tune(self) -> None:
        marked = self.marked()
        for at in self._chance.sample(
            marked, 1 + (len(marked) > 1 and self._chance.random() < _ANOTHER_CHANGE)
        ):
            self._renumber(at)

    def marked(self) -> list[int]:
        """The lines with a number, and a comment that ends in `tune` or `tune LOW..HIGH`."""
        return [at for at in self._numbered() if _MARK.search(self._lines[at].comment)]

    def _drop_stale_comments(self, before: list[list[SourceLine]]) -> None:
        """A comment may speak of any line of its paragraph, so it goes when one of them changes."""
        kept: list[SourceLine] = []
        for lines in _paragraphs(self._lines):
            kept += lines if lines in before else filter(None, map(self._without_comment, lines))
        self._lines = kept

    def _without_comment(self, line: SourceLine) -> SourceLine | None:
        text, remark = "".join(line[:3]), self._breeder.remark
        if HEADER.match(text) or _CREDIT.search(line.comment):
            return line
        if not (line.code or line.label.strip()):
            return None if remark and remark.match(text) else line
        mark, opening = _MARK.search(line.comment), re.match(r"\s*[^\w\s]+", line.comment)
        return line._replace(comment=f"{opening[0]} {mark[0]}" if mark and opening else "")

    def _numbered(self) -> list[int]:
        return [at for at, line in enumerate(self._lines) if self._breeder.number.search(line.code)]

    def _change_once(self, mates: Sequence[str]) -> None:
        chance, lines, movable = self._chance, self._lines, _movable(self._lines)
        [kind] = chance.choices(list(_WEIGHTS), list(_WEIGHTS.values()))
        if kind == "number" or not movable:
            for at in chance.sample(numbered := self._numbered(), min(1, len(numbered))):
                self._renumber(at)
            return
        at = chance.choice(movable)
        if kind == "vary":
            self._rewrite(at, self._breeder.vary(lines[at].code, self._scope))
        elif kind == "delete":
            self._delete(at)
        elif kind == "move":
            place = movable.index(at)
            other = chance.choice(movable[max(0, place - _FURTHEST_MOVE) : place + _FURTHEST_MOVE + 1])
            lines[at], lines[other] = (
                lines[other]._replace(label=lines[at].label),
                lines[at]._replace(label=lines[other].label),
            )
        elif kind == "copy":
            self._insert(at, [lines[chance.choice(movable)].code])
        elif kind == "borrow" and mates:
            self.lender = chance.randrange(len(mates))
            self._insert(at, self._loan(mates[self.lender]))
        else:
            self._insert(at, [self._breeder.invent(self._scope)])

    def _renumber(self, at: int) -> None:
        breeder, chance, line = self._breeder, self._chance, self._lines[at]
        found = chance.choice(list(breeder.number.finditer(line.code)))
        old, roll = int(found[0], breeder.radix), chance.random()
        low, high = self._range(line, at) or (0, max(old, breeder.largest(self._scope.settings)))
        if roll < 0.35:
            new = old + chance.choice((-3, -2, -1, -1, 1, 1, 2, 3))
        elif roll < 0.7:
            new = round((old or 1) * 3 ** chance.uniform(-1, 1))
        else:
            new = chance.randint(low, high)
        spelt = breeder.spell(min(high, max(low, new)))
        self._rewrite(at, line.code[: found.start()] + spelt + line.code[found.end() :])

    def _range(self, line: SourceLine, at: int) -> tuple[int, int] | None:
        if not (mark := _MARK.search(line.comment)) or not mark[1]:
            return None
        try:
            low, high = sorted(int(end, self._breeder.radix) for end in mark.groups())
        except ValueError:
            raise InputError(f"Line {at + 1} has a bad range.", "Write it like `tune 10..200`.") from None
        return low, high

    def _rewrite(self, at: int, code: str) -> None:
        """The comment stays in its column, if there is room."""
        line = self._lines[at]
        remark = line.comment.lstrip()
        gap = max(1, len(line.code) + len(line.comment) - len(remark) - len(code))
        self._lines[at] = line._replace(code=code, comment=" " * gap + remark if remark else "")

    def _delete(self, at: int) -> None:
        line = self._lines.pop(at)
        if line.label.strip():
            after = self._lines[at] if at < len(self._lines) else None
            if after and after.code and after.movable and not after.label.strip():
                self._lines[at] = after._replace(label=line.label)
            else:
                self._lines.insert(at, SourceLine(line.label, "", ""))

    def _insert(self, at: int, codes: list[str]) -> None:
        """After a line, before it under its label, or in its place."""
        line, roll = self._lines[at], self._chance.random()
        indent = re.sub(r"\S", " ", line.label)
        added = [SourceLine(indent, code, "") for code in codes]
        if roll < 0.5:
            self._lines[at + 1 : at + 1] = added
        elif added:
            kept = [line._replace(label=indent)] if roll < 0.75 else []
            self._lines[at : at + 1] = [added[0]._replace(label=line.label), *added[1:], *kept]

    def _loan(self, mate: str) -> list[str]:
        """A few of its lines in a row, with our labels for those of its own that we lack."""
        lines = [self._breeder.split(line) for line in mate.split("\n")]
        own, movable = self._scope.labels, _movable(lines)
        ours = {
            name: self._chance.choice(own)
            for name in _labels(self._breeder, lines)
            if own and name not in own
        }
        first = self._chance.randrange(max(1, len(movable)))
        lent = movable[first : first + self._chance.randint(1, _LONGEST_LOAN)]
        codes = (self._breeder.borrowed(lines[at].code, lines, self._lines) for at in lent)
        return [re.sub(r"\w+", lambda word: ours.get(word[0], word[0]), code) for code in codes]


def _paragraphs(lines: Sequence[SourceLine]) -> list[list[SourceLine]]:
    """Runs of blank lines are among them."""
    return [list(run) for _, run in groupby(lines, lambda line: not "".join(line[:3]).strip())]


def _movable(lines: Sequence[SourceLine]) -> list[int]:
    return [at for at, line in enumerate(lines) if line.code and line.movable]


def _labels(breeder: Breeder, lines: Sequence[SourceLine]) -> list[str]:
    return [name for line in lines for name in breeder.labels_in(line)]
