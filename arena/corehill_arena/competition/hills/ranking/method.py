"""What a ranking method must answer."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING

from corehill_arena.competition.tallies import POINTS_FOR_A_TIE, POINTS_FOR_A_WIN

if TYPE_CHECKING:
    from corehill_arena.competition.hills.ranking.field import FieldResults

SCORED_ROUNDS = 100_000
"""A method that weighs opponents gives the points of so many rounds, so that few scores are equal."""
WEIGHTED_POINTS = (
    f"A score is a weighted average of the points that a warrior earns in {SCORED_ROUNDS:,} rounds, "
    f"at {POINTS_FOR_A_WIN} for a win and {POINTS_FOR_A_TIE} for a tie."
)


class RankingMethod(ABC):
    """Commands that only talk to a server import these too, so leave NumPy until `scores` is called."""

    knows_copies = False
    """Whether it looks at the field's `codes`."""
    suits_melees = False
    """A melee hill adds up its points itself, and can use no other method."""

    @abstractmethod
    def scores(self, field: "FieldResults") -> Sequence[int]:
        """A score for each row. The highest ranks first, and the same results give the same scores.

        No score may be below 0, because a contest gives points in proportion to the best one.
        """

    @abstractmethod
    def describe(self, seats: int) -> str:
        """How the scores come about, in a sentence for players."""
