"""Splitting a line of assembly into its places (labels and addresses) and its statement."""

import re
from typing import NamedTuple

from corehill_arena.machines.cores.instructions import Op
from corehill_arena.machines.cores.limits import MAX_BRACKET_DEPTH
from corehill_arena.toolkit.assembling import Token


def _bracketed(depth: int) -> str:
    inner = f"|{_bracketed(depth - 1)}" if depth > 1 else ""
    return rf"[({{](?:[^(){{}}]++{inner})*+[)}}]"


EQU = "equ"
WORD = re.compile(r"\w+")
BRACKETED = re.compile(_bracketed(MAX_BRACKET_DEPTH))
COMMENT = re.compile(r"^ */|//|;")
HEADER = re.compile(r" *; *(?P<key>name|author|strategy)(?:[ :]+(?P<text>.*)|$)", re.IGNORECASE | re.ASCII)
_PLACE = re.compile(r" *+(?:(?P<open>\[)(?P<address>[^\]]*+)\]:?|(?P<label>[^ :\[]++) *+:)")
# A bracket that is not closed takes the rest of the line, so that no line is searched twice.
_PART = rf"(?:[^ ,!~?({{]++|{BRACKETED.pattern}|[({{].*)"
_TERM = re.compile(rf"(?=[^ ,])(?P<prefix>(?:[!~?-] *)*+)(?P<name>{_PART}*+)")
_ARITHMETIC = re.compile(r"[-+*/%&|^<>(){}]")
_NUMBER = re.compile(r"(?:0x)?[0-9a-f]+", re.IGNORECASE | re.ASCII)
_LABEL = re.compile(r"[^\W\d]\w*")


class Term(NamedTuple):
    """A token, parted into its marks and its name."""

    line: int
    column: int
    text: str
    prefix: str
    """Its marks without spaces, such as `!` or `~~`; `[` for a place that sets the address."""
    name: str
    """A number, a name or an expression."""

    @property
    def token(self) -> Token:
        return Token(self.text, self.line, self.column)

    @property
    def name_token(self) -> Token:
        return Token(self.name, self.line, self.column + self.text.rindex(self.name))


class Statement(NamedTuple):
    address: int
    op: Op | None
    """None for a data word."""
    tokens: list[Term]

    @property
    def text(self) -> str:
        return " ".join(token.text for token in self.tokens)


class Line(NamedTuple):
    places: list[Term]
    statement: list[Term]


def split_line(text: str, line: int) -> Line:
    code = COMMENT.split(text, maxsplit=1)[0].rstrip()
    places, start = [], 0
    while found := _PLACE.match(code, start):
        name = found["label"] or found["address"].strip(" ")
        prefix = "[" if found["open"] or name[0].isdigit() else ""
        written = found[0].lstrip()
        start = found.end()
        places.append(Term(line, start - len(written) + 1, written, prefix, name))
    return Line(places, split_terms(code[start:], line, start + 1))


def split_terms(code: str, line: int = 1, column: int = 1) -> list[Term]:
    """Spaces and commas part them, but not inside brackets."""
    return [
        Term(line, column + one.start(), one[0].rstrip(" "), one["prefix"].replace(" ", ""), one["name"])
        for one in _TERM.finditer(code)
    ]


def has_equ(statement: list[Term]) -> bool:
    """So does `ADD equ 1`, which is an instruction if there is a label of that name."""
    return len(statement) > 1 and statement[1].text.lower() == EQU


def is_expression(name: str) -> bool:
    return _ARITHMETIC.search(name) is not None


def number_of(name: str) -> int | None:
    return int(name, 16) if _NUMBER.fullmatch(name) else None


def is_label(name: str) -> bool:
    return _LABEL.fullmatch(name) is not None
