"""The source pane: listings, the running line, the user's marker and breakpoints."""

import re

from corehill.arena.game import Cursor, Language
from corehill.client.viewer.ink import (
    ACCENT,
    ALERT,
    BACKGROUND,
    FAINT,
    PLAYERS,
    RAISED,
    SURFACE,
    TEXT,
    WHITE,
    Colour,
    Line,
    fit,
    heading,
    ink,
)

_CONTEXT_LINES = 3
_WORD = re.compile(r"(\w+)")


class SourceView:
    """Lines count from 1. A breakpoint is a listing's index and a line."""

    def __init__(self, listings: list[str], language: Language) -> None:
        self.breakpoints: set[tuple[int, int]] = set()
        self.listing = 0
        self.marker = 1
        self._listings = [text.removesuffix("\n").split("\n") for text in listings] or [[""]]
        self._known = {word.casefold() for word in language.keywords}
        self._known |= {row.mnemonic.casefold() for row in language.instructions}
        self._comment = re.compile("|".join(map(re.escape, language.comment_markers)))
        self._top = 1
        self._clicked = 0

    @property
    def listing_count(self) -> int:
        return len(self._listings)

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
        line = self._top + y - 1
        if found := y > 0 and line <= len(self._lines):
            self.marker = self._clicked = line
        return found

    def toggle_breakpoint(self) -> bool:
        """On a comment or a label it goes to the next line of code. False if there is none."""
        for line in range(self.marker, len(self._lines) + 1):
            code = self._split(self._lines[line - 1])[0].strip()
            if code and not code.endswith((":", "]")):
                self._clicked = line if self._clicked == self.marker else 0
                self.marker = line
                self.breakpoints ^= {(self.listing, line)}
                return True
        return False

    def draw(self, cursor: Cursor | None, width: int, height: int) -> list[Line]:
        count, room = len(self._lines), height - 1
        # A line that was clicked stays under the mouse.
        context = 0 if self.marker == self._clicked else min(_CONTEXT_LINES, (room - 1) // 2)
        self._top = min(max(self._top, self.marker + context - room + 1), self.marker - context)
        self._top = max(1, min(self._top, count - room + 1))
        several = f"listing {self.listing}; Tab for the next" if len(self._listings) > 1 else ""
        running = cursor.line if cursor and cursor.listing == self.listing else None
        numbers = range(self._top, min(count + 1, self._top + room))
        return [heading("Source", width, several), *(self._line(n, n == running, width) for n in numbers)]

    def _line(self, number: int, running: bool, width: int) -> Line:
        marked = number == self.marker
        on = RAISED if running else SURFACE if marked else BACKGROUND
        digits = len(str(len(self._lines)))
        code, comment = self._split(self._lines[number - 1].expandtabs(4)[: 2 * width])
        line = [
            ink("●" if (self.listing, number) in self.breakpoints else " ", ALERT, on),
            ink(f"{number:{digits}}", WHITE if marked else FAINT, on, reverse=marked and not running),
            ink("▶" if running else " ", ACCENT, on),
            *(ink(part, self._colour(part), on, bold=running) for part in _WORD.split(code)),
            ink(comment, FAINT, on),
        ]
        return fit(line, width, on)

    def _colour(self, word: str) -> Colour:
        return PLAYERS[0] if word.casefold() in self._known else TEXT

    def _split(self, text: str) -> tuple[str, str]:
        start = found.start() if (found := self._comment.search(text)) else len(text)
        return text[:start], text[start:]
