"""The ranking methods, by the names that `ranking` takes under `[hill]`."""

from corehill_arena.competition.hills.ranking import balanced, points, recursive
from corehill_arena.competition.hills.ranking.method import RankingMethod

METHODS: dict[str, RankingMethod] = {
    "points": points.Points(),
    "recursive": recursive.Recursive(),
    "balanced": balanced.Balanced(),
}
