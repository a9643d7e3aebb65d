"""The hill that candidates are measured against."""

from collections.abc import Sequence
from functools import cached_property

from msgspec import Struct, structs

from corehill_arena.competition.hills.challenge import Challenge
from corehill_arena.competition.hills.hill import CANDIDATE, Hill, Warrior
from corehill_arena.competition.hills.lineups import Fixture, Tallies, joined
from corehill_arena.competition.tallies import POINTS_FOR_A_TIE, POINTS_FOR_A_WIN, seat_tallies
from corehill_arena.game import Match, Result, Round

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


class Opposition:
    """A challenge whose challenger's code changes with every candidate."""

    def __init__(self, hill: Hill, owner: int, known: Tallies) -> None:
        """`owner` is the candidates' player. `known` has whichever of the members' matches are played."""
        self.hill, self.known = hill, known
        self._challenge = Challenge(hill, Warrior(CANDIDATE, owner, name="", player="", size=0, code=b""))

    @cached_property
    def bouts(self) -> list[Fixture]:
        """The matches that seat a candidate."""
        if self.hill.rules.seats == 2:
            return self._challenge.own_fixtures
        return [one for one in self._challenge.fixtures if CANDIDATE in one]

    @cached_property
    def stakes(self) -> list[int]:
        """By bout. What is won from a rival for the top counts twice, since that rival loses it."""
        rivals = set(self.leaders()[:_RIVALS_FOR_THE_TOP])
        return [1 if rivals.isdisjoint(bout) else 2 for bout in self.bouts]

    def unplayed(self) -> list[Fixture]:
        """The members' matches that must be played and noted before a candidate can be ranked."""
        return [one for one in self._challenge.unplayed(self.known) if CANDIDATE not in one]

    def note(self, fixture: Fixture, result: Result) -> None:
        self.known = joined(self.known, {fixture: seat_tallies(result.rounds, len(fixture))})

    def match_of(self, fixture: Fixture, code: bytes = b"") -> Match:
        """With `code` in the candidate's seat."""
        match = self._challenge.public_match(fixture)
        seated = zip(fixture, match.programs, strict=True)
        return structs.replace(match, programs=[code if one == CANDIDATE else own for one, own in seated])

    def standing(self, played: Sequence[Sequence[Round]]) -> Standing:
        """`played` has every round of each of the bouts."""
        own = {bout: seat_tallies(rounds, len(bout)) for bout, rounds in zip(self.bouts, played, strict=True)}
        field = self._challenge.standings(joined(self.known, own))
        member = next(one for one in field if one.id == CANDIDATE)
        tallies = [own[bout][bout.index(CANDIDATE)] for bout in self.bouts]
        return Standing(
            rank=member.rank,
            score=member.score,
            lead=member.score - max(one.score for one in field if one is not member),
            beaten=sum(tally.wins > tally.losses for tally in tallies),
        )

    def leaders(self) -> list[int]:
        """The members, by the points of their known matches, best first."""
        from corehill_arena.competition.hills.ranking.field import DuelTable

        if isinstance(self.known, DuelTable):
            points = self.known.points()
        else:
            points = dict.fromkeys(self.hill.warriors, 0)
            for fixture, tallies in self.known.items():
                for member, tally in zip(fixture, tallies, strict=True):
                    points[member] += tally.points
        return sorted(points, key=lambda member: -points[member])


def worth(played: Round, seat: int, share_of_margin: float = _SHARE_OF_MARGIN) -> float:
    """From 0 to 1: mostly the hill's points, and a little the margin, which shows progress sooner."""
    own, total = played.scores[seat], 0.0
    for other in (score for at, score in enumerate(played.scores) if at != seat):
        points = 1 if own > other else POINTS_FOR_A_TIE / POINTS_FOR_A_WIN if own == other else 0
        margin = 0.5 + 0.5 * (own - other) / (abs(own) + abs(other) or 1)
        total += (1 - share_of_margin) * points + share_of_margin * margin
    return total / (len(played.scores) - 1)
