import hashlib
import random
from concurrent.futures import ThreadPoolExecutor

import msgspec
import pytest
from msgspec import structs

from corehill_arena.game import Failure, RunOptions
from corehill_arena.game.registry import game_named, play
from corehill_arena.support.diagnostics import InputError
from corehill_arena.toolkit.golf.cases import CaseMaker
from corehill_arena.toolkit.golf.judge import _all_cases
from tests.golf.helpers import holes, match_of, verdict_of
from tests.support import tle_model as model

EVERY_HOLE = [(game, name) for game in ("tle", "dice") for name in holes(game)]


def test_each_league_has_a_dozen_holes_with_names_of_their_own():
    assert min(len(holes("tle")), len(holes("dice"))) >= 12
    assert len({name for _, name in EVERY_HOLE}) == len(EVERY_HOLE)


@pytest.mark.parametrize(("game", "name"), EVERY_HOLE)
def test_the_house_solution_passes_and_replays(game, name):
    machine, match = game_named(game), match_of(game, name, seed=2**62 - 1)
    assembly = machine.assemble(holes(game)[name].solution)
    result = play(match)
    assert (result.verdict.failure, assembly.diagnostics) == (None, [])
    assert result.verdict.metrics["size"] == assembly.size
    for index, example in enumerate(match.settings["examples"]):
        run = machine.start(match, index)
        assert run.measures() == {"score": [0]}
        while not run.done:
            run.step(7)
        assert run.result() == result.rounds[index]
        assert run.result().scores == [1]
        assert run.pace >= 3
        assert run.tick / run.pace < 15.1
        values = run.snapshot().values
        assert (values["input"], values["expected"]) == (example["input"], example["output"])


def test_results_are_pinned():
    matches = [("tle", "gcd"), ("tle", "sort-three"), ("dice", "caesar"), ("dice", "palindrome")]
    hashes = [play(match_of(*match, seed=2**62 - 1)).state_sha256 for match in matches]
    assert (
        hashlib.sha256("".join(hashes).encode()).hexdigest()
        == "90fc85dceaa184a31293d26493ebed26ac83e02b8865c75c141801194188123e"
    )


def test_a_table_of_the_examples_fails():
    table = (
        "if s0 > 3\ngoto three\nif s0 > 9\ngoto nine\nshow 4\nhalt\nthree: show 15\nhalt\nnine: show 9\nhalt"
    )
    result = play(match_of("tle", "multiply", table))
    assert [one.scores for one in result.rounds] == [[1], [1], [1]]
    options = ["--set", "0=0", "--set", "1=0", "--steps", "2000"]
    assert result.verdict.failure == Failure(input="0 0", expected="0", got="15", debug_options=options)

    table = "read\nifaeq 'D'\njump no\nseta 'Y'\nwrite\nhalt\nno: seta 'N'\nwrite\nhalt"
    result = play(match_of("dice", "palindrome", table))
    assert [one.scores for one in result.rounds] == [[1]] * 4
    options = ["--input", "ABZ", "--steps", "5000"]
    assert result.verdict.failure == Failure(input="ABZ", expected="N", got="Y", debug_options=options)


def test_one_wrong_case_in_65536_is_found():
    source = "if s0 > 254\ngoto fine\nif 255 > s1\nhalt\nfine: add display, s0, s1 | halt"
    verdict = verdict_of("tle", "addition", source)
    assert (verdict.passed, verdict.cases, verdict.failure.input) == (False, 65_536, "255 255")


def test_steps_are_the_total_over_every_case():
    code = match_of("tle", "square-root").programs[0]
    rows = [f"{int.from_bytes(code[at : at + 3]):020b}" for at in range(0, len(code), 3)]
    total = sum(model.run(rows, [n, *[0] * 7], 2000)["steps"] for n in range(256))
    verdict = verdict_of("tle", "square-root")
    assert (verdict.cases, verdict.metrics["steps"]) == (256, total)


@pytest.mark.parametrize(
    ("game", "hole", "source", "got"),
    [
        ("tle", "forty-two", "show 42", "42 (no halt within 100 steps)"),
        ("tle", "forty-two", "show 42\nshow 1\nhalt", "1"),
        ("tle", "forty-two", "nop\nhalt", "nothing (halted at row 1)"),
        ("tle", "loading-bar", "show 1\nshow 3\nhalt", "1 3 (halted at row 2)"),
        ("tle", "loading-bar", "show 1", "1 1 1 1 1 1 1 1"),
        ("tle", "loading-bar", "nop", "nothing (no more within 500 steps)"),
        ("dice", "echo", "halt", "nothing"),
        ("dice", "echo", "read\nwrite\nhalt 11", "D (caught fire at 13)"),
        ("dice", "echo", "nop\n14", "nothing (fault at 12: there is no opcode 14)"),
        ("dice", "echo", "write\njump __", "A" * 300 + " ... (no halt within 1,000 steps)"),
    ],
)
def test_a_failure_says_what_came(game, hole, source, got):
    result = play(match_of(game, hole, source))
    assert (result.verdict.passed, result.verdict.failure.got, result.rounds[0].scores) == (False, got, [0])


def test_an_endless_loop_costs_one_case():
    verdict = verdict_of("tle", "multiply", "nop")
    assert (verdict.cases, verdict.metrics["steps"]) == (1, 2000)


@pytest.mark.parametrize(("game", "name", "steps"), [("tle", "forty-two", 2), ("dice", "greeting", 10)])
def test_the_step_limit_is_inclusive(game, name, steps):
    task = holes(game)[name]
    assert verdict_of(game, task.settings | {"step_limit": steps}, task.solution).passed
    assert not verdict_of(game, task.settings | {"step_limit": steps - 1}, task.solution).passed


def letter_hole(letter):
    return {"answer": repr(letter), "examples": [{"output": letter}], "step_limit": 5000}


def dice_report(source, **options):
    solo = game_named("dice").solo(source, ".dice", RunOptions(**options))
    solo.finish()
    return solo.report()


def test_a_lucky_roll_does_not_pass_under_rules_1():
    source = "roll\nwrite\nhalt"
    match = match_of("dice", letter_hole(dice_report(source)["output"]), source)
    result = play(structs.replace(match, rules=1))
    assert result.verdict.failure.debug_options == ["--seed", "1", "--steps", "5000"]
    assert result.verdict.failure.got == dice_report(source, seed=1)["output"]
    assert result.rounds[0].scores == [0]


def test_a_roller_that_is_always_right_passes_with_its_slowest_seed():
    source = "roll\nifaeq 'Q'\njump out\njump __\nout: write\nhalt"
    slowest = max(dice_report(source, seed=seed)["steps"] for seed in range(8))
    match = match_of("dice", letter_hole("Q"), source)
    assert play(structs.replace(match, rules=1)).verdict.metrics == {"size": 16, "steps": slowest}
    assert play(match).verdict.metrics["steps"] > slowest


def test_the_judge_and_the_replay_agree_on_damaged_solutions():
    draws = random.Random(4)
    scores = []
    for game, name, values in [("tle", "fibonacci", 16), ("tle", "forty-two", 16), ("dice", "alphabet", 36)]:
        match = match_of(game, name)
        for _ in range(60):
            code = bytearray(match.programs[0])
            code[draws.randrange(min(len(code), 12))] = draws.randrange(values)
            result = play(structs.replace(match, programs=[bytes(code)]))
            assert result.rounds[0].scores == [result.verdict.passed]
            scores += result.rounds[0].scores
    assert set(scores) == {0, 1}


def test_the_seed_changes_the_verdicts_hash_and_nothing_that_is_watched():
    matches = [match_of("dice", "reverse", seed=seed) for seed in (1, 2)]
    first, second = map(play, matches)
    assert first.rounds == second.rounds
    assert first.state_sha256 != second.state_sha256
    runs = [game_named("dice").start(match, 0) for match in matches]
    assert runs[0].snapshot() == runs[1].snapshot()


def test_a_match_gives_the_same_result_after_travel_and_in_threads():
    match = match_of("dice", "palindrome", seed=9)
    travelled = msgspec.json.decode(msgspec.json.encode(match, order="sorted"), type=type(match))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(play, [travelled] * 4)) == [play(match)] * 4


def test_a_match_that_was_never_checked_is_still_bounded():
    match = match_of("tle", "multiply")
    with pytest.raises(InputError, match="Bad `step_limit`"):
        play(structs.replace(match, settings=match.settings | {"step_limit": 10**6}))
    with pytest.raises(InputError, match="3 examples"):
        game_named("tle").start(match, 3)


def test_cases_are_kept_on_disk_unless_they_are_secret(tmp_path, monkeypatch):
    def judged(hole, seed):
        _all_cases.cache_clear()
        return play(match_of("tle", hole, seed=seed))

    fresh = judged("addition", 5)  # The machine is loaded from the usual cache.
    monkeypatch.setenv("COREHILL_CACHE", str(tmp_path))
    assert judged("sort-three", 5).verdict.passed
    assert list(tmp_path.glob("cases/*")) == []
    assert judged("addition", 5) == fresh
    [file] = tmp_path.glob("cases/*")
    whole = file.read_bytes()
    file.write_bytes(whole[:-1] + b"\x07")
    assert (judged("addition", 5), file.read_bytes()) == (fresh, whole)
    monkeypatch.setattr(CaseMaker, "all_cases", None)
    assert judged("addition", 5) == fresh
