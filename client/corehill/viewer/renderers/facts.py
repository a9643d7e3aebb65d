"""Any machine without a grid: its values as labelled lines. The rest of it is in its panels."""

from textual.geometry import Size

from corehill.viewer.ink import ACCENT, TEXT, Line
from corehill.viewer.renderers.base import LABEL_WIDTH, Renderer, labelled
from corehill_arena.analysis.values import text_of

_LONGEST_LABEL = 20


class FactsRenderer(Renderer):
    def size_within(self, room: Size) -> Size:
        """Half of the height stays free for the panels."""
        return Size(room.width, min((room.height + 1) // 2, len(self.facts())))

    def draw(self, room: Size) -> list[Line]:
        facts = {name[:_LONGEST_LABEL]: text for name, text in self.facts().items()}
        margin = max([LABEL_WIDTH, *(len(name) + 1 for name in facts)])
        return [
            labelled(name, text, room.width, ACCENT if name == "output" else TEXT, margin)
            for name, text in facts.items()
        ]

    def facts(self) -> dict[str, str]:
        texts = {name: text_of(value, "(empty)") for name, value in self.values.items()}
        elsewhere = {"scores", *self.scene.measures}
        return {name: text for name, text in texts.items() if text is not None and name not in elsewhere}
