"""The menu in which watchpoints are set and cleared. It takes the place of the source."""

from collections.abc import Sequence

from corehill.viewer.ink import ALERT, BACKGROUND, MUTED, RAISED, TEXT, Line, fit, heading, ink, window_start
from corehill_arena.analysis.watch_list import WatchList
from corehill_arena.game import Solo


class WatchMenu:
    def __init__(self, watches: WatchList) -> None:
        self._watches = watches
        self._earlier = watches.chosen
        self._items: Sequence[tuple[str, str]] = []
        """Each a watchpoint, and its line."""
        self._marker = self._top = 0

    @property
    def marked(self) -> str | None:
        return self._items[self._marker][0] if self._items else None

    def offer(self, solo: Solo, place: int) -> None:
        """Those that were set when it opened stay listed, so that no line moves as one is cleared."""
        offers = {one.text: one.label for one in self._watches.offers(solo, place)}
        rows = {
            row.watch: f"written: {row.text.rstrip()}"
            for panel in solo.inspect(place)
            for row in panel.rows
            if row.watch and row.watch not in offers
        }
        known = {one.text: one.label for one in (*self._earlier, *self._watches.chosen)}
        elsewhere = {text: label for text, label in known.items() if text not in offers and text not in rows}
        self._items = list((offers | elsewhere | rows).items())
        self.move(0)

    def move(self, lines: int) -> None:
        self._marker = max(0, min(self._marker + lines, len(self._items) - 1))

    def point_at(self, y: int) -> bool:
        if found := y > 0 and self._top + y <= len(self._items):
            self._marker = self._top + y - 1
        return found

    def draw(self, width: int, height: int) -> list[Line]:
        room, chosen = max(1, height - 1), {one.text for one in self._watches.chosen}
        if not self._top <= self._marker < self._top + room:
            self._top = window_start(self._marker, len(self._items), room)
        lines = [heading("Stop when", width, "↕" if len(self._items) > room else "")]
        for index, (text, label) in list(enumerate(self._items))[self._top :][:room]:
            on, pointer = (RAISED, "▶") if index == self._marker else (BACKGROUND, " ")
            box = ink("●", ALERT, on) if text in chosen else ink("○", MUTED, on)
            lines.append(fit([box, ink(f"{pointer} {label}", TEXT, on)], width, on))
        return lines
