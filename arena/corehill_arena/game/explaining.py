"""Explaining, which a machine may leave out: one round played again, with the books kept."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence

from msgspec import Struct

from corehill_arena.game.matches import Match

MAX_HANDOVERS = 50_000
"""Of one round. Later ones are not noted."""


class LineCost(Struct, frozen=True, kw_only=True):
    line: int
    energy: int
    runs: int
    """How many of its instructions were executed."""
    passed_on: int = 0
    """Energy that it handed on, which counts wherever it was then spent."""


class Handover(Struct, frozen=True):
    """A place gets a new holder, which may be `NOBODY`."""

    tick: int
    place: int
    holder: int


class Books(Struct, frozen=True, kw_only=True):
    """One round. Lists by warrior are in the order of the match's programs."""

    width: int
    height: int
    length: int
    scores: list[int]
    energy: list[dict[str, int]]
    """By kind."""
    lines: list[list[LineCost]]
    handovers: list[Handover]
    unheld: int = 0
    """Energy that went to nobody."""


class Explainer(ABC):
    kinds: Mapping[str, str]
    """What energy goes on, each with a few words that say what counts as it."""
    usual_rounds = 8
    """How many rounds are worth the wait, where nobody asks for others."""

    @abstractmethod
    def audit(self, match: Match, round_index: int, sources: Sequence[str]) -> Books:
        """A round of a battle whose programs were assembled from `sources`. It must end as it always does."""
