"""Steps that many server tests share."""

from contextlib import contextmanager

import pytest

from corehill import Refusal
from corehill_arena.competition.hills.ranking.method import RankingMethod
from tests.support.servers import scorer


def challenge(client, points, league="tiny"):
    """Submits `scorer(points)` and waits for its entry's detail."""
    return client.wait(client.submit(scorer(points), league).id)


def names(client, league="tiny", **options):
    return [line.name for line in client.leaderboard(league, **options)]


@contextmanager
def refused(code, words=""):
    with pytest.raises(Refusal) as caught:
        yield caught
    assert caught.value.code == code, caught.value.message
    assert words in caught.value.message


class MostLosses(RankingMethod):
    def scores(self, field):
        return [100 + tally.losses for tally in field.totals]

    def describe(self, seats):
        return "Lose to win."
