"""Where the debugger's panes go, and the report at the end of a run."""

from collections.abc import Mapping, Sequence
from textwrap import wrap
from typing import Any

from textual.geometry import Region, Size

from corehill.viewer.ink import ACCENT, MUTED, Line, heading, ink
from corehill.viewer.layout import GAP
from corehill.viewer.renderers import Renderer
from corehill_arena.game.watchpoints import Trigger

_LEAST_WIDTH_FOR_A_SIDE = 60
_WIDEST_SOURCE = 90
_LEAST_INSPECTOR_WIDTH = 36
_LINES_A_VALUE = 3


def arrange(room: Region, renderer: Renderer) -> dict[str, Region]:
    if room.width < _LEAST_WIDTH_FOR_A_SIDE:
        source, state = room.split_horizontal((room.height + 1) // 2)
        return {"source": source, "inspector" if renderer.needs_panels else "board": state}
    share = 50 if room.width < 110 or (renderer.grid is None and renderer.needs_panels) else 36
    source, rest = room.split_vertical(min(_WIDEST_SOURCE, room.width * share // 100 - 1))
    state = rest.split_vertical(GAP)[1]
    if not renderer.needs_panels:
        return {"source": source, "board": state}
    if renderer.grid and state.width >= 2 * _LEAST_INSPECTOR_WIDTH + GAP:
        size = renderer.size_within(Size(state.width - _LEAST_INSPECTOR_WIDTH - GAP, state.height))
        board, rest = state.split_vertical(size.width)
        return {"source": source, "board": board, "inspector": rest.split_vertical(GAP)[1]}
    height = renderer.size_within(Size(state.width, state.height * 11 // 20)).height
    board, inspector = state.split_horizontal(min(height, state.height))
    return {"source": source, "board": board, "inspector": inspector}


def trigger_lines(triggers: Sequence[Trigger], width: int) -> list[Line]:
    lines = [[ink(part, ACCENT)] for one in triggers for part in wrap(one.text, max(2, width))]
    return [heading("Watchpoint", width), *lines] if lines else []


def report_lines(report: Mapping[str, Any], width: int) -> list[Line]:
    """What `corehill run` would print. A long value keeps its end."""
    margin = max(map(len, report), default=0) + 1
    room = max(2, width - margin)
    lines = [heading("Report", width)]
    for name, value in report.items():
        most = room * _LINES_A_VALUE
        text = " ".join(map(str, value[-most:])) if isinstance(value, list) else str(value)
        text = text if len(text) <= most else "…" + text[1 - most :]
        for start in range(0, max(1, len(text)), room):
            lines.append([ink(("" if start else name).ljust(margin), MUTED), ink(text[start : start + room])])
    return lines
