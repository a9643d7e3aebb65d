import random

import pytest

from corehill_arena.game import RunOptions
from corehill_arena.machines.tle.game import GAME
from corehill_arena.support.diagnostics import InputError, SourceError
from corehill_arena.toolkit.golf import computer
from tests.support import tle_model as model


def solo(source, steps=1, **slots):
    presets = {int(name[1]): value for name, value in slots.items()}
    return GAME.solo(source, ".tle", RunOptions(steps=steps, slots=presets))


def run(source, steps=1, **slots):
    machine = solo(source, steps, **slots)
    machine.finish()
    return machine.report() | {"row": machine.registers()["row"]}


@pytest.mark.parametrize(
    ("bits", "assembly", "result"),
    [
        ("0100 0 001 00000 010 0 011", "add s3, s1, s2", 44),
        ("0100 0 001 00000111 1 011", "add s3, s1, 7", 207),
        ("0100 1 00000111 010 0 011", "add s3, 7, s2", 107),
        ("1100 0 001 00000 010 0 011", "sub s3, s1, s2", 100),
        ("1100 0 001 00000111 1 011", "sub s3, s1, 7", 193),
        ("1100 1 00000111 010 0 011", "sub s3, 7, s2", 163),
        ("0100 0 001 00000000 1 011", "set s3, s1", 200),
        ("0100 0 101 01001101 1 011", "add s3, s5, 77", 77),
        ("0100 1 00000000000 1 011", "set s3, 0", 0),
    ],
)
def test_the_manuals_writes(bits, assembly, result):
    assert GAME.assemble(assembly).code == GAME.assemble(bits).code
    assert run(bits, s1=200, s2=100, s3=9)["slots"] == [0, 200, 100, result, 0, 0, 0, 0]


def test_a_negative_result_wraps():
    assert run("sub display, s0, s1", s0=3, s1=5)["display"] == [254]


@pytest.mark.parametrize(("first", "row"), [(4, 1), (5, 1), (6, 2)])
@pytest.mark.parametrize(
    ("bits", "assembly"),
    [("0010 0 001 00000 010 0 000", "if s1 > s2"), ("0010 0 001 00000101 1 000", "if s1 > 5")],
)
def test_the_manuals_tests_of_a_slot(bits, assembly, first, row):
    assert GAME.assemble(assembly).code == GAME.assemble(bits).code
    assert run(bits, s1=first, s2=5)["row"] == row


@pytest.mark.parametrize(("second", "row"), [(4, 2), (5, 1), (6, 1)])
def test_the_manuals_test_of_a_constant(second, row):
    bits = "0010 1 00000101 010 0 000"
    assert GAME.assemble("if 5 > s2").code == GAME.assemble("if s2 < 5").code == GAME.assemble(bits).code
    assert run(bits, s2=second)["row"] == row


@pytest.mark.parametrize(("bits", "row"), [("00001", 16), ("10000", 1), ("11010", 11)])
def test_a_goto_row_is_written_backwards(bits, row):
    assert run(f"0001 0000 {bits} 0000000")["row"] == row


def test_the_manuals_restart():
    assert run("add display, display, 1\n00010000000000000000", steps=6)["display"] == [1, 2, 3]


@pytest.mark.parametrize(("a", "display"), [(9, [1, 3]), (5, [2, 3]), (4, [2, 3])])
def test_the_manuals_if_else(a, display):
    source = "row 1\nif s0 > s1\ngoto 7\nrow 4\nshow 1\nrow 6\ngoto 10\nrow 8\nshow 2\nrow 10\nshow 3\nhalt"
    assert run(source, steps=99, s0=a, s1=5)["display"] == display


def test_the_manuals_addition_with_goto():
    bits = "0101 0 001 01100 010 0 011"
    assert GAME.assemble("add s3, s1, s2 | goto 6").code == GAME.assemble(bits).code
    report = run(bits, s1=2, s2=3)
    assert (report["slots"][3], report["row"]) == (5, 6)


def test_every_constant_takes_one_row():
    for value in range(256):
        b = value * 25 % 32
        bits = f"0100 1 {(value - 9 * b) % 256 // 32:03b} {b:05b} 000 1 111"
        assert GAME.assemble(f"show {value}").code == GAME.assemble(bits).code
        assert run(bits, **{f"s{slot}": 99 for slot in range(8)})["display"] == [value]


def test_a_halt_writes_once_and_counts_as_a_step():
    report = run("add display, display, 1 | halt", steps=50)
    assert (report["display"], report["halted"], report["steps"]) == ([1], True, 1)


def test_a_true_test_moves_one_past_the_goto():
    assert run("if s0 > s1 | goto 9", s0=1)["row"] == 10
    assert run("if s0 > s1 | goto 31", s0=1)["halted"]
    assert not run("if s0 > s1 | halt", s0=1)["halted"]


def test_operands_are_read_before_the_write():
    assert run("sub s0, s0, s1 | if s0 > s1", s0=5, s1=4)["row"] == 2


def test_a_preset_display_is_not_shown():
    assert run("halt", s7=9)["display"] == []


def test_random_programs_agree_with_the_model_in_slices_and_in_one_go():
    draws = random.Random(1)
    for _ in range(300):
        rows = [f"{draws.getrandbits(20):020b}" for _ in range(draws.randint(1, 32))]
        slots = {f"s{slot}": draws.choice([0, 1, 255, draws.randrange(256)]) for slot in range(8)}
        whole = solo("\n".join(rows), 300, **slots)
        stepped = whole.copy()
        whole.finish()
        for _ in range(draws.randrange(40)):
            stepped.step()
        stepped.finish()
        assert whole.report() == stepped.report() == model.run(rows, slots.values(), 300)
        assert whole.snapshot() == stepped.snapshot()


def test_a_long_display_is_kept_whole():
    display = run("add display, display, 1\ngoto 0", steps=20_000)["display"]
    assert display == [count % 256 for count in range(1, 10_001)]


def test_a_runaway_display_is_refused(monkeypatch):
    monkeypatch.setattr(computer, "MAX_OUTPUT", 5000)
    with pytest.raises(InputError, match="Lower `steps`"):
        run("show 1\ngoto 0", steps=10**9)


def test_the_cursor_follows_the_source_and_a_copy_stays_behind():
    machine = solo("# comment\nshow 5\nrow 2\nhalt", steps=9)
    before = machine.copy()
    seen = []
    while cursor := machine.cursor():
        seen.append((cursor.address, cursor.instruction, cursor.line))
        machine.step()
    assert seen == [("0", "show 5", 2), ("1", "nop", None), ("2", "halt", 4)]
    assert before.report() == {"slots": [0] * 8, "display": [], "halted": False, "steps": 0}
    assert [row.current for row in machine.inspect(0)[-1].rows].index(True) == 2


def test_the_snapshot():
    machine = solo("0101 0 000 00000 001 0 111", s0=3, s1=4)
    machine.finish()
    snapshot = machine.snapshot()
    assert snapshot.planes == {
        "rows": bytes(map(int, "01010000000000010111")) + bytes(31 * 20),
        "slots": bytes([3, 4, 0, 0, 0, 0, 0, 7]),
    }
    assert snapshot.values == {
        "row": 0,
        "display": [7],
        "halted": True,
        "steps": 1,
        "listing": ["add display, s0, s1 | halt", *["nop"] * 31],
        "input": "",
        "expected": "",
    }


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"input": "A"}, "`input` means nothing"),
        ({"seed": 1}, "`seed` means nothing"),
        ({"slots": {8: 0}}, "Slots are 0 to 7"),
        ({"slots": {0: 256}}, "values 0 to 255"),
        ({"steps": -1}, "`steps` must be"),
        ({"steps": 10**9 + 1}, "`steps` must be"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        GAME.solo("halt", ".tle", RunOptions(**options))


def test_a_faulty_source_does_not_run():
    with pytest.raises(SourceError):
        solo("hlt")
