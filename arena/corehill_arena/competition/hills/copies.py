"""Telling by its play whether a challenger is a member over again."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from corehill_arena.competition.hills.lineups import Fixture, Owners, lineups

Scores = Callable[[Fixture], Sequence[Sequence[int]] | None]
"""A match's scores, round by round, or None if it has not been played."""


class CopyCheck(NamedTuple):
    original: int | None
    wanted: list[Fixture]
    """Matches to play before asking again. The answer is final once there are none."""


def exact_copy(
    challenger: int,
    owners: Owners,
    seats: int,
    scores: Scores,
    nearest: int | None = None,
    only: int | None = None,
) -> CopyCheck:
    """A challenger is a member's copy if, put in that member's seat, it changes no score of any match.

    The matches of the challenge itself clear it of nearly every member. For the rest, the member's match
    against itself is tried first, since that serves every later challenger too. Seats take turns, so a duel
    that one side swept clears it as well, unless its text is known to come from that member, its `nearest`.
    With `only`, the other members serve just as its opponents.
    """
    wanted: list[Fixture] = []
    for member, own in lineups(owners, seats).items():
        if member == challenger or only not in (None, member):
            continue
        if member != nearest and _swept(scores((member, challenger))):
            continue
        size = len(own[0])
        mirror = ((member,) * size, (member, challenger) if size == 2 else (challenger,) * size)
        stand_ins = [(one, tuple(challenger if seat == member else seat for seat in one)) for one in own]
        if any(_differ(scores, *pair) for pair in (mirror, *stand_ins)):
            continue
        unplayed = [one for one in mirror if scores(one) is None]
        unplayed = unplayed or [one for _, one in stand_ins if scores(one) is None]
        if not unplayed:
            return CopyCheck(member, [])
        wanted += unplayed
    return CopyCheck(None, list(dict.fromkeys(wanted)))


def _swept(duel: Sequence[Sequence[int]] | None) -> bool:
    margins = [first - second for first, second in duel or []]
    return len(margins) > 1 and (min(margins) > 0 or max(margins) < 0)


def _differ(scores: Scores, one: Fixture, other: Fixture) -> bool:
    return scores(other) is not None and scores(one) is not None and scores(one) != scores(other)
