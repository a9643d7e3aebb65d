"""Rounds of a match, played for their results alone."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from corehill_arena.game import Match, Round
from corehill_arena.machines.redcode.duels import STRETCH, play_duels
from corehill_arena.machines.redcode.image import decode
from corehill_arena.machines.redcode.placement import placements
from corehill_arena.machines.redcode.plain_steps import play_melees
from corehill_arena.machines.redcode.settings import Terms
from corehill_arena.machines.redcode.state import Battle, new_battle


def play(match: Match, terms: Terms, indexes: Sequence[int], at_once: int) -> Iterator[Round]:
    """P-space goes on from each of these rounds to the next."""
    battle = battle_of(match, terms)
    places, round_of = schedule(terms, len(match.programs), match.seed)
    for first in range(0, len(indexes), at_once):
        some = indexes[first : first + at_once]
        yield from map(round_of, some, survivors_of(battle, places, some))


def battle_of(match: Match, terms: Terms) -> Battle:
    return new_battle(terms, [decode(code, terms) for code in match.programs])


def pspaces_before(match: Match, terms: Terms, round_index: int) -> bytes:
    battle = battle_of(match, terms)
    survivors_of(battle, schedule(terms, len(match.programs), match.seed)[0], range(round_index))
    return bytes(battle.pspaces.tobytes())


def survivors_of(battle: Battle, places: Any, indexes: Sequence[int]) -> Any:
    """Plays a round for each of these rows of `places`."""
    survivors = np.empty(len(indexes), np.int64)
    kernel = play_melees
    if len(battle.warriors) == 2:
        kernel, battle = play_duels, battle._replace(queues=np.empty(len(battle.queues) + STRETCH, np.uint32))
    kernel(tuple(battle), places, np.array(indexes, np.int64), survivors)
    return survivors.tolist()


@lru_cache(maxsize=1024)
def scores_of(survivors: int, players: int) -> list[int]:
    """`survivors` has a bit for each seat."""
    share = (players * players - 1) // max(1, survivors.bit_count())
    return [share * ((survivors >> seat) & 1) for seat in range(players)]


@lru_cache(maxsize=16)
def schedule(terms: Terms, players: int, seed: int) -> tuple[Any, Callable[[int, int], Round]]:
    """Each round's places, and a function from a round's index and survivors to its result.

    Matches share those results and their lists, as a nano round takes only a microsecond or two to play.
    """
    rounds = placements(terms, players, seed)
    shown = {places: [(place, 0) for place in places] for places in set(rounds)}

    @lru_cache(maxsize=1024)
    def round_of(index: int, survivors: int) -> Round:
        return Round(scores=scores_of(survivors, players), places=shown[rounds[index]])

    return np.array(rounds, np.int64), round_of
