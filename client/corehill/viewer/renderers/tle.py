"""The TLE computer: rows of bits, slots and the display."""

from textual.geometry import Size

from corehill.viewer.ink import (
    ACCENT,
    BACKGROUND,
    FAINT,
    MUTED,
    PLAYERS,
    RAISED,
    SURFACE,
    TEXT,
    Line,
    beside,
    fit,
    heading,
    ink,
    window_start,
)
from corehill.viewer.renderers.base import Renderer, labelled
from corehill_arena.support.colours import WHITE, Colour

SLOT_BITS = 8

_COMMAND, _A, _SHARED, _B, _OUT = PLAYERS[:5]
_FIELD_COLOURS = (_COMMAND, _A, _A, _SHARED, _B, _B, _OUT)
# Three pixels across and five down.
_DIGITS = (
    "###  #  ### ### # # ### ### ### ### ###",
    "# # ##    #   # # # #   #     # # # # #",
    "# #  #  ### ### ### ### ###   # ### ###",
    "# #  #  #     #   #   # # #   # # #   #",
    "### ### ### ###   # ### ###   # ### ###",
)
_DIGIT_PITCH = 4
_STATE_WIDTH = 26
_ROWS_WIDTH = 50
_WIDEST = 110


class TleRenderer(Renderer):
    needs_planes = ("rows", "slots")
    needs_panels = False

    def size_within(self, room: Size) -> Size:
        return Size(min(room.width, _WIDEST), room.height)

    def draw(self, room: Size) -> list[Line]:
        width, height = room
        if width >= _ROWS_WIDTH + _STATE_WIDTH + 2:
            state = max(_STATE_WIDTH, width // 3)
            rows = width - state - 2
            side = [*self._display(state, 2), [], *self._task(state), [], *self._slots(state, 1)]
            return beside([(self._rows(rows, height), rows), (side, state)])
        display = self._display(width, 1) if height >= 18 else []
        top = [*display, *self._task(width), *self._slots(width, max(1, width // 18))]
        return top + self._rows(width, height - len(top))

    def _rows(self, width: int, height: int) -> list[Line]:
        bits, listing, current = self.planes["rows"], self.values["listing"], self.values["row"]
        row_bits = len(bits) // len(listing)
        fields = list(zip(self.scene.vocabulary.bit_fields, _FIELD_COLOURS, strict=False))
        used = max(bits.rfind(1) // row_bits, current) + 1
        count, room = max(used, min(len(listing), height - 1)), max(0, height - 1)
        start = window_start(current, count, room)
        lines = [[ink("row ", MUTED, bold=True), *(ink(f"{t:<{n}} ", colour) for (t, n), colour in fields)]]
        for row in range(start, min(count, start + room)):
            on = RAISED if row == current else BACKGROUND
            line = [ink("▶" if row == current else " ", WHITE, on), ink(f"{row:2} ", MUTED, on)]
            at = row * row_bits
            for (_, size), colour in fields:
                line += [*_lamps(bits[at : at + size], colour, on), ink(" ", on=on)]
                at += size
            if row < used and width >= _ROWS_WIDTH - 10:
                line.append(ink(f" {listing[row]}", WHITE if row == current else TEXT, on))
            lines.append(fit(line, width, on))
        return lines

    def _slots(self, width: int, columns: int) -> list[Line]:
        slots = self.planes["slots"]
        items = [
            [
                ink(f"{index} ", MUTED),
                *_lamps(_bits_of(value), ACCENT if index == len(slots) - 1 else _A),
                ink(f" {value:3}", TEXT if value else FAINT),
            ]
            for index, value in enumerate(slots)
        ]
        rows = -(-len(items) // columns)
        blocks = [(items[start : start + rows], 14) for start in range(0, len(items), rows)]
        return [heading("slots", width), *beside(blocks, 4)]

    def _display(self, width: int, scale: int) -> list[Line]:
        """The last value shown, in large digits and as lamps."""
        shown = self.values["display"]
        pixels = [
            "".join(
                "    " if digit == " " else f"{strip} "[_DIGIT_PITCH * int(digit) :][:_DIGIT_PITCH]
                for digit in (f"{shown[-1]:3}" if shown else "   ")
            )
            for strip in _DIGITS
        ]
        pixels = [" " * len(pixels[0]), *pixels, *[" " * len(pixels[0])] * (2 * (scale - 1))]
        lines = [
            heading("display", width, "halted" if self.values["halted"] else "" if shown else "nothing yet")
        ]
        for upper, lower in zip(pixels[0::2], pixels[1::2], strict=True):
            pairs = zip(upper, lower, strict=True)
            blocks = "".join(" ▄▀█"[2 * (a == "#") + (b == "#")] * scale for a, b in pairs)
            lines.append(fit([ink(f" {blocks}".center(width), ACCENT, SURFACE)], width, SURFACE))
        if scale > 1:
            lamps = "".join(" ● " if bit else " · " for bit in _bits_of(shown[-1] if shown else 0))
            lines.append([ink(lamps.center(width), ACCENT, SURFACE)])
        return lines

    def _task(self, width: int) -> list[Line]:
        given = [labelled(name, text, width) for name in ("input", "expected") if (text := self.values[name])]
        return [*given, labelled("shown", " ".join(map(str, self.values["display"])), width, ACCENT)]


def _bits_of(value: int) -> bytes:
    return bytes(value >> shift & 1 for shift in reversed(range(SLOT_BITS)))


def _lamps(bits: bytes, colour: Colour, on: Colour = BACKGROUND) -> Line:
    return [ink("●", colour, on) if bit else ink("·", FAINT, on) for bit in bits]
