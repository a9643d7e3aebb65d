"""Scores as weighted averages of the points won from each opponent, in whole numbers throughout."""

import numpy as np
from numpy.typing import NDArray

from corehill_arena.competition.hills.ranking.field import Counts, FieldResults, points_of
from corehill_arena.competition.hills.ranking.method import SCORED_ROUNDS
from corehill_arena.competition.tallies import POINTS_FOR_A_TIE

Wholes = NDArray[np.int64]


class Averages:
    def __init__(self, field: FieldResults, heed: Counts | None = None) -> None:
        """`heed[i, j]`, from 1 to 256, multiplies the weight that j has in the score of i."""
        wins, ties = field.duels
        self._points = np.empty(wins.shape, np.int32)
        self._heed = np.empty(wins.shape, np.int16)
        for rows in field.bands():
            rounds = field.rounds(rows)
            self._points[rows] = SCORED_ROUNDS * points_of(wins[rows], ties[rows]) // np.maximum(rounds, 1)
            self._heed[rows] = (rounds > 0) * (1 if heed is None else heed[rows])
        self._teams = [(team, self._heed[np.ix_(team, team)]) for team in field.teams]
        for team in field.teams:
            self._heed[np.ix_(team, team)] = 0

    def scores(self, weights: Wholes) -> Wholes:
        """`weights` are at least 1, and add up to less than 2**36, so that nothing overflows.

        The teammates' rule is that of `FieldResults.totals`, with weighted averages.
        """
        earned = np.einsum("ij,ij,j->i", self._points, self._heed, weights)
        weighed = np.einsum("ij,j->i", self._heed, weights)
        if self._teams:
            own = _divided(earned, weighed)
            yielded = _divided(np.einsum("ij,ij,i->j", self._points, self._heed, weights), weighed)
            for team, heed in self._teams:
                mates = heed * weights[team]
                earned[team] += (mates * np.minimum.outer(own[team], yielded[team])).sum(axis=1)
                weighed[team] += mates.sum(axis=1)
        return _divided(earned, weighed)


def _divided(earned: Wholes, weighed: Wholes) -> Wholes:
    """A warrior that has met nobody scores as if it had tied."""
    return np.where(weighed > 0, earned // np.maximum(weighed, 1), SCORED_ROUNDS * POINTS_FOR_A_TIE)
