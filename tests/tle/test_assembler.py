import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from corehill_arena.machines.tle.game import GAME
from corehill_arena.machines.tle.table import words_of
from corehill_arena.support.diagnostics import MAX_DIAGNOSTICS, InputError
from tests.support import tle_model as model
from tests.support.docs import code_blocks, table_under


def code(source):
    return GAME.assemble(source).checked().code


@pytest.mark.parametrize("quarter", range(4))
@pytest.mark.slow
def test_every_word_survives_disassembly(quarter):
    for start in range(quarter << 18, quarter + 1 << 18, 32):
        # The shuffle puts each kind of word in every row, since `halt` depends on the row.
        words = [start + (index + start // 32 * 7) % 32 for index in range(32)]
        packed = b"".join(word.to_bytes(3, "big") for word in words)
        assert code(GAME.disassemble(packed)) == packed


def test_disassembly_reads_as_commands_unless_bits_would_be_lost():
    source = "set s1, 77\nshow s1\nnop\nsub s0, s0, s1 | if s0 > s1 | goto 1\nhalt\n"
    assert GAME.disassemble(code(source)) == source
    assert GAME.disassemble(code("1001 0000 10000 0000000")) == "1001 0 000 10000 000 0 000  # goto 1\n"
    assert code(GAME.disassemble(b"")) == b""


@pytest.mark.parametrize("bad", [b"\0", b"\x10\0\0", bytes(99)])
def test_what_is_not_code_is_refused(bad):
    with pytest.raises(InputError, match="not an assembled"):
        GAME.disassemble(bad)


def test_size_runs_to_the_last_row_that_is_not_zero():
    assert GAME.assemble("nop\nhalt\nnop\n00000000000000000000").size == 2
    assert GAME.assemble("row 31\nhalt").size == 32


def test_names_cases_and_number_forms():
    named = "CONST Step = 0x10\nSlot n = 3\nTop:\n  ADD n n STEP\n  add N,n,-0b1\n  goto top"
    assert code(named) == code("add s3, s3, 16\nadd s3, s3, 255\ngoto 0")


def test_a_label_names_the_next_row_to_be_filled():
    assert code("goto far\nfar:\nrow 9\ngoto end\nend:") == code("goto 9\nrow 9\ngoto 10")


@pytest.mark.parametrize("spaced", ["0 1 0 1 0000000000010111", "| 0101 | 0 | 000_00000 001-0,111 |"])
def test_binary_rows_may_be_spaced_anyhow(spaced):
    assert code(spaced) == code("add s7, s0, s1 | halt")


def test_the_header():
    assembly = GAME.assemble("# Name:  My \x1b sum\n# author: Me\n# strategy: One\n# strategy: row.\nhalt")
    assert (assembly.name, assembly.author, assembly.strategy) == ("My \ufffd sum", "Me", "One row.")


def test_a_constant_packs_beside_a_goto_whenever_any_word_does_both():
    possible = set()
    for subtract in "01":
        for middle in range(1 << 11):
            bits = f"{subtract}1011{middle:011b}1111"
            possible.add((model.run([bits], [0] * 8, 1)["display"][0], int(bits[8:13][::-1], 2)))
    for value in range(0, 256, 17):
        for row in range(32):
            assert GAME.assemble(f"show {value} | goto {row}").ok == ((value, row) in possible)


def test_whatever_packs_does_what_its_commands_say():
    draws = random.Random(2)
    packed = 0
    for _ in range(1500):
        slots = [draws.randrange(256) for _ in range(8)]
        values = {f"s{slot}": slots[slot] for slot in range(2)} | {str(n): n for n in (0, 1, 8, 16, 248, 255)}
        a, b, sign = draws.choice(list(values)), draws.choice(list(values)), draws.choice([1, -1])
        left, right = draws.choice([(a, b), (b, a)])
        row, tests = draws.choice([0, 8, 16, 31]), draws.random() < 0.5
        commands = [f"{'add' if sign > 0 else 'sub'} display, {a}, {b}", f"goto {row}"]
        commands += [f"if {left} > {right}"] * tests
        assembly = GAME.assemble(" | ".join(draws.sample(commands, len(commands))))
        if assembly.ok:
            packed += 1
            following = (row + (tests and values[left] > values[right])) % 32
            rows = [f"0100 1 {n:08b} 010 0 111".replace(" ", "") for n in range(32)]
            rows[0] = f"{words_of(assembly.code)[0]:020b}"
            marker = [(following + slots[2]) % 256] if following else []
            assert model.run(rows, slots, 2)["display"] == [(values[a] + sign * values[b]) % 256, *marker]
    assert packed > 200


@pytest.mark.parametrize(
    ("source", "column", "cause", "fix"),
    [
        ("ad s0, s0, 1", 1, "Unknown command `ad`", "Did you mean add?"),
        ("mov s0, s1", 1, "Unknown command", "Did you mean set?"),
        ("s0 = 5", 1, "Unknown command", "`set OUT, A`"),
        ("add s0, s1", 1, "lacks an operand", "add OUT, A, B"),
        ("show 1 halt", 8, "more than `show` takes", "with |"),
        ("show 256", 6, "out of range", "-255 to 255"),
        ("show 1x", 6, "not a name or a number", "0x2A"),
        ("show s8", 6, "Unknown slot", "s0 to s7"),
        ("show dispaly", 6, "Unknown slot", "Did you mean display?"),
        ("set 3, 4", 5, "cannot go to the number", "Name a slot"),
        ("loop: goto lop", 12, "Unknown label", "Did you mean loop?"),
        ("loop: show loop", 12, "is a label", "Give a constant"),
        ("goto 32", 6, "out of range", "0 to 31"),
        ("if s0 >= s1", 7, "cannot test `>=`", "swap"),
        ("halt ; done", 6, "`;` means nothing", "Comments start with #"),
        ("halt |", 6, "each side", "remove the bar"),
        ("show 1 | show 2", 10, "one write", "row of its own"),
        ("add s0, s0, 1 | goto 5", 1, "constant B and the goto row share bits 8-12", "rows 0, 16, 31"),
        ("add s0, s1, s2 | if s3 > s2", 1, "slot A (bits 5-7) would have to be both 001 and 011", "two rows"),
        ("add s0, 3, 4", 1, "constant A and the constant B share bits 8-12", "`set`"),
        ("0100 0 001", 1, "this has 8", "Add 12"),
        ("0100 0 001 00000 020 0 011", 19, "`2` is not a binary digit", "20 of 0 and 1"),
        ("1st: halt", 1, "cannot be a name", "comes first on its line"),
        ("display: halt", 1, "already the name of a slot", "another name"),
        ("slot x 3", 1, "not the form", "slot NAME = 0"),
        ("slot x = 8", 10, "out of range", "0 to 7"),
        ("# nothing", 1, "no rows", "Write one"),
        ("halt\0", 1, "binary data", "plain text"),
    ],
)
def test_a_fault_has_its_place_cause_and_fix(source, column, cause, fix):
    (fault,) = GAME.assemble(source).diagnostics
    assert (fault.line, fault.column) == (1, column)
    assert cause in fault.message
    assert fix in fault.mend


def test_all_faults_come_in_one_pass():
    source = "goto nowhere\nx: halt\nx: show 999 | gto 1\nrow 1\n" + "nop\n" * 30
    assert [(fault.line, fault.column) for fault in GAME.assemble(source).diagnostics] == [
        *[(1, 6), (3, 1), (3, 9), (3, 15), (4, 5), (34, 1)]
    ]
    assert len(GAME.assemble("what\n" * 5000).diagnostics) == MAX_DIAGNOSTICS


WORDS = (
    "add sub set show if goto halt nop slot const row x s0 display 0 1 255 -1 0x | : = > , # ² \u017fet \n"
)


@given(st.lists(st.sampled_from(WORDS.split(" ")) | st.text(max_size=3), max_size=14))
def test_any_text_assembles_or_is_diagnosed(words):
    assembly = GAME.assemble(" ".join(words))
    assert all(fault.message and fault.mend and fault.render("file") for fault in assembly.diagnostics)
    assert not assembly.ok or code(GAME.disassemble(assembly.code)) == assembly.code


def test_the_docs_match_the_code():
    table = [[row.syntax, row.encoding, row.summary] for row in GAME.language.instructions]
    assert table_under("players/tle.md", "Commands") == table
    blocks = code_blocks("players/tle.md", "tle")
    assert blocks
    assert all(code(block) for block in blocks)


@pytest.mark.parametrize("row", [0, 1, 2, 10, 11, 31])
@pytest.mark.parametrize(
    "form", ["{} {}", "{}    {}", "{:02}\t{}", "{}: {}", "{}. {}", "{}) {}", "| {} | {}"]
)
@pytest.mark.parametrize("body", ["0100 0 001 00000 010 0 011", "01000001000000100011", "top: goto top"])
def test_a_row_may_start_with_its_number(row, form, body):
    assert code(form.format(row, body)) == code(f"row {row}\n{body}")


def test_numbered_rows_are_where_a_goto_finds_them():
    listing = "1    if s0 > s1\n2    goto 7\n3    ...\n4    show s0\n6    goto 10\n7    show s1\n10   halt"
    plain = "nop\nif s0 > s1\ngoto 7\nnop\nshow s0\nnop\ngoto 10\nshow s1\nrow 10\nhalt"
    assert code(listing) == code(plain)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("32 halt", "out of range"),
        ("5 nop\n5 halt", "Row 5 has been passed"),
        ("0 " * 21, "this has 21"),
        ("2 0100 0 001", "this has 8"),
        ("0 nop\n1 0100 0 001 0000 010 0 011", "read as part of the row"),
    ],
)
def test_a_slip_in_a_numbered_row_is_named(source, cause):
    (fault,) = GAME.assemble(source).diagnostics
    assert cause in fault.message
