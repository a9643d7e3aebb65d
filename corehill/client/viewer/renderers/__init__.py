"""One renderer a machine."""

from corehill.client.viewer.renderers.base import Renderer, Scene
from corehill.client.viewer.renderers.cell import CellRenderer
from corehill.client.viewer.renderers.cores import CoresRenderer
from corehill.client.viewer.renderers.dice import DiceRenderer
from corehill.client.viewer.renderers.dish import DishRenderer
from corehill.client.viewer.renderers.tle import TleRenderer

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
