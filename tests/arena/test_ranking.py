from collections import Counter
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from corehill_arena.ranking import hill
from corehill_arena.ranking.places import shared_ranks, task_points
from corehill_arena.ranking.terms import HillRules


def test_equals_share_a_rank_and_the_next_is_skipped():
    assert shared_ranks([9, 7, 7, 3, 3, 3, 1]) == [1, 2, 2, 4, 4, 4, 7]


def test_points_are_a_share_of_the_best_whichever_way_the_metric_runs():
    assert [task_points(5, 10), task_points(200, 50), task_points(0, 0), task_points(9, 0)] == [
        500,
        250,
        1000,
        0,
    ]


@pytest.mark.parametrize("seats", range(3, 9))
def test_melees_give_everyone_each_seat_once_and_spread_the_rivals(seats):
    for size in range(seats + 1, 42):
        groups = hill.fixtures(range(size), seats)
        assert all(len(set(group)) == seats for group in groups)
        assert all(sorted(seat) == list(range(size)) for seat in zip(*groups, strict=True))
        meetings = Counter(pair for group in groups for pair in combinations(sorted(group), 2))
        assert max(meetings.values()) <= seats * (seats - 1) / (size - 1) + 2


@given(st.lists(st.integers(0, 3), min_size=1, max_size=25), st.randoms(use_true_random=False))
def test_a_hill_keeps_its_limits_and_its_order(players, chance):
    rules = HillRules(places=5, per_player=2)
    tallies = {}
    for pair in combinations(range(len(players)), 2):
        wins, ties, losses = (chance.randrange(3) for _ in range(3))
        tallies[pair] = [hill.Tally(wins, ties, losses), hill.Tally(losses, ties, wins)]
    board = []
    for newcomer, player in enumerate(players):
        before = {member.id for member in board} | {newcomer}
        board, departures = hill.challenge(rules, board, hill.Member(id=newcomer, player=player), tallies)
        assert {member.id for member in board} | {member.id for member, _ in departures} == before
        assert len(departures) <= 1
        assert len(board) <= 5
        assert max(Counter(member.player for member in board).values()) <= 2
        points = [member.tally.points for member in board]
        assert points == sorted(points, reverse=True)
        assert all(member.age == newcomer - member.id for member in board)
