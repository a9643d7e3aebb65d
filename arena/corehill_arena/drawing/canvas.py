"""Smooth shapes and text, in units that need not be pixels. Pillow's own shapes have jagged edges."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from PIL import Image, ImageDraw

from corehill_arena.game import NOBODY
from corehill_arena.support import fonts
from corehill_arena.support.colours import GOLD, GREY, TEXT, Colour, of_seat

Point = tuple[float, float]

_FINER = 3
"""Shapes are drawn this many times too large, and then reduced."""


def _ring(corners: int, *radii: float) -> list[Point]:
    turns = (2 * math.pi * corner / corners for corner in range(corners))
    return [(r * math.sin(a), -r * math.cos(a)) for a, r in zip(turns, radii * corners, strict=False)]


def _outline(*figures: float) -> list[Point]:
    return list(zip(figures[::2], figures[1::2], strict=True))


_HALF_CROSS = _outline(-0.33, -0.95, 0.33, -0.95, 0.33, -0.33, 0.95, -0.33, 0.95, 0.33, 0.33, 0.33)
# The players' shapes, as in the browser, for readers who cannot tell the colours apart.
_SHAPES = (
    _ring(32, 0.9),
    _ring(4, 1),
    _outline(0, -0.9, 1, 0.8, -1, 0.8),
    _outline(-0.8, -0.8, 0.8, -0.8, 0.8, 0.8, -0.8, 0.8),
    [*_HALF_CROSS, *((-x, -y) for x, y in _HALF_CROSS)],
    _outline(0, 0.9, 1, -0.8, -1, -0.8),
    _outline(-0.9, -0.85, 0.9, -0.85, 0.2, 0, 0.9, 0.85, -0.9, 0.85, -0.2, 0),
    _ring(10, 1, 0.48),
)


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float


def colour_of(owner: int) -> Colour:
    return GREY if owner == NOBODY else of_seat(owner)


class Canvas:
    def __init__(self, image: Image.Image, scale: float = 1, origin: Point = (0, 0)) -> None:
        self.image, self.scale, self._origin = image, scale, origin

    def pixels(self, box: Box) -> tuple[int, int, int, int]:
        """Left, top, width and height."""
        width, height = (max(1, round(side * self.scale)) for side in box[2:])
        return *self._at(box.x, box.y), width, height

    def fitted(self, box: Box, width: float, height: float) -> "Canvas":
        """A canvas of `width` by `height` units, as large as fits in the middle of `box`."""
        left, top, across, down = self.pixels(box)
        scale = min(across / width, down / height)
        origin = left + (across - width * scale) / 2, top + (down - height * scale) / 2
        return Canvas(self.image, scale, origin)

    def panel(self, colour: Colour, box: Box, radius: float = 0, line: float = 0) -> None:
        """With `line`, only its edge."""
        left, top, width, height = self.pixels(box)
        if radius or line:
            mask = _rounded(width, height, radius * self.scale, line * self.scale)
            self.image.paste(colour, (left, top), mask)
        else:
            self.image.paste(colour, (left, top, left + width, top + height))

    def dot(self, colour: Colour, x: float, y: float, radius: float) -> None:
        self.emblem(0, x, y, radius / 0.9, colour)

    def emblem(self, owner: int, x: float, y: float, radius: float, colour: Colour | None = None) -> None:
        left, top = self._origin[0] + x * self.scale, self._origin[1] + y * self.scale
        reach = math.ceil(radius * self.scale) + 1
        within = round(left % 1 * _FINER), round(top % 1 * _FINER)
        mask = _emblem(owner % len(_SHAPES), radius * self.scale, reach, within)
        self.image.paste(
            colour or colour_of(owner), (math.floor(left) - reach, math.floor(top) - reach), mask
        )

    def line(self, colour: Colour, points: Sequence[Point], width: float) -> None:
        xs, ys = zip(*points, strict=True)
        box = Box(
            min(xs) - width, min(ys) - width, max(xs) - min(xs) + 2 * width, max(ys) - min(ys) + 2 * width
        )
        left, top, across, down = self.pixels(box)
        mask, fine = Image.new("L", (across * _FINER, down * _FINER)), self.scale * _FINER
        shift = (self._origin[0] - left) * _FINER, (self._origin[1] - top) * _FINER
        path = [(shift[0] + x * fine, shift[1] + y * fine) for x, y in points]
        ImageDraw.Draw(mask).line(path, 255, max(1, round(width * fine)))
        self.image.paste(colour, (left, top), mask.reduce(_FINER))

    def write(
        self,
        text: object,
        x: float,
        y: float,
        size: float,
        colour: Colour = TEXT,
        *,
        align: fonts.Align = "left",
        room: float | None = None,
        bold: bool = False,
        mono: bool = False,
    ) -> float:
        """`y` is the middle of a capital letter. It gives the text's width."""
        style, at = self._style(size, bold, mono), self._at(x, y + 0.36 * size)
        pixels = None if room is None else room * self.scale
        return fonts.write(self.image, at, str(text), style, colour, align, pixels) / self.scale

    def width_of(self, text: str, size: float, bold: bool = False, mono: bool = False) -> float:
        return fonts.width_of(text, self._style(size, bold, mono)) / self.scale

    def logo(self, x: float, y: float, side: float) -> None:
        """The site's hill of blocks, with its top left corner here."""
        block = side / 23
        for across, down, colour in _LOGO:
            self.panel(colour, Box(x + across * block, y + down * block, 7 * block, 7 * block))

    def _style(self, size: float, bold: bool, mono: bool) -> fonts.Style:
        return fonts.Style(max(1, round(size * self.scale)), 700 if bold else 500, mono)

    def _at(self, x: float, y: float) -> tuple[int, int]:
        return round(self._origin[0] + x * self.scale), round(self._origin[1] + y * self.scale)


_LOGO = (
    (8, 0, GOLD),
    *((x, y, of_seat(0)) for x, y in ((4, 8), (0, 16), (8, 16))),
    *((x, y, of_seat(1)) for x, y in ((12, 8), (16, 16))),
)


@lru_cache(maxsize=128)
def _rounded(width: int, height: int, radius: float, line: float) -> Image.Image:
    mask = Image.new("L", (width * _FINER, height * _FINER))
    ImageDraw.Draw(mask).rounded_rectangle(
        (0, 0, mask.width - 1, mask.height - 1),
        int(min(radius, width / 2, height / 2) * _FINER),
        fill=None if line else 255,
        outline=255,
        width=max(1, round(line * _FINER)),
    )
    return mask.reduce(_FINER)


@lru_cache(maxsize=512)
def _emblem(shape: int, radius: float, reach: int, within: tuple[int, int]) -> Image.Image:
    mask = Image.new("L", ((2 * reach + 1) * _FINER,) * 2)
    left, top = (reach * _FINER + part - 0.5 for part in within)
    corners = [(left + x * radius * _FINER, top + y * radius * _FINER) for x, y in _SHAPES[shape]]
    ImageDraw.Draw(mask).polygon(corners, 255)
    return mask.reduce(_FINER)
