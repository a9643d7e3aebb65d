"""Ratings, by openskill's Plackett-Luce model, one match at a time.

Rating a tournament by its final places alone would move a large field's ratings hardly at all.
"""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from openskill.models import PlackettLuce

from corehill_arena.competition.tournaments.bouts import Bout
from corehill_arena.protocol.statuses import PairingStatus

# These are the library's defaults, named here so that its next version cannot change anyone's rating.
_FIRST_MEAN = 25.0
_MODEL = PlackettLuce(mu=_FIRST_MEAN, sigma=_FIRST_MEAN / 3, beta=_FIRST_MEAN / 6, tau=_FIRST_MEAN / 300)


class Skill(NamedTuple):
    rating: float = _MODEL.mu
    uncertainty: float = _MODEL.sigma

    @property
    def score(self) -> float:
        return self.rating - 3 * self.uncertainty


def rate(skills: Mapping[int, Skill], bouts: Iterable[Bout], missed: Mapping[int, int]) -> dict[int, Skill]:
    """The skills, by seed, of those who played or `missed` so many games by leaving.

    A drawn match is a draw here, whoever went through. A forfeit gives its winner nothing.
    """
    rated: dict[int, Skill] = {}
    lowest = min(skill.rating for skill in skills.values())
    for bout in sorted(bouts):
        if bout.status == PairingStatus.PLAYED and bout.first and bout.second:
            first, second = (rated.get(seed) or skills[seed] for seed in (bout.first, bout.second))
            first, second = _after_game(first, second, lead=bout.first_wins - bout.second_wins)
            rated |= {bout.first: first, bout.second: second}
            lowest = min(lowest, first.rating, second.rating)
    for seed, games in missed.items():
        if games:
            rated[seed] = _after_leaving(rated.get(seed) or skills[seed], games, lowest)
    return rated


def _after_leaving(skill: Skill, games: int, lowest: float) -> Skill:
    """Worse than playing on could be: every game lost to the costliest opponent, and no certainty gained."""
    # Had the leaver stayed, the pairings would differ, and someone might have sunk lower than anyone did.
    opponent = Skill(lowest - _MODEL.sigma, uncertainty=0)
    beaten = skill
    for _ in range(games):
        beaten, _ = _after_game(beaten, opponent, lead=-1)
    return Skill(beaten.rating, max(skill.uncertainty, beaten.uncertainty))


def _after_game(first: Skill, second: Skill, lead: int) -> tuple[Skill, Skill]:
    teams = [[_MODEL.rating(*first)], [_MODEL.rating(*second)]]
    (one,), (other,) = _MODEL.rate(teams, [float(lead < 0), float(lead > 0)])
    return Skill(one.mu, one.sigma), Skill(other.mu, other.sigma)
