"""A gene cell on its own: its task and its first stack. Its genes are in its panels."""

from textual.geometry import Size

from corehill.viewer.ink import ACCENT, TEXT, Line
from corehill.viewer.renderers.base import Renderer, labelled

_ORDER = ("input", "expected", "output", "stack", "failures", "status")


class CellRenderer(Renderer):
    def size_within(self, room: Size) -> Size:
        return Size(room.width, min(room.height, len(self._facts())))

    def draw(self, room: Size) -> list[Line]:
        return [
            labelled(name, text, room.width, ACCENT if name == "output" else TEXT)
            for name, text in self._facts().items()
        ]

    def _facts(self) -> dict[str, str]:
        facts: dict[str, str] = {}
        for name in _ORDER:
            value = self.values.get(name, "")
            text = " ".join(map(str, value)) or "(empty)" if isinstance(value, list) else str(value)
            if text or (name == "output" and facts):
                facts[name] = text
        return facts
