import json
import pickle
import re
import subprocess
import sys
from pathlib import Path
from statistics import fmean

import pandas
import pytest

import corehill
from corehill_arena.support.bundled import EXAMPLES
from tests.research.battles import BATTLES, COUNTER


@pytest.mark.parametrize("kind", BATTLES)
def test_the_result_is_the_battles_on_any_threads_and_each_name_is_described(kind):
    warriors, league, terms = BATTLES[kind]
    manual = (EXAMPLES.parent / "docs/bots/research.md").read_text()
    for seed in range(3):
        measured = corehill.measure(warriors, league, seed=seed, jobs=3, **terms)
        assert measured.result == corehill.battle(warriors, league, seed=seed, **terms)
    assert measured == corehill.measure(warriors, league, seed=seed, jobs=1, **terms)
    assert [list(seat) for seat in measured] == [list(measured.descriptions)] * len(warriors)
    assert [name for name in measured.descriptions if f"`{name}`" not in manual] == []


@pytest.mark.parametrize(
    ("source", "processes", "coverage", "steps"),
    [
        ("jmp 0\ndat 0\ndat 0", 0, 1, 30),
        ("dat 0", 0, 1, 1),
        # It runs 30 cells, and writes one more.
        ("mov 0, 1", 0, 31, 30),
        # Three lines and the bomb, which it drops 10 times.
        ("add #4, 3\nmov 2, @2\njmp -2\ndat #0, #0", 0, 14, 30),
        # One SPL, then two, then four.
        ("spl 1\nspl 1\nspl 1\njmp 0", 7, 4, 30),
        # Its queue holds 10.
        ("spl 1\nspl 1\nspl 1\nspl 1\njmp 0", 9, 5, 30),
        # SPL, JMP and DAT by turns: each child counts, though it never has more than two processes.
        ("spl 2\njmp -1\ndat 0", 10, 3, 30),
        # It reads the cells 10 and 20 away, and never skips.
        ("sne 10, 20\njmp -1", 0, 4, 30),
    ],
)
def test_redcode_worked_by_hand(source, processes, coverage, steps):
    [own] = corehill.measure([source], game="redcode", cycles=30, processes=10, rounds=3)
    assert (own["processes"], own["coverage"], own["steps"]) == (processes, coverage, steps)


def test_a_cell_that_both_touch_counts_for_both():
    imps = corehill.measure(["mov 0, 1"] * 2, "94nano")
    expected = {"processes": 0, "coverage": 80, "steps": 800, "copying": 1, "splitting": 0, "looking": 0}
    assert imps == [expected] * 2


def test_the_figures_are_means_over_rounds_that_share_p_space():
    """So many cycles are played two rounds at a time."""
    [own] = corehill.measure([COUNTER], "94", cycles=2_000_000, rounds=3)
    assert own["processes"] == (1 + 2 + 3) / 3


def test_redcodes_shares():
    [own] = corehill.measure(["spl 2\njmz -1, 50\nmov 9, 10\ndat 0"], "94nano", cycles=4, rounds=1)
    assert (own["splitting"], own["looking"], own["copying"]) == (2 / 4, 1 / 4, 1 / 4)


def test_core_society_worked_by_hand():
    miner, sower = corehill.measure(["miner", "sower"], width=8, height=8, places=[[0, 0], [4, 4]])
    assert (miner["territory"], miner["coverage"], miner["spreading"]) == (1, 1, 0)
    assert miner["scoring"] > 0.9
    assert (sower["territory"], sower["coverage"]) == (5, 5)
    assert sower["spreading"] > 0


@pytest.mark.parametrize("kind", ["cores", "dish"])
def test_a_grids_figures_agree_with_explain_and_simulate(kind):
    warriors, league, terms = BATTLES[kind]
    measured = corehill.measure(warriors, league, **terms)
    rounds = range(len(measured.result.rounds))
    explained = [corehill.explain(warriors, league, round=index, **terms).warriors for index in rounds]
    runs = [corehill.simulate(warriors, league, round=index, **terms) for index in rounds]
    held = "territory" if kind == "cores" else "population"
    for run in runs:
        run.finish()
    for seat, own in enumerate(measured):
        assert own[held] == fmean(run.counts[held][seat] for run in runs)
        energies = [sides[seat].energy for sides in explained]
        for name in energies[0]:
            assert own[name] == pytest.approx(fmean(one[name] / sum(one.values()) for one in energies))


def test_the_dishs_coverage_is_every_site_that_a_colony_has_had():
    warriors, league, terms = BATTLES["dish"]
    terms = terms | {"budget": 200, "places": [[0, 0], [3, 2]]}
    run, seen = corehill.simulate(warriors, league, **terms), [False, False]
    while not run.done:
        run.step()
        seen = [before | (run.planes["owner"] == seat) for seat, before in enumerate(seen)]
    coverages = [own["coverage"] for own in corehill.measure(warriors, league, **terms)]
    assert coverages == [sites.sum() for sites in seen]
    assert coverages[0] > coverages[1] >= 1


def test_it_goes_into_json_pandas_and_another_process():
    measured = corehill.measure(["fleck", "grit"], "94nano", rounds=2)
    assert json.loads(json.dumps(measured)) == pandas.DataFrame(measured).to_dict("records") == measured
    assert pickle.loads(pickle.dumps(measured)).result == measured.result


def test_the_example_fills_its_map():
    example = EXAMPLES / "map_elites.py"
    assert len(example.read_text().splitlines()) < 60
    assert set(re.findall(r"corehill\.(\w+)", example.read_text())) <= set(corehill.__all__)
    out = subprocess.check_output([sys.executable, example, "1000"], text=True)
    elites = {path.stem: path for path in Path("elites").iterdir()}
    assert f"{len(elites)} of 64" in out
    assert len(elites) > 50
    duels = [
        corehill.measure([elites["0-7"], rival], "94nano", rounds=12) for rival in ("grit", "fleck", "peep")
    ]
    assert fmean(duel[0]["coverage"] for duel in duels) >= 56
    assert fmean(duel[0]["processes"] for duel in duels) <= 0.5
