import pytest

import corehill
from corehill.local.bundled import find_hill
from corehill_arena.support.bundled import EXAMPLES

PARENTS = {"nano": ("moss", "worm"), "94nano": ("grit", "fleck"), "dish": ("sprout", "hermit")}


@pytest.mark.parametrize("league", PARENTS)
def test_children_are_seeded_new_and_fit_the_league(league):
    hill, (parent, mate) = find_hill(league), PARENTS[league]
    line = [corehill.assemble(parent, hill.game, hill.settings)]
    for seed in range(30):
        breed, parents = (corehill.crossover, [line[-1], mate]) if seed % 3 else (corehill.mutate, [line[-1]])
        source = breed(*parents, league, seed=seed)
        assert source == breed(*parents, league, seed=seed)
        child = corehill.assemble(source, hill.game, hill.settings)
        assert child.ok
        assert child.code != line[-1].code
        assert hill.hill.allows_size(child.size)
        line.append(child)
    assert len({corehill.mutate(parent, league, seed=seed) for seed in range(20)}) > 15
    assert len({corehill.mutate(parent, league) for _ in range(20)}) > 1


def test_crossover_adds_only_the_mates_lines():
    own, mate = ["add 1, 1", "add 2, 2", "add 3, 3"], ["sub 1, 1", "sub 2, 2", "sub 3, 3", "sub 4, 4"]
    for seed in range(20):
        lines = corehill.crossover("\n".join(own), "\n".join(mate), game="redcode", seed=seed).split("\n")
        loan = [line for line in lines if line not in own]
        assert 1 <= len(loan) <= 3
        assert "\n".join(loan) in "\n".join(mate)
        assert len(lines) - len(loan) >= 2


def test_tuning_changes_only_marked_numbers():
    children = {corehill.mutate("ISE !1\nISC !2 ; tune 1..3", tune=True, seed=seed) for seed in range(20)}
    assert children == {f"ISE !1\nISC !{amount} ; tune 1..3" for amount in (1, 3)}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: corehill.mutate("ISK !1"), "Unknown mnemonic"),
        (lambda: corehill.mutate("; nothing"), "no instructions"),
        (lambda: corehill.mutate("miner", tune=True), "marked for tuning"),
        (lambda: corehill.mutate("nop", game="tle"), "has no"),
        (lambda: corehill.crossover("miner", "grit"), "for the redcode game"),
        (lambda: corehill.crossover("moss", "moss", "nano", seed=0.5), "whole number"),
        (lambda: corehill.crossover(EXAMPLES / "leech.core", "moss", "nano"), "too large"),
    ],
)
def test_what_cannot_breed(call, message):
    with pytest.raises(corehill.InputError, match=message):
        call()
