"""Assembled code is checked against the league that it plays in."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec import structs

import corehill
from corehill import InputError, SourceError
from corehill.games import Assembly
from corehill_arena.game.registry import games
from corehill_arena.support.diagnostics import InputWarning

pytestmark = pytest.mark.filterwarnings("error::corehill_arena.support.diagnostics.InputWarning")

BACKWARDS = "add #4, 3\nmov 2, @2\njmp -2\ndat #0, #0"
MACHINES = games()


def redcode(source, **terms):
    return corehill.assemble(source, "redcode", terms)


def as_released(assembly):
    """A release's pickle holds these fields alone."""
    return Assembly(code=assembly.code, size=assembly.size, name=assembly.name)


def test_an_assembly_plays_as_its_source_does_whatever_it_was_made_for():
    small = redcode(BACKWARDS, core_size=80, max_length=5, processes=80)
    match = corehill.new_match([small, BACKWARDS], "94nop")
    assert match.programs[0] == match.programs[1] != small.code
    assert corehill.new_match([redcode(BACKWARDS), BACKWARDS], "94nano").programs == [small.code] * 2


@pytest.mark.parametrize(
    "name",
    ["MAXPROCESSES", "MAXCYCLES", "MAXLENGTH", "MINDISTANCE", "PSPACESIZE", "WARRIORS", "ROUNDS"],
)
def test_an_assembly_that_reads_a_setting_gets_the_leagues(name):
    source = f"dat 0, {name}"
    made = redcode(source, processes=7, cycles=7, max_length=7, pspace_size=7, warriors=7, rounds=7)
    programs = corehill.new_match([made, source], "94").programs
    assert programs[0] == programs[1] != made.code


def test_an_assembly_is_not_assembled_again_for_settings_that_it_does_not_read(monkeypatch):
    made = redcode(f";assert CORESIZE == 80\n{BACKWARDS}", core_size=80, max_length=10)
    monkeypatch.setattr(type(MACHINES["redcode"]), "assemble", lambda *_: pytest.fail("It assembled."))
    assert corehill.new_match([made] * 2, "94nano", rounds=3, pspace=False).programs == [made.code] * 2


def test_a_source_that_was_read_as_bytes_is_told_so():
    with pytest.raises(InputError, match="are text, not assembled code"):
        corehill.new_match([BACKWARDS.encode(), BACKWARDS], "94nop")


def test_a_copy_with_other_code_plays_that_code():
    changed = structs.replace(redcode(BACKWARDS), code=redcode("jmp 0").code)
    assert corehill.new_match([changed] * 2, "94nop").programs[0] == changed.code


@pytest.mark.parametrize(
    ("source", "terms", "words"),
    [
        ("stp #1, #1", {"pspace": False}, "P-space"),
        ("ldp #1, 1", {"pspace": False}, "P-space"),
        ("mul 1, 1", {"standard": 88}, "'88"),
        ("mov.x 1, 1", {"standard": 88}, "'88"),
        ("dat 0, 0\n" * 6, {"max_length": 5}, "larger core|more than the 5"),
    ],
)
def test_what_the_league_forbids_is_refused_in_every_form(source, terms, words):
    assembly = redcode(source)
    for warrior in (source, assembly, assembly.code, as_released(assembly)):
        with pytest.raises(InputError, match=words):
            corehill.new_match([warrior, "jmp 0"], game="redcode", **terms)


def test_code_for_88_plays_there():
    code = redcode(BACKWARDS, standard=88).code
    assert corehill.new_match([code] * 2, game="redcode", standard=88).programs == [code] * 2


def test_another_machines_assembly_is_refused():
    with pytest.raises(InputError, match="for the redcode game, and here it would play cores"):
        corehill.battle([redcode(BACKWARDS), "miner"])
    with pytest.raises(SourceError):
        corehill.battle([corehill.assemble("ISK !1"), "miner"])


def test_what_cannot_be_checked_plays_with_a_warning():
    old = as_released(redcode(BACKWARDS))
    for league, rival in (("94nop", "mortar"), ("standard", "miner")):
        with pytest.warns(InputWarning, match="no record of its source"):
            assert corehill.new_match([old, rival], league).programs[0] == old.code
    with pytest.warns(InputWarning, match="read like a source") as caught:
        corehill.new_match([b"ISC !1", "miner"])
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("game", "examples"), [("cores", "weed nurse shrike dart"), ("genes", "hermit phage")]
)
def test_a_released_assembly_that_needs_no_settings_plays_without_one(game, examples):
    for name in examples.split():
        assembly = corehill.assemble(name, game)
        assert corehill.new_match([as_released(assembly)] * 2, game=game).programs[0] == assembly.code


@st.composite
def damaged(draw, code):
    """Random bytes are seldom a program, so most of these are a real one with a few changed."""
    changed = bytearray(code * draw(st.sampled_from([1, 1, 1, 2, 40])))
    for _ in range(draw(st.integers(1, 4))):
        changed[draw(st.integers(0, len(changed) - 1))] = draw(st.integers(0, 255) | st.integers(0, 3))
    return bytes(changed[: draw(st.none() | st.integers(0, len(changed)))])


@pytest.mark.filterwarnings("ignore::corehill_arena.support.diagnostics.InputWarning")
@pytest.mark.parametrize(
    ("name", "mode"), [(name, mode) for name, game in MACHINES.items() for mode in game.modes]
)
def test_bytes_that_are_accepted_play(name, mode):
    game, played = MACHINES[name], []
    rules = game.mode(mode)
    blank = game.new_match(mode, [b""] * rules.usual_seats, rules.sample_settings)
    starter = game.assemble(rules.starter or game.starter, blank.settings).code

    @settings(max_examples=200, deadline=None, derandomize=True, database=None)
    @given(st.binary(max_size=40) | damaged(starter))
    def accepted_plays(code):
        programs = [code, starter][: rules.usual_seats]
        try:
            if mode == "battle":
                match = corehill.new_match(programs, game=name, settings=rules.sample_settings)
            else:
                game.check_code(code, blank.settings)
                match = structs.replace(blank, programs=programs)
        except InputError:
            return
        played.append(game.play(match))

    accepted_plays()
    assert len(played) >= 5
