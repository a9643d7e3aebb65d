"""A Muller plot: each genotype is a band as thick as its share of the cells, inside its ancestor's band."""

import colorsys
import io
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from itertools import count

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from corehill_arena.evolving.census import Sample
from corehill_arena.evolving.phylogeny import NO_GENOTYPE
from corehill_arena.support import colours
from corehill_arena.support.colours import Colour
from corehill_arena.support.fonts import Style, width_of, write

Series = NDArray[np.float64]

MOST_BANDS = 100
"""Besides those of the founders and the survivors. A rarer genotype is drawn as its nearest ancestor."""

_WIDTH, _HEIGHT = 1600, 900
_LEFT, _RIGHT = 104, 1400
_TOP, _BOTTOM = 150, 690
_STRIP_TOP, _STRIP_BOTTOM = 730, 810
_FINE = 2
"""Shapes are drawn this much larger and then shrunk, which smooths their edges."""
_TITLE, _TEXT, _LABEL = Style(32, 700), Style(18, 400), Style(16, 600)
_LINE_HEIGHT, _SPACE = 22, 12
_GOLDEN = 0.618034


@dataclass
class Band:
    genotype: int
    founder: int
    own: Series
    """Its cells at each sample, with those of descendants that have no band."""
    children: list["Band"] = field(default_factory=list)
    whole: Series = field(init=False)
    """With every descendant."""
    low: Series = field(init=False)
    """The cells that are drawn below it."""


def bands_of(samples: Sequence[Sample], wanted: Collection[int]) -> list[Band]:
    """Ancestors first. The `wanted` genotypes have a band however rare they are."""
    ancestors, founders, weights = dict[int, int](), dict[int, int](), Counter[int]()
    for sample in samples:
        for row in sample.rows():
            ancestors[row.genotype], founders[row.genotype] = row.ancestor, row.founder
            weights[row.genotype] += row.cells
    least, bands = weights.total() / MOST_BANDS, dict[int, Band]()
    for genotype in sorted(ancestors, reverse=True):
        if weights[genotype] >= least or genotype in wanted or ancestors[genotype] == NO_GENOTYPE:
            bands[genotype] = Band(genotype, founders[genotype], np.zeros(len(samples)))
        else:
            weights[ancestors[genotype]] += weights[genotype]
    everything = Band(NO_GENOTYPE, 0, np.zeros(len(samples)))
    drawn_as = {NO_GENOTYPE: everything}
    for genotype in sorted(ancestors):
        drawn_as[genotype] = bands.get(genotype) or drawn_as[ancestors[genotype]]
        if genotype in bands:
            drawn_as[ancestors[genotype]].children.append(bands[genotype])
    for index, sample in enumerate(samples):
        for row in sample.rows():
            drawn_as[row.genotype].own[index] += row.cells
    ordered = [everything, *reversed(bands.values())]
    _stack(ordered)
    return ordered[1:]


def _stack(bands: list[Band]) -> None:
    """A band's own cells are shared out equally below, between and above its children."""
    for band in reversed(bands):
        band.whole = band.own + sum(child.whole for child in band.children)
    bands[0].low = np.zeros_like(bands[0].own)
    for band in bands:
        gap, edge = band.own / (len(band.children) + 1), band.low
        for child in band.children:
            child.low = edge + gap
            edge = child.low + child.whole


def muller_plot(
    samples: Sequence[Sample], names: Sequence[str], survivors: Sequence[int], terms: str
) -> bytes:
    """A PNG. `names` are the founders', and `terms` goes under the title."""
    plot = _Plot(samples, bands_of(samples, survivors), names)
    image = plot.shapes()
    x = _LEFT + write(image, (_LEFT, 62), "Descendants of", _TITLE, colours.TEXT)
    for seat, name in enumerate(names):  # In their colours, so the title is also the key.
        room = (_WIDTH - x - _LEFT / 2) / (len(names) - seat) - _SPACE
        x += _SPACE + write(image, (x + _SPACE, 62), name, _TITLE, colours.of_seat(seat), room=room)
    write(image, (_LEFT, 96), terms, _TEXT, colours.DIM, room=_WIDTH - 2 * _LEFT)
    plot.label_axes(image)
    plot.label_bands(image)
    plot.label_survivors(image, survivors)
    image.save(png := io.BytesIO(), "PNG")
    return png.getvalue()


class _Plot:
    def __init__(self, samples: Sequence[Sample], bands: list[Band], names: Sequence[str]) -> None:
        self._bands, self._names = bands, names
        self._last_tick = max(1, samples[-1].tick)
        self._xs = self._x(np.array([sample.tick for sample in samples], float))
        self._cells = np.sum([band.own for band in bands], axis=0)
        self._pixels_a_cell = (_BOTTOM - _TOP) / np.maximum(self._cells, 1)
        self._colours = {band.genotype: self._colour(band, turn) for turn, band in enumerate(bands)}

    def shapes(self) -> Image.Image:
        image = Image.new("RGB", (_WIDTH * _FINE, _HEIGHT * _FINE), colours.GROUND)
        pen = ImageDraw.Draw(image)
        for top, bottom in ((_TOP, _BOTTOM), (_STRIP_TOP, _STRIP_BOTTOM)):
            pen.rectangle([_FINE * edge for edge in (_LEFT, top, _RIGHT, bottom)], colours.CARD)
        for band in self._bands:
            self._fill(pen, self._y(band.low), self._y(band.low + band.whole), self._colours[band.genotype])
        heights = self._cells / self._cells.max() * (_STRIP_BOTTOM - _STRIP_TOP)
        self._fill(pen, np.full_like(heights, _STRIP_BOTTOM), _STRIP_BOTTOM - heights, colours.GREY)
        return image.reduce(_FINE)

    def label_axes(self, image: Image.Image) -> None:
        pen = ImageDraw.Draw(image)
        key = "Share of the living cells. Each band is a genotype, and arises inside its ancestor's band."
        write(image, (_LEFT, _TOP - 12), key, _TEXT, colours.TEXT)
        write(image, (_LEFT, _STRIP_TOP - 9), "Living cells", _TEXT, colours.TEXT)
        marks = [(_BOTTOM - (_BOTTOM - _TOP) * share // 100, f"{share}%") for share in range(0, 101, 25)]
        for y, text in [*marks, (_STRIP_BOTTOM, "0"), (_STRIP_TOP, f"{self._cells.max():,.0f}")]:
            pen.line([_LEFT - 6, y, _LEFT - 1, y], colours.GREY)
            write(image, (_LEFT - 12, y + 6), text, _TEXT, colours.DIM, "right")
        steps = (digit * 10**power for power in count() for digit in (1, 2, 5))
        step = next(step for step in steps if 8 * step >= self._last_tick)
        ticks = np.arange(0, self._last_tick + 1, step)
        for tick, x in zip(ticks, self._x(ticks.astype(float)), strict=True):
            pen.line([x, _STRIP_BOTTOM + 1, x, _STRIP_BOTTOM + 6], colours.GREY)
            write(image, (x, _STRIP_BOTTOM + 28), f"{tick:,}", _TEXT, colours.DIM, "centre")
        write(image, ((_LEFT + _RIGHT) / 2, _STRIP_BOTTOM + 60), "Tick", _TEXT, colours.TEXT, "centre")

    def label_bands(self, image: Image.Image) -> None:
        """Each where it has most room, if that is enough."""
        columns = np.arange(_LEFT, _RIGHT)
        for band in self._bands:
            text = self._name(band.genotype)
            width, gap = width_of(text, _LABEL, 160) + 6, band.own / (len(band.children) + 1)
            best, at = 0.75 * _LINE_HEIGHT, None
            for low in [band.low, *(child.low + child.whole for child in band.children)]:
                floor, ceiling = (
                    np.lib.stride_tricks.sliding_window_view(
                        np.interp(columns, self._xs, self._y(edge)), width
                    )
                    for edge in (low, low + gap)
                )
                bottom, top = floor.min(axis=1), ceiling.max(axis=1)
                if (room := bottom - top)[start := int(np.argmax(bottom - top))] > best:
                    best, at = room[start], (_LEFT + start + width / 2, (bottom[start] + top[start]) / 2 + 6)
            if at:
                write(image, at, text, _LABEL, colours.GROUND, "centre", 160)

    def label_survivors(self, image: Image.Image, survivors: Sequence[int]) -> None:
        """In the margin, each with a line to the lowest stretch of its band."""
        shown = survivors[: (_BOTTOM - _TOP) // _LINE_HEIGHT // 2]
        ends = sorted(
            (self._y(band.low + band.own / (len(band.children) + 1) / 2)[-1], band.genotype)
            for band in self._bands
            if band.genotype in shown
        )
        write(image, (_RIGHT + 28, _TOP - 12), "Survivors" if ends else "No survivors", _TEXT, colours.TEXT)
        pen, y = ImageDraw.Draw(image), _TOP - _LINE_HEIGHT / 2
        for index, (end, genotype) in enumerate(ends):
            y = min(max(end, y + _LINE_HEIGHT), _BOTTOM - _LINE_HEIGHT * (len(ends) - index - 1))
            colour, text = self._colours[genotype], f"{shown.index(genotype) + 1}.  {self._name(genotype)}"
            pen.line([_RIGHT + 2, end, _RIGHT + 22, y], colour, 2)
            write(image, (_RIGHT + 28, y + 6), text, _LABEL, colour, room=_WIDTH - _RIGHT - 40)

    def _name(self, genotype: int) -> str:
        return self._names[genotype - 1] if genotype <= len(self._names) else f"#{genotype}"

    def _colour(self, band: Band, turn: int) -> Colour:
        """Among several founders, each one's descendants keep near its hue."""
        base = colours.of_seat(band.founder - 1)
        if band.genotype == band.founder:
            return base
        hue, _, strength = colorsys.rgb_to_hls(*(part / 255 for part in base))
        spread = 1 if len(self._names) == 1 else 0.1
        hue += spread * ((turn * _GOLDEN + 0.5) % 1 - 0.5)
        shade = colorsys.hls_to_rgb(hue % 1, (0.58, 0.82, 0.7)[turn % 3], min(strength, 0.6))
        red, green, blue = (round(255 * part) for part in shade)
        return red, green, blue

    def _x(self, ticks: Series) -> Series:
        return _LEFT + ticks * (_RIGHT - _LEFT) / self._last_tick

    def _y(self, cells: Series) -> Series:
        """A sample with no cells keeps the shares of the one before it, up to the edge."""
        ys: Series = _BOTTOM - cells * self._pixels_a_cell
        if len(ys) > 1 and not self._cells[-1]:
            ys[-1] = ys[-2]
        return ys

    def _fill(self, pen: ImageDraw.ImageDraw, floor: Series, ceiling: Series, colour: Colour) -> None:
        """Only where it has some height: Pillow would draw the rest as a hairline."""
        present = np.flatnonzero(floor > ceiling)
        for run in np.split(present, np.flatnonzero(np.diff(present) > 1) + 1) if len(present) else []:
            span = slice(max(0, run[0] - 1), run[-1] + 2)
            xs = self._xs[span]
            outline = np.column_stack([np.r_[xs, xs[::-1]], np.r_[floor[span], ceiling[span][::-1]]])
            pen.polygon((outline * _FINE).ravel().tolist(), colour, colours.mix(colour, colours.GROUND, 0.45))
