"""What a watched round notes of each cell.

`notes` is the cells, the mover, the origin of its instruction and the tick. Ranked play passes None, and so
is compiled without any of this.
"""

from typing import Any

import numpy as np

from corehill_arena.game import NOBODY
from corehill_arena.toolkit.compiled import fused

READ, WRITTEN, EXECUTED, QUEUED = range(1, 5)
"""The marks of a cell."""
NO_ORIGIN = -1
"""An origin is the number of a loaded instruction, counting through all the warriors."""

_DEED = np.dtype([("by", "u1"), ("origin", "i4"), ("tick", "i4")])
"""A seat, the instruction that it ran, and when."""

CELL = np.dtype(
    [
        ("owner", "u1"),
        ("mark", "u1"),
        ("active", "u1"),
        ("origin", "i4"),
        ("replaced", "i4"),
        ("written", "i4"),
        ("placed", _DEED),
        ("altered", _DEED),
    ]
)
"""`placed` wrote the whole of it, over the origin `replaced`. `altered` is another's change to a number.
`written` is the tick of the latest write of either kind."""


def blank_cells(count: int) -> Any:
    cells = np.zeros(count, CELL)
    cells["owner"] = cells["placed"]["by"] = cells["altered"]["by"] = NOBODY
    cells["origin"] = cells["replaced"] = NO_ORIGIN
    return cells


@fused
def note_touch(notes: Any, address: int, mark: int) -> None:
    if notes is not None:
        cells, seat, _, _ = notes
        cell = cells[address]
        cell.owner, cell.mark, cell.active = seat, mark, True


@fused
def note_read(notes: Any, address: int, pc: int) -> None:
    if address != pc:
        note_touch(notes, address, READ)


@fused
def note_change(notes: Any, address: int) -> None:
    if notes is not None:
        note_touch(notes, address, WRITTEN)
        cells, seat, origin, tick = notes
        cells[address].written = tick
        if cells[address].placed.by != seat:
            _set(cells[address].altered, seat, origin, tick)


@fused
def note_copy(notes: Any, source: int, address: int) -> None:
    """A warrior that copies its own damaged code, or a rival's bomb, copies the blame with it."""
    if notes is not None:
        note_touch(notes, address, WRITTEN)
        cells, seat, origin, tick = notes
        copied, cell = cells[source], cells[address]
        replaced = cell.origin if cell.placed.by != seat else cell.replaced
        if copied.placed.by == seat or copied.placed.by == NOBODY:
            _set(cell.placed, seat, origin, tick)
        else:
            _set(cell.placed, copied.placed.by, copied.placed.origin, copied.placed.tick)
        _set(cell.altered, copied.altered.by, copied.altered.origin, copied.altered.tick)
        cell.origin, cell.replaced, cell.written = copied.origin, replaced, tick


@fused
def _set(deed: Any, seat: int, origin: int, tick: int) -> None:
    deed.by, deed.origin, deed.tick = seat, origin, tick
