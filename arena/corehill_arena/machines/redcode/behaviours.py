"""Rounds played counting what each warrior does.

A nano round takes microseconds, so one call plays many, where the explainer sets up each round in Python.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from corehill_arena.game import Match, Measured, Round
from corehill_arena.machines.redcode.instructions import OPCODE, SHAPE
from corehill_arena.machines.redcode.plain_steps import next_address, step
from corehill_arena.machines.redcode.rounds import battle_of, schedule
from corehill_arena.machines.redcode.settings import Terms
from corehill_arena.machines.redcode.spending import KIND_OF, KINDS, MEASURED_KINDS
from corehill_arena.machines.redcode.state import begin_round, end_round
from corehill_arena.machines.redcode.tracing import EXECUTED, NO_ORIGIN, blank_cells, note_touch
from corehill_arena.toolkit.compiled import kernel

_COUNTS = np.dtype([("processes", "i8"), ("coverage", "i8"), ("steps", "i8", len(KINDS))])


def measure(match: Match, terms: Terms, indexes: Sequence[int]) -> Measured:
    battle, seats = battle_of(match, terms), len(match.programs)
    places, round_of = schedule(terms, seats, match.seed)
    cells = blank_cells(seats * terms.core_size).reshape(seats, -1)
    rounds: list[Round] = []
    totals: dict[str, Any] = {}
    at_once = terms.rounds_at_once(seats)
    for first in range(0, len(indexes), at_once):
        some = np.array(indexes[first : first + at_once], np.int64)
        survivors, counts = np.empty(len(some), np.int64), np.zeros((len(some), seats), _COUNTS)
        _play(tuple(battle), places, some, survivors, cells, counts)
        rounds += map(round_of, some.tolist(), survivors.tolist())
        for name, figures in _behaviours(counts).items():
            totals[name] = totals.get(name, 0) + figures.sum(axis=0)
    return Measured(rounds, [{name: float(totals[name][seat]) for name in totals} for seat in range(seats)])


def _behaviours(counts: Any) -> dict[str, Any]:
    """Each by round and seat."""
    steps = counts["steps"].sum(axis=-1)
    shares = counts["steps"] / np.maximum(steps, 1)[..., None]
    return {"processes": counts["processes"], "coverage": counts["coverage"], "steps": steps} | {
        kind: shares[..., list(KINDS).index(kind)] for kind in MEASURED_KINDS
    }


@kernel
def _play(battle: Any, places: Any, indexes: Any, survivors: Any, cells: Any, counts: Any) -> None:
    """Each seat has its own row of `cells`, so that a cell which both touch counts for both."""
    clock, warriors, core = battle[0][0], battle[1], battle[3]
    for at in range(len(indexes)):
        begin_round(battle, places[indexes[at]], indexes[at])
        while clock.left:
            seat, pc = clock.turn, next_address(battle)
            count, warrior = counts[at, seat], warriors[seat]
            count.steps[KIND_OF[core[pc] >> (SHAPE + OPCODE)]] += 1
            before, notes = warrior.tail - warrior.head, (cells[seat], seat, np.int64(NO_ORIGIN), clock.tick)
            note_touch(notes, pc, EXECUTED)
            step(battle, notes)
            count.processes += warrior.tail - warrior.head > before
        survivors[at] = end_round(battle)
        for seat in range(len(warriors)):
            for cell in cells[seat]:
                counts[at, seat].coverage += cell.active
                cell.active = False
