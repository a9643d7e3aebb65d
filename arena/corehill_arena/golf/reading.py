"""What the assemblers of the two small computers share: tokens (the genes' too), faults and headers."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from corehill_arena.diagnostics import MAX_DIAGNOSTICS, Diagnostic, InputError
from corehill_arena.game import Assembly
from corehill_arena.source import source_lines
from corehill_arena.text import one_line

NAME = re.compile(r"[^\W\d]\w*")
MAX_NAMES = 128
MAX_NAME_LENGTH = 32

_HEADER = re.compile(r" *#+ *(name|author|strategy) *:(.*)", re.IGNORECASE)
_HEADER_LIMITS = {"name": 40, "author": 40, "strategy": 400}
_MAX_QUOTED = 32


class Token(NamedTuple):
    text: str
    line: int
    column: int

    @property
    def key(self) -> str:
        """Names and mnemonics mean the same in any letter case."""
        return self.text.casefold()

    @property
    def quoted(self) -> str:
        return f"`{self.text[:_MAX_QUOTED]}{'...' if len(self.text) > _MAX_QUOTED else ''}`"


class Fault(Exception):
    def __init__(self, token: Token, message: str, mend: str) -> None:
        self.token, self.message, self.mend = token, message, mend


def check_room_for(name: Token, defined: int) -> None:
    """Names are bounded because each unknown word is compared with all of them."""
    if len(name.text) > MAX_NAME_LENGTH:
        raise Fault(name, f"{name.quoted} has more than {MAX_NAME_LENGTH} characters.", "Shorten it.")
    if defined >= MAX_NAMES:
        raise Fault(name, f"A program may define at most {MAX_NAMES} names.", "Remove those that are unused.")


class Program(NamedTuple):
    assembly: Assembly
    lines: dict[int, int]
    """The source line that filled each row or cell."""


class Reader:
    """One source text, and the faults found in it so far."""

    def __init__(self, source: str) -> None:
        self._errors: list[Diagnostic] = []
        self._warnings: list[Diagnostic] = []
        try:
            self.lines = source_lines(source)
        except InputError as error:
            self.lines = [""]
            cause, _, mend = str(error).partition(". ")
            self.error(Fault(Token("", 1, 1), f"{cause}.", mend))

    @property
    def failed(self) -> bool:
        return bool(self._errors)

    @property
    def full(self) -> bool:
        return len(self._errors) >= MAX_DIAGNOSTICS

    def statements(self, token: re.Pattern[str]) -> Iterator[list[Token]]:
        """The tokens of each line that has any, without its comment."""
        for number, line in enumerate(self.lines, 1):
            if self.full:
                return
            matches = token.finditer(line.partition("#")[0])
            if tokens := [Token(match[0], number, match.start() + 1) for match in matches]:
                yield tokens

    def span(self, first: Token, last: Token) -> Token:
        text = self.lines[first.line - 1][first.column - 1 : last.column - 1 + len(last.text)]
        return Token(text, first.line, first.column)

    def error(self, fault: Fault) -> None:
        if not self.full:
            self._errors.append(self._diagnostic("error", fault))

    def warn(self, fault: Fault) -> None:
        self._warnings.append(self._diagnostic("warning", fault))

    def assembly(self, code: bytes, size: int) -> Assembly:
        kept = [*self._errors, *self._warnings][:MAX_DIAGNOSTICS]
        header = dict.fromkeys(_HEADER_LIMITS, "")
        for match in filter(None, map(_HEADER.match, self.lines)):
            key = match[1].lower()
            if key in header and (key == "strategy" or not header[key]):
                header[key] = one_line(f"{header[key]} {match[2]}", _HEADER_LIMITS[key])
        return Assembly(
            code=b"" if self.failed else code,
            size=size,
            diagnostics=sorted(kept, key=lambda one: (one.line, one.column)),
            **header,
        )

    def _diagnostic(self, severity: Literal["error", "warning"], fault: Fault) -> Diagnostic:
        return Diagnostic(
            severity=severity,
            line=fault.token.line,
            column=fault.token.column,
            length=max(1, len(fault.token.text)),
            message=fault.message,
            mend=fault.mend,
            text=self.lines[fault.token.line - 1],
        )
