"""What the painters share."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from corehill_arena.analysis.values import text_of
from corehill_arena.drawing.canvas import Box, Canvas
from corehill_arena.drawing.subject import Moment
from corehill_arena.game import Snapshot, Vocabulary
from corehill_arena.support.colours import GROUND


class Painter(ABC):
    """Draws the machine itself, at each of a round's moments in turn."""

    def __init__(self, vocabulary: Vocabulary, beside: set[str]) -> None:
        """`beside` names the values that are shown next to the machine."""
        self.vocabulary, self.beside = vocabulary, beside

    @abstractmethod
    def paint(self, canvas: Canvas, box: Box, moment: Moment) -> None: ...

    def output(self, snapshot: Snapshot) -> str | None:
        """A solution's, so far."""
        return text_of(snapshot.values.get("output"))


def plane(snapshot: Snapshot, name: str) -> NDArray[np.uint8]:
    return np.frombuffer(snapshot.planes[name], np.uint8)


class Tiles:
    """A grid that is made of few different tiles, each of which is drawn once."""

    def __init__(self, draw: Callable[..., None]) -> None:
        """`draw` is given a canvas that is one unit wide, and one tile's figures."""
        self._draw = draw
        self._drawn: dict[tuple[int, ...], NDArray[np.uint8]] = {}

    def laid(self, size: tuple[int, int], *figures: NDArray[Any]) -> NDArray[np.uint8]:
        """The pixels, with tiles of `size`. Each of `figures` has rows, and a byte for each tile."""
        keys: NDArray[np.int64] = np.zeros(figures[0].shape, np.int64)
        for figure in figures:
            keys = keys << 8 | figure
        kinds, chosen = np.unique(keys, return_inverse=True)
        tiles = np.stack([self._tile(*size, *kind.to_bytes(len(figures))) for kind in kinds.tolist()])
        rows, columns = keys.shape
        laid = tiles[chosen.reshape(rows, columns)].swapaxes(1, 2)
        return laid.reshape(rows * size[1], columns * size[0], 3)

    def _tile(self, *key: int) -> NDArray[np.uint8]:
        if key not in self._drawn:
            image = Image.new("RGB", (key[0], key[1]), GROUND)
            self._draw(Canvas(image, key[0]), *key[2:])
            self._drawn[key] = np.asarray(image)
        return self._drawn[key]


def put(canvas: Canvas, box: Box, pixels: NDArray[np.uint8]) -> tuple[int, int]:
    """In the middle of `box`. It gives the pixel of the top left corner."""
    left, top, width, height = canvas.pixels(box)
    at = left + (width - pixels.shape[1]) // 2, top + (height - pixels.shape[0]) // 2
    canvas.image.paste(Image.fromarray(pixels), at)
    return at


def tile_side(canvas: Canvas, box: Box, columns: int, rows: int) -> int:
    _, _, width, height = canvas.pixels(box)
    return max(1, min(width // columns, height // rows))
