"""The opponents' weights under `balanced`, a smoothed Nash equilibrium. See `docs/players/rankings.md`.

Every computer must find the same weights, to the last bit. So matrices are multiplied only when they hold
whole numbers so small that every partial sum is exact, in whatever order BLAS adds them. All else is
`math.fsum`, or an operation whose result IEEE 754 fixes: + - * / and the square root.
"""

import math
from collections import defaultdict
from hashlib import sha256
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from corehill_arena.competition.hills.ranking.field import Counts, FieldResults

SHARPNESS = 16
"""At 0 everyone would weigh the same. Without limit, only the few in a Nash equilibrium would count."""
MOST_FOR_A_FAMILY = 0.2
"""Of all the weight, or else twice the average. Otherwise a strong king would decide every other rank."""
LOOK_ALIKE = 0.2
"""Two warriors whose margins differ by this much, as a root mean square, are not alike at all."""

_STEPS, _STEP = 72, 1 / 12
"""Fixed, as part of the method. Each step takes about a twelfth off the remaining error."""
_WHOLE_MARGIN = 2**14
_WHOLE_WEIGHT = 2**32
_WHOLE_LENGTH = 2**11
"""Its square is well within the 24 bits of a `float32`."""
_WHOLE_LIKENESS = 256
_SQUARINGS = 20

Floats = NDArray[np.float64]


class Mixture(NamedTuple):
    weights: NDArray[np.int64]
    unlikeness: NDArray[np.int16]
    """Of each pair, from 1 to 256."""


def originals(field: FieldResults) -> list[int]:
    """For each row, the earliest that has the same code or the same results."""
    first_with: dict[bytes | int, int] = {}
    by_code = [first_with.setdefault(code or row, row) for row, code in enumerate(field.codes)]
    rows = list(first_with.values())
    wins, ties = field.among(rows).duels
    same_margins = defaultdict(list)
    for at in range(len(rows)):
        same_margins[_digest(wins[at].astype(np.int64) - wins[:, at])].append(at)
    by_results = {}
    for group in same_margins.values():
        first_tying: dict[bytes, int] = {}
        for at in group:
            by_results[rows[at]] = first_tying.setdefault(_digest(np.delete(ties[at], group)), rows[at])
    return [by_results[row] for row in by_code]


def of(field: FieldResults) -> Mixture:
    margins = _margins(field)
    # Likeness is judged against a first mixture, so that a crowd of weak warriors has no say in it.
    weights, strengths = _equilibrium(margins, np.ones(len(field)), np.zeros(len(field)))
    likeness = _likeness(margins, weights)
    weights, _ = _equilibrium(margins, _WHOLE_LIKENESS / likeness.sum(axis=1, dtype=np.int64), strengths)
    return Mixture(np.maximum(weights.astype(np.int64), 1), np.maximum(_WHOLE_LIKENESS - likeness, 1))


def _digest(numbers: Counts) -> bytes:
    return sha256(numbers.tobytes()).digest()


def _margins(field: FieldResults) -> Floats:
    """Wins less losses, as a share of the duel's rounds. Teammates could throw theirs, so it is even."""
    wins = field.duels.wins
    margins = np.empty(wins.shape)
    for rows in field.bands():
        lead = wins[rows].astype(np.int64) - wins.T[rows]
        margins[rows] = np.rint(_WHOLE_MARGIN * lead / np.maximum(field.rounds(rows), 1))
    for team in field.teams:
        margins[np.ix_(team, team)] = 0
    return margins


def _equilibrium(margins: Floats, shares: Floats, strengths: Floats) -> tuple[Floats, Floats]:
    """Weights, and the strengths that give them: `SHARPNESS` times each margin against those weights.

    Plain steps would circle round the answer, so each looks a step ahead: the extragradient method.
    """
    limits = shares * max(MOST_FOR_A_FAMILY, 2 / math.fsum(shares.tolist()))

    def step(start: Floats, at: Floats) -> Floats:
        wanted = margins @ _weights(shares, limits, at) * (SHARPNESS / _WHOLE_MARGIN / _WHOLE_WEIGHT)
        return start + _STEP * (wanted - at)

    for _ in range(_STEPS):
        strengths = step(strengths, step(strengths, strengths))
    return _weights(shares, limits, strengths), strengths


def _weights(shares: Floats, limits: Floats, strengths: Floats) -> Floats:
    """In proportion to `shares * exp(strengths)`, but for any that would pass their limit."""
    weights: Floats = 1 + strengths / 2**_SQUARINGS
    for _ in range(_SQUARINGS):  # `np.exp` differs between processors.
        weights *= weights
    weights *= shares
    free, left = np.ones(len(weights), bool), 1.0
    while True:
        weights *= left / math.fsum(weights[free].tolist())
        if not (over := free & (weights > limits)).any():
            return np.asarray(np.rint(_WHOLE_WEIGHT * np.where(free, weights, limits)))
        free &= ~over
        left -= math.fsum(limits[over].tolist())


def _likeness(margins: Floats, weights: Floats) -> NDArray[np.int16]:
    scaled = margins * (np.sqrt(weights / _WHOLE_WEIGHT) * (_WHOLE_LENGTH / _WHOLE_MARGIN))
    profiles = np.rint(scaled, out=scaled).astype(np.float32)
    del scaled
    products = profiles @ profiles.T
    lengths = products.diagonal().astype(np.float64)
    likeness = np.empty(products.shape, np.int16)
    reach = LOOK_ALIKE * _WHOLE_LENGTH
    for row, own in enumerate(products):
        nearness = np.maximum(1 - (lengths + lengths[row] - 2 * own) / (reach * reach), 0)
        likeness[row] = np.rint(_WHOLE_LIKENESS * nearness * nearness)
    return likeness
