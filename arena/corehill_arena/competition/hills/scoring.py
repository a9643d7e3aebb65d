"""King of the hill: what its warriors score, and who falls off."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple

from msgspec import Struct, structs

from corehill_arena.competition.hills.lineups import Owners, Tallies, lineups
from corehill_arena.competition.hills.policies import CURRENT_POLICY, Policy
from corehill_arena.competition.hills.rules import HillRules
from corehill_arena.competition.places import shared_ranks
from corehill_arena.competition.tallies import Tally, total

if TYPE_CHECKING:
    from corehill_arena.competition.hills.ranking.field import Duels


class Ruling(StrEnum):
    """What a challenge counts as."""

    COUNTED = "counted"
    """A serious challenge. Only this kind ages the members, and is a defence for the king."""
    REPEATED = "repeated"
    """Serious too, but its player has had their share of counted ones. The house has no share."""
    SLIGHT = "slight"
    """Not serious. It may still take a place."""
    COPY = "copy"
    """It plays exactly as a member does, and takes no place."""


class Departure(StrEnum):
    """Why a warrior left a hill, or took no place on it."""

    LOWEST = "lowest"
    PLAYER_LIMIT = "player_limit"
    AGE = "age"
    SIZE = "size"
    DUPLICATE = "duplicate"
    RETIRED = "retired"
    REMOVED = "removed"
    RECOUNT = "recount"
    """It would not be on a contest's hill, had the disqualified entries never been sent."""


class Member(Struct, frozen=True, kw_only=True):
    """A warrior on a hill. One that waited behind its player's others has a lower `id` than its elders."""

    id: int
    player: int | None
    """None for the house, which may hold any number of places."""
    age: int = 0
    rank: int = 0
    tally: Tally = Tally()
    score: int = 0
    """By the hill's ranking method."""
    code: bytes = b""
    """By which a ranking method knows copies. Empty if it is not known."""


class Outcome(NamedTuple):
    board: list[Member]
    departures: list[tuple[Member, Departure]]


def owners(members: Iterable[Member], policy: Policy = CURRENT_POLICY) -> Owners:
    return {member.id: member.player if policy.knows_teammates else None for member in members}


def after_challenge(
    rules: HillRules,
    board: Sequence[Member],
    challenger: Member,
    tallies: Tallies,
    ruling: Ruling,
    policy: Policy = CURRENT_POLICY,
) -> Outcome:
    """The hill after a challenge. `tallies` covers the fixtures of the members with the challenger."""
    field = scored(rules, [*board, challenger], tallies, policy)
    departures: list[tuple[Member, Departure]] = []
    ageing = ruling == Ruling.COUNTED

    def depart(member: Member, reason: Departure) -> None:
        field.remove(member)
        departures.append((member, reason))

    if ruling == Ruling.COPY:
        depart(next(member for member in field if member.id == challenger.id), Departure.DUPLICATE)
    for veteran in [member for member in field if ageing and rules.max_age and member.age >= rules.max_age]:
        depart(veteran, Departure.AGE)
    own = [member for member in field if challenger.player is not None and member.player == challenger.player]
    if len(own) > rules.per_player:
        depart(own[-1], Departure.PLAYER_LIMIT)
    if len(field) > rules.capacity:
        depart(_first_to_fall(rules, field), Departure.LOWEST)
    if (
        policy.ignores_failed_challenges
        and not ageing
        and all(member.id != challenger.id for member in field)
    ):
        field = list(board)  # Melee scores would otherwise shift with every challenger that fails.
    survivors = [m if m.id == challenger.id else structs.replace(m, age=m.age + ageing) for m in field]
    return Outcome(_rescored(rules, survivors, tallies, policy), departures)


def after_departure(
    rules: HillRules,
    board: Sequence[Member],
    leaving: Mapping[int, Departure],
    tallies: Tallies,
    policy: Policy = CURRENT_POLICY,
) -> Outcome:
    """The hill after members have been retired or removed. With none `leaving`, it is only scored again."""
    staying = [member for member in board if member.id not in leaving]
    departures = [(member, leaving[member.id]) for member in board if member.id in leaving]
    return Outcome(_rescored(rules, staying, tallies, policy), departures)


def after_new_rules(
    rules: HillRules, board: Sequence[Member], too_large: Collection[int], tallies: Tallies, policy: Policy
) -> Outcome:
    """The hill once it has only the members that `rules` allow. The best stay, by one scoring of them all."""
    fitting, departures = after_departure(
        rules, board, dict.fromkeys(too_large, Departure.SIZE), tallies, policy
    )
    field: list[Member] = []
    for member in fitting:
        if (
            member.player is not None
            and sum(one.player == member.player for one in field) == rules.per_player
        ):
            departures.append((member, Departure.PLAYER_LIMIT))
        else:
            field.append(member)
    while len(field) > rules.capacity:
        field.remove(falling := _first_to_fall(rules, field))
        departures.append((falling, Departure.LOWEST))
    return Outcome(_rescored(rules, field, tallies, policy), departures)


def scored(
    rules: HillRules, members: Sequence[Member], tallies: Tallies, policy: Policy = CURRENT_POLICY
) -> list[Member]:
    """The members with their tallies, scores and ranks, best first."""
    if rules.seats == 2:
        from corehill_arena.competition.hills.ranking.field import Duels

        return scored_on(rules, members, Duels.of_tallies([one.id for one in members], tallies), policy)
    totals = {
        warrior: total(tallies[fixture][fixture.index(warrior)] for fixture in own)
        for warrior, own in lineups(owners(members, policy), rules.seats).items()
    }
    return _ranked([structs.replace(m, tally=totals[m.id], score=totals[m.id].points) for m in members])


def scored_on(
    rules: HillRules, members: Sequence[Member], duels: "Duels", policy: Policy = CURRENT_POLICY
) -> list[Member]:
    """`scored`, for duels as arrays with a row for each of `members`. Rows in order of id are not copied."""
    from corehill_arena.competition.hills.ranking.field import FieldResults

    sides = owners(members, policy)
    earliest_first = sorted(range(len(members)), key=lambda index: members[index].id)
    row = {members[index].id: row for row, index in enumerate(earliest_first)}
    field = FieldResults(duels, list(sides.values()), [one.code for one in members]).among(earliest_first)
    scores, totals = rules.ranking_method.scores(field), field.totals
    ranked = _ranked([structs.replace(m, tally=totals[row[m.id]], score=scores[row[m.id]]) for m in members])
    return _teammates_in_order(ranked, sides, lambda member: field.points_as_played(row[member.id]))


def _first_to_fall(rules: HillRules, field: Sequence[Member]) -> Member:
    lowest = [member for member in field if member.score == field[-1].score]
    return min(lowest, key=lambda member: member.id) if rules.newcomers_win_ties else field[-1]


def _rescored(rules: HillRules, members: Sequence[Member], tallies: Tallies, policy: Policy) -> list[Member]:
    """The board once others have left. Duels with them stop counting; melee scores cannot be unpicked."""
    return scored(rules, members, tallies, policy) if rules.seats == 2 else _ranked(members)


def _teammates_in_order(
    ranked: list[Member], sides: Owners, as_played: Callable[[Member], int]
) -> list[Member]:
    """Teammates with equal scores swap lines by their duels with each other, which moves no rival."""
    lines: dict[tuple[int, int], list[int]] = defaultdict(list)
    for line, member in enumerate(ranked):
        if (player := sides[member.id]) is not None:
            lines[player, member.rank].append(line)

    ordered = list(ranked)
    for equal in (some for some in lines.values() if len(some) > 1):
        best_first = sorted((ranked[line] for line in equal), key=as_played, reverse=True)
        for line, member in zip(equal, best_first, strict=True):
            ordered[line] = member
    return ordered


def _ranked(members: Sequence[Member]) -> list[Member]:
    # Among equals the newest is listed last, so a challenger must beat a member to push it off.
    # It may share its age of 0 with others, and comes after them in `members`.
    ordered = sorted(members, key=lambda member: (-member.score, -member.age))
    ranks = shared_ranks([member.score for member in ordered])
    return [structs.replace(member, rank=rank) for member, rank in zip(ordered, ranks, strict=True)]
