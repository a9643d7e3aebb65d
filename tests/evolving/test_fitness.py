import math

import numpy as np
import pytest

import corehill
from corehill.local import fitness
from tests.evolving.hills import hill


@pytest.mark.parametrize(("game", "rules"), [("cores", "seats = 3"), ("redcode", ""), ("genes", "")])
def test_the_champion_is_the_fittest_of_all_that_were_judged_on_whole_matches(game, rules):
    league, seen, told = hill(game, rules), {}, []

    def losing(candidate):
        for one in candidate.matches:
            assert one.match.programs[one.seat] == candidate.code
            assert one.result == corehill.play_many([one.match])[0]
            assert one.wins + one.ties + one.losses == len(one.result.rounds) * len(one.opponents)
        seen[candidate.code] = candidate
        return np.float32(candidate.losses + candidate.size / 1024)

    options = {"fitness": losing, "candidates": 24, "seed": 1}
    evolved = corehill.evolve(league=league, **options, on_update=told.append)
    founder, *children = seen.values()
    best = seen[corehill.assemble(evolved.source, game, founder.matches[0].match.settings).code]
    assert len(children) == evolved.tried == 24
    assert evolved.fitness == told[-1].fitness == losing(best) == max(map(losing, list(seen.values())))
    assert evolved.fitness > losing(founder)
    assert (best.rank, best.score) == (told[-1].rank, told[-1].score)
    assert evolved == corehill.evolve(league=league, **options, jobs=3)


def test_a_candidate_that_is_judged_by_its_text_plays_nothing(monkeypatch):
    monkeypatch.setattr(fitness, "play_many", None)
    evolved = corehill.evolve(["miner"], hill("cores"), fitness=lambda one: one.size, candidates=80, seed=1)
    assert evolved.fitness == corehill.assemble(evolved.source).size > 10


def test_a_founder_that_nothing_beats_is_the_champion_even_if_it_is_on_the_hill():
    miner = corehill.assemble("miner").code
    evolved = corehill.evolve(
        ["miner"], hill("cores"), fitness=lambda one: 0 if one.code == miner else -math.inf, candidates=16
    )
    assert (corehill.assemble(evolved.source).code, evolved.fitness) == (miner, 0)


def test_settings_can_be_keywords():
    counts = set()
    corehill.evolve(
        league=hill("redcode"),
        fitness=lambda one: counts.add(len(one.matches[0].result.rounds)) or 0,
        candidates=2,
        rounds=6,
    )
    assert counts == {6}
    with pytest.raises(corehill.InputError, match="Unknown key `fitnes`"):
        corehill.evolve(league=hill("redcode"), fitnes=len)


@pytest.mark.parametrize("value", [None, math.nan, "3", (1, 2)])
def test_a_fitness_must_be_a_number(value):
    with pytest.raises(corehill.InputError, match="The fitness function returned"):
        corehill.evolve(league=hill("redcode"), fitness=lambda one: value, candidates=1)


@pytest.mark.parametrize("then", [lambda one: -one.size, None])
def test_a_search_outlives_a_fault_in_the_function_and_resumes_with_another(then):
    calls, told = iter(range(30)), []
    options = {
        "start": ["miner"],
        "league": hill("cores"),
        "candidates": 40,
        "seed": 1,
        "output": "best.core",
    }
    with pytest.raises(ZeroDivisionError):
        corehill.evolve(**options, fitness=lambda one: 1000 + one.size + 0 / (29 - next(calls)))
    evolved = corehill.evolve(**options, fitness=then, on_update=told.append)
    assert told[0].resumed
    assert told[0].tried > 24
    assert evolved.fitness == (then and -corehill.assemble(evolved.source).size)
