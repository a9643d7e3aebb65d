"""A challenge on a hill without a limit. Import it late: it needs NumPy."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TypeVar

import numpy as np
from msgspec import structs

from corehill_arena.competition.hills import copies, lineups, scoring
from corehill_arena.competition.hills.challenge import Challenge, Results
from corehill_arena.competition.hills.hill import Hill, Warrior
from corehill_arena.competition.hills.lineups import Fixture, Tallies
from corehill_arena.competition.hills.ranking.field import Duels
from corehill_arena.competition.hills.scoring import Departure, Member, Outcome, Ruling

SUSPECTS, WITNESSES = 3, 12
"""The copy check tries the challenger in the seats of a few members, each against a few others."""
LISTED_WHOLE = 300
"""The most members for which a report or a matrix lists everyone."""
LEADERS_LISTED, NEIGHBOURS_LISTED = 20, 10

T = TypeVar("T")


class ArchiveChallenge(Challenge):
    """The members' duels are too many to list, so they come as arrays, and `Tallies` are the challenger's."""

    def __init__(
        self,
        hill: Hill,
        challenger: Warrior,
        retires: Sequence[str],
        duels_among: Callable[[list[int]], Duels],
    ) -> None:
        """`duels_among` is called at most once, for new arrays with a row for each of these warriors."""
        super().__init__(hill, challenger, retires)
        self._members = sorted([*self._board, self._member], key=lambda member: member.id)
        self._ids = [member.id for member in self._members]
        self._own_row = self._ids.index(challenger.id)
        self._duels_among = duels_among
        self._scored: tuple[Tallies, list[Member]] | None = None

    @cached_property
    def fixtures(self) -> list[Fixture]:
        return self.own_fixtures

    @cached_property
    def own_fixtures(self) -> list[Fixture]:
        own = self.challenger.id
        return [(min(one, own), max(one, own)) for one in self._ids if one != own]

    def standings(self, tallies: Tallies) -> list[Member]:
        # Scoring thousands takes seconds, and judging asks several times.
        if self._scored is None or self._scored[0] is not tallies:
            self._scored = tallies, scoring.scored_on(self._rules, self._members, self._with(tallies))
        return self._scored[1]

    def outcome(self, tallies: Tallies, ruling: Ruling) -> Outcome:
        board, own = self.standings(tallies), self.challenger.id
        if ruling == Ruling.COPY:
            rows = [row for row in range(len(self._ids)) if row != self._own_row]
            rest = scoring.scored_on(
                self._rules, [self._members[row] for row in rows], self._duels.among(rows)
            )
            return Outcome(rest, [(one, Departure.DUPLICATE) for one in board if one.id == own])
        if ruling != Ruling.COUNTED:
            return Outcome(board, [])
        aged = [one if one.id == own else structs.replace(one, age=one.age + 1) for one in board]
        if own != self._ids[-1]:  # Among equals it was listed before later entries, which are now its elders.
            aged = scoring.scored_on(self._rules, sorted(aged, key=lambda one: one.id), self._duels)
        return Outcome(aged, [])

    def _ever_scores(self, results: Results) -> bool:
        duels = self._with(results.tallies)
        return not self.own_fixtures or any(counts[self._own_row].any() for counts in duels)

    def _plays_as(self, results: Results) -> copies.CopyCheck:
        wanted: list[Fixture] = []
        for suspect, witnesses in self._suspects(self._with(results.tallies)):
            owners, scores = dict.fromkeys([suspect, *witnesses, self.challenger.id]), results.public_scores
            check = copies.exact_copy(self.challenger.id, owners, 2, scores, suspect, only=suspect)
            # An archive keeps no rounds, so the suspect's own duels are played again to compare with.
            unknown = [one for one in lineups.lineups(owners, 2)[suspect] if scores(one) is None]
            if check.original and not unknown:
                return check
            wanted += unknown if check.original else check.wanted
        return copies.CopyCheck(None, list(dict.fromkeys(wanted)))

    def _suspects(self, duels: Duels) -> list[tuple[int, list[int]]]:
        """The members with the nearest results, each with the opponents against whom it differs most."""
        own, found = self._own_row, []

        def gaps(row: int) -> np.ndarray:
            wins, ties = (np.abs(counts[row].astype(np.int32) - counts[own]) for counts in duels)
            apart: np.ndarray = wins + ties
            apart[[row, own]] = 0
            return apart

        for row in range(len(self._ids)):
            apart, (low, high) = gaps(row), sorted((row, own))
            # Against those before both or after both they had the same seat, so a copy did just the same.
            if row != own and (self._rules.secret or not (apart[:low].any() or apart[high:].any())):
                found.append((int(apart.sum()), row))
        return [
            (self._ids[row], [self._ids[one] for one in np.argsort(-gaps(row), kind="stable")[:WITNESSES]])
            for _, row in sorted(found)[:SUSPECTS]
        ]

    @cached_property
    def _duels(self) -> Duels:
        return self._duels_among(self._ids)

    def _with(self, tallies: Tallies) -> Duels:
        own, rivals = self.challenger.id, [row for row in range(len(self._ids)) if row != self._own_row]
        self._duels.note(self._own_row, rivals, [tallies[one][one.index(own)] for one in self.own_fixtures])
        return self._duels


def excerpt(board: Sequence[T], own_line: int | None) -> list[T]:
    """What a report lists of a board: all of it, or else its leaders and the challenger's neighbours."""
    if len(board) <= LISTED_WHOLE:
        return list(board)
    return [
        one
        for line, one in enumerate(board)
        if line < LEADERS_LISTED or (own_line is not None and abs(line - own_line) <= NEIGHBOURS_LISTED)
    ]


def excerpt_note(members: int) -> list[str]:
    listed = (
        f"The hill has {members:,} warriors, so this lists only its leaders and the challenger's neighbours."
    )
    return [listed] if members > LISTED_WHOLE else []
