"""What keeps every assembler quick leaves its answers right."""

import random

import corehill
from benchmarks.costly_sources import COSTLY
from corehill_arena.support.diagnostics import Speller, nearest


def test_a_speller_agrees_with_the_unbounded_search():
    chance = random.Random(0)
    names = ["".join(chance.choices("abcdeF_1", k=chance.randint(1, 9))) for _ in range(260)]
    found = [Speller().nearest(word, names[200:]) for word in names[:200]]
    assert found == [nearest(word, names[200:]) for word in names[:200]]
    assert 50 < found.count(None) < 150


def test_a_speller_gives_up_on_a_flood_of_like_names():
    speller = Speller()
    assert speller.nearest("lopo", ["loop"]) == "loop"
    assert speller.nearest("z" * 64, [f"{'z' * 60}{n}" for n in range(300)]) is None
    assert speller.nearest("lopo", ["loop"]) is None


def test_a_long_chain_of_genes_is_followed_to_its_point():
    chain = "".join(f"gene g{n}\ng{n + 1}\n" for n in range(15)) + "gene g15\n7\n"
    plain = "".join(f"gene g{n}\n7\n" for n in range(16))
    assert corehill.assemble(chain, "genes").checked().code == corehill.assemble(plain, "genes").code


def test_a_flood_of_references_to_genes_is_refused_for_its_size():
    assembly = corehill.assemble(COSTLY["genes"]["a chain to a slip"], "genes")
    messages = " ".join(one.message for one in assembly.diagnostics)
    assert "Unknown word `zork`" in messages
    assert "the limit is 1,024" in messages


def test_a_source_that_is_far_too_long_gets_one_error():
    for game, line, words in [("cores", "NXT end\n", "too long"), ("dice", "data end\n", "no cell after 66")]:
        [error] = corehill.assemble(line * 3000 + "end:\n", game).diagnostics
        assert words in error.message
