import pytest
from hypothesis import given
from hypothesis import strategies as st

from corehill_arena.machines.dice.game import GAME
from corehill_arena.support.diagnostics import MAX_DIAGNOSTICS, InputError
from tests.support.docs import code_blocks, table_under


def code(source):
    return GAME.assemble(source).checked().code


@pytest.mark.parametrize(
    "source",
    [
        *["11: 26 35", "26 - 35", "2-6 3-5", "2635", "26-35", "2 6 3 5", "1-1: 2-6 - 3-5", "26 \u2013 35"],
        *["⚁⚅ ⚂⚄", "⚀⚀: ⚁⚅⚂⚄", "⚁ ⚅ ⚂ ⚄", "⚁\ufe0f⚅\ufe0f ⚂\ufe0e⚄", "11 :26,35#Q", "11:\n26\t35"],
        *["SETA 35", "seta 'q'", "seta \u2018Q\u2019", "seta =16", "seta =-20", "26 'Q'", "data 26 35"],
        *["seta there\n35: there:", "here: seta here+16", "here: 11: seta HERE-20"],
    ],
)
def test_ways_to_write_one_cell(source):
    assembly = GAME.assemble(source)
    assert (assembly.code, assembly.size, assembly.diagnostics) == (bytes([11, 16, *[255] * 70]), 4, [])


def test_blanks_cost_no_dice():
    assembly = GAME.assemble("16\n__ 35\n__\njump __\nwrite")
    assert (assembly.code[:10], assembly.size) == (bytes([5, 255, 255, 16, 255, 255, 0, 255, 12, 255]), 8)


def test_relative_jumps_count_to_a_label():
    assert code("top: forward end\nback top\nend: back 13") == code("12 13\n13 12\n13 13")


def test_a_label_names_the_next_cell_to_be_filled():
    assert code("jump far\nfar:\n41: jump end\nend:") == code("11 41\n41: 11 42")


def test_text_fills_a_cell_for_each_letter():
    assert code('data "Hi5"\nhalt') == code("data 22\ndata 23\ndata 55\n16")


def test_every_cell_survives_disassembly_without_a_warning():
    values = [*range(36), 255]
    pairs = [bytes([opcode, operand]) for opcode in values for operand in values]
    for start in [*range(0, len(pairs), 36), len(pairs) - 1]:
        packed = b"".join(pairs[start : start + 36]).ljust(72, b"\xff")
        assembly = GAME.assemble(GAME.disassemble(packed))
        assert (assembly.code, assembly.diagnostics) == (packed, [])


def test_disassembly_is_in_the_customary_form():
    assert GAME.disassemble(code("seta 'Q'\n21: halt")) == "11: 26 35  # seta 35\n21: 16     # halt\n"


@pytest.mark.parametrize("bad", [b"", bytes(73), bytes([36] * 72)])
def test_what_is_not_code_is_refused(bad):
    with pytest.raises(InputError, match="not an assembled"):
        GAME.disassemble(bad)


@pytest.mark.parametrize(
    ("source", "column", "cause", "fix"),
    [
        ("26 4", 4, "operand `4` has one die", "such as 14"),
        ("2 35", 1, "opcode `2` has one die", "both dice"),
        ("1: 16", 1, "address `1` has one die", "both dice"),
        ("263", 1, "has 3 dice", "two dice"),
        ("26 17", 4, "not a pair of dice", "=17"),
        ("26 35 11", 7, "too much", "Remove it"),
        ("wrte", 1, "Unknown instruction", "Did you mean write?"),
        ("jump", 1, "lacks its operand", "a blank (__)"),
        ("incx 12", 6, "takes no operand", "Remove it"),
        ("loop: jump lop+1", 12, "Unknown label `lop`", "Did you mean loop?"),
        ("seta Q", 6, "Unknown label", "in quotes"),
        ("seta '!'", 6, "not one letter", "ABC"),
        ("seta =36", 6, "out of range", "=35"),
        ("seta $5", 6, "not a value", "two dice"),
        ("16 ; stop: here", 4, "`;` means nothing", "with #"),
        ("a b: 16", 1, "not an address or a label", "one word"),
        ("a: a: 16", 4, "already defined on line 1", "another name"),
        ("data", 1, "lacks a value", "two dice"),
        ('66: data "AB"', 5, "no cell after 66", "Shorten"),
        ("", 1, "no instructions", "Write one"),
    ],
)
def test_a_fault_has_its_place_cause_and_fix(source, column, cause, fix):
    (fault,) = GAME.assemble(source).diagnostics
    assert (fault.severity, fault.line, fault.column) == ("error", 1, column)
    assert cause in fault.message
    assert fix in fault.mend


@pytest.mark.parametrize(("source", "cause"), [("14", "no opcode 14"), ("write 12", "no port 12")])
def test_a_cell_that_would_fault_is_a_warning(source, cause):
    assembly = GAME.assemble(source)
    assert assembly.ok
    assert cause in assembly.diagnostics[0].message


def test_all_faults_come_in_one_pass():
    faults = GAME.assemble("jump nowhere\n7 8\n11: 16").diagnostics
    assert [(fault.line, fault.column) for fault in faults] == [(1, 6), (2, 1), (2, 3), (3, 5)]
    assert "already filled by line 1" in faults[-1].message
    assert len(GAME.assemble("what\n" * 5000).diagnostics) == MAX_DIAGNOSTICS


WORDS = "11 66 16 2 2635 ⚀ - __ _ : ; data jump back write x x+1 =5 'A' \"AB\" '' \" , # ² \n"


@given(st.lists(st.sampled_from(WORDS.split(" ")) | st.text(max_size=3), max_size=14))
def test_any_text_assembles_or_is_diagnosed(words):
    assembly = GAME.assemble(" ".join(words))
    assert all(fault.message and fault.mend and fault.render("file") for fault in assembly.diagnostics)
    assert not assembly.ok or code(GAME.disassemble(assembly.code)) == assembly.code


def test_the_docs_match_the_code():
    table = [[row.encoding, row.syntax, row.summary] for row in GAME.language.instructions]
    assert table_under("players/dice.md", "Instructions") == table
    blocks = code_blocks("players/dice.md", "dice")
    assert blocks
    assert all(code(block) for block in blocks)


@pytest.mark.parametrize(
    ("written", "plain"),
    [
        *[
            (halt, "16")
            for halt in ["1 6  _ _", "1 1: 1 6  _ _", "16 _ _", "1-6 _-_", "⚀ ⚅ _ _", "1 6", "| 16 | |"]
        ],
        *[(cell, "26 35") for cell in ["2 6 35", "26 3 5", "seta 3 5", "| 26 | 35 |", "2 - 6  3 - 5"]],
        ("NOOP\nRND A\nHALT", "15\n21\n16"),
        ("_ _  3 5", "__ 35"),
        ("_ _  _ _", "__"),
        ("data 3 5  _ _", "data 35"),
    ],
)
def test_dice_and_blanks_may_stand_apart(written, plain):
    assert code(written) == code(plain)


@pytest.mark.parametrize("source", ["2 6", "data 3 5", "2 6  3", "2 6  3 _"])
def test_a_missing_die_is_never_made_up(source):
    assert not GAME.assemble(source).ok
