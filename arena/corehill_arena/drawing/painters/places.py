"""Any machine with an `owner` plane, drawn as `docs/contributors/snapshots.md` says.

The snapshot comes from a plug-in, so whatever does not follow that page is left out.
"""

import math
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from corehill_arena.drawing.canvas import Box, Canvas, colour_of
from corehill_arena.drawing.painters.base import Painter, Tiles, plane, put
from corehill_arena.drawing.subject import Moment
from corehill_arena.game import NOBODY, Snapshot
from corehill_arena.support.colours import DIM, GROUND, TEXT, TILE, WHITE, Colour, mix

MAX_MARKS = 8

_LEGEND_HEIGHT = 22
_LONGEST_SINGLE_ROW = 16
# A grid that is longer than this, and so many times as long as it is broad, is folded like a line.
_LONGEST_STRIP, _THINNEST = 64, 8
# In pixels: the smallest spot, the smallest with a gap, and the smallest with a shape.
_SPOT, _PARTED, _SHAPED = 2, 4, 14
_TALLEST = 1.25


class PlacesPainter(Painter):
    _marks: list[str]

    @cached_property
    def _tiles(self) -> Tiles:
        return Tiles(self._tile)

    def paint(self, canvas: Canvas, box: Box, moment: Moment) -> None:
        snapshot = moment.snapshot
        self._marks = _meanings(snapshot.values.get("marks"))
        if self._marks:
            box = box._replace(height=box.height - _LEGEND_HEIGHT)
        _, _, width, height = canvas.pixels(box)
        owner = plane(snapshot, "owner")
        columns = _columns(len(owner), snapshot.values.get("width"), width, height)
        mark = np.minimum(_like_owner(snapshot, "mark"), len(self._marks))
        active = _like_owner(snapshot, "activity") != 0
        # One number a place, in which the largest is the one that a block of places shows.
        keys = 1 << 24 | mark.astype(np.int32) << 16 | active.astype(np.int32) << 8 | (owner + np.uint8(1))
        rows = math.ceil(len(owner) / columns)
        block = math.ceil(_SPOT * max(columns / width, rows / height))
        grid = _reduced(np.pad(keys, (0, rows * columns - len(keys))).reshape(rows, columns), block)
        across, down = width // grid.shape[1], height // grid.shape[0]
        side = min(across, down)
        size = side, (min(down, int(side * _TALLEST)) if side < _SHAPED else side)
        pixels = self._tiles.laid(size, *(grid >> shift & 255 for shift in (24, 16, 8)), grid - 1 & 255)
        _, top = put(canvas, box, pixels)
        self._legend(canvas, box, (top + len(pixels)) / canvas.scale + _LEGEND_HEIGHT - 6)

    def _shade(self, owner: int, mark: int) -> Colour:
        """Later marks are brighter, and the last is pale as well."""
        count = len(self._marks)
        unmarked = 0 if owner == NOBODY else 0.3 if count else 0.75
        colour = mix(TILE, colour_of(owner), unmarked + (1 - unmarked) * mark / (count or 1))
        return mix(colour, WHITE, 0.6) if 1 < mark == count else colour

    def _tile(self, tile: Canvas, is_place: int, mark: int, active: int, owner: int) -> None:
        if not is_place:
            return
        colour, (width, height) = self._shade(owner, mark), tile.image.size
        if width < _SHAPED:
            gap = width >= _PARTED
            flashing = mix(colour, mix(colour_of(owner), WHITE, 0.3), 0.5)
            is_brightest = 1 < mark == len(self._marks)
            tile.image.paste(
                flashing if active and not is_brightest else colour, (0, 0, width - gap, height - gap)
            )
            return
        tile.panel(colour, Box(0.05, 0.05, 0.9, 0.9), 0.12)
        if active:
            tile.panel(mix(colour_of(owner), WHITE, 0.7), Box(0.05, 0.05, 0.9, 0.9), 0.12, line=0.05)
        if owner != NOBODY:
            tile.emblem(owner, 0.5, 0.5, 0.2, GROUND if sum(colour) > 300 else TEXT)

    def _legend(self, canvas: Canvas, box: Box, y: float) -> None:
        room = box.width / max(1, len(self._marks)) - 34
        widths = [min(room, canvas.width_of(meaning, 13)) + 34 for meaning in self._marks]
        x = box.x + (box.width - sum(widths) + 18) / 2
        for mark, (meaning, width) in enumerate(zip(self._marks, widths, strict=True), 1):
            canvas.panel(self._shade(0, mark), Box(x, y - 5, 10, 10), 2)
            canvas.write(meaning, x + 16, y, 13, DIM, room=room)
            x += width


def _meanings(marks: object) -> list[str]:
    pairs = marks[:MAX_MARKS] if isinstance(marks, list | tuple) else []
    return [str(pair[1]) if isinstance(pair, list | tuple) and len(pair) > 1 else "?" for pair in pairs]


def _like_owner(snapshot: Snapshot, name: str) -> NDArray[np.uint8]:
    places = len(snapshot.planes["owner"])
    return (
        plane(snapshot, name) if len(snapshot.planes.get(name, b"")) == places else np.zeros(places, np.uint8)
    )


def _columns(places: int, stated: object, width: int, height: int) -> int:
    if isinstance(stated, int) and stated > 0:
        columns = min(stated, places)
        short, long = sorted((columns, math.ceil(places / columns)))
        if long <= max(_LONGEST_STRIP, _THINNEST * short):
            return columns
    side = math.sqrt(places * width / height)
    # Whole rows look best, and a round number of columns makes an address easy to find.
    near = range(math.ceil(side), min(int(1.15 * side), width // _SPOT) + 1)
    best = min(near, key=lambda count: (places % count > 0, count % 10 > 0), default=math.ceil(side))
    return places if places <= _LONGEST_SINGLE_ROW else best


def _reduced(grid: NDArray[np.int32], block: int) -> NDArray[np.int32]:
    for axis in (0, 1) if block > 1 else ():
        grid = np.maximum.reduceat(grid, range(0, grid.shape[axis], block), axis)
    return grid
