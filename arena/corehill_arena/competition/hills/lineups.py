"""Who plays whom to rank a field."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import combinations

from corehill_arena.competition.tallies import Tally

Fixture = tuple[int, ...]
"""The ids of the warriors in one match, in seat order."""

Owners = Mapping[int, int | None]
"""Each warrior's player. None stands alone, as the house's warriors do."""
Tallies = Mapping[Fixture, Sequence[Tally]]
"""Matches that have been played, each with a tally for every seat."""


def lineups(owners: Owners, seats: int) -> dict[int, list[Fixture]]:
    """The matches that each warrior is scored on: a duel with every other, or `seats` melees.

    No melee seats two warriors of one player, who could help each other, unless nobody else is there.
    """
    found: dict[int, list[Fixture]] = {warrior: [] for warrior in sorted(owners)}
    apart = seats > 2 and len({_side(owners, warrior) for warrior in owners}) > 1
    for group in _groups(list(found), seats):
        for warrior in group:
            found[warrior].append(_kept_apart(group, warrior, owners) if apart else group)
    return found


def fixtures(owners: Owners, seats: int) -> list[Fixture]:
    """Every match that ranks a field, once."""
    return list(dict.fromkeys(fixture for own in lineups(owners, seats).values() for fixture in own))


def joined(known: Tallies, more: Tallies) -> Tallies:
    """A `DuelTable` stays one, since as a dictionary it could take gigabytes."""
    return known | more if hasattr(known, "__or__") else {**known, **more}


def _side(owners: Owners, warrior: int) -> tuple[str, int]:
    player = owners[warrior]
    return ("alone", warrior) if player is None else ("player", player)


def _groups(field: Sequence[int], seats: int) -> list[Fixture]:
    if seats == 2 or len(field) < 2:
        return list(combinations(field, 2))
    if len(field) <= seats:
        return [tuple(field)]
    steps = _even_steps(len(field), seats)
    return [tuple(field[(first + step) % len(field)] for step in steps) for first in range(len(field))]


def _kept_apart(group: Fixture, scored: int, owners: Owners) -> Fixture:
    """`group` with one warrior a player, `scored` among them. The next in the field takes a vacant seat."""
    seated = {_side(owners, scored): scored}
    for warrior in group:
        seated.setdefault(_side(owners, warrior), warrior)
    lineup = []
    for warrior in group:
        if seated[_side(owners, warrior)] == warrior:
            lineup.append(warrior)
        elif free := [other for other in owners if _side(owners, other) not in seated]:
            lineup.append(min(free, key=lambda other: (other < warrior, other)))
            seated[_side(owners, lineup[-1])] = lineup[-1]
    return tuple(lineup)


def _even_steps(field: int, seats: int) -> list[int]:
    """Places round a circle whose distances repeat little, so that all pairs meet about equally often."""

    def repeats(steps: list[int]) -> int:
        distances = Counter((a - b) % field for a in steps for b in steps if a != b)
        return sum(count * count for count in distances.values())

    steps = [0]
    while len(steps) < seats:
        steps = min(([*steps, step] for step in range(field) if step not in steps), key=repeats)
    return steps
