"""A gene cell on its own: its task and its first stack. Its genes are in its panels."""

from corehill.viewer.renderers.base import Scene
from corehill.viewer.renderers.facts import FactsRenderer
from corehill_arena.analysis.values import text_of

_ORDER = ("input", "expected", "output", "stack", "failures", "status")


class CellRenderer(FactsRenderer):
    @classmethod
    def suits(cls, scene: Scene) -> bool:
        return not scene.planes

    def facts(self) -> dict[str, str]:
        facts: dict[str, str] = {}
        for name in _ORDER:
            text = text_of(self.values.get(name), "(empty)") or ""
            if text or (name == "output" and facts):
                facts[name] = text
        return facts
