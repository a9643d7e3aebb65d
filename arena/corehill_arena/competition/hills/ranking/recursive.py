"""Ranking again and again against the better half, so that beating beginners does not make a king."""

from typing import TYPE_CHECKING

from corehill_arena.competition.hills.ranking.method import WEIGHTED_POINTS, RankingMethod

if TYPE_CHECKING:
    from corehill_arena.competition.hills.ranking.field import FieldResults

SMALL_ENOUGH = 8
"""The halving stops at this many warriors, or fewer."""


class Recursive(RankingMethod):
    def scores(self, field: "FieldResults") -> list[int]:
        import numpy as np

        from corehill_arena.competition.hills.ranking.weighing import Averages

        averages, weights = Averages(field), np.ones(len(field), np.int64)
        scores, best, bonus = averages.scores(weights), len(field), 1
        while best > (SMALL_ENOUGH if bonus > 1 else 1):
            best, bonus = (best + 1) // 2, 2 * bonus
            weights += bonus * (scores >= np.sort(scores)[-best])
            scores = averages.scores(weights)
        return [int(score) for score in scores]

    def describe(self, seats: int) -> str:
        return f"{WEIGHTED_POINTS} Strong opponents count for more than weak ones."
