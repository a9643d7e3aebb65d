"""What a fitness function is given. See `docs/bots/local-play.md`."""

import math
from collections.abc import Callable
from functools import cached_property
from numbers import Real
from typing import NamedTuple

from corehill_arena.competition.hills.hill import CANDIDATE
from corehill_arena.competition.tallies import Tally, seat_tallies, total
from corehill_arena.evolving.opposition import Opposition, Standing
from corehill_arena.evolving.search import Judge
from corehill_arena.game import Match, Result
from corehill_arena.game.batch import play_many
from corehill_arena.game.registry import game_of
from corehill_arena.support.arguments import plain
from corehill_arena.support.diagnostics import InputError


class Played(NamedTuple):
    """One of a candidate's matches. The counts are its own rounds, against each opponent."""

    opponents: list[str]
    seat: int
    wins: int
    ties: int
    losses: int
    match: Match
    result: Result


class Candidate:
    """Its matches are played when they are first asked for, so one that is judged by its text costs none."""

    def __init__(self, source: str, opposition: Opposition, jobs: int | None) -> None:
        template = opposition.hill.template
        assembly = game_of(template).assemble(source, template.settings)
        self.source, self.code, self.size = source, assembly.code, assembly.size
        self._opposition, self._jobs = opposition, jobs

    @cached_property
    def matches(self) -> list[Played]:
        bouts, members = self._opposition.bouts, self._opposition.hill.warriors
        matches = [self._opposition.match_of(bout, self.code) for bout in bouts]
        played = []
        for bout, match, result in zip(bouts, matches, play_many(matches, self._jobs), strict=True):
            seat, names = bout.index(CANDIDATE), [members[one].name for one in bout if one != CANDIDATE]
            played.append(Played(names, seat, *seat_tallies(result.rounds, len(bout))[seat], match, result))
        return played

    @property
    def wins(self) -> int:
        return self._tally.wins

    @property
    def ties(self) -> int:
        return self._tally.ties

    @property
    def losses(self) -> int:
        return self._tally.losses

    @property
    def score(self) -> int:
        return self._standing.score

    @property
    def rank(self) -> int:
        return self._standing.rank

    @property
    def _tally(self) -> Tally:
        return total(Tally(one.wins, one.ties, one.losses) for one in self.matches)

    @cached_property
    def _standing(self) -> Standing:
        return self._opposition.standing([one.result.rounds for one in self.matches])


Fitness = Callable[[Candidate], float]


def judge_by(fitness: Fitness, opposition: Opposition, jobs: int | None) -> Judge:
    def judge(source: str) -> float:
        value = plain(fitness(Candidate(source, opposition, jobs)))
        if not isinstance(value, Real) or math.isnan(value):
            raise InputError(
                f"The fitness function returned {value!r:.60}.",
                "Return a number, or -math.inf to reject a candidate.",
            )
        return float(value)

    return judge
