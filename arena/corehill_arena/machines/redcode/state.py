"""The arrays of a battle, and how a round begins and ends in them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from corehill_arena.machines.redcode.image import Image
from corehill_arena.machines.redcode.instructions import EMPTY
from corehill_arena.machines.redcode.settings import Terms
from corehill_arena.toolkit.compiled import compiled

CLOCK = np.dtype(
    [(name, "i8") for name in ("cycles", "processes", "ring", "pspace_size", "tick", "left", "alive", "turn")]
)
"""A battle's limits, and how far its round has come. `ring` is the length of a queue: a power of two."""

WARRIOR = np.dtype(
    [(name, "i8") for name in ("first", "length", "start", "private", "shared", "head", "tail", "next")]
)
"""`first` is its place in `code`, and `private` and `shared` in `pspaces`. `head` and `tail` count the
processes taken from its queue and put in. `next` is the seat that moves after it."""


class Battle(NamedTuple):
    """A kernel takes it as a plain tuple, which Numba recognises far sooner."""

    clocks: Any
    warriors: Any
    code: Any
    core: Any
    queues: Any
    pspaces: Any


def new_battle(terms: Terms, images: Sequence[Image]) -> Battle:
    """As it is before the first round."""
    ring, count, cells = 1 << terms.processes.bit_length(), len(images), terms.pspace_size
    rows, first, pins = [], 0, [image.pin for image in images]
    for seat, image in enumerate(images):
        sharer = seat if image.pin is None else pins.index(image.pin)
        rows.append((first, len(image.words), image.start, seat * cells, sharer * cells, 0, 0, 0))
        first += len(image.words)
    pspaces = np.zeros(count * cells, np.uint16)
    pspaces[::cells] = terms.core_size - 1
    return Battle(
        np.array([(terms.cycles, terms.processes, ring, cells, 0, 0, 0, 0)], CLOCK),
        np.array(rows, WARRIOR),
        np.array([word for image in images for word in image.words], np.int64),
        np.empty(terms.core_size, np.int64),
        np.empty(count * ring, np.uint32),
        pspaces,
    )


@compiled
def begin_round(battle: Any, places: Any, index: int) -> None:
    clocks, warriors, code, core, queues, _ = battle
    clock, count, size = clocks[0], len(warriors), len(core)
    for address in range(size):
        core[address] = EMPTY
    for seat in range(count):
        warrior, address = warriors[seat], places[seat]
        queues[seat * clock.ring] = (address + warrior.start) % size
        warrior.head, warrior.tail, warrior.next = 0, 1, (seat + 1) % count
        for offset in range(warrior.length):
            core[address] = code[warrior.first + offset]
            address = address + 1 if address + 1 < size else 0
    clock.tick, clock.left, clock.alive, clock.turn = 0, clock.cycles * count, count, index % count


@compiled
def end_round(battle: Any) -> int:
    """Tells each warrior's P-space how it went. Gives a bit for each survivor."""
    clocks, warriors, _, _, _, pspaces = battle
    survivors = 0
    for seat in range(len(warriors)):
        lives = warriors[seat].head != warriors[seat].tail
        pspaces[warriors[seat].private] = clocks[0].alive if lives else 0
        survivors |= lives << seat
    return survivors
