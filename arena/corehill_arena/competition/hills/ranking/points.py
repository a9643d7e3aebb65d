"""Ranking by points, as the classic hills do: 3 for each round won, and 1 for each round tied."""

from typing import TYPE_CHECKING

from corehill_arena.competition.hills.ranking.method import RankingMethod
from corehill_arena.competition.tallies import POINTS_FOR_A_TIE, POINTS_FOR_A_WIN

if TYPE_CHECKING:
    from corehill_arena.competition.hills.ranking.field import FieldResults


class Points(RankingMethod):
    suits_melees = True

    def scores(self, field: "FieldResults") -> list[int]:
        return [tally.points for tally in field.totals]

    def describe(self, seats: int) -> str:
        subject = "Each round" if seats == 2 else "Against each rival, a round"
        return (
            f"{subject} is worth {POINTS_FOR_A_WIN} points if won and {POINTS_FOR_A_TIE} if tied, "
            "and the most points make the king."
        )
