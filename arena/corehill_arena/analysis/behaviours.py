"""A battle played once, for its result and for how each side played."""

from collections.abc import Iterable
from functools import partial
from math import fsum

from corehill_arena.game import Match, Result
from corehill_arena.game.batch import job_count, share_out, shares_of_rounds
from corehill_arena.game.registry import game_of


class Behaviours(list[dict[str, float]]):
    """By seat: each behaviour's mean over the rounds."""

    def __init__(
        self, seats: Iterable[dict[str, float]], result: Result, descriptions: dict[str, str]
    ) -> None:
        super().__init__(seats)
        self.result, self.descriptions = result, descriptions


def measure_match(match: Match, jobs: int | None) -> Behaviours:
    measurer = game_of(match).measuring()
    pieces = [partial(measurer.measure, match, some) for some in shares_of_rounds(match)]
    parts = share_out(pieces, job_count(jobs))
    result = Result.of_rounds(one for part in parts for one in part.rounds)
    means = (
        {
            name: fsum(part.totals[seat][name] for part in parts) / len(result.rounds)
            for name in measurer.behaviours
        }
        for seat in range(len(match.programs))
    )
    return Behaviours(means, result, dict(measurer.behaviours))
