"""Ratings, by openskill's Plackett-Luce model, one match at a time.

Rating a tournament by its final places alone would move a large field's ratings hardly at all.
"""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from openskill.models import PlackettLuce

from corehill_arena.tournaments.bouts import Bout

# These are the library's defaults, named here so that its next version cannot change anyone's rating.
_FIRST_MEAN = 25.0
_MODEL = PlackettLuce(mu=_FIRST_MEAN, sigma=_FIRST_MEAN / 3, beta=_FIRST_MEAN / 6, tau=_FIRST_MEAN / 300)


class Skill(NamedTuple):
    rating: float = _MODEL.mu
    uncertainty: float = _MODEL.sigma

    @property
    def score(self) -> float:
        return self.rating - 3 * self.uncertainty


def rate(skills: Mapping[int, Skill], bouts: Iterable[Bout]) -> dict[int, Skill]:
    """The skills, by seed, of those who played. A drawn match is a draw here, whoever went through."""
    rated: dict[int, Skill] = {}
    for bout in sorted(bouts):
        if bout.status == "played" and bout.first and bout.second:
            seeds = (bout.first, bout.second)
            teams = [[_MODEL.rating(*(rated.get(seed) or skills[seed]))] for seed in seeds]
            ranks = [float(bout.first_wins < bout.second_wins), float(bout.second_wins < bout.first_wins)]
            for seed, (after,) in zip(seeds, _MODEL.rate(teams, ranks), strict=True):
                rated[seed] = Skill(after.mu, after.sigma)
    return rated
