"""The statistics of a comparison and of a report's margin, on made-up matches and on real ones."""

from collections import Counter
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import corehill
from corehill_arena.competition import confidence
from corehill_arena.competition.confidence import Sample
from corehill_arena.competition.margins import combined, margin_of
from corehill_arena.game.registry import mode_of
from tools.simulate_comparisons import LOSS, SCENARIOS, WIN, Scenario, gaining, simulated

EQUAL = [name for name, scenario in SCENARIOS.items() if not scenario.difference]


@pytest.mark.parametrize("name", EQUAL)
def test_equal_versions_are_called_different_at_most_one_time_in_twenty(name):
    scenario = SCENARIOS[name]
    small = scenario._replace(opponents=min(2, scenario.opponents), rounds=min(10, scenario.rounds))
    verdicts = Counter(simulated(small._replace(max_matches=40), seed).verdict for seed in range(60))
    assert verdicts["better"] + verdicts["worse"] <= 3


@pytest.mark.parametrize(("points", "verdict"), [(30, "better"), (-30, "worse")])
def test_a_real_difference_is_found_early_and_lies_in_the_interval(points, verdict):
    for seed in range(10):
        found = simulated(gaining(points)._replace(opponents=4), seed)
        assert found.verdict == verdict
        assert found.low < points < found.high
        assert found.matches <= 48


def test_a_constant_difference_is_not_trusted_until_it_has_lasted():
    sweeps = Scenario(lambda _, __, rounds: ([LOSS] * rounds, [WIN] * rounds), opponents=1, linked=True)
    assert simulated(sweeps._replace(max_matches=10), 0).verdict == "unclear"
    found = simulated(sweeps, 0)
    assert (found.verdict, found.difference, found.high) == ("better", 300, 300)


def test_versions_that_always_play_alike_do_not_use_up_the_budget():
    found = simulated(Scenario(lambda _, __, rounds: ([WIN] * rounds, [WIN] * rounds)), 0)
    assert (found.verdict, found.spent, found.difference) == ("unclear", False, 0)


@given(
    st.dictionaries(st.builds(Sample, st.floats(-1, 1), st.sampled_from([1, 0.01])), st.integers(1, 10**7))
)
def test_the_interval_holds_the_mean_and_treats_both_versions_alike(samples):
    low, high = confidence.interval(samples)
    weights = sum(weight * count for (_, weight), count in samples.items())
    mean = sum(value * weight * count for (value, weight), count in samples.items()) / (weights or 1)
    assert -1 <= low <= mean + 1e-9
    assert mean - 1e-9 <= high <= 1
    assert confidence.interval({Sample(-x, weight): n for (x, weight), n in samples.items()}) == (-high, -low)


def test_a_margin_covers_the_true_points_about_nineteen_times_in_twenty():
    match, chance, covered = corehill.new_match(["jmp 0"] * 2, "94nop"), Random(1), 0
    for _ in range(100):
        duels = [chance.choices((WIN, LOSS), k=200) for _ in range(2)]
        margin = combined((margin_of(match, rounds, 1), 2) for rounds in duels)
        covered += abs(sum(3 * rounds.count(WIN) for rounds in duels) - 600) <= margin
    assert 92 <= covered <= 99
    assert margin_of(match, [WIN] * 200, 1) > 0
    assert margin_of(match, [WIN] * 10, 1) is None


@pytest.mark.parametrize(
    ("warriors", "league", "settings", "is_exact"),
    [
        (["grit", "fleck"], "94nano", {}, True),
        (["grit", "fleck"], "94nano", {"rounds": 141}, False),
        (["grit", "ldp 0, 1"], "94nano", {}, False),
        (["miner", "sower"], "nano", {}, True),
        (["miner", "sower"], "nano", {"rounds": 10}, False),
        (["miner", "spore"], "nano", {}, False),
    ],
)
def test_a_match_that_plays_every_place_without_chance_has_no_margin(warriors, league, settings, is_exact):
    matches = [corehill.new_match(warriors, league, seed=seed, **settings) for seed in (1, 2)]
    assert mode_of(matches[0]).ignores_seed(matches[0]) == is_exact
    first, second = corehill.play_many(matches)
    assert (margin_of(matches[0], first.rounds, 0) == 0) == is_exact
    assert not is_exact or first.tally(0) == second.tally(0)
