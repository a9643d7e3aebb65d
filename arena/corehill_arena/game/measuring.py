"""Measuring, which a machine may leave out: numbers that tell one way of playing from another."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from corehill_arena.game.matches import Match, Round


class Measured(NamedTuple):
    rounds: list[Round]
    totals: Sequence[Mapping[str, float]]
    """By seat: each behaviour, added up over those rounds."""


class Measurer(ABC):
    behaviours: Mapping[str, str]
    """By name, each with a few words that say what it counts in one round."""

    @abstractmethod
    def measure(self, match: Match, indexes: Sequence[int]) -> Measured:
        """Plays these rounds of a battle, which are all of them unless it can be split.

        They must end as they always do.
        """
