"""Splitting a line of assembly into its places (labels and addresses) and its statement."""

import re
from typing import NamedTuple

from corehill_arena.machines.cores.instructions import Op
from corehill_arena.toolkit.assembling import Token

_COMMENT = re.compile(r"^ */|//|;")
HEADER = re.compile(r" *; *(?P<key>name|author|strategy)(?:[ :]+(?P<text>.*)|$)", re.IGNORECASE | re.ASCII)
_PLACE = re.compile(r" *+(?:(?P<open>\[) *+(?P<address>[^\] ]*+) *+\]:?|(?P<label>[^ :\[]++) *+:)")
_TOKEN = re.compile(r"(?P<prefix>(?:[!~?-] *)+)(?P<name>[^ ,!~?]*)|[^ ,!~?]+")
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

    @property
    def token(self) -> Token:
        return Token(self.text, self.line, self.column)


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
    code = _COMMENT.split(text, maxsplit=1)[0].rstrip()
    places, start = [], 0
    while found := _PLACE.match(code, start):
        name = found["label"] or found["address"]
        prefix = "[" if found["open"] or name[0].isdigit() else ""
        written = found[0].lstrip()
        start = found.end()
        places.append(Term(line, start - len(written) + 1, written, prefix, name))
    statement = []
    for found in _TOKEN.finditer(code, start):
        prefix = (found["prefix"] or "").replace(" ", "")
        name = found["name"] if prefix else found[0]
        statement.append(Term(line, found.start() + 1, found[0].rstrip(), prefix, name))
    return Line(places, statement)


def number_of(name: str) -> int | None:
    return int(name, 16) if _NUMBER.fullmatch(name) else None


def is_label(name: str) -> bool:
    return _LABEL.fullmatch(name) is not None
