"""Where the warriors start in each round."""

import hashlib
from collections.abc import Iterator
from functools import lru_cache
from itertools import cycle, islice

from corehill_arena.machines.redcode.settings import Terms

_MULTIPLIER, _MODULUS = 16_807, 2**31 - 1
MOST_REDRAWS = 20

Places = tuple[int, ...]


@lru_cache(maxsize=16)
def placements(terms: Terms, players: int, seed: int) -> list[Places]:
    if terms.first_place is not None:
        state = terms.first_place - terms.min_distance
    else:
        state = int.from_bytes(hashlib.sha256(b"%d" % seed).digest()[:8]) % (_MODULUS - 1) + 1
    draws, rounds = draws_from(state), range(terms.rounds)
    if players != 2:
        next(draws)
        return [_melee(terms, players, draws) for _ in rounds]
    if terms.first_place is not None:
        return [(0, terms.min_distance + next(draws) % terms.places) for _ in rounds]
    by_first_mover = [cycle(_spread(terms, (terms.rounds + 1) // 2, draws)) for _ in range(players)]
    return [(0, next(by_first_mover[index % 2])) for index in rounds]


def draws_from(state: int) -> Iterator[int]:
    while True:
        yield state
        state = state * _MULTIPLIER % _MODULUS


def _spread(terms: Terms, wanted: int, draws: Iterator[int]) -> list[int]:
    """A place from each of so many equal stretches, shuffled. With enough stretches, that is every place."""
    count = min(wanted, terms.places)
    edges = [terms.places * part // max(1, count) for part in range(count + 1)]
    places = [
        terms.min_distance + edges[at] + next(draws) % (edges[at + 1] - edges[at]) for at in range(count)
    ]
    return [place for _, place in sorted(zip(islice(draws, count), places, strict=True))]


def _melee(terms: Terms, players: int, draws: Iterator[int]) -> Places:
    places, redraws = [0], 0
    while len(places) < players:
        place = terms.min_distance + next(draws) % terms.places
        if all(abs(place - other) >= terms.min_distance for other in places):
            places.append(place)
        elif (redraws := redraws + 1) > MOST_REDRAWS:
            return _crowded(terms, players, draws)
    return tuple(places)


def _crowded(terms: Terms, players: int, draws: Iterator[int]) -> Places:
    places = spaced(terms, players, draws)
    return (0, *(place for _, place in sorted(zip(islice(draws, players - 1), places, strict=True))))


def spaced(terms: Terms, players: int, draws: Iterator[int]) -> list[int]:
    """Rising places for all but the first warrior, with the spare cells shared out at random."""
    spare = terms.core_size - players * terms.min_distance
    gaps = sorted(next(draws) % (spare + 1) for _ in range(players - 1))
    return [gap + (at + 1) * terms.min_distance for at, gap in enumerate(gaps)]
