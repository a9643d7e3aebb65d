import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import corehill
from corehill_arena.machines.genes.biology import BALANCE
from corehill_arena.machines.redcode.instructions import MODE_MARKS, Modifier, Op
from corehill_arena.support.bundled import EXAMPLES
from tests.research.battles import BATTLES, COUNTER


def started(kind, **others):
    warriors, league, terms = BATTLES[kind]
    return corehill.simulate(warriors, league, **terms, **others)


@pytest.mark.parametrize("kind", BATTLES)
@settings(max_examples=12)
@given(seed=st.integers(0, 1000), data=st.data())
def test_any_round_in_any_steps_ends_as_in_the_battle(kind, seed, data):
    warriors, league, terms = BATTLES[kind]
    rounds = corehill.battle(warriors, league, seed=seed, **terms).rounds
    index = data.draw(st.integers(0, len(rounds) - 1))
    run = started(kind, seed=seed, round=index)
    assert (run.tick, run.done, run.result, run.round_count) == (0, False, None, len(rounds))
    steps = st.tuples(st.integers(0, 9) | st.integers(0, 3000), st.booleans())
    for ticks, looks in data.draw(st.lists(steps, max_size=20)):
        goal = run.tick + ticks
        run.step(ticks)
        assert run.tick == goal or (run.done and run.tick < goal)
        if looks:
            assert run.planes["owner"].size
    run.step(10**30)
    assert (run.done, run.scores, run.result) == (True, rounds[index].scores, rounds[index])


def test_a_later_round_has_the_p_space_of_the_earlier_ones():
    for index in range(4):
        run = corehill.simulate([COUNTER], "94", round=index, cycles=200)
        run.finish()
        assert run.counts["processes"] == [index + 2]


@pytest.mark.parametrize("kind", ["cores", "redcode", "dish"])
def test_planes_are_copies_and_reading_them_twice_gives_the_same(kind):
    run = started(kind)
    run.step(4)
    planes = run.planes
    kept = {name: plane.copy() for name, plane in planes.items()}
    np.testing.assert_equal(run.planes, kept)
    run.step(4)
    for plane in run.planes.values():
        plane[...] = 0
    assert run.finish() == started(kind).finish()
    np.testing.assert_equal(planes, kept)
    assert (run.planes["owner"] != kept["owner"]).any()


@pytest.mark.parametrize(("kind", "shape"), [("cores", (3, 5)), ("redcode", (80,)), ("dish", (4, 6))])
def test_planes_have_the_grids_shape_and_are_in_the_manual(kind, shape):
    run = started(kind)
    manual = (EXAMPLES.parent / "docs/bots/research.md").read_text()
    for name, plane in run.planes.items():
        assert plane.shape == ((*shape, 256) if name in ("memory", "words", "filled", "written") else shape)
        assert f"`{name}`" in manual
    owners = run.planes["owner"].reshape(-1, shape[-1])
    assert [owners[y, x] for x, y in run.finish().places] == [0, 1]


def test_planes_hold_the_programs_and_exact_amounts():
    planes = corehill.simulate(["mov.i #3, }-1"], "94nano").planes
    found = [planes[name][0] for name in ("opcode", "modifier", "a_mode", "a", "b_mode", "b")]
    assert found == [1, 6, 1, 3, 7, 79]
    manual = (EXAMPLES.parent / "docs/bots/research.md").read_text()
    for order in (Op.__members__, Modifier.__members__, MODE_MARKS):
        assert f"`{' '.join(order)}`" in manual

    planes = corehill.simulate(["1234\n0FEDC"], width=3, height=2, places=[[2, 1]]).planes
    assert planes["memory"][1, 2, :3].tolist() == [0x1234, 0xFEDC, 0]

    planes = started("dish").planes
    assert planes["wall"].max() == BALANCE.founder_wall
    assert ((planes["wall"] > 0) == (planes["owner"] != 255)).all()


def test_a_simulation_can_start_from_a_match():
    match = corehill.new_match(["grit", "fleck"], "94nano")
    assert corehill.Simulation(match, np.int64(141)).finish() == corehill.play_many([match])[0].rounds[141]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: started("redcode", round=6), "no round 6. Choose from 0 to 5"),
        (lambda: started("redcode", round=-1), "no round -1"),
        (lambda: started("redcode").step(-1), "start a new simulation"),
        (lambda: started("redcode").step(0.5), "whole number"),
        (lambda: corehill.simulate(["nop"], game="tle"), "no battle mode"),
        (lambda: corehill.Simulation("match.json"), "Give a Match"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(corehill.InputError, match=message):
        call()
