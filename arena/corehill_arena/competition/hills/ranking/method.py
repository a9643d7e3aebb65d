"""What a ranking method must answer."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from corehill_arena.competition.hills.ranking.field import FieldResults


class RankingMethod(ABC):
    """Commands that only talk to a server import these too, so leave NumPy until `scores` is called."""

    @abstractmethod
    def scores(self, field: "FieldResults") -> Sequence[int]:
        """A score for each row. The highest ranks first, and the same results give the same scores.

        No score may be below 0, because a contest gives points in proportion to the best one.
        """

    @abstractmethod
    def describe(self, seats: int) -> str:
        """How the scores come about, in a sentence for players."""
