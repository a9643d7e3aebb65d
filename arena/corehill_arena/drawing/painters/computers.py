"""The machines that play golf: the dice computer, the TLE computer and a lone gene cell."""

from corehill_arena.analysis.values import text_of
from corehill_arena.drawing.canvas import Box, Canvas
from corehill_arena.drawing.painters.base import Painter
from corehill_arena.drawing.subject import Moment
from corehill_arena.game import Snapshot
from corehill_arena.support.colours import DIM, GOLD, GROUND, LINE, TEXT, TILE, Colour, mix, of_seat

_LIT = mix(TILE, GOLD, 0.22)
_FACES = 6
# Each face's pips, on a grid of three by three.
_PIPS = ((4,), (2, 6), (2, 4, 6), (0, 2, 6, 8), (0, 2, 4, 6, 8), (0, 2, 3, 5, 6, 8))


class DicePainter(Painter):
    """As it would lie on a table: the registers, and 36 cells of four dice."""

    def paint(self, canvas: Canvas, box: Box, moment: Moment) -> None:
        canvas, values, memory = (
            canvas.fitted(box, 540, 510),
            moment.snapshot.values,
            moment.snapshot.planes["memory"],
        )
        for index, name in enumerate(("pc", "aa", "xx")):
            x = 180 * index
            canvas.panel(TILE, Box(x + 2, 0, 176, 78), 8)
            canvas.write(name.upper(), x + 18, 39, 18, DIM, mono=True)
            _dice(canvas, values[name], x + 58, 15, 48, GOLD if name == "pc" else TEXT)
        for cell, text in enumerate(values["listing"]):
            x, y, is_next = 90 * (cell % _FACES), 86 + 71 * (cell // _FACES), cell == values["pc"]
            canvas.panel(_LIT if is_next else TILE, Box(x + 2, y, 86, 67), 6)
            address = f"{cell // _FACES + 1}{cell % _FACES + 1}"
            canvas.write(address, x + 7, y + 11, 10, GOLD if is_next else DIM, mono=True)
            _dice(canvas, memory[2 * cell], x + 6, y + 22, 18, GOLD if is_next else TEXT)
            _dice(canvas, memory[2 * cell + 1], x + 47, y + 22, 18, of_seat(1))
            canvas.write(text, x + 7, y + 54, 11, room=78, mono=True)


def _dice(canvas: Canvas, value: int, x: float, y: float, side: float, colour: Colour) -> None:
    is_blank = value >= _FACES * _FACES
    for die, face in enumerate(divmod(value, _FACES)):
        left = x + die * side * 1.08
        canvas.panel(mix(TILE, LINE, 0.5) if is_blank else colour, Box(left, y, side, side), side / 5)
        for pip in () if is_blank else _PIPS[face]:
            canvas.dot(GROUND, left + side * (1 + pip % 3) / 4, y + side * (1 + pip // 3) / 4, side / 10)


class TlePainter(Painter):
    """As a front panel: the display, the slots, and a row of lamps for each instruction."""

    def output(self, snapshot: Snapshot) -> str | None:
        return text_of(snapshot.values["display"])

    def paint(self, canvas: Canvas, box: Box, moment: Moment) -> None:
        canvas, planes, values = canvas.fitted(box, 540, 510), moment.snapshot.planes, moment.snapshot.values
        shown = values["display"][-1:]
        canvas.panel(TILE, Box(2, 0, 536, 78), 8)
        _lamps(canvas, sum(shown), 20, 23, 42, GOLD)
        canvas.write(text_of(shown) or "-", 520, 39, 50, GOLD, align="right", mono=True)
        pitch = 540 / len(planes["slots"])
        for slot, value in enumerate(planes["slots"]):
            x = slot * pitch
            canvas.panel(TILE, Box(x + 2, 84, pitch - 4, 70), 6)
            canvas.write(f"s{slot}", x + pitch / 2, 97, 11, DIM, align="centre", mono=True)
            canvas.write(value, x + pitch / 2, 119, 21, TEXT if value else DIM, align="centre", mono=True)
            _lamps(canvas, value, x + 6, 139, (pitch - 11) / 8, of_seat(1))
        self._rows(canvas, planes["rows"], values["listing"], values["row"])

    def _rows(self, canvas: Canvas, bits: bytes, listing: list[str], current: int) -> None:
        each, room = len(bits) // len(listing), 14
        used = max(bits.rfind(1) // each, current) + 1
        first = max(0, min(current // room * room, used - room))
        for row in range(first, min(len(listing), first + room)):
            y, x, lamps = 176 + 24.5 * (row - first), 36.0, iter(bits[row * each :])
            if row == current:
                canvas.panel(_LIT, Box(2, y - 12, 536, 24), 5)
            canvas.write(row, 26, y, 12, GOLD if row == current else DIM, align="right", mono=True)
            for _, width in self.vocabulary.bit_fields:
                for _ in range(width):
                    colour = (GOLD if row == current else of_seat(0)) if next(lamps) else LINE
                    canvas.panel(colour, Box(x, y - 6, 9, 12), 2)
                    x += 11
                x += 5
            if row < used:
                canvas.write(
                    listing[row], x + 4, y, 12, TEXT if row == current else DIM, room=530 - x, mono=True
                )


def _lamps(canvas: Canvas, byte: int, x: float, y: float, pitch: float, colour: Colour) -> None:
    for bit in range(8):
        side = 0.78 * pitch
        canvas.panel(colour if byte & (128 >> bit) else LINE, Box(x + bit * pitch, y, side, side), side / 4)


class CellPainter(Painter):
    """One gene cell's stack, with its newest value lit."""

    def paint(self, canvas: Canvas, box: Box, moment: Moment) -> None:
        canvas, values, room = canvas.fitted(box, 540, 510), moment.snapshot.values, 8
        stack = values["stack"][-room:]
        canvas.write(f"STACK, {len(values['stack'])} DEEP", 110, 22, 15, DIM, mono=True)
        canvas.write(f"FAILURES {values['failures']}", 430, 22, 15, DIM, align="right", mono=True)
        for at in range(room):
            y, is_top = 46 + 48 * at, at == len(stack) - 1
            canvas.panel(GOLD if is_top else LINE if at < len(stack) else TILE, Box(110, y, 320, 43), 8)
            if at < len(stack):
                canvas.write(
                    stack[at], 270, y + 22, 24, GROUND if is_top else TEXT, align="centre", mono=True
                )
