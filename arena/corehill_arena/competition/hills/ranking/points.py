"""Ranking by points, as the classic hills do: 3 for each round won, and 1 for each round tied."""

from corehill_arena.competition.hills.ranking.method import FieldResults, RankingMethod
from corehill_arena.competition.tallies import POINTS_FOR_A_TIE, POINTS_FOR_A_WIN


class Points(RankingMethod):
    def scores(self, field: FieldResults) -> dict[int, int]:
        return {warrior: tally.points for warrior, tally in field.totals.items()}

    def describe(self, seats: int) -> str:
        subject = "Each round" if seats == 2 else "Against each rival, a round"
        return (
            f"{subject} is worth {POINTS_FOR_A_WIN} points if won and {POINTS_FOR_A_TIE} if tied, "
            "and the most points make the king."
        )
