"""King of the hill: who must play whom, what they score, and who falls off."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from msgspec import Struct, structs

from corehill_arena.game import Round
from corehill_arena.ranking.places import shared_ranks
from corehill_arena.ranking.terms import HillRules

POINTS_FOR_A_WIN = 3
POINTS_FOR_A_TIE = 1

Fixture = tuple[int, ...]
"""The ids of the warriors in one match, in seat order."""


class Tally(NamedTuple):
    wins: int = 0
    ties: int = 0
    losses: int = 0

    @property
    def points(self) -> int:
        return POINTS_FOR_A_WIN * self.wins + POINTS_FOR_A_TIE * self.ties

    def plus(self, other: "Tally") -> "Tally":
        return Tally(self.wins + other.wins, self.ties + other.ties, self.losses + other.losses)


Tallies = Mapping[Fixture, Sequence[Tally]]


class Member(Struct, frozen=True, kw_only=True):
    """A warrior on a hill. One that waited behind its player's others has a lower `id` than its elders."""

    id: int
    player: int | None
    """None for the house, which may hold any number of places."""
    age: int = 0
    rank: int = 0
    tally: Tally = Tally()


class Outcome(NamedTuple):
    board: list[Member]
    departures: list[tuple[Member, str]]


def tally_against(rounds: Iterable[Round], seat: int, rivals: Sequence[int]) -> Tally:
    """Each round counts once against each rival, so that second place in a melee is worth playing for."""
    margins = [one.scores[seat] - one.scores[rival] for one in rounds for rival in rivals]
    return Tally(sum(m > 0 for m in margins), margins.count(0), sum(m < 0 for m in margins))


def seat_tallies(rounds: Sequence[Round], seats: int) -> list[Tally]:
    return [tally_against(rounds, seat, [r for r in range(seats) if r != seat]) for seat in range(seats)]


def fixtures(ids: Iterable[int], seats: int) -> list[Fixture]:
    """The matches that rank a field: every pair for duels; for melees, `seats` matches for each warrior."""
    field = sorted(ids)
    if seats == 2 or len(field) < 2:
        return list(combinations(field, 2))
    if len(field) <= seats:
        return [tuple(field)]
    steps = _even_steps(len(field), seats)
    return [tuple(field[(first + step) % len(field)] for step in steps) for first in range(len(field))]


def challenge(rules: HillRules, board: Sequence[Member], challenger: Member, tallies: Tallies) -> Outcome:
    """The hill after a challenge. `tallies` covers the fixtures of the members with the challenger."""
    field = _scored([*board, challenger], rules, tallies)
    departures: list[tuple[Member, str]] = []

    def depart(member: Member, reason: str) -> None:
        field.remove(member)
        departures.append((member, reason))

    for veteran in [member for member in field if rules.max_age and member.age >= rules.max_age]:
        depart(veteran, "age")
    own = [member for member in field if challenger.player is not None and member.player == challenger.player]
    if len(own) > rules.per_player:
        depart(own[-1], "player_limit")
    if len(field) > rules.places:
        depart(field[-1], "lowest")
    survivors = [m if m.id == challenger.id else structs.replace(m, age=m.age + 1) for m in field]
    return Outcome(rescore(rules, survivors, tallies), departures)


def rescore(rules: HillRules, members: Sequence[Member], tallies: Tallies) -> list[Member]:
    """The board once others have left. Duels with them stop counting; melee scores cannot be unpicked."""
    return _scored(members, rules, tallies) if rules.seats == 2 else _ranked(members)


def _scored(members: Sequence[Member], rules: HillRules, tallies: Tallies) -> list[Member]:
    totals = {member.id: Tally() for member in members}
    for fixture in fixtures(totals, rules.seats):
        for member_id, tally in zip(fixture, tallies[fixture], strict=True):
            totals[member_id] = totals[member_id].plus(tally)
    return _ranked([structs.replace(member, tally=totals[member.id]) for member in members])


def _ranked(members: Sequence[Member]) -> list[Member]:
    # Among equals the newest is listed last, so a challenger must beat a member to push it off.
    # It shares its age of 0 with the last to join, and comes after that one in `members`.
    ordered = sorted(members, key=lambda member: (-member.tally.points, -member.age))
    ranks = shared_ranks([member.tally.points for member in ordered])
    return [structs.replace(member, rank=rank) for member, rank in zip(ordered, ranks, strict=True)]


def _even_steps(field: int, seats: int) -> list[int]:
    """Places round a circle whose distances repeat little, so that all pairs meet about equally often."""

    def repeats(steps: list[int]) -> int:
        distances = Counter((a - b) % field for a in steps for b in steps if a != b)
        return sum(count * count for count in distances.values())

    steps = [0]
    while len(steps) < seats:
        steps = min(([*steps, step] for step in range(field) if step not in steps), key=repeats)
    return steps
