"""How far chance may have moved the points of a match: half the width of a 95% interval."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest
from math import sqrt

from corehill_arena.competition.tallies import POINTS_FOR_A_TIE, POINTS_FOR_A_WIN
from corehill_arena.game import Match, Round
from corehill_arena.game.registry import mode_of

_STANDARD_ERRORS = 1.96


def margin_of(match: Match, rounds: Sequence[Round], seat: int) -> float | None:
    """None unless these are all the rounds of a battle."""
    mode, seats = mode_of(match), len(match.programs)
    if match.mode != "battle" or seats < 2 or len(rounds) != mode.round_count(match):
        return None
    if mode.ignores_seed(match):
        return 0.0
    rivals = [other for other in range(seats) if other != seat]
    points = by_deal([points_by_round(rounds, seat, rival) for rival in rivals], seats)
    count, mean = len(points), sum(points) / len(points)
    variance = sum((one - mean) ** 2 for one in points) * count / max(1, count - 1)
    return round(sqrt(_STANDARD_ERRORS**2 * variance + _least(seats) ** 2), 1)


def combined(margins: Iterable[tuple[float, int]]) -> float:
    """That of a sum of matches' points. Each margin comes with its match's number of seats."""
    parts = [(margin**2, _least(seats) ** 2) for margin, seats in margins if margin]
    spread = sum(max(0, square - least) for square, least in parts)
    return round(sqrt(spread + max((least for _, least in parts), default=0)), 1)


def points_by_round(rounds: Sequence[Round], seat: int, rival: int) -> list[int]:
    leads = [one.scores[seat] - one.scores[rival] for one in rounds]
    return [POINTS_FOR_A_WIN if lead > 0 else 0 if lead else POINTS_FOR_A_TIE for lead in leads]


def by_deal(by_rival: Sequence[Sequence[int]], size: int) -> list[int]:
    """Adds up the points of each `size` rounds.

    A deal is a round from each seat. Its rounds may share their places, so they are one sample.
    """
    turns = (points[turn::size] for points in by_rival for turn in range(size))
    return list(map(sum, zip_longest(*turns, fillvalue=0)))


def _least(seats: int) -> float:
    """Rounds that all went one way show no spread. So allow for one deal that goes the other way."""
    return _STANDARD_ERRORS * POINTS_FOR_A_WIN * (seats - 1) * seats
