"""The cores that hold energy and wait for the one that is running, as a binary heap.

The richest is on top, and the first in row order on a tie. Nodes past the last are 0.
"""

from typing import Any

from corehill_arena.machines.cores.instructions import WORD
from corehill_arena.machines.cores.state import Agenda, Core, signed, unsigned
from corehill_arena.toolkit.compiled import compiled, fused, out_of_line

_TOP = 1
_ENERGY_SHIFT = 16
_ABOVE_ALL = 1 << 31


@fused
def is_outranked(agenda: Agenda, running: Core) -> bool:
    return bool(agenda.waiting and agenda.ranking[_TOP] > _key_of(running))


@fused
def promote(agenda: Agenda, cores: Any, core: Core) -> None:
    """Add a core that has gained energy, or move it up."""
    if core.energy:
        if not core.rank:
            core.rank = agenda.waiting = agenda.waiting + 1
        key = _key_of(core)
        _seat(agenda, cores, _make_room_above(agenda, cores, signed(core.rank), key), key)


@compiled
def demote(agenda: Agenda, cores: Any, core: Core) -> None:
    """Move down or drop a waiting core that has lost energy."""
    out_of_line()
    _make_room_above(agenda, cores, signed(core.rank), signed(_ABOVE_ALL))
    agenda.ranking[_TOP] = ~core.index & WORD
    swap_for_richest(agenda, cores, core)


@fused
def swap_for_richest(agenda: Agenda, cores: Any, running: Core) -> Core:
    """Take out the top core. The one that was running goes in, if it still has energy."""
    ranking = agenda.ranking
    richest = cores[~ranking[_TOP] & WORD]
    richest.rank = 0
    key = _key_of(running)
    if not running.energy:
        key = signed(ranking[unsigned(agenda.waiting)])
        ranking[unsigned(agenda.waiting)] = 0
        agenda.waiting -= 1
        if not agenda.waiting:
            return richest
    node = signed(_TOP)
    while 2 * node <= agenda.waiting:
        child = 2 * node + (ranking[unsigned(2 * node + 1)] > ranking[unsigned(2 * node)])
        if ranking[unsigned(child)] < key:
            break
        _seat(agenda, cores, node, signed(ranking[unsigned(child)]))
        node = child
    _seat(agenda, cores, node, key)
    return richest


@fused
def _make_room_above(agenda: Agenda, cores: Any, node: int, key: int) -> int:
    while node > _TOP and agenda.ranking[unsigned(node >> 1)] < key:
        _seat(agenda, cores, node, signed(agenda.ranking[unsigned(node >> 1)]))
        node >>= 1
    return node


@fused
def _key_of(core: Core) -> int:
    return (signed(core.energy) << _ENERGY_SHIFT) | (signed(~core.index) & WORD)


@fused
def _seat(agenda: Agenda, cores: Any, node: int, key: int) -> None:
    agenda.ranking[unsigned(node)] = key
    cores[~key & WORD].rank = node
