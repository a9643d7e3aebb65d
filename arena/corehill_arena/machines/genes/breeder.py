"""Mutations of a genome's lines, each of which holds several words."""

import re

from corehill_arena.game import Breeder, Scope, Settings, SourceLine
from corehill_arena.machines.genes.biology import NAMED_POINTS
from corehill_arena.machines.genes.words import INSTRUCTIONS

_LABELS = re.compile(r"(?:\s*+[^\s:#]++:)*+\s*+")
_MNEMONICS = [one.mnemonic for one in INSTRUCTIONS]
_POINTS = list(NAMED_POINTS)
_LARGEST = 4000
_OPENING_TICKS = 100
"""By then a sound genome has dozens of cells, and a broken one has one or none."""


class GenesBreeder(Breeder):
    remark = re.compile(r"\s*#")

    def split(self, line: str) -> SourceLine:
        text = line.partition("#")[0].rstrip()
        labels = _LABELS.match(text)
        assert labels
        code = text[labels.end() :]
        return SourceLine(labels[0], code, line[len(text) :], code.casefold().split()[:1] != ["gene"])

    def labels_in(self, line: SourceLine) -> list[str]:
        return line.label.replace(":", " ").split()

    def invent(self, scope: Scope) -> str:
        """An instruction after the operands that it may want."""
        operands = [scope.chance.choice(_POINTS) for _ in range(scope.chance.randint(0, 2))]
        return " ".join([*operands, scope.chance.choice(_MNEMONICS)])

    def vary(self, code: str, scope: Scope) -> str:
        chance, parts = scope.chance, re.split(r"(\s+)", code)
        at, roll = 2 * chance.randrange((len(parts) + 1) // 2), chance.random()
        if roll < 0.2:
            del parts[max(0, at - 1) : at + 1]
        elif roll < 0.4:
            parts[at] += f" {parts[at]}"
        else:
            kin = next(
                (words for words in (_POINTS, _MNEMONICS, scope.labels) if parts[at] in words), _POINTS
            )
            neighbours = [word for word in kin if word[:-1] == parts[at][:-1] and word != parts[at]]
            parts[at] = chance.choice(neighbours if neighbours and roll < 0.7 else kin)
        return "".join(parts).strip()

    def largest(self, settings: Settings) -> int:
        return _LARGEST

    def opening(self, settings: Settings) -> Settings | None:
        return {**settings, "budget": _OPENING_TICKS} if settings["budget"] >= 3 * _OPENING_TICKS else None
