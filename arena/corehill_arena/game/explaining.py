"""Explaining, which a machine may leave out: one round played again, recording statistics."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence

from msgspec import Struct

from corehill_arena.game.matches import Match
from corehill_arena.game.viewing import NOBODY, Vocabulary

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


class Hit(Struct, frozen=True, kw_only=True):
    """The first damaged instruction that the warrior in `seat` ran, or the one that was its death."""

    seat: int
    fatal: bool
    tick: int
    place: int
    instruction: str
    line: int | None
    """Its own source line that stands or stood there."""
    by: int
    """The seat that put it there, which may be its own, or `NOBODY`."""
    by_line: int | None = None
    struck_at: int = 0
    altered: bool = False
    """Whether `by` only changed a part of it."""


class RoundStats(Struct, frozen=True, kw_only=True):
    """One round. Lists by warrior are in the order of the match's programs."""

    length: int
    scores: list[int]
    energy: list[dict[str, int]]
    """By kind."""
    lines: list[list[LineCost]]
    width: int = 0
    height: int = 0
    handovers: list[Handover] = []
    """Where a fight is for the places of a grid."""
    blows: list[Hit] = []
    """Where it is to the death."""
    unheld: int = 0
    """Energy that went to nobody."""


class Explainer(ABC):
    kinds: Mapping[str, str]
    """What energy goes on, each with a few words that say what counts as it."""
    usual_rounds = 8
    """How many rounds are worth the wait, where nobody asks for others."""

    @abstractmethod
    def audit(self, match: Match, round_index: int, sources: Sequence[str]) -> RoundStats:
        """A round of a battle whose programs were assembled from `sources`. It must end as it always does."""


# Their names in 0.2.0, which plug-ins and pickles use.
Blow, Books = Hit, RoundStats


def circumstances(hit: Hit, names: Sequence[str], public: Sequence[bool], words: Vocabulary) -> str:
    """The end of a sentence: when, where and by whose doing. `public` says whose sources may be told of."""
    opening = f"at {words.tick.one} {hit.tick:,}, in {words.place.one} {hit.place}"
    if hit.by == NOBODY:
        return f"{opening}, which was empty."
    what = f"`{hit.instruction}`" if all(public) else "an instruction"
    line = f"its line {hit.line}" if hit.line and public[hit.seat] else ""
    if hit.by == hit.seat:
        return f"{opening}, on {what} of its own{f', from {line}' if line else ''}."
    rival = names[hit.by]
    if not hit.struck_at:
        return f"{opening}, on {what} in the code of {rival}."
    doer = f"line {hit.by_line} of {rival}" if hit.by_line and public[hit.by] else rival
    deed = (
        f"had altered {line or 'it'}" if hit.altered else f"had put it {f'over {line}' if line else 'there'}"
    )
    return f"{opening}, on {what}: {doer} {deed} at {words.tick.one} {hit.struck_at:,}."
