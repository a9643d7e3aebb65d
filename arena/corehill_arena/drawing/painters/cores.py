"""Core Society. A core is a tile of 16 by 16 words; what it does to a neighbour crosses the gap."""

from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from corehill_arena.drawing.canvas import Box, Canvas, colour_of
from corehill_arena.drawing.painters.base import Painter, Tiles, plane, put, tile_side
from corehill_arena.drawing.subject import Moment
from corehill_arena.game import NOBODY, Snapshot
from corehill_arena.support.colours import TILE, WHITE, mix

_SIDE = 16
_WORDS_SPAN = 0.77
"""The share of a tile's side that its words take."""
_SMALLEST_WITH_WORDS = 12
_DIRECTIONS = ((0, -1), (1, 0), (0, 1), (-1, 0))
_BOLT = ((0.2, -0.26), (0.27, -0.42), (0.13, -0.53), (0.26, -0.63), (0.19, -0.78))


class CoresPainter(Painter):
    @cached_property
    def _tiles(self) -> Tiles:
        return Tiles(_tile)

    def paint(self, canvas: Canvas, box: Box, moment: Moment) -> None:
        snapshot, bits = moment.snapshot, self.vocabulary.activity_bits
        columns, rows = snapshot.values["width"], snapshot.values["height"]
        owner, shield, activity, target = (
            plane(snapshot, name).reshape(rows, columns) for name in ("owner", "shield", "activity", "target")
        )
        side = tile_side(canvas, box, columns, rows)
        strength = np.ceil(3 * np.sqrt(shield / 255)).astype(np.uint8)
        pixels = self._tiles.laid((side, side), owner, strength, activity & bits["scored"] != 0)
        if side < _SMALLEST_WITH_WORDS:
            put(canvas, box, pixels)
            return
        _add_words(pixels.reshape(rows, side, columns, side, 3), snapshot)
        left, top = put(canvas, box, pixels)
        if moment.is_last:
            return
        acting = (target < len(_DIRECTIONS)) & (activity & (bits["wrote"] | bits["hit"]) != 0)
        for y, x in np.argwhere(acting).tolist():
            way, did = int(target[y, x]), int(activity[y, x])
            beat = (len(moment.history) + x + y) % 3
            effect = _effect(side, int(owner[y, x]), way, bool(did & bits["hit"]), beat)
            across, down = _DIRECTIONS[way]
            if 0 <= x + across < columns and 0 <= y + down < rows:
                canvas.image.paste(effect, (left + x * side - side // 2, top + y * side - side // 2), effect)


def _tile(tile: Canvas, owner: int, shield: int, scored: int) -> None:
    colour, box = colour_of(owner), Box(0.045, 0.045, 0.91, 0.91)
    tile.panel(TILE if owner == NOBODY else mix(TILE, colour, 0.36 if scored else 0.24), box, 0.11)
    if shield:
        tile.panel(mix(TILE, colour, 0.55 + 0.15 * shield), box, 0.11, line=0.012 + 0.012 * shield)
    if owner != NOBODY:
        tile.emblem(owner, 0.5, 0.6, 0.2 if scored else 0.14, colour if scored else mix(TILE, colour, 0.55))


def _add_words(tiles: NDArray[np.uint8], snapshot: Snapshot) -> None:
    """Words that are not zero, in their writers' colours, and pale if they are new."""
    rows, side, columns, *_ = tiles.shape
    cores, addresses = np.nonzero(plane(snapshot, "filled").reshape(rows * columns, -1))
    words = cores * _SIDE * _SIDE + addresses
    colours = _word_colours()[plane(snapshot, "written")[words], plane(snapshot, "words")[words]]
    pitch = side * _WORDS_SPAN / _SIDE
    if pitch > 2.5:
        pitch = round(pitch)
    first = (side - pitch * _SIDE) / 2
    ys, xs = ((first + pitch * along).astype(int) for along in divmod(addresses, _SIDE))
    row, column = divmod(cores, columns)
    dot = range(max(1, int(pitch) - (pitch > 2.5)))
    for down in dot:
        for across in dot:
            tiles[row, ys + down, column, xs + across] = colours


@lru_cache(maxsize=1)
def _word_colours() -> NDArray[np.uint8]:
    return np.array([[mix(colour_of(one), WHITE, pale) for one in range(256)] for pale in (0, 0.7)], np.uint8)


@lru_cache(maxsize=256)
def _effect(side: int, owner: int, way: int, hits: bool, beat: int) -> Image.Image:
    """A bolt, or words that stream into the neighbour. It is two tiles wide, with the core in its middle."""
    colour = colour_of(owner)
    image = Image.new("RGBA", (2 * side, 2 * side), (*colour, 0))
    canvas = Canvas(image, side, (side, side))
    if hits:
        bolt = [(0.4 - x if beat == 1 else x, y) for x, y in _BOLT]
        canvas.line(colour, bolt, 0.11)
        canvas.line(WHITE, bolt, 0.04)
    else:
        for packet in range(3):
            canvas.panel(WHITE, Box(-0.26, -0.36 - 0.15 * (packet + beat / 3), 0.075, 0.075))
    return image.rotate(-90 * way)
