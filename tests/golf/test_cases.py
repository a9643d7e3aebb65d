import hashlib

import pytest

from corehill_arena.machines.dice.table import LETTERS
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.settings import parse_table
from corehill_arena.toolkit.golf import packed
from corehill_arena.toolkit.golf.cases import Case, CaseMaker
from corehill_arena.toolkit.golf.draws import Draws
from corehill_arena.toolkit.golf.hole import Hole
from corehill_arena.toolkit.golf.notation import Notation
from tests.golf.helpers import holes


def cases_of(inputs, example, seed=0, answer="0", **more):
    settings = {"inputs": inputs, "answer": answer, "examples": [{"input": example, "output": "0"}], **more}
    return list(
        CaseMaker(parse_table(settings | {"step_limit": 1}, Hole), Notation(2**32 - 1)).all_cases(seed)
    )


def palindrome_cases(seed):
    hole = parse_table(holes("dice")["palindrome"].settings, Hole)
    return list(CaseMaker(hole, LETTERS).all_cases(seed))


def test_up_to_65536_inputs_are_all_tried_whatever_the_seed():
    assert [case.input for case in cases_of([{"max": 65_535}], "7", seed=5)] == [(n,) for n in range(65_536)]


def test_one_input_more_and_they_are_drawn_after_the_examples_and_edges():
    cases = cases_of([{"max": 65_536}], "7", edge_cases=["9"], draws=50)
    assert [case.input for case in cases[:4]] == [(7,), (9,), (0,), (65_536,)]
    assert len(set(cases)) == len(cases) == 54
    assert cases == cases_of([{"max": 65_536}], "7", edge_cases=["9"], draws=50)
    assert set(cases[4:]).isdisjoint(cases_of([{"max": 65_536}], "7", seed=1, draws=50))


def test_counted_sequences():
    parts = [{"name": name, "min": 5, "max": 5, "length": [0, 1], "counted": True} for name in "ab"]
    assert cases_of(parts, "1 5 0", answer="a + b") == [
        *[Case((0, 0), ()), Case((0, 1, 5), (5,)), Case((1, 5, 0), (5,)), Case((1, 5, 1, 5), (5, 5))]
    ]


def test_what_a_recipe_makes_outside_the_domain_is_dropped():
    parts = [{"name": "n", "max": 10**6}]
    cases = cases_of(parts, "0", recipes=[{"n": "n * 2"}], draws=400)
    assert 250 < len(cases) < 350
    assert all(case.input[0] <= 10**6 for case in cases)


def test_draws_are_sha256_of_a_counter():
    digest = hashlib.sha256(b"corehill golf 42 0").digest()
    draws = Draws(42)
    assert [draws.between(0, 255) for _ in range(4)] == list(digest[::8])


def test_drawn_cases_are_pinned():
    assert (
        hashlib.sha256(repr([tuple(case) for case in palindrome_cases(2**61)]).encode()).hexdigest()
        == "a4b7caf8a38cb6902bfdb94d5e163b1d300c1fdcd0a5276c369ca07106f53cd1"
    )


def test_palindromes_and_each_kind_of_near_miss_are_common():
    texts = [case.input[:-1] for case in palindrome_cases(7)]
    assert sum(text == text[::-1] for text in texts) > len(texts) / 3
    for length in range(2, 9):
        misses = [
            [at for at in range(length // 2) if text[at] != text[-1 - at]]
            for text in texts
            if len(text) == length
        ]
        assert all(misses.count(wrong) >= 10 for wrong in [[], *([at] for at in range(length // 2))])


def test_the_values_of_a_hole_are_bounded(monkeypatch):
    monkeypatch.setattr(packed, "MAX_VALUES", 6)
    case = Case((1, 2), (3,))
    assert packed.pack([case] * 2).case(1) == case
    with pytest.raises(InputError, match="fewer or shorter"):
        packed.pack([case] * 3)
