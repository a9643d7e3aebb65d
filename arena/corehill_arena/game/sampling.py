"""Some of a battle's rounds, chosen to stand for them all."""

import hashlib
from collections.abc import Sequence

import msgspec
from msgspec import field, structs

from corehill_arena.game import Match, Result, Round


class Part(Match, frozen=True, kw_only=True):
    """Some rounds of a match. With none named, it is the whole."""

    rounds: list[int] = field(default_factory=list)

    def result_from(self, played: Sequence[Round]) -> Result:
        """Its own rounds, out of the match's from the first onwards."""
        return Result.of_rounds(played[index] for index in self.rounds)


def part_of(match: Match, rounds: list[int]) -> Part:
    if isinstance(match, Part):
        return structs.replace(match, rounds=rounds)
    return Part(**structs.asdict(match), rounds=rounds)


def sample_rounds(count: int, seats: int, wanted: int) -> list[int]:
    """About so many, evenly spread. Seats take turns from round to round, so each gets as many of each."""
    deals = max(1, count // seats)
    chosen = max(1, min(deals, round(wanted / seats)))
    if chosen == deals:
        return list(range(count))
    firsts = [(2 * index + 1) * deals // (2 * chosen) * seats for index in range(chosen)]
    return [first + turn for first in firsts for turn in range(seats)]


def digest_of(match: Match) -> bytes:
    """The same for matches that must have the same result."""
    return hashlib.sha256(msgspec.json.encode(match, order="sorted")).digest()
