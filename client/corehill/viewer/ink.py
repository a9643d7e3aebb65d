"""Colours, and lines of styled text. All text reaches the screen through `ink`, which defuses it."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import zip_longest
from string import ascii_uppercase
from typing import Any, ParamSpec, TypeVar, cast

from rich.color import Color
from rich.segment import Segment
from rich.style import Style

from corehill_arena.game import NOBODY
from corehill_arena.support.colours import Colour
from corehill_arena.support.text import printable

P = ParamSpec("P")
R = TypeVar("R")
Line = list[Segment]

BACKGROUND = (14, 16, 20)
SURFACE = (31, 34, 41)
RAISED = (54, 59, 70)
FAINT = (112, 120, 136)
MUTED = (156, 164, 178)
TEXT = (218, 222, 230)
ACCENT = (255, 203, 92)
ALERT = (255, 122, 110)

# After Okabe and Ito's set for colour-blind readers, as in the browser. A duel is orange against blue.
PLAYERS: tuple[Colour, ...] = (
    (250, 160, 40),
    (86, 180, 245),
    (224, 130, 196),
    (40, 190, 160),
    (240, 232, 110),
    (132, 120, 255),
    (205, 105, 60),
    (205, 210, 215),
)

_own_seat = 0
_coloured_caches: list[Any] = []


def colour_of(owner: int) -> Colour:
    turned = {0: _own_seat, _own_seat: 0}.get(owner, owner)
    return FAINT if owner == NOBODY else PLAYERS[turned % len(PLAYERS)]


def take_side(seat: int) -> None:
    """The player's own warrior has the first colour, wherever it sits."""
    global _own_seat
    if seat != _own_seat:
        _own_seat = seat
        for cached in _coloured_caches:
            cached.cache_clear()


def coloured_cache(function: Callable[P, R]) -> Callable[P, R]:
    """For a function whose results hold the players' colours."""
    _coloured_caches.append(cached := lru_cache(maxsize=1024)(function))
    return cast(Callable[P, R], cached)


def letter_of(owner: int) -> str:
    return " " if owner == NOBODY else ascii_uppercase[owner % len(ascii_uppercase)]


@lru_cache(maxsize=8192)
def _style(colour: Colour, on: Colour, bold: bool, reverse: bool, underline: bool) -> Style:
    return Style(
        color=Color.from_rgb(*colour),
        bgcolor=Color.from_rgb(*on),
        bold=bold,
        reverse=reverse,
        underline=underline,
    )


def ink(
    text: str,
    colour: Colour = TEXT,
    on: Colour = BACKGROUND,
    *,
    bold: bool = False,
    reverse: bool = False,
    underline: bool = False,
) -> Segment:
    return Segment(printable(text), _style(colour, on, bold, reverse, underline))


def badge(owner: int) -> Segment:
    return ink(f" {letter_of(owner)} ", colour_of(owner), bold=True, reverse=True)


def width_of(line: Line) -> int:
    return Segment.get_line_length(line)


def fit(line: Line, width: int, on: Colour = BACKGROUND) -> Line:
    """Exactly `width` wide: padded, or cut with an ellipsis."""
    if width <= 0:
        return []
    spare = width - width_of(line)
    if spare >= 0:
        return [*line, ink(" " * spare, on=on)]
    return [*Segment.adjust_line_length(line, width - 1), ink("…", MUTED, on)]


def spread(left: Line, right: Line, width: int, on: Colour = BACKGROUND) -> Line:
    """`left` gives way to `right`, but keeps at least half of the width."""
    room = max(width - width_of(right), min(width_of(left), width // 2))
    return fit(left, room, on) + fit(right, width - room, on)


def centred(line: Line, width: int) -> Line:
    return fit([ink(" " * ((width - width_of(line)) // 2)), *line], width)


def heading(title: str, width: int, note: str = "") -> Line:
    right = [ink(f" {note}", MUTED)] if note and len(note) < width * 2 // 3 else []
    left = [ink(f"{title} ", MUTED, bold=True)]
    rule = ink("─" * (width - width_of(left + right)), RAISED)
    return fit([*left, rule], width - width_of(right)) + right


def beside(blocks: Sequence[tuple[list[Line], int]], gap: int = 2) -> list[Line]:
    """Blocks of lines, each with its width, from left to right."""
    rows: Iterable[tuple[Line | None, ...]] = zip_longest(*(lines for lines, _ in blocks))
    joined = []
    for row in rows:
        line: Line = []
        for part, (_, width) in zip(row, blocks, strict=True):
            line += [*fit(part or [], width), ink(" " * gap)]
        joined.append(line[:-1])
    return joined


def as_many_as_fit(items: Iterable[Line], width: int, gap: int = 2) -> Line:
    line: Line = []
    for item in items:
        longer = [*line, ink(" " * gap), *item] if line else item
        if width_of(longer) > width:
            break
        line = longer
    return line


def in_rows(items: Iterable[Line], width: int, rows: int, gap: int = 2) -> list[Line]:
    """`items` in reading order, on at most `rows` lines."""
    lines: list[Line] = []
    for item in items:
        if lines and width_of(lines[-1]) + gap + width_of(item) <= width:
            lines[-1] += [ink(" " * gap), *item]
        else:
            lines.append(fit(item, min(width, width_of(item))))
    return lines[:rows]


def window_start(focus: int, count: int, room: int) -> int:
    """The first of `room` items to show. It moves by half pages, so a busy `focus` does not shake it."""
    stride = max(1, room // 2)
    return max(0, min(focus // stride * stride - (room - stride) // 2, count - room))
