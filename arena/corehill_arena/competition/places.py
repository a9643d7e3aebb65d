"""Ranks, medals and league points."""

from collections.abc import Sequence
from fractions import Fraction

MEDALS = {1: "gold", 2: "silver", 3: "bronze"}
FULL_POINTS = 1000
HIGHER_IS_BETTER = {"score": True, "size": False, "steps": False}


def shared_ranks(scores: Sequence[object]) -> list[int]:
    """Ranks for scores listed best first. Equals share a rank and the next is skipped: 1, 2, 2, 4."""
    ranks: list[int] = []
    for index, score in enumerate(scores):
        ranks.append(ranks[-1] if index and score == scores[index - 1] else index + 1)
    return ranks


def badness(metric: str, value: int) -> int:
    """A sort key under which the best value of any metric comes first."""
    return -value if HIGHER_IS_BETTER[metric] else value


def task_points(best: int, yours: int) -> Fraction:
    """1000 x best / yours where less is better, and 1000 x yours / best where more is."""
    return FULL_POINTS * (Fraction(min(best, yours), max(best, yours)) if best != yours else Fraction(1))
