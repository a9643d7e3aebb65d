"""The source pane: listings, the running line, the user's marker and breakpoints."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from functools import lru_cache
from textwrap import wrap
from typing import NamedTuple

from corehill.viewer.ink import (
    ACCENT,
    ALERT,
    BACKGROUND,
    FAINT,
    PLAYERS,
    RAISED,
    SURFACE,
    TEXT,
    Line,
    fit,
    heading,
    ink,
)
from corehill_arena.game import Cursor, Language
from corehill_arena.support.colours import WHITE, Colour

_CONTEXT_LINES = 3
_WORD = re.compile(r"(\w+)")


class _Row(NamedTuple):
    line: int
    first: bool
    code: str
    comment: str


class SourceView:
    """Lines count from 1. A breakpoint is a listing's index and a line."""

    def __init__(self, listings: list[str], language: Language, names: Sequence[str] = ()) -> None:
        self._names = names or [f"listing {index}" for index in range(len(listings))]
        self.breakpoints: set[tuple[int, int]] = set()
        self.listing = 0
        self.marker = 1
        self._listings = [text.removesuffix("\n").split("\n") for text in listings] or [[""]]
        self._language = language
        self._known = {word.casefold() for word in language.keywords}
        self._known |= {row.mnemonic.casefold() for row in language.instructions}
        self._comment = re.compile("|".join(map(re.escape, language.comment_markers)) or "$")
        self._wrapped = lru_cache(maxsize=8)(self._wrap)
        self._rows: list[_Row] = []
        self._top = 0
        self._clicked = 0

    @property
    def _lines(self) -> list[str]:
        return self._listings[self.listing]

    def show(self, cursor: Cursor | None) -> None:
        if cursor and cursor.line:
            self.listing, self.marker = cursor.listing, cursor.line

    def move(self, lines: int) -> None:
        self.marker = max(1, min(self.marker + lines, len(self._lines)))

    def next_listing(self) -> None:
        self.listing, self.marker = (self.listing + 1) % len(self._listings), 1

    def point_at(self, y: int) -> bool:
        """Move the marker to a row of the pane, if a line is there."""
        index = self._top + y - 1
        if found := y > 0 and index < len(self._rows):
            self.marker = self._clicked = self._rows[index].line
        return found

    def toggle_breakpoint(self) -> bool:
        """On a comment, a label or a constant it goes to the next line of code. False if there is none."""
        for line in range(self.marker, len(self._lines) + 1):
            code = self._split(self._lines[line - 1])[0].strip()
            if code and not code.endswith((":", "]")) and not self._language.constant_in(code):
                self._clicked = line if self._clicked == self.marker else 0
                self.marker = line
                self.breakpoints ^= {(self.listing, line)}
                return True
        return False

    def draw(self, cursor: Cursor | None, width: int, height: int) -> list[Line]:
        digits, room = len(str(len(self._lines))), height - 1
        rows = self._rows = self._wrapped(self.listing, max(2, width - digits - 2))
        marked = bisect_left(rows, self.marker, key=lambda row: row.line)
        # A line that was clicked stays under the mouse.
        context = 0 if self.marker == self._clicked else min(_CONTEXT_LINES, (room - 1) // 2)
        self._top = min(max(self._top, marked + context - room + 1), marked - context)
        self._top = max(0, min(self._top, len(rows) - room))
        several = f"{self._names[self.listing]}; Tab for more" if len(self._listings) > 1 else ""
        running = cursor.line if cursor and cursor.listing == self.listing else None
        shown = [self._row(row, row.line == running, digits, width) for row in rows[self._top :][:room]]
        return [heading("Source", width, several), *shown]

    def _wrap(self, listing: int, width: int) -> list[_Row]:
        """Code is wrapped, and comments are cut."""
        rows = []
        for number, text in enumerate(self._listings[listing], 1):
            code, comment = self._split(text.expandtabs(4))
            indent = " " * min(len(code) - len(code.lstrip()) + 2, width // 2)
            *parts, last = (
                wrap(code, width, subsequent_indent=indent) if len(code.rstrip()) > width else [code]
            )
            rows += [_Row(number, index == 0, part, "") for index, part in enumerate(parts)]
            rows.append(_Row(number, not parts, last[:width], comment[:width]))
        return rows

    def _row(self, row: _Row, running: bool, digits: int, width: int) -> Line:
        marked = row.line == self.marker
        on = RAISED if running else SURFACE if marked else BACKGROUND
        margin = [
            ink("●" if (self.listing, row.line) in self.breakpoints else " ", ALERT, on),
            ink(f"{row.line:{digits}}", WHITE if marked else FAINT, on, reverse=marked and not running),
            ink("▶" if running else " ", ACCENT, on),
        ]
        line = margin if row.first else [ink(" " * (digits + 2), on=on)]
        line += [ink(part, self._colour(part), on, bold=running) for part in _WORD.split(row.code)]
        return fit([*line, ink(row.comment, FAINT, on)], width, on)

    def _colour(self, word: str) -> Colour:
        return PLAYERS[1] if word.casefold() in self._known else TEXT

    def _split(self, text: str) -> tuple[str, str]:
        start = found.start() if (found := self._comment.search(text)) else len(text)
        return text[:start], text[start:]
