"""The hill that candidates are measured against."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from msgspec import Struct, structs

from corehill_arena.game import Match, Round
from corehill_arena.ranking import hill, lineups
from corehill_arena.ranking.hill import Member
from corehill_arena.ranking.lineups import Fixture
from corehill_arena.ranking.tallies import Tally, seat_tallies
from corehill_arena.ranking.terms import HillRules
from corehill_arena.reports import CANDIDATE

_SHARE_OF_MARGIN = 0.2
_RIVALS_FOR_THE_TOP = 2


class Standing(Struct, frozen=True, kw_only=True):
    """On the hill's exact terms, were there room for it."""

    rank: int
    score: int
    lead: int
    """Over the best of the others."""
    beaten: int
    """Its matches in which it won more rounds than it lost."""

    @property
    def merit(self) -> tuple[int, int, int]:
        return -self.rank, self.beaten if self.rank == 1 else 0, self.lead


@dataclass
class Opposition:
    rules: HillRules
    blank: Match
    board: Sequence[Member]
    codes: Mapping[int, bytes]
    player: int
    """The number of the candidates' player."""
    known: dict[Fixture, list[Tally]]
    """It must come to hold those of `unplayed` before a candidate is ranked."""

    @cached_property
    def bouts(self) -> list[Fixture]:
        """The matches that seat a candidate."""
        return [one for one in self._fixtures if CANDIDATE in one]

    @cached_property
    def stakes(self) -> list[int]:
        """By bout. What is won from a rival for the top counts twice, since that rival loses it."""
        rivals = set(self.leaders()[:_RIVALS_FOR_THE_TOP])
        return [1 if rivals.isdisjoint(bout) else 2 for bout in self.bouts]

    def unplayed(self) -> list[Fixture]:
        return [one for one in self._fixtures if CANDIDATE not in one and one not in self.known]

    def match_of(self, fixture: Fixture, code: bytes = b"") -> Match:
        return structs.replace(self.blank, programs=[self.codes.get(member, code) for member in fixture])

    def standing(self, played: Sequence[Sequence[Round]]) -> Standing:
        """`played` has every round of each of the bouts."""
        own = {bout: seat_tallies(rounds, len(bout)) for bout, rounds in zip(self.bouts, played, strict=True)}
        field = hill.scored(self.rules, self._field, self.known | own)
        member = next(one for one in field if one.id == CANDIDATE)
        best_other = max(one.tally.points for one in field if one is not member)
        tallies = [own[bout][bout.index(CANDIDATE)] for bout in self.bouts]
        return Standing(
            rank=member.rank,
            score=member.tally.points,
            lead=member.tally.points - best_other,
            beaten=sum(tally.wins > tally.losses for tally in tallies),
        )

    def leaders(self) -> list[int]:
        """The members, best first."""
        points = dict.fromkeys(self.codes, 0)
        for fixture, tallies in self.known.items():
            for member, tally in zip(fixture, tallies, strict=True):
                points[member] += tally.points
        return sorted(points, key=lambda member: -points[member])

    @cached_property
    def _field(self) -> list[Member]:
        return [*self.board, Member(id=CANDIDATE, player=self.player)]

    @cached_property
    def _fixtures(self) -> list[Fixture]:
        return lineups.fixtures(hill.owners(self._field), self.rules.seats)


def worth(played: Round, seat: int) -> float:
    """From 0 to 1: mostly the hill's points, and a little the margin, which shows progress sooner."""
    own, total = played.scores[seat], 0.0
    for other in (score for at, score in enumerate(played.scores) if at != seat):
        points = 1 if own > other else 1 / 3 if own == other else 0
        margin = 0.5 + 0.5 * (own - other) / (abs(own) + abs(other) or 1)
        total += (1 - _SHARE_OF_MARGIN) * points + _SHARE_OF_MARGIN * margin
    return total / (len(played.scores) - 1)
