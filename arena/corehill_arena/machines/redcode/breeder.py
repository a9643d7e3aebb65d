"""Mutations of a warrior's lines."""

import re

from corehill_arena.game import Breeder, Scope, Settings, SourceLine
from corehill_arena.machines.redcode.instructions import MODE_MARKS, Modifier, Op
from corehill_arena.machines.redcode.text import RESERVED

_KEYWORD = re.compile(rf"(?<![\w&.])(?:{'|'.join(sorted(RESERVED))})(?![\w&])", re.I)
_INSTRUCTION = re.compile(r"(\w+)(\s*\.\s*\w+)?\s*+([^,]*+)(?:,\s*+(.*))?")
_PERSONAL = re.compile(r"\s*;\s*kill\b", re.I)
_LIKELY = (*[Op.MOV] * 6, *[Op.SPL] * 3, Op.DJN, Op.DJN, Op.DAT, Op.ADD, Op.JMP)
_NEAR = 6


class RedcodeBreeder(Breeder):
    header = ";{key} {text}"
    remark = re.compile(r"\s*;(?!\s*(?:assert|redcode))", re.I)

    def split(self, line: str) -> SourceLine:
        text = line.partition(";")[0].rstrip()
        keyword = _KEYWORD.search(text)
        start = keyword.start() if keyword else len(text)
        movable = keyword is not None and keyword[0].upper() in Op.__members__
        return SourceLine(text[:start], text[start:], line[len(text) :], movable)

    def labels_in(self, line: SourceLine) -> list[str]:
        return super().labels_in(line) if (line.movable or not line.code) and "&" not in line.label else []

    def invent(self, scope: Scope) -> str:
        return _written(_opcode(scope), "", *(_mode(scope) + _place(scope) for _ in "AB"))

    def vary(self, code: str, scope: Scope) -> str:
        found = _INSTRUCTION.match(code)
        assert found
        opcode, modifier, chance = found[1], found[2] or "", scope.chance
        operands = [found[3].strip(), found[4]] if found[4] else [found[3].strip(), "0"]
        if not found[4] and opcode.upper() == "DAT":
            operands = ["#0", operands[0]]
        at, roll = chance.randrange(2), chance.random()
        mode = operands[at][:1] if operands[at][:1] in MODE_MARKS else ""
        if roll < 0.15:
            opcode = _opcode(scope)
        elif roll < 0.3:
            modifier = f".{chance.choice(list(Modifier)).name.lower()}"
        elif roll < 0.65:
            operands[at] = _mode(scope) + operands[at][len(mode) :]
        else:
            operands[at] = mode + _place(scope)
        return _written(opcode, modifier, *operands)

    def largest(self, settings: Settings) -> int:
        return int(settings["core_size"]) - 1

    def is_personal(self, line: str) -> bool:
        return bool(_PERSONAL.match(line))


def _written(opcode: str, modifier: str, a: str, b: str) -> str:
    return f"{opcode + modifier:<7} {a + ',':<7} {b}"


def _opcode(scope: Scope) -> str:
    return scope.chance.choice(_LIKELY if scope.chance.random() < 0.8 else list(Op)).name.lower()


def _mode(scope: Scope) -> str:
    return scope.chance.choice(MODE_MARKS).replace("$", "")


def _place(scope: Scope) -> str:
    roll, half = scope.chance.random(), scope.settings["core_size"] // 2
    if roll < 0.25 and scope.labels:
        return scope.chance.choice(scope.labels)
    reach = _NEAR if roll < 0.55 else half
    return str(scope.chance.randint(-reach, reach))
