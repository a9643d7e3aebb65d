"""A place's panels: following the running code, or scrolled by hand."""

from textwrap import wrap
from typing import NamedTuple

from corehill.viewer.ink import (
    BACKGROUND,
    MUTED,
    RAISED,
    Line,
    colour_of,
    fit,
    heading,
    ink,
    letter_of,
    width_of,
    window_start,
)
from corehill_arena.game import NOBODY, Panel, Row
from corehill_arena.support.colours import WHITE, mix

# A panel that starts with a row this short is a list of figures or words, and is set in columns.
_SHORT_ROW = 16
_COLUMN = 13
_MARGIN = 3


class _Section(NamedTuple):
    title: str
    lines: list[Line]
    current: int | None

    @property
    def kind(self) -> str:
        return self.title.partition(" ")[0]


class Inspector:
    def __init__(self) -> None:
        self._top: int | None = None
        self._followed_top = 0

    def follow(self) -> None:
        self._top = None

    def scroll(self, lines: int) -> None:
        self._top = max(0, (self._followed_top if self._top is None else self._top) + lines)

    def draw(self, panels: list[Panel], width: int, height: int) -> list[Line]:
        sections = [_section(panel, width) for panel in panels]
        if self._top is None:
            return self._following(sections, width, height)
        lines = [line for one in sections for line in [heading(one.title, width), *one.lines]]
        self._top = max(0, min(self._top, len(lines) - height + 1))
        title = sections[0].title if sections else ""
        return [heading(title, width, "scrolled; f follows"), *lines[self._top + 1 : self._top + height]]

    def _following(self, sections: list[_Section], width: int, height: int) -> list[Line]:
        """Every panel gets a fair share of the height. Code that is not running shows if all of it fits."""
        kept = list(range(len(sections)))
        if sum(len(one.lines) + 1 for one in sections) > height:
            code = {one.kind for one in sections if one.current is not None}
            kept = [at for at, one in enumerate(sections) if one.current is not None or one.kind not in code]
        kept = kept[: max(1, height // 2)]
        shares = _shares([len(sections[index].lines) for index in kept], height - len(kept))
        lines: list[Line] = []
        for index, share in zip(kept, shares, strict=True):
            title, rows, current = sections[index]
            start = window_start(current or 0, len(rows), share)
            more = share < len(rows) or (index == kept[-1] and len(kept) < len(sections))
            if index == kept[0] or start:
                self._followed_top = max(0, sum(len(one.lines) + 1 for one in sections[:index]) + start)
            lines += [heading(title, width, "↕" if more else ""), *rows[start : start + share]]
        return lines


def _shares(wanted: list[int], room: int) -> list[int]:
    """The modest get all that they want, and the rest split what is left."""
    shares = [0] * len(wanted)
    for served, index in enumerate(sorted(range(len(wanted)), key=wanted.__getitem__)):
        shares[index] = min(wanted[index], room // (len(wanted) - served))
        room -= shares[index]
    return shares


def _section(panel: Panel, width: int) -> _Section:
    in_columns = bool(panel.rows) and len(panel.rows[0].text) <= _SHORT_ROW
    owners = {row.owner for row in panel.rows}
    title = panel.title
    if in_columns and len(owners) == 1 and NOBODY not in owners:
        title += f" of {letter_of(panel.rows[0].owner)}"
    lines: list[Line] = []
    current = None
    for row in panel.rows:
        if in_columns:
            item = _item(row)
            padding = [ink(" " * (-width_of(lines[-1]) % _COLUMN))] if lines else []
            if lines and width_of(lines[-1] + padding + item) <= width:
                lines[-1] += padding + item
            else:
                lines.append(fit(item, min(width, width_of(item))))
            first = len(lines) - 1
        else:
            first = len(lines)
            lines += _full_lines(row, width)
        if row.current and current is None:
            current = first
    return _Section(title, lines, current)


def _item(row: Row) -> Line:
    label, _, value = " ".join(row.text.split()).partition(" ")
    if row.current:
        return [ink(f"▶{label} ", MUTED, RAISED), ink(value, WHITE, RAISED, bold=True)]
    return [ink(f" {label} ", MUTED), ink(value)]


def _full_lines(row: Row, width: int) -> list[Line]:
    colour = MUTED if row.owner == NOBODY else mix(colour_of(row.owner), WHITE, 0.35)
    on = RAISED if row.current else BACKGROUND
    margin = [
        ink(letter_of(row.owner), colour_of(row.owner), on),
        ink("▶ " if row.current else "  ", WHITE, on),
    ]
    lines, room = [], max(2, width - _MARGIN)
    for part in wrap(row.text, room) if len(row.text) > room else [row.text]:
        lines.append(fit([*margin, ink(part, WHITE if row.current else colour, on)], width, on))
        margin = [ink(" " * _MARGIN, on=on)]
    return lines
