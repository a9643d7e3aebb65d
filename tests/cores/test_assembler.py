import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from corehill_arena.machines.cores import image
from corehill_arena.machines.cores.assembler import assemble
from corehill_arena.machines.cores.disassembler import items
from corehill_arena.machines.cores.game import GAME
from corehill_arena.machines.cores.instructions import FORMS, MNEMONICS, Op
from corehill_arena.support.diagnostics import MAX_DIAGNOSTICS
from tests.cores import model
from tests.cores.samples import REPLICATOR, code


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("INC 5\nINC ~5", [0x1005, 0x1105]),
        ("ISC F\nISC !F", [0xC00F, 0xC10F]),
        ("SET 1 !BEEF\nSET ~1 2\nSET 1 ~~~2", [0x2001, 0xBEEF, 0x2301, 2, 0x2201, 0x302]),
        ("ADD 1 -1\nADD 1 !-2", [0x3001, 0xFFFF, 0x3001, 0xFFFE]),
        ("RDW 1 ~2", [0x2601, 0x102]),
        ("or 1 !0x1f", [0x5401, 0x1F]),
        ("top: NOP\nJMP ?top\nJMP ?on\non:", [0, 0x81FF, 0x8101]),
        ("[2]\n7\n0:\n0x8\n0x4: x: y: x", [8, 0, 7, 0, 4]),
        ("Loop : nxt LOOP ; why\n/ note\n  // more\nNXT loop//note", [0x8200, 0x8200]),
        ("\tSET\xa0 1 , ! 2\r\n[ 2 ] SET 1 ~ ~ 2\r", [0x2001, 2, 0x2201, 0x202]),
        ("dead: NXT dead\nSET 1 !0xdead\nFACE", [0x8200, 0x2001, 0xDEAD, 0xFACE]),
        ("add: ADD add add\nTGT add", [0x3200, 0, 0xA000]),
        ("schließen: NXT SCHLIESSEN", [0x8200]),
    ],
)
def test_encoding(source, words):
    assert code(source) == image.pack(words + [0] * (256 - len(words)))


def test_the_table_has_the_models_opcodes():
    assert len(Op) == len(FORMS) == 42
    assert [model.name_of(form.opcode) for form in FORMS.values()] == [op.name for op in FORMS]


def test_equal_memory_is_equal_code_and_size_counts_placed_words():
    plain, padded = GAME.assemble("NXT 0"), GAME.assemble("x: nxt x ; again\n[80]\n0\n0")
    assert (plain.code, plain.size, padded.size) == (padded.code, 1, 3)


def test_a_full_core_may_name_its_end():
    assert code("SET 0 !end\n[FF]\n1\nend:")[2:4] == b"\0\1"


def test_the_description():
    source = ";name  Imp II\n; Author: Corehill\n;strategy One.\n;STRATEGY Two.\n;named not\nNOP ;name no"
    assembly = GAME.assemble(source)
    assert (assembly.name, assembly.author, assembly.strategy) == ("Imp II", "Corehill", "One.\nTwo.")


@pytest.mark.parametrize(
    ("source", "line", "column", "message", "fix"),
    [
        ("NOP\n  ISCC !1", 2, 3, "Unknown mnemonic `ISCC`", "Did you mean ISC?"),
        ("loop: NXT lop", 1, 11, "Unknown label `lop`", "Did you mean loop?"),
        ("NXT nowhere", 1, 5, "Unknown label", "`nowhere:`"),
        ("loop INC 1", 1, 1, "Unknown mnemonic", "`loop:`"),
        ("zzzz", 1, 1, "Unknown mnemonic or label", "ends with `:`"),
        ("1 2 3", 1, 1, "Unknown mnemonic", "line of its own"),
        ("!5", 1, 1, "without an instruction", "data word"),
        ("SET 1", 1, 1, "takes two operands, not 1", "`SET A N`"),
        ("INC 1 add one", 1, 7, "takes one operand, not 3", "comment"),
        ("DEC", 1, 1, "takes one operand, not 0", "`0xDEC`"),
        ("INC !1", 1, 5, "is an address", "`~1`"),
        ("INC ~~1", 1, 5, "only one `~`", "`~1`"),
        ("ISC ~1", 1, 5, "cannot be indirect", "`!1`"),
        ("JMP -1", 1, 5, "cannot be negative", "?label"),
        ("RDW 1 !2", 1, 7, "address in the target", "SET"),
        ("SET 1 ~!2", 1, 7, "do not go together", "only `~`"),
        ("SET 1 !", 1, 7, "nothing after it", "number"),
        ("ISC #5", 1, 5, "neither a number nor a label", "starts with `!`"),
        ("ISC !100", 1, 5, "does not fit in 8 bits", "data word"),
        ("NXT face", 1, 5, "does not fit in 8 bits", "`face:`"),
        ("SET 1 !10000", 1, 7, "does not fit in 16 bits", "FFFF"),
        ("SET 1 " + "~" * 256 + "1", 1, 7, "256 indirections", "255"),
        ("[100]\nNOP", 1, 1, "does not fit", "0 to FF"),
        ("1st: NOP", 1, 1, "not an address", "letter"),
        ("my-loop: NOP", 1, 1, "cannot be a label", "`_`"),
        ("SET 1 2\n[1]\nNOP", 3, 1, "overlaps line 1", "free address"),
        ("NOP\n" * 300, 257, 1, "too long", "256 words"),
        ("[FF]\nSET 1 2", 2, 1, "too long", "256 words"),
        ("NXT end\n[FF]\n1\nend:", 1, 5, "does not fit", "past address FF"),
        ("x: NOP\nX: NOP", 2, 1, "already on line 1", "Rename"),
        ("a: NOP", 1, 1, "reads as the address 0A", "`_a`"),
        ("F0: NOP", 1, 1, "reads as the address F0", "`[F0]`"),
        ("dead: SET 1 !dead", 1, 13, "could be the label or", "`0xdead`"),
        ("dead: NOP\ndead", 2, 1, "could be the label or", "`0xdead`"),
        ("\0", 1, 1, "binary data", "plain text"),
        (";" * 70_000, 1, 1, "longer than the limit", "Shorten"),
    ],
    ids=lambda value: str(value)[:20].replace("\0", ""),
)
def test_each_fault_has_its_place_cause_and_fix(source, line, column, message, fix):
    assembly = GAME.assemble(source)
    [fault] = assembly.diagnostics
    assert (assembly.ok, fault.line, fault.column) == (False, line, column)
    assert message in fault.message
    assert fix in fault.mend


def test_all_faults_come_in_one_pass_in_order_with_their_lines():
    source = "NXT lost\nb: INC\nMOV 1 2\nISC !FFF"
    faults = GAME.assemble(source).diagnostics
    assert [fault.line for fault in faults] == [1, 2, 2, 3, 4]
    assert all(fault.text == source.split("\n")[fault.line - 1] for fault in faults)


def test_faults_are_bounded():
    source = "".join(f"l{number}: NXT m{number}\n" for number in range(3000))
    assert len(GAME.assemble(source).diagnostics) == MAX_DIAGNOSTICS


def test_an_empty_program_is_only_warned_of():
    assembly = GAME.assemble(";name Idle\n")
    assert (assembly.ok, [fault.severity for fault in assembly.diagnostics]) == (True, ["warning"])


PIECES = [
    *MNEMONICS,
    *"!~?-[]:;/, \n\n+*%&(){}",
    " equ ",
    "}.2",
    "//",
    "x",
    "dead",
    "a",
    "0",
    "FF",
    "100",
    "0x",
    "FFFFF",
    "²",
    "ß",
    "İ",
]


@given(st.lists(st.sampled_from(PIECES)).map("".join) | st.text(), st.booleans())
@example("[FF]\nIFZ 0\nSET 0 0\n1", True)
def test_any_text_gives_code_or_diagnostics(source, in_scenario):
    assembly = assemble(source, in_scenario=in_scenario).assembly
    for fault in assembly.diagnostics:
        assert fault.mend
        assert fault.message in fault.render("file") or not fault.message.isprintable()
    if assembly.ok:
        assert code(GAME.disassemble(assembly.code)) == assembly.code


def test_every_word_survives_the_round_trip():
    for head in range(256):
        for low, second in [(0, 0), (0x0A, 0x0DEC), (0xFF, 0xFFFF)]:
            program = image.pack([head << 8 | low, second, *[0] * 253, head << 8 | low])
            assert code(GAME.disassemble(program)) == program


@given(st.lists(st.just(0) | st.integers(0, 0xFFFF), min_size=256, max_size=256), st.integers(0, 255))
@example([0x22FF, 0xFFFF] * 128, 255)
def test_any_memory_survives_the_round_trip_and_shows_its_ip(words, ip):
    assert code(GAME.disassemble(image.pack(words))) == image.pack(words)
    assert ip in [item.address for item in items(words, ip=ip)]


def test_a_disassembly_reads_as_assembly():
    lines = [line.split(";")[0].strip() for line in GAME.disassemble(code(REPLICATOR)).splitlines()]
    assert lines[:4] == ["[01]", "ISE !02", "INC 1F", "AND 1F !3"]
    assert "STW ~00 ~00" in lines
