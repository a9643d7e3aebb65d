"""The results of a field in which everyone duels everyone, as arrays. Import it late: it needs NumPy."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, combinations
from math import comb
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from corehill_arena.competition.hills.lineups import Fixture, Tallies
from corehill_arena.competition.tallies import POINTS_FOR_A_TIE, POINTS_FOR_A_WIN, Tally

Counts = NDArray[np.integer]

_ROWS_AT_ONCE = 64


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
        duels, order = cls.unplayed(len(ids)), sorted(range(len(ids)), key=ids.__getitem__)
        if isinstance(tallies, DuelTable):
            inside = [row for row in order if ids[row] in tallies.rows]
            known = tallies.duels.among([tallies.rows[ids[row]] for row in inside])
            duels.wins[np.ix_(inside, inside)], duels.ties[np.ix_(inside, inside)] = known
            outside = [row for row in order if ids[row] not in tallies.rows]
            pairs = [(a, b) if ids[a] < ids[b] else (b, a) for a in inside for b in outside]
            pairs += combinations(outside, 2)
        else:
            pairs = list(combinations(order, 2))
        if pairs:
            firsts, seconds = zip(*pairs, strict=True)
            duels.note(firsts, seconds, [tallies[ids[one], ids[other]][0] for one, other in pairs])
        return duels

    def note(self, firsts: ArrayLike, seconds: ArrayLike, tallies: ArrayLike) -> None:
        """Each duel has a row of `tallies`: the wins, ties and losses of the first. A side may be one row."""
        one, other = (np.array(rows, np.intp, ndmin=1) for rows in (firsts, seconds))
        wins, ties, losses = np.asarray(tallies).reshape(-1, 3).T
        self.wins[one, other], self.wins[other, one] = wins, losses
        self.ties[one, other] = self.ties[other, one] = ties

    def among(self, rows: Sequence[int]) -> "Duels":
        """Those of some warriors, in the order given."""
        return Duels(*(counts[np.ix_(rows, rows)] for counts in self))


class DuelTable(Mapping[Fixture, Sequence[Tally]]):
    """The `Tallies` of a large field, kept as arrays, and of `others`: its duels with newcomers."""

    def __init__(self, ids: Sequence[int], duels: Duels, others: Tallies | None = None) -> None:
        """`ids` are those of the rows, in rising order."""
        self.rows, self.duels, self._others = {one: row for row, one in enumerate(ids)}, duels, others or {}

    def __getitem__(self, fixture: Fixture) -> Sequence[Tally]:
        if fixture in self._others:
            return self._others[fixture]
        (one, other), (wins, ties) = (self.rows[member] for member in fixture), self.duels
        tally = Tally(wins[one, other].item(), ties[one, other].item(), wins[other, one].item())
        return [tally, Tally(*reversed(tally))]

    def __iter__(self) -> Iterator[Fixture]:
        return chain(combinations(self.rows, 2), self._others)

    def __len__(self) -> int:
        return comb(len(self.rows), 2) + len(self._others)

    def __or__(self, others: Tallies) -> "DuelTable":
        return DuelTable(list(self.rows), self.duels, {**self._others, **others})

    def points(self) -> dict[int, int]:
        """What each of the field has won from the rest of it."""
        return dict(zip(self.rows, points_of(*map(_sums, self.duels)).tolist(), strict=True))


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
    def teams(self) -> list[list[int]]:
        """The rows of each player who has several. With nobody else there, their duels count as played."""
        rows = defaultdict(list)
        for row, owner in enumerate(self.owners):
            if owner is not None:
                rows[owner].append(row)
        return [team for team in rows.values() if 1 < len(team) < len(self)]

    @cached_property
    def totals(self) -> list[Tally]:
        """Each warrior's rounds, added up.

        A teammate could throw their duel, so it is replaced by the lesser of two averages. One is the
        warrior's own against rivals, and the other the rivals' against that teammate. So a teammate neither
        lifts a warrior above its form, nor is worth more to it than to everyone else.
        """
        played = (*self.duels, self.duels.wins.T)
        totals = np.array([_sums(counts) for counts in played])
        for team in self.teams:
            earned = totals[:, team] - [_sums(counts[np.ix_(team, team)]) for counts in played]
            own, theirs = (_average(side, len(self) - len(team)) for side in (earned, earned[::-1]))
            own_is_less = points_of(*own[:2])[:, None] <= points_of(*theirs[:2])
            credited = np.where(own_is_less, own[:, :, None], theirs[:, None, :])
            totals[:, team] = earned + _sums(credited) - credited.diagonal(axis1=1, axis2=2)
        return list(map(Tally, *totals.tolist()))

    def bands(self) -> Iterator[slice]:
        """The rows, a few at a time, so that arithmetic on a large field needs little memory."""
        return (slice(first, first + _ROWS_AT_ONCE) for first in range(0, len(self), _ROWS_AT_ONCE))

    def rounds(self, rows: slice) -> NDArray[np.int64]:
        wins, ties = self.duels
        return np.asarray(wins[rows].astype(np.int64) + ties[rows] + wins.T[rows])

    def points_as_played(self, row: int) -> int:
        return points_of(_sums(self.duels.wins[row]), _sums(self.duels.ties[row])).item()


def points_of(wins: Counts, ties: Counts) -> NDArray[np.int64]:
    return POINTS_FOR_A_WIN * wins.astype(np.int64) + POINTS_FOR_A_TIE * ties.astype(np.int64)


def _sums(counts: Counts) -> NDArray[np.int64]:
    return np.asarray(counts.sum(axis=-1, dtype=np.int64))


def _average(totals: Counts, duels: int) -> Counts:
    """Of wins, ties and losses, in whole rounds. What does not divide counts as lost."""
    wins, ties, _ = totals // duels
    return np.array([wins, ties, totals.sum(axis=0) // duels - wins - ties])
