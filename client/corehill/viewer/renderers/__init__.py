"""One renderer a machine."""

from corehill.viewer.renderers.base import Renderer, Scene
from corehill.viewer.renderers.cell import CellRenderer
from corehill.viewer.renderers.cores import CoresRenderer
from corehill.viewer.renderers.dice import DiceRenderer
from corehill.viewer.renderers.dish import DishRenderer
from corehill.viewer.renderers.tle import TleRenderer

__all__ = ["Renderer", "Scene", "renderer_for"]

_RENDERERS: dict[str, type[Renderer]] = {
    "cores": CoresRenderer,
    "genes": DishRenderer,
    "tle": TleRenderer,
    "dice": DiceRenderer,
}


def renderer_for(game: str, scene: Scene) -> Renderer:
    """A lone gene cell has no planes. Its renderer also makes do for a newer server's machines."""
    return (_RENDERERS.get(game, CellRenderer) if scene.planes else CellRenderer)(scene)
