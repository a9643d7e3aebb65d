"""The evolver, the check for copies and the debugger, on sources with constants and braces."""

import re
from random import Random

import pytest

from corehill.viewer.debugger.source import SourceView
from corehill_arena.competition.hills.similarity import Text, near_shares
from corehill_arena.evolving.mutating import Mutation
from corehill_arena.game import Scope
from corehill_arena.game.registry import game_named
from corehill_arena.machines.cores.game import GAME
from corehill_arena.support.bundled import EXAMPLES
from tests.cores.samples import code

BREEDER = GAME.breeder
COURIER, LEECH, NURSE = ((EXAMPLES / f"{name}.core").read_text() for name in ("courier", "leech", "nurse"))


def mutants(source, count, mates=(), tune=False):
    chance = Random(1)
    for _ in range(count):
        mutation = Mutation(BREEDER, source, chance, {})
        mutation.tune() if tune else mutation.change(mates)
        yield mutation.source


@pytest.mark.parametrize("value", ["F", "0xF", "0F"])
def test_tuning_a_constant_changes_all_its_uses(value):
    source = f"pay equ {value} ; tune 9..B\nISC !pay\nSTW 0 {{BST !pay*2}}"
    expected = {code(f"ISC !{pay:X}\nSTW 0 !{0xB700 + 2 * pay:X}") for pay in (9, 10, 11)}
    assert set(map(code, mutants(source, 80, tune=True))) == expected


@pytest.mark.parametrize(
    ("line", "numbers"),
    [
        ("n equ FF/(x + A) // 7", ["FF", "A"]),
        ("STW egg+1 {ADD x !C}.2", ["1", "C"]),
        ("ADD equ 5", ["5"]),
        ("ADD x -1", ["1"]),
        ("/ 5", []),
    ],
)
def test_the_numbers_that_may_change(line, numbers):
    assert BREEDER.number.findall(BREEDER.split(line).code) == numbers


def test_offspring_keep_their_constants_and_assemble():
    found = list(mutants(COURIER, 300, [LEECH]))
    assert all(one.count("loader    equ ") == 1 for one in found)
    assert sum(GAME.assemble(one).ok for one in found) > 280


def test_a_borrowed_line_brings_the_values_of_its_constants():
    found = list(mutants(NURSE, 600, ["at equ F0\nloop equ at+1\nSTW loop {NXT at}"]))
    borrowers = [one for one in found if "{" in one]
    assert sum("STW (F0+1) {NXT F0}" in one for one in borrowers) > len(borrowers) / 2 > 5
    kin = [BREEDER.split("at equ E0")]
    assert BREEDER.borrowed("SIP at", [BREEDER.split("at equ F0")], kin) == "SIP at"


def test_an_instruction_in_braces_is_varied_as_an_instruction():
    scope = Scope(Random(1), ["x"], {})
    found = {BREEDER.vary("STW (x + 1) {ISC !10}", scope) for _ in range(300)}
    assert all(GAME.assemble(f"x: {one}").ok for one in found)
    assert "STW (x + 1) {BST !10}" in found


def test_naming_its_numbers_does_not_hide_a_copy():
    numbers = sorted({word for word in NURSE.split() if word[0] == "!" and word[1].isdigit()}, reverse=True)
    disguise = f"NOP\n{NURSE}"
    for index, number in enumerate(numbers):
        disguise = f"n{index} equ {number[1:]}\n{disguise.replace(number, f'!n{index}')}"
    one, other = Text(NURSE, code(NURSE)), Text(disguise, code(disguise))
    assert near_shares(other, {0: one}, GAME) == {0: 1}
    assert near_shares(one, {0: other}, GAME)[0] > 0.95


@pytest.mark.parametrize("source", [LEECH, COURIER], ids=["leech", "courier"])
def test_an_added_line_and_values_in_place_of_expressions_do_not_hide_a_copy(source):
    numbers = re.sub(r"0x(?=\w\w)0*(?=\w)", "", GAME.plain_source(source))
    assert "{" not in numbers
    assert code(numbers) == code(source)
    for original, copy in [(source, numbers), (numbers, source)]:
        copy = copy.replace("\nstart:", "\nNOP\nstart:")
        assert code(copy) != code(original)
        assert near_shares(Text(copy, code(copy)), {0: Text(original, code(original))}, GAME)


@pytest.mark.parametrize(
    ("game", "source"),
    [
        ("cores", "n equ 1\negg equ {ISC !n}\nADD equ 1"),
        ("redcode", "n equ 1\nm EQU n\nimp equ mov 0, n\nimp"),
    ],
)
def test_a_breakpoint_on_a_constant_goes_to_the_next_instruction(game, source):
    view = SourceView([source], game_named(game).language)
    view.toggle_breakpoint()
    assert view.breakpoints == {(0, 3)}
