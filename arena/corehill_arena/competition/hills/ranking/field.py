"""The results of a field in which everyone duels everyone, as arrays. Import it late: it needs NumPy."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from corehill_arena.competition.hills.lineups import Tallies
from corehill_arena.competition.tallies import POINTS_FOR_A_TIE, POINTS_FOR_A_WIN, Tally

Counts = NDArray[np.integer]


class Duels(NamedTuple):
    """Square arrays of any integer type. The diagonal is 0, and so is a pair that has not played."""

    wins: Counts
    """`wins[i, j]` is the rounds that i won against j, and so `wins[j, i]` those that it lost."""
    ties: Counts

    @classmethod
    def unplayed(cls, warriors: int, dtype: type[np.integer] = np.int32) -> Self:
        return cls(np.zeros((warriors, warriors), dtype), np.zeros((warriors, warriors), dtype))

    @classmethod
    def of_tallies(cls, ids: Sequence[int], tallies: Tallies) -> Self:
        """With a row for each of `ids`. In `tallies`, the lower id has the first seat."""
        duels = cls.unplayed(len(ids))
        pairs = list(combinations(sorted(range(len(ids)), key=ids.__getitem__), 2))
        if pairs:
            firsts, seconds = zip(*pairs, strict=True)
            duels.note(firsts, seconds, [tallies[ids[one], ids[other]][0] for one, other in pairs])
        return duels

    def note(self, firsts: ArrayLike, seconds: ArrayLike, tallies: ArrayLike) -> None:
        """Each duel has a row of `tallies`: the wins, ties and losses of the first. A side may be one row."""
        one, other = np.asarray(firsts, np.intp), np.asarray(seconds, np.intp)
        wins, ties, losses = np.asarray(tallies).reshape(-1, 3).T
        self.wins[one, other], self.wins[other, one] = wins, losses
        self.ties[one, other] = self.ties[other, one] = ties

    def among(self, rows: Sequence[int]) -> "Duels":
        """Those of some warriors, in the order given."""
        return Duels(*(counts[np.ix_(rows, rows)] for counts in self))


class Counted(NamedTuple):
    """What each warrior, by row, is credited with against each other one."""

    wins: Counts
    ties: Counts
    losses: Counts


@dataclass(frozen=True)
class FieldResults:
    """What a ranking method is given. Everything has a row for each warrior, the earliest first."""

    duels: Duels
    """As they were played."""
    owners: Sequence[int | None]
    """None stands alone, as the house's warriors do."""
    codes: Sequence[bytes]
    """Empty where the code is not known."""

    def __len__(self) -> int:
        return len(self.owners)

    def among(self, rows: Sequence[int]) -> "FieldResults":
        if list(rows) == list(range(len(self))):
            return self
        return FieldResults(
            self.duels.among(rows), [self.owners[row] for row in rows], [self.codes[row] for row in rows]
        )

    @cached_property
    def counted(self) -> Counted:
        """A teammate could throw their duel, so it is replaced by the lesser of two averages.

        One is the warrior's own against rivals, and the other the rivals' against that teammate. So a mate
        neither lifts a warrior above its form, nor is worth more to it than to everyone else.
        """
        played = Counted(self.duels.wins, self.duels.ties, self.duels.wins.T)
        teams = [team for team in self._teams() if 1 < len(team) < len(self)]
        if not teams:
            return played
        counted = Counted(*(counts.copy() for counts in played))
        for team in teams:
            mates, rivals = np.ix_(team, team), len(self) - len(team)
            wins, ties, losses = (_sums(counts[team]) - _sums(counts[mates]) for counts in played)
            own, theirs = _average(wins, ties, losses, rivals), _average(losses, ties, wins, rivals)
            own_is_less = points_of(*own[:2])[:, None] <= points_of(*theirs[:2])
            for counts, of_own, of_theirs in zip(counted, own, theirs, strict=True):
                counts[mates] = np.where(own_is_less, of_own[:, None], of_theirs)
                counts[team, team] = 0
        return counted

    @cached_property
    def totals(self) -> list[Tally]:
        """Each warrior's `counted` rounds, added up."""
        return list(map(Tally, *(_sums(counts).tolist() for counts in self.counted)))

    def points_as_played(self, row: int) -> int:
        return points_of(_sums(self.duels.wins[row]), _sums(self.duels.ties[row])).item()

    def _teams(self) -> list[list[int]]:
        rows = defaultdict(list)
        for row, owner in enumerate(self.owners):
            if owner is not None:
                rows[owner].append(row)
        return list(rows.values())


def points_of(wins: Counts, ties: Counts) -> NDArray[np.int64]:
    return POINTS_FOR_A_WIN * wins.astype(np.int64) + POINTS_FOR_A_TIE * ties.astype(np.int64)


def _sums(counts: Counts) -> NDArray[np.int64]:
    return np.asarray(counts.sum(axis=-1, dtype=np.int64))


def _average(wins: Counts, ties: Counts, losses: Counts, duels: int) -> Counted:
    """In whole rounds. What does not divide counts as lost."""
    return Counted(
        wins // duels, ties // duels, (wins + ties + losses) // duels - wins // duels - ties // duels
    )
