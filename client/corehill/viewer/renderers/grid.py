"""What grids share: tiles as large as fit, and a window on a grid that does not."""

from abc import abstractmethod
from typing import NamedTuple

from textual.geometry import Size

from corehill.viewer.ink import (
    ACCENT,
    BACKGROUND,
    MUTED,
    SURFACE,
    TEXT,
    Line,
    as_many_as_fit,
    colour_of,
    ink,
    letter_of,
    window_start,
)
from corehill.viewer.renderers.base import Renderer
from corehill_arena.game import NOBODY
from corehill_arena.support.colours import WHITE, Colour, mix

HALF = Size(1, 0)
"""The smallest tile: two share a character, one above the other."""


class Spot(NamedTuple):
    """A place at its plainest: a colour, a letter and one mark."""

    on: Colour
    colour: Colour
    letter: str
    mark: str = " "
    strong: bool = False


class Window(NamedTuple):
    tile: Size
    left: int
    top: int
    columns: int
    rows: int


class GridRenderer(Renderer):
    legend_rows = 1
    smallest_tile: Size | None = None
    """Rather than use a smaller one, the grid scrolls."""

    @property
    @abstractmethod
    def views(self) -> list[str]: ...

    @abstractmethod
    def tile_sizes(self) -> list[Size]:
        """Those larger than one character, largest first."""

    @abstractmethod
    def spot(self, place: int) -> Spot: ...

    @abstractmethod
    def legend(self, tile: Size) -> list[tuple[str, str]]:
        """Marks and their meanings, the most useful first."""

    @property
    def view(self) -> str:
        return self.views[self.scene.view % len(self.views)]

    @property
    def grid(self) -> Size:
        return Size(self.values["width"], self.values["height"])

    def owner_at(self, place: int) -> int:
        return self.planes["owner"][place]

    def size_within(self, room: Size) -> Size:
        tile, _, _, columns, rows = self._window(room)
        return Size(columns * tile.width, (rows * tile.height or (rows + 1) // 2) + self.legend_rows)

    def place_at(self, room: Size, x: int, y: int) -> int | None:
        tile, left, top, columns, rows = self._window(room)
        column, row = x // tile.width, y // tile.height if tile.height else 2 * y
        inside = 0 <= column < columns and 0 <= row < rows
        return (top + row) * self.grid.width + left + column if inside else None

    def draw(self, room: Size) -> list[Line]:
        window = tile, left, top, columns, rows = self._window(room)
        starts = [row * self.grid.width + left for row in range(top, top + rows)]
        places = [range(start, start + columns) for start in starts]
        lines: list[Line] = []
        if tile == HALF:
            pixels = [[self._pixel(place) for place in row] for row in places] + [[BACKGROUND] * columns]
            for upper, lower in zip(pixels[0:rows:2], pixels[1::2], strict=True):
                lines.append([ink("▀", *pair) for pair in zip(upper, lower, strict=True)])
        else:
            for row in places:
                tiles = [self.tile(place, tile) for place in row]
                lines += [[part for one in tiles for part in one[y]] for y in range(tile.height)]
        return [*lines, *self.legend_lines(window, room.width)]

    def tile(self, place: int, size: Size) -> list[Line]:
        on, colour, letter, mark, strong = self.spot(place)
        selected = place == self.scene.selected
        text = (letter + mark)[: size.width]
        if self.scene.letters:
            on, colour = BACKGROUND, colour_of(self.owner_at(place))
            text = text if text.strip() else "·"
        if selected:
            on, colour = BACKGROUND, WHITE
        underline = strong and self.scene.letters
        first = ink(text.center(size.width), colour, on, bold=strong, reverse=selected, underline=underline)
        return [[first]] + [[ink(" " * size.width, colour, on, reverse=selected)]] * (size.height - 1)

    def gauge(self, place: int, amount: int, full: int, hue: Colour | None = None) -> Spot:
        """A place as bright as an amount is large, with a digit from 1 to 9 for it."""
        owner = self.owner_at(place)
        level = min(9, -(-amount * 9 // full))
        on = mix(SURFACE, hue or (TEXT if owner == NOBODY else colour_of(owner)), level / 9)
        digit = str(level) if level and (self.scene.letters or hue is None) else " "
        faded = mix(on, colour_of(owner), 0.6)
        return Spot(on, BACKGROUND if level > 4 else faded if hue else TEXT, letter_of(owner), digit)

    def _pixel(self, place: int) -> Colour:
        return WHITE if place == self.scene.selected else self.spot(place).on

    def _window(self, room: Size) -> Window:
        grid, width, height = self.grid, max(1, room.width), max(1, room.height - self.legend_rows)
        for tile in [*self.tile_sizes(), self.smallest_tile or Size(1, 1)]:
            if grid.width * tile.width <= width and grid.height * tile.height <= height:
                return Window(tile, 0, 0, *grid)
        tile = self.smallest_tile or (Size(1, 1) if self.scene.letters else HALF)
        columns = min(grid.width, max(1, width // tile.width))
        rows = min(grid.height, height * (2 if tile == HALF else 1))
        y, x = divmod(self.scene.selected, grid.width)
        return Window(
            tile, window_start(x, grid.width, columns), window_start(y, grid.height, rows), columns, rows
        )

    def legend_lines(self, window: Window, width: int) -> list[Line]:
        tile, left, top, columns, rows = window
        items = [] if self.view == self.views[0] else [[ink(self.view, ACCENT, bold=True)]]
        if (columns, rows) != self.grid:
            items.append([ink(f"x {left}-{left + columns - 1} y {top}-{top + rows - 1}", MUTED)])
        if tile.width > 1:
            items += [[ink(mark), ink(f" {meaning}", MUTED)] for mark, meaning in self.legend(tile)]
        return [as_many_as_fit(items, width)]
