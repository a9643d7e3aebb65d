"""Mutations of a warrior's lines."""

import re

from corehill_arena.game import Breeder, Scope, Settings, SourceLine
from corehill_arena.machines.cores.instructions import BYTE, FORMS, Op

_LINE = re.compile(
    r"(?P<label>(?:\s*+(?:\[[^\]]*+\]:?|[^\s:;/]++\s*+:))*+\s*+)(?P<code>(?:[^;/])*+)(?P<comment>.*)"
)
_ACTS = (Op.ISE, Op.ISE, Op.ISC, Op.WKN, Op.BST, Op.RSV, Op.DSC, Op.DSE, Op.TGT, Op.SIP, Op.STW, Op.NXT)
"""What touches the world is tried more often than arithmetic."""


class CoresBreeder(Breeder):
    header = ";{key} {text}"
    number = re.compile(r"(?<=!)[0-9A-Fa-f]{1,4}(?!\w)|(?<![\w!])[0-9][0-9A-Fa-f]{0,3}(?!\w)")
    radix = 16
    remark = re.compile(r"\s*[;/]")

    def split(self, line: str) -> SourceLine:
        found = _LINE.match(line)
        assert found
        code = found["code"].rstrip()
        return SourceLine(found["label"], code, found["code"][len(code) :] + found["comment"])

    def invent(self, scope: Scope) -> str:
        op = scope.chance.choice(_ACTS if scope.chance.random() < 0.7 else list(FORMS))
        return " ".join([op.name, *(self._operand(kind, scope) for kind in FORMS[op].operands)])

    def vary(self, code: str, scope: Scope) -> str:
        name, *operands = code.replace(",", " ").split()
        if name.upper() not in Op.__members__:
            return self.invent(scope)
        kinds = FORMS[Op[name.upper()]].operands
        at = scope.chance.randrange(-1, min(len(kinds), len(operands)))
        if at < 0:
            name = scope.chance.choice([op.name for op, form in FORMS.items() if form.operands == kinds])
        else:
            operands[at] = self._operand(kinds[at], scope)
        return " ".join([name, *operands])

    def largest(self, settings: Settings) -> int:
        return BYTE

    def spell(self, number: int) -> str:
        text = f"{number:X}"
        return text if text[0].isdigit() else f"0{text}"

    def _operand(self, kind: str, scope: Scope) -> str:
        chance = scope.chance
        if kind == "N" and (chance.random() < 0.8 or not scope.labels):
            return f"!{self.spell(round(BYTE ** chance.random()))}"
        label = chance.choice(scope.labels) if scope.labels else self.spell(chance.randrange(BYTE))
        return f"~{label}" if kind != "N" and chance.random() < 0.1 else label
