"""The dice computer: six by six cells of four dice, three registers and the pad."""

from functools import cache

from textual.geometry import Size

from corehill.viewer import braille
from corehill.viewer.ink import (
    ACCENT,
    ALERT,
    BACKGROUND,
    FAINT,
    MUTED,
    RAISED,
    SURFACE,
    TEXT,
    Line,
    beside,
    fit,
    ink,
    spread,
    window_start,
)
from corehill.viewer.renderers.base import LABEL_WIDTH, Renderer, labelled
from corehill_arena.support.colours import WHITE, Colour

FACES = 6

_SMALL_FACES = "⚀⚁⚂⚃⚄⚅"
# The pips of each face, on a square of three by three counted in row order.
_PIPS = ((4,), (2, 6), (2, 4, 6), (0, 2, 6, 8), (0, 2, 4, 6, 8), (0, 2, 3, 5, 6, 8))
_IVORY, _BLUE = (236, 232, 220), (160, 196, 230)
_REGISTERS = ("pc", "aa", "xx")
_GOOD_ENDS = ("running", "halted")

_DIE = Size(4, 2)
_LARGE_DIE = Size(7, 3)
_CELL = Size(4 * _DIE.width + 6, _DIE.height + 1)
_SMALL_CELL_WIDTH = 12
_TOP_ROWS = 8
_ALL_FACES = Size(FACES * _CELL.width - 2, _TOP_ROWS + FACES * _CELL.height)
_MOST_FACES = Size(3 * _CELL.width - 2, _TOP_ROWS + 9 * _CELL.height)


class DiceRenderer(Renderer):
    needs_planes = ("memory",)
    needs_panels = False

    def size_within(self, room: Size) -> Size:
        if room.width >= _ALL_FACES.width and room.height >= _ALL_FACES.height:
            return Size(_ALL_FACES.width, room.height)
        return Size(min(room.width, FACES * (_SMALL_CELL_WIDTH + 4)), room.height)

    def draw(self, room: Size) -> list[Line]:
        width, height = room
        large = any(width >= least.width and height >= least.height for least in (_ALL_FACES, _MOST_FACES))
        top = self._pad(width) + self._registers(room)
        return top + self._memory(width, height - len(top), large)

    def _pad(self, width: int) -> list[Line]:
        text, read, status = self.values["input"], self.values["read"], self.values["status"]
        room = max(1, width - LABEL_WIDTH - len(status) - 1)
        start = window_start(read, len(text), room)
        reading = [
            *labelled("pad in", "", width),
            ink(text[start:read], FAINT),
            ink(text[read : read + 1], WHITE, bold=True, underline=True),
            ink(text[read + 1 : start + room]),
        ]
        ending = [ink(f" {status}", MUTED if status in _GOOD_ENDS else ALERT)]
        lines = [spread(reading, ending, width), labelled("pad out", self.values["output"], width, ACCENT)]
        expected = self.values["expected"]
        return [*lines, labelled("expected", expected, width) if expected else []]

    def _registers(self, room: Size) -> list[Line]:
        each = room.width // len(_REGISTERS)
        die = _LARGE_DIE if each > 2 * _LARGE_DIE.width + 1 else _DIE
        alphabet, blocks = self.scene.vocabulary.alphabet, []
        for name in _REGISTERS:
            value = self.values[name]
            meaning = "" if name == "pc" else f" ={value} {alphabet[value : value + 1]}"
            title = [ink(f"{name.upper()} ", MUTED, bold=True), ink(spelled(value)), ink(meaning, MUTED)]
            faces = _dice(value, die, ACCENT if name == "pc" else _IVORY) if room.height >= 14 else []
            blocks.append(([title, *faces], min(each, _CELL.width)))
        return [*beside(blocks, 0), []]

    def _memory(self, width: int, height: int, large: bool) -> list[Line]:
        """With six cells to a row, an address's first die is its row and the second its column."""
        pitch = _CELL.width if large else _SMALL_CELL_WIDTH
        columns = next((count for count in (6, 3, 2) if count * pitch <= width + 2), 1)
        pitch = pitch if large else width // columns
        each = pitch - (2 if large else 1)
        rows, tall = FACES * FACES // columns, _CELL.height if large else 2
        gap = int(height >= rows * (tall + 1) - 1)
        room = min(rows, (height + gap) // (tall + gap))
        start = window_start(self.values["pc"] // columns, rows, room)
        lines: list[Line] = []
        for row in range(start, start + room):
            cells = [self._cell(row * columns + column, each, large) for column in range(columns)]
            lines += beside([(cell, each) for cell in cells], pitch - each) + [[]] * gap
        return lines

    def _cell(self, address: int, width: int, large: bool) -> list[Line]:
        opcode, operand = self.planes["memory"][2 * address : 2 * address + 2]
        current = address == self.values["pc"]
        text = self.values["listing"][address]
        place = ink(spelled(address) + ("▶" if current else " "), ACCENT if current else FAINT, bold=current)
        if large:
            first, second = (_dice(opcode, _DIE, ACCENT if current else _IVORY), _dice(operand, _DIE, _BLUE))
            pair = 2 * _DIE.width + 1
            return [
                [place, ink(text, WHITE if current else MUTED)],
                *beside([(first, pair), (second, pair)], 1),
            ]
        on = RAISED if current else SURFACE
        faces = [_small_dice(opcode, ACCENT if current else _IVORY, on), _small_dice(operand, _BLUE, on)]
        said = [ink(text.rjust(min(width, len(text) + 3)), TEXT if current else MUTED)]
        return [[place, *faces[0], *faces[1]], fit(said, width)]


def spelled(value: int) -> str:
    return "".join(str(face + 1) for face in divmod(value, FACES))


def _is_blank(value: int) -> bool:
    """Two dice cannot show it."""
    return value >= FACES * FACES


def _small_dice(value: int, colour: Colour, on: Colour) -> Line:
    if _is_blank(value):
        return [ink("· · ", FAINT, on)]
    return [ink("".join(f"{_SMALL_FACES[face]} " for face in divmod(value, FACES)), colour, on)]


def _dice(value: int, size: Size, colour: Colour) -> list[Line]:
    """The two dice of a value. Reverse video keeps their shape where there is no colour."""
    if _is_blank(value):
        gap = ink(" " * size.width, on=SURFACE)
        return [[gap, ink(" "), gap]] * size.height
    first, second = (_face(face, size) for face in divmod(value, FACES))
    return [
        [ink(one, colour, BACKGROUND, reverse=True), ink(" "), ink(other, colour, BACKGROUND, reverse=True)]
        for one, other in zip(first, second, strict=True)
    ]


@cache
def _face(face: int, size: Size) -> list[str]:
    if size == _LARGE_DIE:
        marks = ["●" if at in _PIPS[face] else " " for at in range(9)]
        return [f" {' '.join(marks[start : start + 3])} " for start in (0, 3, 6)]
    cells = [[0] * size.width for _ in range(size.height)]
    for pip in _PIPS[face]:
        row, column = divmod(pip, 3)
        for x, y in ((3 * column + dx, 3 * row + dy) for dx in (0, 1) for dy in (0, 1)):
            cells[y // braille.DOWN][x // braille.ACROSS] |= braille.dot(x, y)
    return ["".join(map(braille.character, row)) for row in cells]
