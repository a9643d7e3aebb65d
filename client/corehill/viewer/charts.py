"""Each player's figures over the round."""

from collections.abc import Iterator
from itertools import pairwise

from corehill.viewer import braille
from corehill.viewer.ink import Line, beside, colour_of, heading, ink, letter_of
from corehill_arena.protocol.messages import Sample

_GAP = 2
_LEAST_WIDTH = 10
_LEAST_STACKED_HEIGHT = 4


def draw_charts(
    history: list[Sample], length: int, width: int, height: int, lead: str = "score"
) -> list[Line]:
    """A chart of each measure: one above another if the space is tall, or else side by side.

    The lead comes first. A score that does not show the lead says little before the end, and has none.
    """
    measures = [name for name, values in history[-1].measures.items() if values] if history else []
    if lead in measures:
        measures = [lead, *(name for name in measures if name not in (lead, "score"))]
    del measures[max(1, width // _LEAST_WIDTH, height // _LEAST_STACKED_HEIGHT) :]
    count = len(measures)
    if not count:
        return []
    if height // count >= max(_LEAST_STACKED_HEIGHT, width // 12) or count > max(1, width // _LEAST_WIDTH):
        return [line for name in measures for line in _chart(history, name, length, width, height // count)]
    each = (width + _GAP) // count - _GAP
    return beside([(_chart(history, name, length, each, height), each) for name in measures], _GAP)


def _chart(history: list[Sample], measure: str, length: int, width: int, height: int) -> list[Line]:
    # The last column is kept for the letters at the lines' ends.
    columns, rows = width - 1, height - 1
    if columns < 1 or rows < 1:
        return []
    history = [sample for sample in history if sample.measures.get(measure)]
    series = list(zip(*(sample.measures[measure] for sample in history), strict=False))
    top = max(map(max, series))
    right, bottom = columns * braille.ACROSS - 1, rows * braille.DOWN - 1
    across = [sample.tick * right // max(1, length) for sample in history]
    dots: dict[tuple[int, int], tuple[int, int]] = {}
    letters: dict[tuple[int, int], int] = {}
    for player, values in sorted(enumerate(series), key=lambda pair: pair[1][-1], reverse=True):
        down = [bottom - round(max(0, value) * bottom / max(1, top)) for value in values]
        for x, y in _joined(list(zip(across, down, strict=True))):
            cell = x // braille.ACROSS, y // braille.DOWN
            bits, owner = dots.get(cell, (0, player))
            # Where lines share a character, they take turns to colour it.
            dots[cell] = bits | braille.dot(x, y), player if cell[0] % 2 else owner
        column, row = across[-1] // braille.ACROSS + 1, down[-1] // braille.DOWN
        free = [other for other in range(rows) if (column, other) not in letters]
        if free:
            letters[column, min(free, key=lambda other: (abs(other - row), -other))] = player

    lines = [heading(measure, width, f"{top:,}")]
    for row in range(rows):
        lines.append([])
        for column in range(width):
            bits, owner = dots.get((column, row), (0, 0))
            if (named := letters.get((column, row))) is not None:
                lines[-1].append(ink(letter_of(named), colour_of(named), bold=True))
            else:
                lines[-1].append(ink(braille.character(bits), colour_of(owner)))
    return lines


def _joined(points: list[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    yield points[0]
    for (x, y), (next_x, next_y) in pairwise(points):
        steps = max(abs(next_x - x), abs(next_y - y))
        for step in range(1, steps + 1):
            yield x + round((next_x - x) * step / steps), y + round((next_y - y) * step / steps)
