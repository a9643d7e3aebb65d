import pytest
from hypothesis import given
from hypothesis import strategies as st

from corehill_arena.machines.genes import genome
from corehill_arena.machines.genes.game import GAME
from corehill_arena.machines.genes.words import INSTRUCTIONS
from corehill_arena.support.bundled import EXAMPLES
from corehill_arena.support.diagnostics import MAX_DIAGNOSTICS, InputError
from tests.genes.cultures import code_of

WORDS = {one.mnemonic: one.word for one in INSTRUCTIONS}


def genes_of(source):
    return genome.decode(code_of(source))


def test_numbers_are_raw_words_and_mnemonics_take_any_case():
    source = "GENE Main # one\r\n 007\t0XfF\u00a0aDD 0xFFFFFFFF FOOD North#two"
    assert genes_of(source) == [(7, 255, 0x01000100, 0xFFFFFFFF, 0x200000, 8)]


def test_a_label_is_a_distance_before_a_jump_and_otherwise_an_index():
    source = (
        "gene main\n88 top: 1 end JF 66 1 top JB end:end size other.here other.size\ngene other\n1 here: 2"
    )
    assert genes_of(source)[0] == (88, 1, 4, WORDS["JF"], 66, 1, 6, WORDS["JB"], 8, 12, 1, 2)


def test_a_genes_name_is_the_point_of_its_first_word():
    main, first, second = genes_of("gene main\n1 a a() b b()\ngene a\nDup\ngene b\nb")
    assert main == (1, 0x000200, 0x02000200, second[0], 0x02000000 | second[0])
    assert first == (WORDS["Dup"],)


def test_names_and_comments_do_not_change_the_code():
    assert code_of("gene a\na x: 1 x JB") == code_of("# name: B\ngene b\nb\nloop:\n1 loop JB # again")


def test_comment_lines_describe_the_genome():
    source = (
        "# Name the port.\n#name  My \x1b[2J cell\n# Author: Me\n# strategy grow\n# strategy: fast\ngene a\n1"
    )
    assembly = GAME.assemble(source)
    assert (assembly.name, assembly.author, assembly.strategy) == ("My \ufffd[2J cell", "Me", "grow fast")


@pytest.mark.parametrize(
    ("source", "place", "words"),
    [
        ("", (1, 1), "There is no gene"),
        ("1 2\ngene a\n1", (1, 1), "gene main"),
        ("gene\n1", (1, 1), "no name"),
        ("gene 9a\n1", (1, 6), "cannot name"),
        ("gene a 1", (1, 8), "line of its own"),
        ("gene a\n1 gene", (2, 3), "line of its own"),
        ("gene a\n1\ngene A\n2", (3, 6), "Line 1 already"),
        ("gene a\ngene b\n1", (1, 6), "no words"),
        ("gene a\n1 GeneWirte", (2, 3), "Did you mean GeneWrite?"),
        ("gene a\nagain: 1 agian JB", (2, 10), "Did you mean again?"),
        ("gene a\nenviroment", (2, 1), "Did you mean environment?"),
        ("gene a\n1 there\ngene b\nthere: 2", (2, 3), "b.there"),
        ("gene a\n1 a.siez", (2, 3), "Did you mean size?"),
        ("gene a\n1 ; it adds two", (2, 3), "Comments start with #"),
        ("gene a\nTRUE", (2, 1), "0 Not"),
        ("gene a\n-1", (2, 1), "from 0 up"),
        ("gene a\n1,2", (2, 1), "not a number"),
        ("gene a\n\u0663", (2, 1), "not a number"),
        ("gene a\n4294967296", (2, 1), "does not fit"),
        ("gene a\n" + "9" * 9000, (2, 1), "does not fit"),
        ("gene a\nx: 1 x: 2", (2, 6), "already has this label"),
        ("gene a\nfood: 1", (2, 1), "built in"),
        ("gene a\n1 : 2", (2, 3), "cannot be a label"),
        ("gene a\nx: 1 x JF 2", (2, 6), "Use JB"),
        ("gene a\n1 x JB x: 2", (2, 3), "Use JF"),
        ("gene a\n1 x JF 2 x:", (2, 3), "0xFF000000"),
        ("gene a\n1 2 c", (2, 5), "Unknown word `c`"),
        ("gene a\n" + "1\n" * 257, (258, 1), "limit is 256"),
        ("".join(f"gene g{n}\n1\n" for n in range(17)), (33, 6), "limit is 16"),
        ("".join(f"gene g{n}\n{'1 ' * 205}\n" for n in range(5)), (10, 409), "limit is 1,024"),
        ("gene a\n\0", (1, 1), "binary data"),
        ("#" * 70_000, (1, 1), "longer than"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else None,
)
def test_a_fault_is_reported_once_with_its_place_and_its_fix(source, place, words):
    (fault,) = GAME.assemble(source).diagnostics
    assert (fault.severity, (fault.line, fault.column)) == ("error", place)
    assert words in f"{fault.message} {fault.mend}"


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("gene a\n16777216", "push themselves"),
        ("gene a\n1 b()\ngene b\n1", "will find `a`"),
        ("gene a\n1 sub()\ngene sub\n2", "built in"),
    ],
)
def test_a_likely_slip_is_a_warning(source, words):
    assembly = GAME.assemble(source)
    assert assembly.ok
    assert [words in one.message for one in assembly.diagnostics] == [True]


def test_genes_that_start_with_each_others_names_are_an_error():
    faults = GAME.assemble("gene a\nb()\ngene b\na").diagnostics
    assert [(one.line, "depends on itself" in one.message) for one in faults] == [(2, True), (4, True)]


def test_all_faults_come_in_one_pass_up_to_a_limit():
    assert [one.line for one in GAME.assemble("gene a\nAdx\n1 x JF\n0xG").diagnostics] == [2, 3, 4]
    assert len(GAME.assemble("gene a\n" + "what " * 12_000).diagnostics) == MAX_DIAGNOSTICS
    assert not GAME.assemble("gene a\n" + "99999999 " * 200 + "what").ok


words = st.integers(0, 2**32 - 1) | st.integers(0, 2**25) | st.sampled_from(list(WORDS.values()))


@given(st.lists(st.lists(words, min_size=1, max_size=20), min_size=1, max_size=16))
def test_any_genome_survives_disassembly(genes):
    code = genome.encode(genes)
    assembly = GAME.assemble(GAME.disassemble(code))
    assert (assembly.code, assembly.size, assembly.diagnostics) == (code, sum(map(len, genes)), [])


def test_disassembly_names_plain_operands_and_explains_stray_instructions():
    source = "gene g0 environment food Ingest 40 Add north Cell 8 Dup Output 0x01000101 # Add"
    assert GAME.disassemble(code_of(source.replace("g0", "g0\n"))).split() == source.split()


tokens = st.sampled_from(
    ["gene", "\ngene a\n", "\ngene b\n", "a", "b", "a()", "b.x", "x:", "x", "JF", "JB", "1"]
)


@given(st.lists(tokens | st.text(max_size=4), max_size=20))
def test_any_text_gives_a_genome_or_an_error(parts):
    assembly = GAME.assemble(" ".join(parts))
    assert bool(assembly.code) == assembly.ok
    assert not assembly.ok or genome.decode(assembly.code)


@pytest.mark.parametrize(
    "code",
    [b"", b"abc", bytes(4), b"\2\0\0\0\1\0\0\0", genome.encode([[1] * 257]), genome.encode([[1]] * 17)],
    ids=["empty", "ragged", "empty gene", "cut short", "long gene", "many genes"],
)
def test_damaged_code_never_reaches_the_machine(code):
    with pytest.raises(InputError, match="not a genome"):
        GAME.play(GAME.new_match("battle", [code], {}))


@pytest.mark.parametrize("path", sorted((EXAMPLES / "dish").iterdir()), ids=lambda path: path.stem)
def test_house_genomes_are_clean_and_described(path):
    assembly = GAME.assemble(path.read_text())
    assert (assembly.diagnostics, assembly.name.lower(), assembly.author) == ([], path.stem, "Corehill")
    assert assembly.strategy
