"""What every assembler shares: tokens, faults at their places, and the name, author and strategy.

reader = Reader(source)
for word, *operands in reader.statements():
    if word.key in OPCODES:
        code.append(OPCODES[word.key])
    else:
        reader.error(word, f"Unknown word {word.quoted}.", reader.suggest(word.text, OPCODES, "Remove it."))
return reader.assembly(bytes(code), size=len(code))
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Literal, NamedTuple

from msgspec import structs

from corehill_arena.game import Assembly
from corehill_arena.support.diagnostics import MAX_DIAGNOSTICS, Diagnostic, InputError, Speller
from corehill_arena.support.source import normalise
from corehill_arena.support.text import MAX_NAME_LENGTH, MAX_STRATEGY_LENGTH, one_line, without_joiners

_WORD = re.compile(r"[^\s,]+")
_LONGEST_QUOTE = 40


def quote(text: str) -> str:
    """A piece of source as a message shows it."""
    return f"`{text[:_LONGEST_QUOTE]}{'...' if len(text) > _LONGEST_QUOTE else ''}`"


class Token(NamedTuple):
    """A piece of source and its place. Lines and columns count from 1."""

    text: str
    line: int
    column: int

    @property
    def key(self) -> str:
        """Names and mnemonics mean the same in any letter case."""
        return self.text.casefold()

    @property
    def quoted(self) -> str:
        return quote(self.text)


START = Token("", 1, 1)
"""The place of a fault of the whole source."""


class Fault(Exception):
    """An error that ends the work on one statement. `Reader.catching` reports it."""

    def __init__(self, token: Token, message: str, fix: str) -> None:
        super().__init__(token, message, fix)
        self.token, self.message, self.fix = token, message, fix


class Reader:
    """One source text, and the faults found in it so far.

    `comment` starts a comment. Headers are comments such as `# name: Imp`, unless `header` gives another
    pattern, with the groups `key` and `text`. Strategy lines are joined by `strategy_break`.
    A game that overrides `Game.recognises` gives its name as `machine`.
    """

    def __init__(
        self,
        source: str,
        comment: str = "#",
        *,
        header: re.Pattern[str] | None = None,
        strategy_break: str = " ",
        machine: str = "",
    ) -> None:
        self._machine = machine
        self._comment = comment
        self._header = header or re.compile(
            rf" *(?:{re.escape(comment)})+ *(?P<key>name|author|strategy) *:(?P<text>.*)", re.I | re.ASCII
        )
        self._strategy_break = strategy_break
        self._errors: list[Diagnostic] = []
        self._warnings: list[Diagnostic] = []
        self._speller = Speller()
        try:
            self._text = normalise(source).replace("\t", " ")
        except InputError as error:
            self._text = ""
            self._errors.append(Diagnostic(line=1, column=1, message=error.message, mend=error.fix))
        self.lines = without_joiners(self._text).split("\n")
        """A tab has become one space, so columns count characters."""

    @property
    def failed(self) -> bool:
        return bool(self._errors)

    @property
    def full(self) -> bool:
        """No further error would be shown."""
        return len(self._errors) >= MAX_DIAGNOSTICS

    def statements(self, token: re.Pattern[str] = _WORD) -> Iterator[list[Token]]:
        """The tokens of each line that has any, without its comment. Spaces and commas part them."""
        for number, line in enumerate(self.lines, 1):
            if self.full:
                return
            matches = token.finditer(line.partition(self._comment)[0])
            if tokens := [Token(match[0], number, match.start() + 1) for match in matches]:
                yield tokens

    def span(self, first: Token, last: Token) -> Token:
        """From one token to a later one of the same line."""
        text = self.lines[first.line - 1][first.column - 1 : last.column - 1 + len(last.text)]
        return Token(text, first.line, first.column)

    def error(self, at: Token, message: str, fix: str) -> None:
        self._report("error", at, message, fix)

    def warn(self, at: Token, message: str, fix: str) -> None:
        self._report("warning", at, message, fix)

    @contextmanager
    def catching(self) -> Iterator[None]:
        """Reports a `Fault` as an error, and goes on after the block."""
        try:
            yield
        except Fault as fault:
            self.error(fault.token, fault.message, fault.fix)

    def nearest(self, word: str, known: Iterable[str]) -> str | None:
        """The known word that was most likely meant. Matching is slow, so it stops at a flood of faults."""
        flooded = len(self._errors) + len(self._warnings) >= MAX_DIAGNOSTICS
        return None if flooded else self._speller.nearest(word, known)

    def suggest(self, word: str, known: Iterable[str], otherwise: str) -> str:
        """A fix that names the nearest known word, or else `otherwise`."""
        return f"Did you mean {meant}?" if (meant := self.nearest(word, known)) else otherwise

    def assembly(self, code: bytes, size: int) -> Assembly:
        """The result, which has no code if there was an error."""
        # Errors take the places first, so that many warnings can never hide one.
        kept = self._as_a_stranger() or [*self._errors, *self._warnings][:MAX_DIAGNOSTICS]
        headers = self._headers()
        strategy = self._strategy_break.join(
            one_line(line, MAX_STRATEGY_LENGTH) for line in headers["strategy"]
        )
        return Assembly(
            code=b"" if self.failed else code,
            size=size,
            diagnostics=sorted(kept, key=lambda one: (one.line, one.column)),
            name=one_line(next(iter(headers["name"]), ""), MAX_NAME_LENGTH),
            author=one_line(next(iter(headers["author"]), ""), MAX_NAME_LENGTH),
            strategy=strategy[:MAX_STRATEGY_LENGTH].rstrip(),
        )

    def _as_a_stranger(self) -> list[Diagnostic]:
        """One error in place of all, for a source that is plainly another machine's."""
        from corehill_arena.game.registry import games

        others = (game for game in games().values() if game.name != self._machine) if self.failed else ()
        return [
            structs.replace(
                self._errors[0],
                message=f"This is {game.title}, which is another machine's language.",
                mend=f"Save it as a {game.extensions[0]} file, and send it to a {game.title} league.",
            )
            for game in others
            if game.recognises(self._text)
        ][:1]

    def _headers(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {"name": [], "author": [], "strategy": []}
        for match in filter(None, map(self._header.match, self._text.split("\n"))):
            if text := (match["text"] or "").strip():
                found.setdefault(match["key"].casefold(), []).append(text)
        return found

    def _report(self, severity: Literal["error", "warning"], at: Token, message: str, fix: str) -> None:
        kept = self._errors if severity == "error" else self._warnings
        if len(kept) < MAX_DIAGNOSTICS:
            kept.append(
                Diagnostic(
                    severity=severity,
                    line=at.line,
                    column=at.column,
                    length=max(1, len(at.text)),
                    message=message,
                    mend=fix,
                    text=self.lines[at.line - 1],
                )
            )
