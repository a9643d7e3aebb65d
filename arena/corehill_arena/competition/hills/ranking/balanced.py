"""Ranking against a mixture of opponents that is hard to beat, in which look-alikes share one weight."""

from typing import TYPE_CHECKING

from corehill_arena.competition.hills.ranking.method import WEIGHTED_POINTS, RankingMethod

if TYPE_CHECKING:
    from corehill_arena.competition.hills.ranking.field import FieldResults

PLAIN_PERCENT = 1
"""So much of a score is the plain average. It orders the warriors that lose to all who have any weight."""


class Balanced(RankingMethod):
    knows_copies = True

    def scores(self, field: "FieldResults") -> list[int]:
        from corehill_arena.competition.hills.ranking import mixture
        from corehill_arena.competition.hills.ranking.weighing import Averages

        if not len(field):
            return []
        originals = mixture.originals(field)
        rows = sorted(set(originals))
        distinct = field.among(rows)
        weights, unlikeness = mixture.of(distinct)
        weighted = Averages(distinct, unlikeness).scores(weights)
        plain = Averages(distinct).scores(weights**0)
        blended = ((100 - PLAIN_PERCENT) * weighted + PLAIN_PERCENT * plain) // 100
        scores = dict(zip(rows, blended.tolist(), strict=True))
        return [scores[row] for row in originals]

    def describe(self, seats: int) -> str:
        return (
            f"{WEIGHTED_POINTS} Opponents that are hard to beat count most, "
            "and a family of look-alikes counts as one."
        )
