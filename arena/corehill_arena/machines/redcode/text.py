"""From a source text to lines of words, and what its comments declare."""

import re
from sys import intern
from typing import NamedTuple

from msgspec import Struct

from corehill_arena.machines.redcode.instructions import Op
from corehill_arena.toolkit.assembling import Fault, Reader, Token

ASSERT = ";assert"
OPCODES = frozenset(Op.__members__)
DIRECTIVES = ("EQU", "FOR", "ROF", "ORG", "END", "PIN")
RESERVED = OPCODES.union(DIRECTIVES)

_START = re.compile(r"\s*;redcode\b", re.I)
_DIRECTIVE = re.compile(r"\s*;\s*(name|author|strategy|assert|kill)(?![a-z0-9_])\s*", re.I | re.ASCII)
_NAME = "[A-Za-z_][A-Za-z0-9_]*"
_WORD = re.compile(rf"(?P<name>{_NAME}(?:&{_NAME})*)|(?P<number>[0-9]+)|&&|\|\||\S")


class Word(Struct, eq=False, gc=False):
    """A token, which may have come by way of EQUs. It is equal only to itself, which makes a quick key."""

    text: str
    line: int
    column: int
    length: int
    via: tuple[str, ...] = ()
    """The EQUs that it came through, outermost first."""
    used_at: int = 0
    """The line that named the first of them."""
    is_name: bool = False
    is_number: bool = False
    joins: bool = False
    """Whether it is a name with `&` in it."""
    keyword: str = ""
    """The opcode or directive that it spells, in capitals."""

    @property
    def token(self) -> Token:
        return Token(self.text.ljust(self.length)[: self.length], self.line, self.column)

    def as_number(self, digits: str) -> "Word":
        return Word(digits, self.line, self.column, self.length, self.via, self.used_at, is_number=True)

    def as_name(self, name: str) -> "Word":
        return Word(name, self.line, self.column, self.length, self.via, self.used_at, is_name=True)

    def within(self, message: str) -> str:
        return f"{message} It is in `{self.via[0]}`, as line {self.used_at} uses it." if self.via else message

    def fault(self, message: str, fix: str) -> Fault:
        return Fault(self.token, self.within(message), fix)


Line = tuple[Word, ...]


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
    found: list[list[Word]] = []
    declared: dict[str, list[Token]] = {"name": [], "author": [], "strategy": [], "kill": []}
    joining = commented = False
    for number, whole in enumerate(lines[first - 1 : last - 1], first):
        line = whole.removesuffix("\\")
        if not joining:
            found.append([])
            commented = False
        if commented:
            for word in _words(line, number, 0)[:1]:
                message = "The comment above ends in `\\`, so this line is a part of it."
                reader.warn(word.token, message, "Remove the `\\`.")
        elif joining or not (directive := _DIRECTIVE.match(line)):
            found[-1] += _words(line, number, 0)
        elif (key := directive[1].lower()) == "assert":
            mark = Word(ASSERT, number, line.index(";") + 1, len(directive[0].strip()))
            found[-1] += [mark, *_words(line, number, directive.end())]
        else:
            declared[key].append(Token(line[directive.end() :], number, directive.end() + 1))
        joining, commented = line != whole, commented or ";" in line
    return Text([tuple(line) for line in found if line], declared)


def _words(line: str, number: int, start: int) -> list[Word]:
    end = line.find(";", start)
    return [_word(match, number) for match in _WORD.finditer(line, start, len(line) if end < 0 else end)]


def _word(match: re.Match[str], line: int) -> Word:
    # Interned, so that looking up a long name costs no more than a short one.
    text = intern(match[0])
    word = Word(text, line, match.start() + 1, len(text), is_number=match.lastgroup == "number")
    if match.lastgroup == "name":
        word.is_name, word.joins = True, "&" in text
        word.keyword = key if (key := text.upper()) in RESERVED else ""
    return word
