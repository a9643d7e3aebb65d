"""From a source text to lines of words, and what its comments declare."""

import re
from typing import NamedTuple

from corehill_arena.assembling import Fault, Reader, Token

ASSERT = ";assert"

_START = re.compile(r"\s*;redcode\b", re.I)
_DIRECTIVE = re.compile(r"\s*;\s*(name|author|strategy|assert|kill)(?![a-z0-9_])\s*", re.I | re.ASCII)
_NAME = "[A-Za-z_][A-Za-z0-9_]*"
_WORD = re.compile(rf"{_NAME}(?:&{_NAME})*|[0-9]+|&&|\|\||\S")


class Word(NamedTuple):
    """A token, which may have come by way of EQUs."""

    text: str
    line: int
    column: int
    length: int
    via: tuple[str, ...] = ()
    """The EQUs that it came through, outermost first."""
    used_at: int = 0
    """The line that named the first of them."""

    @property
    def is_name(self) -> bool:
        return self.text.isascii() and (self.text[0].isalpha() or self.text[0] == "_")

    @property
    def token(self) -> Token:
        return Token(self.text.ljust(self.length)[: self.length], self.line, self.column)

    def spelt(self, text: str) -> "Word":
        return Word(text, self.line, self.column, self.length, self.via, self.used_at)

    def within(self, message: str) -> str:
        return f"{message} It is in `{self.via[0]}`, as line {self.used_at} uses it." if self.via else message

    def fault(self, message: str, fix: str) -> Fault:
        return Fault(self.token, self.within(message), fix)


Line = list[Word]


class Text(NamedTuple):
    lines: list[Line]
    """An assertion is one, with `ASSERT` for its first word."""
    declared: dict[str, list[Token]]
    """What follows each `;name`, `;author`, `;strategy` and `;kill`."""


def is_start(line: str) -> bool:
    return bool(_START.match(line))


def read(reader: Reader) -> Text:
    """Only what lies between the first `;redcode` and a second counts, so that a whole mail can be read."""
    lines = reader.lines
    starts = [number for number, line in enumerate(lines, 1) if is_start(line)]
    first, last = (starts or [0])[0] + 1, [*starts[1:], len(lines) + 1][0]
    found = Text([], {"name": [], "author": [], "strategy": [], "kill": []})
    joining = commented = False
    for number, whole in enumerate(lines[first - 1 : last - 1], first):
        line = whole.removesuffix("\\")
        if not joining:
            found.lines.append([])
            commented = False
        if commented:
            for word in _words(line, number, 0)[:1]:
                message = "The comment above ends in `\\`, so this line is a part of it."
                reader.warn(word.token, message, "Remove the `\\`.")
        elif joining or not (directive := _DIRECTIVE.match(line)):
            found.lines[-1] += _words(line, number, 0)
        elif (key := directive[1].lower()) == "assert":
            mark = Word(ASSERT, number, line.index(";") + 1, len(directive[0].strip()))
            found.lines[-1] += [mark, *_words(line, number, directive.end())]
        else:
            found.declared[key].append(Token(line[directive.end() :], number, directive.end() + 1))
        joining, commented = line != whole, commented or ";" in line
    return found._replace(lines=[line for line in found.lines if line])


def _words(line: str, number: int, start: int) -> Line:
    end = line.find(";", start)
    matches = _WORD.finditer(line, start, len(line) if end < 0 else end)
    return [Word(match[0], number, match.start() + 1, len(match[0])) for match in matches]
