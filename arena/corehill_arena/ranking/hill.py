"""King of the hill: what its warriors score, and who falls off."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

from msgspec import Struct, structs

from corehill_arena.ranking.lineups import Fixture, Owners, lineups, teammates
from corehill_arena.ranking.places import shared_ranks
from corehill_arena.ranking.tallies import Tally, average, total
from corehill_arena.ranking.terms import HillRules

POLICY = 2
"""The version of these rules. Stored events keep theirs: under 1, teammates are scored as rivals."""

Ruling = Literal["counted", "repeated", "slight", "copy"]
"""Only a `counted` challenge ages the members and is a defence.

A `repeated` one is serious too, but its player has had their share. A `slight` one is not serious, and a
`copy` takes no place.
"""

Tallies = Mapping[Fixture, Sequence[Tally]]
_Duels = Mapping[int, Mapping[int, Tally]]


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


def owners(members: Iterable[Member], policy: int = POLICY) -> Owners:
    return {member.id: member.player if policy > 1 else None for member in members}


def challenge(
    rules: HillRules,
    board: Sequence[Member],
    challenger: Member,
    tallies: Tallies,
    ruling: Ruling,
    policy: int = POLICY,
) -> Outcome:
    """The hill after a challenge. `tallies` covers the fixtures of the members with the challenger."""
    field = scored(rules, [*board, challenger], tallies, policy)
    departures: list[tuple[Member, str]] = []
    ageing = ruling == "counted"

    def depart(member: Member, reason: str) -> None:
        field.remove(member)
        departures.append((member, reason))

    if ruling == "copy":
        depart(next(member for member in field if member.id == challenger.id), "duplicate")
    for veteran in [member for member in field if ageing and rules.max_age and member.age >= rules.max_age]:
        depart(veteran, "age")
    own = [member for member in field if challenger.player is not None and member.player == challenger.player]
    if len(own) > rules.per_player:
        depart(own[-1], "player_limit")
    if len(field) > rules.places:
        lowest = [member for member in field if member.tally.points == field[-1].tally.points]
        depart(min(lowest, key=lambda member: member.id) if rules.newcomers_win_ties else field[-1], "lowest")
    if policy > 1 and not ageing and all(member.id != challenger.id for member in field):
        field = list(board)  # Melee scores would otherwise shift with every challenger that fails.
    survivors = [m if m.id == challenger.id else structs.replace(m, age=m.age + ageing) for m in field]
    return Outcome(rescore(rules, survivors, tallies, policy), departures)


def is_serious(
    rules: HillRules,
    board: Sequence[Member],
    challenger: Member,
    tallies: Tallies,
    established: Collection[int],
) -> bool:
    """Whether a challenger takes a place, and finishes above an established warrior of another player.

    Where there are not two of those to be measured against, the place is enough.
    """
    if all(
        member.id != challenger.id for member in challenge(rules, board, challenger, tallies, "slight").board
    ):
        return False
    points = {member.id: member.tally.points for member in scored(rules, [*board, challenger], tallies)}
    bar = [points[m.id] for m in board if m.id in established and m.player != challenger.player]
    return len(bar) < 2 or points[challenger.id] > min(bar)


def rescore(
    rules: HillRules, members: Sequence[Member], tallies: Tallies, policy: int = POLICY
) -> list[Member]:
    """The board once others have left. Duels with them stop counting; melee scores cannot be unpicked."""
    return scored(rules, members, tallies, policy) if rules.seats == 2 else _ranked(members)


def scored(
    rules: HillRules, members: Sequence[Member], tallies: Tallies, policy: int = POLICY
) -> list[Member]:
    """The members with their tallies and ranks, best first."""
    sides = owners(members, policy)
    played = {
        warrior: [(fixture, tallies[fixture][fixture.index(warrior)]) for fixture in own]
        for warrior, own in lineups(sides, rules.seats).items()
    }
    if rules.seats > 2:
        return _ranked([structs.replace(m, tally=total(tally for _, tally in played[m.id])) for m in members])
    duels = {
        warrior: {fixture[fixture[0] == warrior]: tally for fixture, tally in own}
        for warrior, own in played.items()
    }
    ranked = _ranked([structs.replace(m, tally=_duel_total(m.id, duels, sides)) for m in members])
    return _teammates_in_order(ranked, duels, sides)


def _duel_total(warrior: int, duels: _Duels, sides: Owners) -> Tally:
    """A teammate could throw their duel, so it is replaced by the lesser of two averages.

    One is the warrior's own against rivals, and the other the rivals' against that teammate. So a teammate
    neither lifts a warrior above its form, nor is worth more to it than to everyone else.
    """
    rivals = [other for other in duels[warrior] if not teammates(sides, warrior, other)]
    if not rivals:
        return total(duels[warrior].values())
    earned = [duels[warrior][rival] for rival in rivals]
    credited = [
        min(
            average(earned), average([duels[rival][mate] for rival in rivals]), key=lambda tally: tally.points
        )
        for mate in duels[warrior].keys() - rivals
    ]
    return total([*earned, *credited])


def _teammates_in_order(ranked: list[Member], duels: _Duels, sides: Owners) -> list[Member]:
    """Teammates with equal points swap lines by their duels with each other, which moves no rival."""
    lines: dict[tuple[int, int], list[int]] = defaultdict(list)
    for line, member in enumerate(ranked):
        if (player := sides[member.id]) is not None:
            lines[player, member.rank].append(line)

    def as_played(member: Member) -> int:
        return total(duels[member.id].values()).points

    ordered = list(ranked)
    for equal in lines.values():
        best_first = sorted((ranked[line] for line in equal), key=as_played, reverse=True)
        for line, member in zip(equal, best_first, strict=True):
            ordered[line] = member
    return ordered


def _ranked(members: Sequence[Member]) -> list[Member]:
    # Among equals the newest is listed last, so a challenger must beat a member to push it off.
    # It may share its age of 0 with others, and comes after them in `members`.
    ordered = sorted(members, key=lambda member: (-member.tally.points, -member.age))
    ranks = shared_ranks([member.tally.points for member in ordered])
    return [structs.replace(member, rank=rank) for member, rank in zip(ordered, ranks, strict=True)]
