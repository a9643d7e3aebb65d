"""A general renderer for any machine, and special ones for some. No other part of the viewer names one."""

from corehill.viewer.renderers.base import Renderer, Scene
from corehill.viewer.renderers.cell import CellRenderer
from corehill.viewer.renderers.cores import CoresRenderer
from corehill.viewer.renderers.dice import DiceRenderer
from corehill.viewer.renderers.dish import DishRenderer
from corehill.viewer.renderers.facts import FactsRenderer
from corehill.viewer.renderers.places import PlacesRenderer
from corehill.viewer.renderers.tle import TleRenderer

__all__ = ["Renderer", "Scene", "renderer_for"]

_SPECIAL: dict[str, list[type[Renderer]]] = {
    "cores": [CoresRenderer],
    "genes": [DishRenderer, CellRenderer],
    "tle": [TleRenderer],
    "dice": [DiceRenderer],
}


def renderer_for(game: str, scene: Scene) -> Renderer:
    choices: list[type[Renderer]] = [*_SPECIAL.get(game, []), PlacesRenderer, FactsRenderer]
    return next(one for one in choices if one.suits(scene))(scene)
