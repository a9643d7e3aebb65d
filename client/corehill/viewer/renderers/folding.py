"""Laying any number of places out in a window, several to a spot if need be."""

from typing import NamedTuple

from textual.geometry import Size

TILES = [Size(8, 4), Size(6, 3), Size(4, 2), Size(3, 1), Size(2, 1)]
CLOSE_TILE = Size(3, 1)
_NARROWEST_TILE_OF_ONE_ROW = 3


class Fold(NamedTuple):
    """`places` in rows of `width`. A spot stands for a block of them, `across` by `down`."""

    places: int
    width: int
    across: int = 1
    down: int = 1

    @property
    def spots(self) -> Size:
        return Size(_parts(self.width, self.across), _parts(self.places, self.width * self.down))

    @property
    def scale(self) -> int:
        return self.across * self.down

    def spot_of(self, place: int) -> int:
        y, x = divmod(place, self.width)
        return y // self.down * self.spots.width + x // self.across

    def first_place(self, spot: int) -> int | None:
        """None where a short last row leaves a spot empty."""
        row, column = divmod(spot, self.spots.width)
        place = row * self.down * self.width + column * self.across
        return place if place < self.places else None

    def blocks(self, plane: bytes) -> list[bytes]:
        """The bytes of each spot, in reading order."""
        blocks = []
        for top in range(0, self.places, self.width * self.down):
            rows = [plane[top + y * self.width : top + (y + 1) * self.width] for y in range(self.down)]
            for x in range(0, self.width, self.across):
                blocks.append(b"".join([row[x : x + self.across] for row in rows]))
        return blocks


def fold_grid(places: int, width: int, most: Size) -> Fold:
    """A grid of `width` in at most `most` spots. Blocks are square, so it keeps its shape."""
    side = max(_parts(width, most.width), _parts(_parts(places, width), most.height))
    return Fold(places, width, min(side, width), min(side, _parts(places, width)))


def fold_line(places: int, room: Size, most: Size) -> Fold:
    """A line in the largest tiles that fit `room`, or else in `most` spots. A short one is one row."""
    if places * _NARROWEST_TILE_OF_ONE_ROW <= room.width:
        return Fold(places, places)
    for tile in [*TILES, Size(1, 1)]:
        columns = room.width // tile.width
        if columns * (room.height // tile.height) >= places:
            return Fold(places, _even_rows(places, columns))
    across = _parts(places, most.area)
    return Fold(places, across * _even_rows(_parts(places, across), most.width), across)


def _even_rows(spots: int, most_columns: int) -> int:
    """The columns that share `spots` evenly among the fewest rows."""
    return _parts(spots, _parts(spots, most_columns))


def _parts(whole: int, part: int) -> int:
    return -(-whole // part)
