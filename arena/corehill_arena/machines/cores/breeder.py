"""Mutations of a warrior's lines."""

import re
from collections.abc import Sequence

from corehill_arena.game import Breeder, Scope, Settings, SourceLine
from corehill_arena.machines.cores.instructions import BYTE, FORMS, MNEMONICS, Op
from corehill_arena.machines.cores.limits import MAX_BRACKET_DEPTH, MAX_EXPRESSION_LENGTH
from corehill_arena.machines.cores.syntax import BRACKETED, WORD, is_expression, split_terms

_LINE = re.compile(
    r"(?P<label>(?:\s*+(?:\[[^\]]*+\]:?|[^\s:;/]++\s*+:))*+\s*+"
    rf"(?P<definition>(?!(?:{'|'.join(MNEMONICS)})\b)\w++[\s,]++equ[\s,]++)?)"
    r"(?P<code>(?:[^;/]++(?:/(?!/))?)*+)(?P<comment>.*)",
    re.IGNORECASE,
)
_LABEL = re.compile(r"([^\W\d]\w*+)\s*+:")
_HEX, _OPERATOR = "[0-9A-Fa-f]", "[-+*/%&|^<>]"
_NUMBERS = (
    rf"(?<![\w.])[0-9]{_HEX}{{0,3}}",
    # One that starts with a letter could be a name or a mnemonic, but not in these places.
    rf"(?:(?<=[!(])|(?<=0x)|(?<={_OPERATOR})|(?<={_OPERATOR} )){_HEX}{{1,4}}",
    rf"^{_HEX}{{1,4}}(?=$|{_OPERATOR}| {_OPERATOR} )",
)
_ACTS = (Op.ISE, Op.ISE, Op.ISC, Op.WKN, Op.BST, Op.RSV, Op.DSC, Op.DSE, Op.TGT, Op.SIP, Op.STW, Op.NXT)
"""What touches the world is tried more often than arithmetic."""
_BRACES = re.compile(rf"(?={{){BRACKETED.pattern}")
_INSIDE_BRACES = 0.8
"""How often a change to an instruction in braces leaves an instruction in braces."""


class CoresBreeder(Breeder):
    header = ";{key} {text}"
    number = re.compile(rf"(?:{'|'.join(_NUMBERS)})(?!\w)")
    radix = 16
    remark = re.compile(r"\s*[;/]")

    def split(self, line: str) -> SourceLine:
        found = _LINE.match(line)
        assert found
        code = found["code"].rstrip()
        comment = found["code"][len(code) :] + found["comment"]
        return SourceLine(found["label"], code, comment, movable=not found["definition"])

    def labels_in(self, line: SourceLine) -> list[str]:
        return _LABEL.findall(line.label)

    def borrowed(self, code: str, lender: Sequence[SourceLine], borrower: Sequence[SourceLine]) -> str:
        """A constant that the borrower lacks gives way to its value."""
        own = _constants(borrower)
        values = {
            name: f"({value})" if is_expression(value) else value
            for name, value in _constants(lender).items()
            if name not in own
        }
        for _ in range(MAX_BRACKET_DEPTH if values else 0):
            if len(code) > MAX_EXPRESSION_LENGTH:
                break
            code = WORD.sub(lambda word: values.get(word[0].casefold(), word[0]), code)
        return code

    def invent(self, scope: Scope) -> str:
        op = scope.chance.choice(_ACTS if scope.chance.random() < 0.7 else list(FORMS))
        return " ".join([op.name, *(self._operand(kind, scope) for kind in FORMS[op].operands)])

    def vary(self, code: str, scope: Scope) -> str:
        name, *operands = [term.text for term in split_terms(code.replace("\t", " "))] or [""]
        if name.upper() not in Op.__members__:
            return self.invent(scope)
        kinds = FORMS[Op[name.upper()]].operands
        at = scope.chance.randrange(-1, min(len(kinds), len(operands)))
        if at < 0:
            name = scope.chance.choice([op.name for op, form in FORMS.items() if form.operands == kinds])
        elif (braces := _BRACES.search(operands[at])) and scope.chance.random() < _INSIDE_BRACES:
            varied = self.vary(braces[0][1:-1], scope)
            operands[at] = operands[at].replace(braces[0], f"{{{varied}}}", 1)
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


def _constants(lines: Sequence[SourceLine]) -> dict[str, str]:
    """A definition's label ends with its name and `equ`."""
    return {WORD.findall(line.label)[-2].casefold(): line.code for line in lines if not line.movable}
