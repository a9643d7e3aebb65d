"""What a ranking method is given, and what it must answer."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import NamedTuple

from corehill_arena.competition.hills.lineups import Owners, Tallies
from corehill_arena.competition.tallies import Tally


class FieldResults(NamedTuple):
    owners: Owners
    """Every warrior to be scored, with its player."""
    tallies: Tallies
    """Each match among them, with a tally for each seat."""
    totals: Mapping[int, Tally]
    """Each warrior's rounds added up, with an average in place of any duel with its own player's warriors."""


class RankingMethod(ABC):
    @abstractmethod
    def scores(self, field: FieldResults) -> Mapping[int, int]:
        """A score for each warrior. The highest ranks first, and the same results give the same scores.

        No score may be below 0, because a contest gives points in proportion to the best one.
        """

    @abstractmethod
    def describe(self, seats: int) -> str:
        """How the scores come about, in a sentence for players."""
