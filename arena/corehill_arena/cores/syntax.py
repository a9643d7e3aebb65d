"""Splitting a line of assembly into its places (labels and addresses) and its statement."""

import re
from typing import NamedTuple

_COMMENT = re.compile(r"^ */|//|;")
_DESCRIPTION = re.compile(r" *; *(name|author|strategy)(?:[ :]+(.*)|$)", re.IGNORECASE | re.ASCII)
_PLACE = re.compile(r" *+(?:(?P<open>\[) *+(?P<address>[^\] ]*+) *+\]:?|(?P<label>[^ :\[]++) *+:)")
_TOKEN = re.compile(r"(?P<prefix>(?:[!~?-] *)+)(?P<name>[^ ,!~?]*)|[^ ,!~?]+")
_NUMBER = re.compile(r"(?:0x)?[0-9a-f]+", re.IGNORECASE | re.ASCII)
_LABEL = re.compile(r"[^\W\d]\w*")


class Token(NamedTuple):
    line: int
    column: int
    text: str
    prefix: str
    """Its marks without spaces, such as `!` or `~~`; `[` for a place that sets the address."""
    name: str


class Line(NamedTuple):
    places: list[Token]
    statement: list[Token]


def split_line(text: str, line: int) -> Line:
    code = _COMMENT.split(text, maxsplit=1)[0].rstrip()
    places, start = [], 0
    while found := _PLACE.match(code, start):
        name = found["label"] or found["address"]
        prefix = "[" if found["open"] or name[0].isdigit() else ""
        written = found[0].lstrip()
        start = found.end()
        places.append(Token(line, start - len(written) + 1, written, prefix, name))
    statement = []
    for found in _TOKEN.finditer(code, start):
        prefix = (found["prefix"] or "").replace(" ", "")
        name = found["name"] if prefix else found[0]
        statement.append(Token(line, found.start() + 1, found[0].rstrip(), prefix, name))
    return Line(places, statement)


def describe(lines: list[str]) -> dict[str, str]:
    """The `;name`, `;author` and `;strategy` of a source. Strategy lines add up."""
    found: dict[str, list[str]] = {"name": [], "author": [], "strategy": []}
    for text in lines:
        if (match := _DESCRIPTION.match(text)) and (value := (match[2] or "").strip()):
            found[match[1].casefold()].append(value)
    return {key: "\n".join(values if key == "strategy" else values[:1]) for key, values in found.items()}


def number_of(name: str) -> int | None:
    return int(name, 16) if _NUMBER.fullmatch(name) else None


def is_label(name: str) -> bool:
    return _LABEL.fullmatch(name) is not None
