"""The rounds that pMARS would play: where the warriors start, who moves first, and who survives.

A `Match` cannot say these, since its first mover rotates and its results may never change. Every rule here
is checked against what pMARS does.
"""

import secrets
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, islice
from typing import Any

import numpy as np

from corehill_arena.game.batch import usable_cores
from corehill_arena.machines.redcode.image import Image
from corehill_arena.machines.redcode.instructions import MODE_MARKS, Op, unpack
from corehill_arena.machines.redcode.placement import MOST_REDRAWS, Places, draws_from, spaced
from corehill_arena.machines.redcode.rounds import survivors_of
from corehill_arena.machines.redcode.settings import Terms
from corehill_arena.machines.redcode.state import new_battle

_MOST_RETREATS = 4
# The numbers by which these count in the checksum of -f.
_OPCODES = "MOV ADD SUB MUL DIV MOD JMZ JMN DJN CMP SLT SPL DAT JMP SEQ SNE NOP LDP STP".split()  # noqa: SIM905
_MODIFIERS = ["A", "B", "AB", "BA", "F", "X", "I"]
_MODES = {"#": 0, "$": 1, "@": 2, "<": 3, ">": 4, "*": 130, "{": 131, "}": 132}


def play(terms: Terms, images: Sequence[Image], fixed: bool, permuted: bool) -> list[int]:
    """For each round, a bit for each survivor. `fixed` is -f, and `permuted` is -P."""
    draws = _draws(terms, images, fixed, permuted)
    table: list[Places]
    if permuted:
        # An index names a row of places, and its remainder the first mover.
        table = [(0, terms.min_distance + index // 2) for index in range(2 * terms.places)]
        indexes = list(islice(_shuffles(len(table), draws), terms.rounds))
    else:
        table, indexes = (
            list(islice(_series(terms, len(images), draws), terms.rounds)),
            [*range(terms.rounds)],
        )
    places: Any = np.array(table, np.int64)
    at_once = terms.rounds_at_once(len(images))
    pieces = [indexes[at : at + at_once] for at in range(0, len(indexes), at_once)]
    if any(image.uses(Op.LDP) for image in images):
        battle = new_battle(terms, images)
        return [lived for piece in pieces for lived in survivors_of(battle, places, piece)]
    with ThreadPoolExecutor(usable_cores()) as pool:
        played = pool.map(lambda piece: survivors_of(new_battle(terms, images), places, piece), pieces)
        return list(chain.from_iterable(played))


def _draws(terms: Terms, images: Sequence[Image], fixed: bool, permuted: bool) -> Iterator[int]:
    if terms.first_place is not None:
        return draws_from((terms.first_place - terms.min_distance) * (2 if permuted else 1))
    return islice(draws_from(_checksum(images) if fixed else 1 + secrets.randbelow(2**30)), 1, None)


def _checksum(images: Sequence[Image]) -> int:
    numbers = []
    for one in map(unpack, chain.from_iterable(image.words for image in images)):
        shape = 8 * _OPCODES.index(one.op.name) + _MODIFIERS.index(one.modifier.name)
        numbers += [shape, _MODES[MODE_MARKS[one.a_mode]], _MODES[MODE_MARKS[one.b_mode]], one.a, one.b]
    return sum(number ^ at for at, number in enumerate(numbers))


def _shuffles(count: int, draws: Iterator[int]) -> Iterator[int]:
    """Every number below `count` in a random order, over and over."""
    while True:
        left = list(range(count))
        while left:
            at = next(draws) % len(left)
            left[at], left[-1] = left[-1], left[at]
            yield left.pop()


def _series(terms: Terms, players: int, draws: Iterator[int]) -> Iterator[Places]:
    if players > 2:
        next(draws)
    while True:
        yield _by_trial(terms, players, draws) or _by_gaps(terms, players, draws)


def _by_trial(terms: Terms, players: int, draws: Iterator[int]) -> Places | None:
    """After too many clashes, the warrior that is in the way is placed again, with all after it."""
    places, redraws, retreats = [0], 0, 0
    while len(places) < players:
        place = terms.min_distance + next(draws) % terms.places
        clash = next((at for at, other in enumerate(places) if abs(place - other) < terms.min_distance), None)
        if clash is None:
            places.append(place)
        elif retreats == _MOST_RETREATS:
            return None
        elif (redraws := redraws + 1) > MOST_REDRAWS:
            places, redraws, retreats = places[:clash], 0, retreats + 1
    return tuple(places)


def _by_gaps(terms: Terms, players: int, draws: Iterator[int]) -> Places:
    places = spaced(terms, players, draws)
    for at in range(len(places)):
        other = at + next(draws) % (len(places) - at)
        places[at], places[other] = places[other], places[at]
    return (0, *places)
