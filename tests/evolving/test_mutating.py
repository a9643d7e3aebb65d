import random
import re

import pytest

from corehill_arena.evolving.ancestry import Lineage, signed
from corehill_arena.evolving.mutating import Mutation
from corehill_arena.game.registry import game_named
from corehill_arena.support.bundled import EXAMPLES

SAMPLES = {
    "cores": ("nurse.core", "leech.core"),
    "redcode": ("redcode/escort.red", "redcode/confetti.red"),
    "genes": ("dish/nettle.genes", "dish/phage.genes"),
}


def mutants(game, source, count, mates=(), tune=False):
    chance = random.Random(1)
    for _ in range(count):
        mutation = Mutation(game.breeder, source, chance, game.assembly_settings())
        mutation.tune() if tune else mutation.change(mates)
        yield mutation.source


@pytest.mark.parametrize("name", SAMPLES)
def test_most_mutants_are_new_programs_and_all_keep_their_labels_and_credits(name):
    game = game_named(name)
    source, mate = ((EXAMPLES / file).read_text() for file in SAMPLES[name])
    source += f"{game.language.comment_markers[-1]} Copyright its author\n"

    def kept(text):
        lines = [game.breeder.split(line) for line in text.split("\n")]
        labels = [label for line in lines for label in game.breeder.labels_in(line)]
        return labels, [
            line.comment for line in lines if re.search("author|name|assert|redcode", line.comment)
        ]

    codes = set()
    for mutant in mutants(game, source, 300, [mate]):
        assert kept(mutant) == kept(source), mutant
        codes.add(game.assemble(mutant, game.assembly_settings()).code)
    assert len(codes) > 200


@pytest.mark.parametrize("name", SAMPLES)
def test_a_long_line_of_descent_never_breaks_the_breeder(name):
    game, chance = game_named(name), random.Random(2)
    source = first = (EXAMPLES / SAMPLES[name][0]).read_text()
    for _ in range(400):
        mutation = Mutation(game.breeder, source, chance, game.assembly_settings())
        mutation.change([first])
        source = mutation.source if game.assemble(mutation.source, game.assembly_settings()).ok else source
    assert source != first


@pytest.mark.parametrize(
    ("name", "source", "expected"),
    [
        ("cores", "ISE !4\nISC !10 ; how much? tune 9..B\n", {"ISC !9", "ISC !0A", "ISC !0B"}),
        ("redcode", "dat 7\nstep equ 5 ; tune 4 .. 6\n", {"step equ 4", "step equ 5", "step equ 6"}),
        ("genes", "gene main\n 60 leaf3 # tune 1..2\n 7 # untuned", {"1 leaf3", "2 leaf3"}),
    ],
)
def test_tuning_changes_only_marked_numbers_and_within_their_range(name, source, expected):
    found = [mutant.split("\n") for mutant in mutants(game_named(name), source, 60, tune=True)]
    assert {lines[1].replace("#", ";").split(";")[0].strip() for lines in found} == expected
    assert all(lines[0::2] == source.split("\n")[0::2] for lines in found)


@pytest.mark.parametrize(
    ("name", "lines"),
    [
        ("cores", ["; says A", "ISE !4 ; says A", "ISC !9 ; says A, tune 1..9", "", "ISC !7 ; says B"]),
        ("redcode", ["; says A", "dat 4 ; says A", "dat 9 ; says A, tune 1..9", "", "dat 7 ; says B"]),
        ("genes", ["gene main # says A", "# says A", "9 leaf3 # says A, tune 1..9", "", "7 leaf3 # says B"]),
    ],
)
def test_a_comment_stays_only_while_its_paragraph_is_unchanged(name, lines):
    source = "\n".join(lines)
    first, second = source.split("\n\n")
    found = list(mutants(game_named(name), source, 200))
    for mutant in found:
        assert ("says A" in mutant) <= (first in mutant), mutant
        assert ("says B" in mutant) <= (second in mutant), mutant
    assert any(second in one and re.search("[;#] tune 1..9", one) for one in found)
    assert any(first in one for one in found)


def test_the_header_has_the_ancestry_and_no_order_of_the_parents():
    game = game_named("redcode")
    source = (
        "A mail.\n;redcode-94 test\n;name Old\n;author Some One\n;kill Old\n;strategy Crawls.\nmov 0, 1\n"
    )
    lineage = Lineage(founder="Old", author="Some One").next("Other").next(None)
    for generation in range(8):
        source = signed(game, source, bytes(generation), lineage, 7)
        lineage = Lineage(founder=game.assemble(source, {}).name).next(None)
        if not generation:
            assert source.split("\n")[1:6] == [
                ";redcode-94",
                ";name Old e3b0",
                ";author Some One",
                ";strategy Evolved from Old by Some One in 2 steps, with lines of Other (seed 7).",
                "mov 0, 1",
            ]
    assembly = game.assemble(source, {})
    assert (len(assembly.name), assembly.author, assembly.retires) == (8, "Some One", [])
    assert source.count("Evolved from") == 5
    assert ";strategy Crawls." in signed(game, ";strategy Crawls.\nmov 0, 1", b"", lineage, 7, tuned=True)
