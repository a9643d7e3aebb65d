"""The ranking methods: their time, what moves them, and `corehill rank` beside `play_pairings`."""

import tempfile
from collections.abc import Iterator
from functools import partial
from itertools import combinations
from pathlib import Path
from random import Random
from unittest import mock

import numpy as np
from numpy.typing import NDArray

import corehill
from benchmarks import Row, best_seconds
from corehill.local import cache
from corehill_arena.competition.hills.ranking import METHODS
from corehill_arena.competition.hills.ranking.field import Duels, FieldResults

LEAGUE, ROUNDS = "94nano", 142
HOUSE = ["gnat", "grit", "whisk", "fleck", "peep", "tagalong"]
FIELD, NEAR_COPIES = 137, 30


def measure() -> Iterator[Row]:
    for size in (1000, 3000):
        duels = _at_random(size)
        times = best_seconds(*(partial(_scores, method, duels) for method in METHODS))
        yield Row(
            f"rank {size:,} warriors by {', '.join(METHODS)}", ", ".join(f"{one:.2f} s" for one in times)
        )
    with tempfile.TemporaryDirectory() as folder:
        with mock.patch.object(cache, "path", return_value=Path(folder) / "breeding.db"):
            field = _bred()
            yield from _near_copies(field)
            yield _thrown(_played(field))
        with mock.patch.object(cache, "path", return_value=Path(folder) / "timed.db"):
            yield from _rank_beside_pairings(field)


def _near_copies(field: list[str]) -> Iterator[Row]:
    before = _played(field)
    best_first = np.argsort(_places("points", before))
    for which, rows in {
        "a weak warrior": best_first[-50::10],
        "one of the five best": best_first[:5],
    }.items():
        floods = [
            _played(
                [*field, *(corehill.mutate(field[row], LEAGUE, seed=seed) for seed in range(NEAR_COPIES))]
            )
            for row in rows
        ]
        for method in METHODS:
            old = _places(method, before)
            moves = np.array([abs(_places(method, flood, FIELD) - old) for flood in floods])
            yield Row(
                f"{method}: places moved by {NEAR_COPIES} near-copies of {which}",
                f"{moves.mean():.1f}",
                detail=f"the top ten: {moves[:, old < 10].mean():.1f}",
            )


def _thrown(duels: Duels) -> Row:
    gains = []
    for method in METHODS:
        king, *others = np.argsort(_places(method, duels))[:21]
        shares = []
        for friend in others:
            thrown = duels.among(range(FIELD))
            thrown.note(friend, king, [ROUNDS, 0, 0])
            shares.append(_scores(method, thrown)[friend] / _scores(method, duels)[friend] - 1)
        gains.append(f"{method} {np.mean(shares):.1%}")
    return Row("the score gained by one of the next 20 when the king throws their duel", ", ".join(gains))


def _rank_beside_pairings(field: list[str]) -> Iterator[Row]:
    pairings, first, second = best_seconds(
        partial(corehill.play_pairings, list(combinations(field, 2)), LEAGUE),
        *[partial(corehill.rank, field, LEAGUE)] * 2,
        repeats=1,
    )
    yield Row(f"`rank` of {FIELD} warriors", f"{first / pairings:.2f}x `play_pairings`", f"{first:.1f} s")
    yield Row("the same again", f"{second / pairings:.2f}x", f"{second:.2f} s")


def _bred() -> list[str]:
    """In each generation, the better half are replenished with their mutants."""
    lot, field = Random(1), HOUSE
    for _ in range(5):
        places = _places("points", _played(field))
        parents = [
            one for one, place in zip(field, places, strict=True) if place < max(len(HOUSE), len(field) // 2)
        ]
        young = (
            corehill.mutate(lot.choice(parents), LEAGUE, seed=lot.getrandbits(30))
            for _ in range(FIELD - len(parents))
        )
        field = [*parents, *young]
    return field


def _played(field: list[str]) -> Duels:
    found = corehill.round_robin(field, LEAGUE)
    return Duels(found.wins, found.ties)


def _at_random(size: int) -> Duels:
    wins = np.random.default_rng(1).integers(0, ROUNDS // 2, (size, size), np.uint16)
    duels = Duels(wins, ROUNDS - wins - wins.T)
    for counts in duels:
        np.fill_diagonal(counts, 0)
    return duels


def _scores(method: str, duels: Duels) -> NDArray[np.int64]:
    size = len(duels.wins)
    return np.array(METHODS[method].scores(FieldResults(duels, [None] * size, [b""] * size)))


def _places(method: str, duels: Duels, among: int | None = None) -> NDArray[np.intp]:
    """From 0, among the first so many rows."""
    return np.argsort(np.argsort(-_scores(method, duels)[:among], kind="stable"))
