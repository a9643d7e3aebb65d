"""Any machine with an `owner` plane, drawn as `docs/contributors/snapshots.md` says.

The snapshot comes from a plug-in, so whatever does not follow that page is left out.
"""

from collections.abc import Iterator

from rich.cells import cell_len
from textual.geometry import Size

from corehill.viewer.ink import (
    ACCENT,
    BACKGROUND,
    MUTED,
    SURFACE,
    TEXT,
    Line,
    colour_of,
    coloured_cache,
    in_rows,
    ink,
    letter_of,
)
from corehill.viewer.renderers.base import Renderer, Scene, neighbour
from corehill.viewer.renderers.folding import CLOSE_TILE, TILES, Fold, fold_grid, fold_line
from corehill.viewer.renderers.grid import GridRenderer, Spot, Window
from corehill_arena.game import NOBODY
from corehill_arena.support.colours import WHITE, Colour, mix

MAX_MARKS = 8
_LEGEND_ROWS = 2
_LEGEND_WIDTH = 36
_OWNERS = "owners"


class PlacesRenderer(Renderer):
    needs_planes = ("owner",)

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._places = len(self.planes["owner"])
        width = self.values.get("width")
        self._width = min(width, self._places) if isinstance(width, int) and width > 0 else None

    @property
    def grid(self) -> Size:
        return Fold(self._places, self._width or self._places).spots

    def name_of(self, place: int) -> str:
        return super().name_of(place) if self._width else str(place)

    def size_within(self, room: Size) -> Size:
        width, height = _Spots(self.scene, self._fold(room)).size_within(room)
        return Size(max(width, min(room.width, _LEGEND_WIDTH)), height)

    def draw(self, room: Size) -> list[Line]:
        return _Spots(self.scene, self._fold(room)).draw(room)

    def place_at(self, room: Size, x: int, y: int) -> int | None:
        fold = self._fold(room)
        spot = _Spots(self.scene, fold).place_at(room, x, y)
        return None if spot is None else fold.first_place(spot)

    def moved(self, room: Size, across: int, down: int) -> int:
        """By a spot. Along a line, the end of one row leads to the next."""
        fold = self._fold(room)
        spot = fold.spot_of(self.scene.selected % self._places)
        while True:
            along = across and not self._width
            spot = (spot + across) % fold.spots.area if along else neighbour(spot, fold.spots, across, down)
            if (place := fold.first_place(spot)) is not None:
                return place

    def _fold(self, room: Size) -> Fold:
        free = Size(max(1, room.width), max(1, room.height - _LEGEND_ROWS))
        most = Size(free.width, free.height * (1 if self.scene.letters else 2))
        places, width = self._places, self._width
        if self.scene.close_up:
            return Fold(places, width or min(places, max(1, free.width // CLOSE_TILE.width)))
        return fold_grid(places, width, most) if width else fold_line(places, free, most)


class _Spots(GridRenderer):
    """The folded grid. Its places are the fold's spots."""

    legend_rows = _LEGEND_ROWS

    def __init__(self, scene: Scene, fold: Fold) -> None:
        super().__init__(scene._replace(selected=fold.spot_of(scene.selected)))
        self._fold, self._grid, self._selected = fold, fold.spots, scene.selected
        self._marks = _marks(scene.values.get("marks"))
        self._gauges = _gauges(scene)
        self._blocks: dict[str, list[bytes]] = {}
        self.smallest_tile = CLOSE_TILE if scene.close_up else None

    @property
    def grid(self) -> Size:
        return self._grid

    @property
    def views(self) -> list[str]:
        return [_OWNERS, *self._gauges]

    def tile_sizes(self) -> list[Size]:
        return TILES

    def owner_at(self, place: int) -> int:
        """Whoever holds the most of the block's places with its brightest mark."""
        owners, marks = self._block("owner", place), self._block("mark", place)
        if brightest := max(marks, default=0):
            marked = bytes([owner for owner, mark in zip(owners, marks, strict=True) if mark == brightest])
            owners = marked if marked.count(NOBODY) < len(marked) else owners
        return max(set(owners) - {NOBODY}, key=owners.count, default=NOBODY)

    def spot(self, place: int) -> Spot:
        if not self._block("owner", place):
            return Spot(BACKGROUND, BACKGROUND, " ")
        if self.view in self._gauges:
            return self.gauge(place, max(self._block(self.view, place), default=0), self._gauges[self.view])
        mark = min(max(self._block("mark", place), default=0), len(self._marks))
        owner, active = self.owner_at(place), any(self._block("activity", place))
        on = _shade(owner, mark, len(self._marks), active)
        symbol = self._marks[mark - 1][0] if mark else "*" if active and self.scene.letters else " "
        colour = TEXT if sum(on) < sum(MUTED) * 2 // 3 else BACKGROUND
        return Spot(on, colour, letter_of(owner), symbol, strong=0 < mark == len(self._marks))

    def tile(self, place: int, size: Size) -> list[Line]:
        if not self._block("owner", place):
            return [[ink(" " * size.width)]] * size.height
        if size.height == 1:
            return super().tile(place, size)
        # A gap on two sides keeps the neighbours of one owner apart.
        lines = super().tile(place, Size(size.width - 1, size.height - 1))
        return [*([*line, ink(" ")] for line in lines), [ink(" " * size.width)]]

    def legend(self, tile: Size) -> list[tuple[str, str]]:
        if self.view in self._gauges:
            return [("1-9" if tile.width > 1 else "brighter", f"up to {self._gauges[self.view]}")]
        if tile.width > 1:
            active = [("*" if self.scene.letters else "pale", "active")] * ("activity" in self.planes)
            return self._marks[::-1] + active
        if self.scene.letters:
            return [("underlined", meaning) for _, meaning in self._marks[-1:]]
        return []

    def legend_lines(self, window: Window, width: int) -> list[Line]:
        return in_rows(self._legend_items(window), width, self.legend_rows)

    def _legend_items(self, window: Window) -> Iterator[Line]:
        noun = self.scene.vocabulary.place
        if self.view != _OWNERS:
            yield [ink(self.view, ACCENT, bold=True)]
        if self._fold.scale > 1:
            yield [ink(f"{noun.counted(self._fold.scale)} a spot; ", MUTED), ink("z"), ink(" zooms", MUTED)]
        elif self.scene.close_up:
            yield [ink(f"{noun.one} {self._selected:,}; ", MUTED), ink("z"), ink(" shows all", MUTED)]
        else:
            yield [ink(noun.counted(self._fold.places), MUTED)]
        for symbol, meaning in self.legend(window.tile):
            yield [ink(symbol), ink(f" {meaning}", MUTED)]
        if window.tile.width == 1 and not self.scene.letters and self.view == _OWNERS:
            for mark, (_, meaning) in reversed(list(enumerate(self._marks, 1))):
                yield [ink("█", _shade(0, mark, len(self._marks), False)), ink(f" {meaning}", MUTED)]

    def _block(self, name: str, spot: int) -> bytes:
        """Empty for a plane that is missing, or not a byte a place."""
        plane = self.planes.get(name, b"")
        if len(plane) != self._fold.places:
            return b""
        if self._fold.scale == 1:
            return plane[spot : spot + 1]
        if name not in self._blocks:
            self._blocks[name] = self._fold.blocks(plane)
        return self._blocks[name][spot]


@coloured_cache
def _shade(owner: int, mark: int, marks: int, active: bool) -> Colour:
    """Later marks are brighter, and the last is pale as well."""
    unmarked = 0.0 if owner == NOBODY else 0.35 if marks else 0.75
    shade = mix(SURFACE, colour_of(owner), unmarked + (1 - unmarked) * mark / max(1, marks))
    return mix(shade, WHITE, 0.3 * active + 0.35 * (1 < mark == marks))


def _marks(value: object) -> list[tuple[str, str]]:
    marks = []
    for pair in value[:MAX_MARKS] if isinstance(value, list | tuple) else []:
        symbol, meaning = map(str, pair) if isinstance(pair, list | tuple) and len(pair) == 2 else ("", "?")
        marks.append((symbol if len(symbol) == cell_len(symbol) == 1 else "•", meaning))
    return marks


def _gauges(scene: Scene) -> dict[str, int]:
    offered = scene.values.get("gauges")
    return {
        name: full
        for name, full in (offered.items() if isinstance(offered, dict) else [])
        if name in scene.planes and name != _OWNERS and isinstance(full, int) and full > 0
    }
