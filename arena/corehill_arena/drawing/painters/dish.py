"""The gene dish: cells with a nucleus in their owner's shape, on a ground that shows the light."""

from functools import cached_property

import numpy as np

from corehill_arena.drawing.canvas import Box, Canvas, colour_of
from corehill_arena.drawing.painters.base import Painter, Tiles, plane, put, tile_side
from corehill_arena.drawing.subject import Moment
from corehill_arena.game import NOBODY
from corehill_arena.support.colours import DIM, GROUND, LINE, TILE, WHITE, mix

_LEVELS = 4


class DishPainter(Painter):
    @cached_property
    def _tiles(self) -> Tiles:
        return Tiles(self._tile)

    def paint(self, canvas: Canvas, box: Box, moment: Moment) -> None:
        columns, rows = moment.snapshot.values["width"], moment.snapshot.values["height"]
        owner, energy, wall, light, activity = (
            plane(moment.snapshot, name).reshape(rows, columns)
            for name in ("owner", "energy", "wall", "light", "activity")
        )
        side = tile_side(canvas, box, columns, rows)
        levels = (np.rint(_LEVELS * share).astype(np.uint8) for share in (np.sqrt(energy / 255), light / 255))
        events = activity * (not moment.is_last)
        put(canvas, box, self._tiles.laid((side, side), owner, *levels, wall > 127, events))

    def _tile(self, tile: Canvas, owner: int, energy: int, light: int, walled: int, events: int) -> None:
        bits, colour, fed = self.vocabulary.activity_bits, colour_of(owner), energy / _LEVELS
        tile.panel(mix(GROUND, LINE, 0.15 + 0.7 * light / _LEVELS), Box(0, 0, 1, 1))
        if owner == NOBODY:
            for lean in (-0.14, 0.14) if events & bits["died"] else ():
                tile.line(DIM, [(0.5 - lean, 0.36), (0.5 + lean, 0.64)], 0.05)
            return
        body = Box(0.06, 0.06, 0.88, 0.88)
        tile.panel(mix(TILE, colour, 0.3 + 0.36 * fed), body, 0.36)
        edge = mix(colour, WHITE, 0.7) if events & bits["born"] else colour
        tile.panel(edge, body, 0.36, line=0.075 if walled else 0.045)
        is_attacked = events & (bits["infected"] | bits["poisoned"])
        tile.emblem(owner, 0.5, 0.5, 0.13 + 0.13 * fed, WHITE if is_attacked else colour)
