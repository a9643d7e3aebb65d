"""`recursive` and `balanced`: their properties, and their agreement with the manual's formulas."""

import hashlib
import math
import os
import re
import subprocess
import sys
from itertools import product
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from corehill_arena.competition.hills.ranking import METHODS, mixture
from corehill_arena.competition.hills.ranking.field import Duels, FieldResults
from corehill_arena.support.bundled import DOCS

ROUNDS = 40
WEIGHTED = ["recursive", "balanced"]
FEW = settings(max_examples=25)
seeds, sizes = st.integers(0, 10**6), st.integers(3, 14)


def played(traits, lot):
    """A warrior has a strength, and a style that beats the next style round a circle of three."""
    duels = Duels.unplayed(len(traits))
    for one, (strength, style) in enumerate(traits):
        for other, (theirs, their_style) in enumerate(traits[:one]):
            chance = 50 + (strength - theirs) // 2 + (0, 20, -20)[(style - their_style) % 3]
            ties = int(lot.random() * 4)
            wins = sum(lot.random() * 100 < chance for _ in range(ROUNDS - ties))
            duels.note(one, other, [wins, ties, ROUNDS - wins - ties])
    return duels


def traits_of(size, lot):
    return [(int(lot.random() * 100), int(lot.random() * 3)) for _ in range(size)]


def some_duels(size, seed):
    return played(traits_of(size, lot := Random(seed)), lot)


def scores(method, duels, owners=None, codes=None):
    size = len(duels.wins)
    return METHODS[method].scores(FieldResults(duels, owners or [None] * size, codes or [b""] * size))


def averages(duels, weights):
    wins, ties = duels
    weights = weights * (1 - np.eye(len(wins)))
    return 100_000 * ((3 * wins + ties) / ROUNDS * weights).sum(axis=1) / weights.sum(axis=1)


@pytest.mark.parametrize("size", [2, 3, 4, 6, 9, 14, 40])
def test_balanced_follows_its_formula(size):
    duels = some_duels(size, size)
    margins = (duels.wins - duels.wins.T) / ROUNDS

    def weights_for(shares):
        strengths, most, scale = np.zeros(size), max(0.2, 2 / shares.sum()), 1
        for _ in range(1000):
            for _ in range(5):
                weights = shares * np.minimum(scale * np.exp(strengths), most)
                scale /= weights.sum()
            strengths += (16 * margins @ weights / weights.sum() - strengths) / 80
        return weights

    distances = (margins[:, None] - margins[None, :]) ** 2 @ weights_for(np.ones(size))
    likeness = np.maximum(1 - distances / 0.2**2, 0) ** 2
    weights = weights_for(1 / likeness.sum(axis=1)) * np.maximum(1 - likeness, 1 / 256)
    expected = 0.99 * averages(duels, weights) + 0.01 * averages(duels, 1)
    assert scores("balanced", duels) == pytest.approx(expected, abs=300)  # Likeness is kept in 256ths.


@pytest.mark.parametrize("size", [2, 3, 9, 16, 17, 70])
def test_recursive_follows_its_formula(size):
    duels, weights = some_duels(size, size), np.ones(size)
    for halvings in range(1, max(1, math.ceil(math.log2(size / 8))) + 1):
        best = np.argsort(-averages(duels, weights))[: math.ceil(size / 2**halvings)]
        weights[best] += 2**halvings
    assert scores("recursive", duels) == pytest.approx(averages(duels, weights), abs=1)


@pytest.mark.parametrize("method", WEIGHTED)
@FEW
@given(sizes, seeds, st.data())
def test_neither_the_order_of_the_rows_nor_their_type_matters(method, size, seed, data):
    duels, order = some_duels(size, seed), data.draw(st.permutations(range(size)))
    shuffled = Duels(*(counts.astype(np.uint8) for counts in duels.among(order)))
    found = scores(method, duels)
    assert scores(method, shuffled) == [found[row] for row in order]


@pytest.mark.parametrize("method", WEIGHTED)
@pytest.mark.parametrize("size", [2, 3, 6, 30, 500])
def test_a_strict_pecking_order_is_kept_from_top_to_bottom(method, size):
    found = scores(method, Duels(np.triu(np.full((size, size), ROUNDS), 1), np.zeros((size, size), int)))
    assert (found[0], found[-1]) == (300_000, 0)
    assert found == sorted(set(found), reverse=True)


@pytest.mark.parametrize("method", WEIGHTED)
def test_warriors_that_only_tie_or_have_met_nobody_score_alike(method):
    for size in range(4):
        unplayed = Duels.unplayed(size)
        tied = unplayed._replace(ties=ROUNDS - ROUNDS * np.eye(size, dtype=int))
        assert scores(method, unplayed) == scores(method, tied) == [100_000] * size


@FEW
@given(st.integers(1, 12), seeds, st.data())
def test_copies_change_no_balanced_score_whoever_sends_them_and_however_they_fare(size, seed, data):
    copied = data.draw(st.lists(st.integers(0, size - 1), min_size=1, max_size=5))
    rows, duels = [*range(size), *copied], some_duels(size + len(copied), seed)
    owners = [data.draw(st.none() | st.integers(0, 2)) for _ in rows]
    before = scores("balanced", duels.among(range(size)), owners[:size])
    assert scores("balanced", duels, owners, [b"%d" % row for row in rows]) == [before[row] for row in rows]


@FEW
@given(sizes, seeds, st.integers(0, ROUNDS // 2))
def test_nor_does_other_code_with_the_same_results(size, seed, each_wins):
    duels = some_duels(size, seed)
    more = duels.among([*range(size), 1])
    more.note(1, size, [each_wins, ROUNDS - 2 * each_wins, each_wins])
    before = scores("balanced", duels)
    assert scores("balanced", more) == [*before, before[1]]


@pytest.mark.parametrize("method", WEIGHTED)
@FEW
@given(sizes, seeds)
def test_a_duel_thrown_to_a_teammate_changes_nothing(method, size, seed):
    duels, owners = some_duels(size, seed), [7, 7, *[None] * (size - 2)]
    honest = scores(method, duels, owners)
    duels.note(0, 1, [ROUNDS, 0, 0])
    assert scores(method, duels, owners) == honest


@pytest.mark.parametrize("method", WEIGHTED)
def test_a_player_is_not_spared_their_own_best_warrior(method):
    duels = played([(200, 0), *traits_of(9, lot := Random(1))], lot)
    assert scores(method, duels, [7, 7, *[None] * 8])[1] <= scores(method, duels)[1] + 1000


def places_moved(method, before, after):
    """By the ten best, in all."""
    old, new = (np.argsort(scores(method, one)[: len(before.wins)])[::-1].tolist() for one in (before, after))
    return sum(abs(new.index(row) - place) for place, row in enumerate(old[:10]))


@pytest.mark.parametrize("seed", range(5))
def test_thirty_near_copies_of_a_weak_warrior_leave_the_balanced_top_ten_alone(seed):
    traits = traits_of(60, lot := Random(seed))
    flooded = played([*traits, *[sorted(traits)[8]] * 30], lot)
    before = flooded.among(range(60))
    assert places_moved("balanced", before, flooded) <= 2 < places_moved("points", before, flooded)
    assert len(set(scores("balanced", before))) == 60


def test_beating_beginners_does_not_win_a_recursive_hill():
    duels = Duels.unplayed(40)
    for one, other in zip(*np.triu_indices(40, 1), strict=True):
        wins = 20 if one >= 10 or other < 10 else 30
        if one == 0:
            wins = 12 if other < 10 else ROUNDS
        duels.note(one, other, [wins, 0, ROUNDS - wins])
    assert np.argmax(scores("points", duels)) == 0
    assert scores("recursive", duels)[0] < min(scores("recursive", duels)[1:10])


def digest():
    duels, owners = some_duels(150, 1), [row // 3 if row < 60 else None for row in range(150)]
    return hashlib.sha256(repr([scores(one, duels, owners) for one in WEIGHTED]).encode()).hexdigest()[:16]


PINNED = "cdfbae6004ac80ff"


def test_released_scores_never_change_since_a_rebuild_computes_them_again():
    assert digest() == PINNED


@pytest.mark.slow
def test_they_are_the_same_with_an_older_processors_arithmetic():
    from numpy._core._multiarray_umath import __cpu_dispatch__

    plainest = {"OPENBLAS_CORETYPE": "Nehalem", "NPY_DISABLE_CPU_FEATURES": " ".join(__cpu_dispatch__)}
    script = f"from {__name__} import digest; print(digest())"
    assert (
        subprocess.check_output([sys.executable, "-c", script], env=os.environ | plainest, text=True).strip()
        == PINNED
    )


def test_the_manuals_example():
    manual = (DOCS / "players" / "rankings.md").read_text()
    rows = re.findall(r"^\| (?:Ace|Bully|Cub|Dud) \|(.*)\|$", manual, re.M)
    cells = [[cell.split(",") if cell.strip() else [0, 0] for cell in row.split("|")] for row in rows]
    duels = Duels(*np.array(cells, int).transpose(2, 0, 1)).among([0, 1, 2, 3, 3])
    duels.note(3, 4, [45, 10, 45])
    for method, copies in product(METHODS, (0, 1)):
        found = scores(method, duels.among(range(4 + copies)))[:4]
        assert f"| `{method}` | {copies} | {' | '.join(f'{one:,}' for one in found)} |" in manual
    weights = mixture.of(FieldResults(duels.among(range(4)), [None] * 4, [b""] * 4)).weights
    assert (weights / weights.sum()).round(3).tolist() == [0.5, 0.416, 0.084, 0]
