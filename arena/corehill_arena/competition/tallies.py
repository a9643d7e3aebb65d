"""Rounds won, tied and lost, and the points for them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from corehill_arena.game import Round

POINTS_FOR_A_WIN = 3
POINTS_FOR_A_TIE = 1


class Tally(NamedTuple):
    wins: int = 0
    ties: int = 0
    losses: int = 0

    @property
    def points(self) -> int:
        return POINTS_FOR_A_WIN * self.wins + POINTS_FOR_A_TIE * self.ties


def total(tallies: Iterable[Tally]) -> Tally:
    return Tally(*map(sum, zip(*tallies, strict=True)))


def tally_against(rounds: Iterable[Round], seat: int, rivals: Sequence[int]) -> Tally:
    """Each round counts once against each rival, so that second place in a melee is worth playing for."""
    margins = [one.scores[seat] - one.scores[rival] for one in rounds for rival in rivals]
    return Tally(sum(m > 0 for m in margins), margins.count(0), sum(m < 0 for m in margins))


def mean_score(rounds: Sequence[Round], seat: int) -> float | None:
    return sum(one.scores[seat] for one in rounds) / len(rounds) if rounds else None


def seat_tallies(rounds: Sequence[Round], seats: int) -> list[Tally]:
    return [tally_against(rounds, seat, [r for r in range(seats) if r != seat]) for seat in range(seats)]
