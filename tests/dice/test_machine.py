import random
from collections import Counter
from pathlib import Path

import pytest

from corehill_arena.game import RunOptions
from corehill_arena.machines.dice.game import GAME
from corehill_arena.machines.dice.table import OPCODES
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.source import read_source
from tests.dice import model

DATA = Path(__file__).parent / "data"


def solo(source, **options):
    return GAME.solo(source.replace(";", "\n"), ".dice", RunOptions(**options))


def run(source, **options):
    machine = solo(source, **options)
    machine.finish()
    return machine.registers() | machine.report()


def test_writing_q():
    report = run("26 35; 31 11; 16")
    assert (report["output"], report["status"], report["steps"]) == ("Q", "halted", 3)


def test_abc():
    report = run(read_source(DATA / "abc.asm"))
    assert (report["output"], report["status"]) == ("ABC", "halted")


def test_roll():
    reports = [run(read_source(DATA / "roll.asm"), seed=seed) for seed in range(60)]
    assert {(one["output"], one["status"]) for one in reports} == {(letter, "halted") for letter in "ABCDEF"}


def test_one_die():
    faults = GAME.assemble(read_source(DATA / "one-die.asm")).diagnostics
    assert [(fault.line, fault.column, fault.severity) for fault in faults] == [
        (3, 8, "error"),
        (5, 8, "error"),
    ]
    assert all("has one die" in fault.message for fault in faults)


@pytest.mark.parametrize(
    ("source", "steps", "after"),
    [
        ("11 43", 1, {"pc": "43"}),
        ("15; 12 14", 2, {"pc": "15"}),
        ("15; 13 13", 2, {"pc": "66"}),
        ("15; 12 11", 9, {"pc": "12", "status": "limit"}),
        ("15", 1, {"pc": "12"}),
        ("__ 43", 36, {"pc": "11", "steps": 36}),
        ("25 12; 22 13; 15; data 45 66", 2, {"aa": "45"}),
        ("25 66; 22 14; data 45", 2, {"aa": "45"}),
        ("26 26; 25 35; 23 14", 4, {"aa": "35"}),
        ("26 25; 25 12; 24 13; 26 44", 4, {"aa": "25", "xx": "44"}),
        ("26 35; 43 66", 2, {"aa": "11"}),
        ("26 35; 41", 2, {"xx": "35"}),
        ("25 35; 42", 2, {"aa": "35"}),
        ("51", 1, {"pc": "12"}),
        ("61; 51", 2, {"pc": "14"}),
        ("61; 52", 2, {"pc": "13"}),
        ("52", 1, {"pc": "13"}),
        ("53 11", 1, {"pc": "12"}),
        ("53 12", 1, {"pc": "13"}),
        ("54 12", 1, {"pc": "12"}),
        ("54 11", 1, {"pc": "13"}),
        ("56", 1, {"pc": "12"}),
        ("11 66; 66: 56 12", 2, {"pc": "12"}),
        ("25 66; 61", 2, {"xx": "11"}),
        ("62", 1, {"aa": "11"}),
        ("26 16; 25 12; 62", 3, {"aa": "21"}),
        ("26 66; 25 13; 62", 3, {"aa": "12"}),
        ("16", 1, {"status": "halted"}),
        ("16 12", 1, {"status": "halted"}),
        ("16 11", 1, {"status": "fire"}),
        ("15; 14", 9, {"status": "fault", "address": "12", "fault": "there is no opcode 14", "steps": 2}),
        ("31 12", 9, {"status": "fault", "address": "11", "fault": "there is no port 12", "output": ""}),
        ("32 66", 9, {"status": "fault"}),
        ("26 35; 32", 9, {"status": "halted", "aa": "35"}),
        ("16", 0, {"status": "limit"}),
    ],
)
def test_each_opcode(source, steps, after):
    report = run(source, steps=steps)
    assert {key: report[key] for key in after} == after


def test_the_pad_reads_either_case_and_keeps_long_output():
    assert run("32; 31; 11", input=model.PAD.lower() * 200)["output"] == model.PAD * 200


def test_rolls_are_splitmix64_and_even():
    assert next(model.splitmix64(0)) == 0xE220A8397B1DCDAF
    counts = Counter(run("21; 31; 11", steps=3 * 7200)["output"])
    assert len(counts) == 36
    assert all(140 < count < 260 for count in counts.values())


def test_random_programs_agree_with_the_model_in_slices_and_in_one_go():
    draws = random.Random(3)
    endings = Counter()
    for _ in range(400):
        opcodes = [*OPCODES, None, draws.randrange(36)]
        cells = [(draws.choice(opcodes), draws.choice([None, 0, draws.randrange(36)])) for _ in range(36)]
        text, seed = "".join(draws.choices(model.PAD, k=draws.randrange(9))), draws.getrandbits(63)
        source = ";".join(f"data {model.dice(first)} {model.dice(second)}" for first, second in cells)
        whole = solo(source, steps=200, input=text, seed=seed)
        stepped = whole.copy()
        whole.finish()
        for _ in range(draws.randrange(30)):
            stepped.step()
        stepped.finish()
        state, memory = model.run(cells, text, seed, 200)
        snapshot = whole.snapshot()
        assert snapshot == stepped.snapshot()
        assert ({key: snapshot.values[key] for key in state}, snapshot.planes["memory"]) == (state, memory)
        endings[state["status"]] += 1
    assert min(endings[status] for status in ("halted", "fire", "fault", "limit")) > 10


def test_a_rewritten_cell_has_no_source_line():
    machine = solo("seta 16; setx 12; storepair 14; nop")
    before = machine.copy()
    seen = []
    while cursor := machine.cursor():
        seen.append((cursor.address, cursor.instruction, cursor.line))
        machine.step()
    assert seen[2:] == [("13", "storepair 14", 3), ("14", "halt 12", None)]
    assert before.snapshot().values["listing"][3] == "nop"
    assert [row.current for row in machine.inspect(0)[-1].rows].index(True) == 3


def test_the_snapshot():
    machine = solo("32; 31 11", input="qz")
    machine.step()
    machine.step()
    assert machine.snapshot().planes == {"memory": bytes([13, 255, 12, 0, *[255] * 68])}
    assert machine.snapshot().values == {
        **{"pc": 2, "aa": 16, "xx": 0, "input": "QZ", "read": 1, "output": "Q", "expected": ""},
        **{"status": "running", "steps": 2, "listing": ["read", "write 11", *[""] * 34]},
    }


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"slots": {0: 1}}, "`slots` means nothing"),
        ({"input": "A B"}, "`input`: ' ' is not a letter"),
        ({"input": "ß"}, "is not a letter"),
        ({"input": "A" * 100_001}, "more than 100,000"),
        ({"seed": -1}, "`seed` must be"),
        ({"seed": 2**63}, "`seed` must be"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        solo("16", **options)
