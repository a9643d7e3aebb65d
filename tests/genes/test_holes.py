import pytest

from corehill_arena.competition.league_files import load_league
from corehill_arena.machines.genes.game import GAME
from corehill_arena.support.bundled import BUNDLED_LEAGUES
from corehill_arena.support.diagnostics import InputError
from tests.genes.cultures import alone, code_of

HOLES = {task.name: task for task in load_league(BUNDLED_LEAGUES / "genes.toml").tasks}


def match_at(hole, source):
    return GAME.new_match("golf", [code_of(source)], HOLES[hole].settings, seed=11)


def verdict_at(hole, body):
    return GAME.play(match_at(hole, f"gene main\n{body}")).verdict


def test_there_are_enough_holes_and_no_other_league_has_their_names():
    others = [path.stem for path in BUNDLED_LEAGUES.glob("*/*.toml") if path.parent.name != "genes"]
    assert len(HOLES) >= 8
    assert not set(HOLES) & set(others)


@pytest.mark.parametrize("name", HOLES)
def test_the_house_solution_passes(name):
    result = GAME.play(match_at(name, HOLES[name].solution))
    assert (result.verdict.failure, result.verdict.passed) == (None, True)
    assembly = GAME.assemble(HOLES[name].solution)
    assert (result.verdict.metrics["size"], assembly.diagnostics) == (assembly.size, [])
    assert all(one.scores == [1] for one in result.rounds)


def test_steps_are_summed_over_every_case():
    assert verdict_at("double", "0 0 Input 2 Mul Output").metrics == {"size": 6, "steps": 6 * 65_536}


def test_a_failure_can_be_run_again_from_its_debug_options():
    body = "task task Input task Input Add 2 Div Output"
    failure = verdict_at("midpoint", body).failure
    assert (failure.input, failure.expected) == ("4294967295 4294967293", "4294967294")
    assert failure.got == "nothing (out of steps after 500 steps)"
    assert failure.debug_options == ["--input", failure.input, "--steps", "500"]
    assert alone(body, 500, input=failure.input)["failures"] > 0


def test_a_wrong_answer_and_an_early_end_are_told_apart():
    assert verdict_at("double", "task 41 Output").failure.got == "41"
    assert verdict_at("double", "ProcDestroy").failure.got == "nothing (no processors after 1 steps)"


def test_the_stack_alone_cannot_reverse_a_long_list():
    body = "read: task Input task HasInput read JB write: task Swap Output 1 write JB"
    assert len(verdict_at("backwards", body).failure.input.split()) > 60


def test_nothing_carries_over_from_one_case_to_the_next():
    # A second case that saw the first one's appended word would write 2n + 1.
    body = "task task Input 2 Mul  0 Lookup 1 GeneWrite  0 0 Lookup size 1 Add GeneRead Add Output"
    assert verdict_at("double", body).passed


def test_an_example_is_watched_with_its_input_and_output():
    run = GAME.start(match_at("relay", HOLES["relay"].solution), 1)
    run.step(9)
    snapshot = run.snapshot()
    assert snapshot.planes == {}
    assert snapshot.values == {
        **{"stack": [0], "failures": 0, "steps": 9, "status": "running"},
        **{"input": "3 1 4 1 5", "output": "3 1", "expected": "3 1 4 1 5"},
    }
    run.step(1000)
    assert (run.done, run.tick, run.snapshot().values["status"]) == (True, 20, "passed")


def test_only_drawn_cases_need_a_secret_seed():
    assert [GAME.has_secret_cases("golf", HOLES[name].settings) for name in ("double", "peak")] == [
        False,
        True,
    ]


def test_a_hole_with_an_empty_answer_is_refused():
    settings = {"answer": "[]", "step_limit": 9, "examples": [{"output": ""}]}
    with pytest.raises(InputError, match="at least one value"):
        GAME.check_settings("golf", settings)
