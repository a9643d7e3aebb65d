"""The corners of the language. What each accepted source gives was checked against pMARS 0.9.2."""

from bisect import bisect

import pytest

import corehill
from benchmarks.costly_sources import COSTLY
from corehill_arena.game.registry import games
from corehill_arena.machines.redcode.assembler import assemble
from corehill_arena.machines.redcode.settings import check_terms
from tests.redcode.samples import DWARF, HOUSE, IMP, NANO, assembled, listing


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("dat 1 / jmp 1 / nop 1", "DAT.F #0, $1 / JMP.B $1, $0 / NOP.F $1, $0"),
        (
            "ldp #1,2 / stp 1,2 / slt 1,#2 / sne 1,#2",
            "LDP.AB #1, $2 / STP.B $1, $2 / SLT.B $1, #2 / SNE.B $1, #2",
        ),
        ("MoV . i#1,*2*3", "MOV.I #1, *6"),
        ("a: b / c mov a, c", "MOV.I $0, $0"),
        ("aa / aa dat 1 / dat aa", "DAT.F #0, $1 / DAT.F #0, $7999"),
        ("dat a*2 / a equ b+2 / b equ 5", "DAT.F #0, $9"),
        ("a b equ 5 / dat a, b", "DAT.F $5, $5"),
        ("a equ dat 1 / ; c / equ dat / l a 2 / jmp l", "DAT.F #0, $1 / DAT.F #0, $2 / JMP.B $7998, $0"),
        ("op equ mov / m equ .a / both equ #1,@2 / op m both", "MOV.A #1, @2"),
        ("m equ foo / m dat m", "DAT.F #0, $0"),
        ("i for 2 / mov.i i, 2*i / rof", "MOV.I $1, $2 / MOV.I $2, $4"),
        (
            "i for 2 / j for i / a&i&j dat i, a0101 / rof / rof",
            "DAT.F $1, $0 / DAT.F $2, $7999 / DAT.F $2, $7998",
        ),
        ("l / i / for 2 / dat l, i / rof", "DAT.F $0, $1 / DAT.F $7999, $2"),
        ("m equ i for 2 / equ dat i / equ rof / m", "DAT.F #0, $1 / DAT.F #0, $2"),
        ("for 0 / prose, for sure! / for 2 / rof / end / ;assert 0 / rof / dat 2", "DAT.F #0, $2"),
        ("dat 0 / for 2-CURLINE / dat CURLINE / rof", "DAT.F #0, $0 / DAT.F #0, $1"),
        ("for 2 / dat 1 / end / rof / nonsense!", "DAT.F #0, $1"),
        ("mail! / ;redcode / dat 2 / ;redcode / dat 3", "DAT.F #0, $2"),
        ("dat 1,\\ / 2", "DAT.F $1, $2"),
        ("dat -7/2, -7%3", "DAT.F $7997, $7999"),
        ("dat !!5 + (2 < = 1), 1||0&&0", "DAT.F $1, $1"),
        ("for a=1 / dat (b=5)+a, B / rof", "DAT.F $6, $5"),
        ("dat VERSION, PSPACESIZE / dat WARRIORS, MINDISTANCE", "DAT.F $92, $500 / DAT.F $2, $100"),
    ],
)
def test_what_a_source_means(source, expected):
    assert " / ".join(listing(source)[1:]) == expected
    assert assembled(source).diagnostics == []


@pytest.mark.parametrize(
    ("ends", "start"),
    [("org 1 / end 0", 1), ("org 0 / end 2", 2), ("org 1 / org 2", 2), ("org 1 / end 2", 1), ("end 8001", 1)],
)
def test_the_start(ends, start):
    assert listing(f"dat 0 / dat 1 / dat 2 / {ends}")[0] == f"ORG {start}"


@pytest.mark.parametrize(
    ("source", "last", "words"),
    [
        ("dat 5-3*7+3", "DAT.F #0, $7981", "this is -19, not -13"),
        ("dat 1 2", "DAT.F #0, $12", "runs together"),
        ("aa dat 1 / aa dat 2", "DAT.F #0, $1", "whole line is left out"),
        ("dat 1 ; \\ / dat 2", "DAT.F #0, $1", "is a part of it"),
        ("jmp q", "JMP.B $0, $0", "register that holds 0"),
        ("for 2 / dat 1", "DAT.F #0, $1", "runs only once"),
        (";assert nonsense / dat 1", "DAT.F #0, $1", "not checked"),
        ("dat 1 / end 5", "DAT.F #0, $1", "starts outside"),
        (";kill / dat 1", "DAT.F #0, $1", "names no warrior"),
    ],
)
def test_a_habit_of_pmars_is_kept_with_a_warning(source, last, words):
    [warning] = assembled(source).diagnostics
    assert (warning.severity, listing(source)[-1]) == ("warning", last)
    assert words in warning.message


@pytest.mark.parametrize(
    ("source", "settings", "place", "words"),
    [
        ("top mvo 0, 1 / jmp top", {}, (1, 5), "Unknown opcode `mvo`. Did you mean MOV?"),
        ("top dat 0 / mvo stop, top", {}, (2, 1), "Unknown opcode `mvo`"),
        ("loop jmp lopo", {}, (1, 10), "Did you mean loop?"),
        ("mov 0 1", {}, (1, 1), "Put a comma between them"),
        ("mov.q 0, 1", {}, (1, 5), "Unknown modifier"),
        ("mov 0, 1, 2", {}, (1, 9), "at most two"),
        ("dat (1+2", {}, (1, 5), "never closed"),
        ("dat 4/(2-2)", {}, (1, 5), "divides by zero"),
        ("aa equ 1 / aa equ 2", {}, (1, 8), "line 2 begins with it"),
        ("CORESIZE equ 5", {}, (1, 1), "predefined"),
        ("dat 0 / rof", {}, (2, 1), "closes no FOR"),
        ("a&n dat 0", {}, (1, 1), "counts no FOR"),
        ("mm equ dat 1 / equ dat oops / dat 0 / mm", {}, (2, 9), "It is in `mm`, as line 4 uses it"),
        ("for 6 / dat 0 / rof", NANO, (2, 1), "more than the 5 allowed"),
        (";assert CORESIZE == 8000 / dat 0", NANO, (1, 1), "CORESIZE is 80"),
        ("ldp 0, 1", {"pspace": False}, (1, 1), "P-space"),
        ("mov.i 0, 1", {"standard": 88}, (1, 4), "no modifiers"),
        ("mov 0, #1", {"standard": 88}, (1, 1), "no `#` in its B"),
        ("seq 0, 1", {"standard": 88}, (1, 1), "has no SEQ"),
    ],
)
def test_one_slip_gives_one_error_at_its_place(source, settings, place, words):
    [error] = assembled(source, **settings).diagnostics
    assert (error.severity, (error.line, error.column)) == ("error", place)
    assert words in f"{error.message} {error.mend}"


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("aa equ aa / dat aa", "defined by itself"),
        ("aa equ bb / bb equ aa / aa", "defined by itself"),
        ("for 999999999999 / rof", "expands to over"),
        ("for 9999 / for 9999 / for 0 / rof / rof / rof", "expands to over"),
        ("for 999999999 / dat 0 / rof", "more than the 100"),
        ("i for 999999 / x&i equ 1 / ;assert xyz / rof", "expands to over"),
        ("i for 999999 / " + "x" * 60_000 + "&i / rof", "expands to over"),
        ("for 999999 / org " + "0" * 60_000 + " / rof", "expands to over"),
        (
            "".join(f"e{n} equ e{n + 1} e{n + 1} / " for n in range(40)) + "e40 equ / dat 1 e0",
            "expands to over",
        ),
        ("".join(f"e{n} equ e{n + 1} / " for n in range(2000)) + "dat e0", "nested over 50"),
        ("for 1 / " * 2000, "nested over 50"),
        ("dat " + "(" * 9000, "nested over 100"),
        ("dat " + "-" * 9000 + "1", "nested over 100"),
        ("dat " + "1-1*" * 9000 + "1", "nested over 100"),
        ("dat " + "9" * 9000, "64 bits"),
        ("dat (a=99999)+" + "(a=a*a)+" * 40 + "0", "64 bits"),
    ],
    ids=range(16),
)
def test_no_source_runs_away(source, words):
    assembly = assembled(source)
    assert not assembly.ok
    assert any(words in one.message for one in assembly.diagnostics)


def test_the_limit_of_work_leaves_room_for_a_search_through_the_core():
    assert listing("i for 8000 / for (r=r+i*(i*3%8000==1))*0 / rof / rof / dat r")[1] == "DAT.F #0, $2667"


def test_the_limit_of_work_leaves_room_for_counting_through_the_core():
    tallies = {"a": "p<500", "b": "p>7749", "c": "p%3==0", "d": "p*p%8000==1"}
    body = " / ".join(f"for 0*({name}={name}+({test})) / rof" for name, test in tallies.items())
    source = f"for CORESIZE / for 0*(p=(p+11)%CORESIZE) / rof / {body} / rof / dat a, b / dat c, d"
    roots = sum(p * p % 8000 == 1 for p in range(8000))
    assert listing(source)[1:] == ["DAT.F $500, $250", f"DAT.F $2667, ${roots}"]


def test_the_limit_of_work_leaves_room_for_a_long_plain_loop():
    assert listing("for 79000 / org 0 / rof / jmp 0") == ["ORG 0", "JMP.B $0, $0"]


@pytest.mark.parametrize("name", [name for name, source in COSTLY["redcode"].items() if len(source) < 2000])
def test_a_costly_source_stops_where_its_budget_ends(name):
    [*_, error] = sorted(
        assemble(COSTLY["redcode"][name], check_terms({}, 2), 50_000).assembly.diagnostics,
        key=lambda one: one.severity == "error",
    )
    assert ("than the 100 allowed" if name == "instructions" else "over 50,000 units") in error.message


def test_the_budget_is_the_same_each_time():
    def ok(rounds):
        return assemble(
            f"i for {rounds} / ;assert i+1 / rof / dat 0".replace(" / ", "\n"), terms, 9000
        ).assembly.ok

    terms = check_terms({}, 2)
    most = bisect(range(1, 1000), False, key=lambda rounds: not ok(rounds))
    assert 100 < most < 999
    assert [ok(most), ok(most + 1), ok(most), ok(most + 1)] == [True, False, True, False]


@pytest.mark.parametrize(
    ("before", "added", "after", "total"),
    [
        ("", "i*2", "", 1 * 2 + 2 * 2 + 3 * 2),
        ("", "1 i", "", 101 + 102 + 103),
        ("v01 equ 5 / v02 equ 60 / v03 equ 700", "v&i", "", 765),
        ("", "CURLINE", "dat 0", 0 + 1 + 2),
        ("top dat 0", "top", "dat 0", -1 - 2 - 3),
        ("twice equ i+i", "twice", "", 12),
        ("for 0*(q=7) / rof", "q", "for i==1 / q equ 100 / rof", 7 + 100 + 100),
        ("for 0*(q=7) / rof", "q", "for i==1 / q j for 0 / rof / rof", 7 + 0 + 0),
    ],
    ids=["counter", "digits", "joined", "CURLINE", "label", "EQU", "new EQU", "new label"],
)
def test_a_repeated_expression_follows_what_its_names_mean(before, added, after, total):
    source = f"{before} / i for 3 / for 0*(t=t+{added}) / rof / {after} / rof / dat t"
    assert listing(source)[-1] == f"DAT.F #0, ${total % 8000}"


def test_an_expression_is_a_counter_only_inside_its_for():
    source = (
        "add3 equ for 0*(t=t+i) / equ rof / for 0*(i=100) / rof / add3 / i for 2 / add3 / rof / add3 / dat t"
    )
    assert listing(source)[-1] == "DAT.F #0, $203"


def test_a_repeated_expression_reports_what_a_later_round_finds():
    [error] = assembled("i for 3 / for 0/(3-i) / rof / rof / dat 0").diagnostics
    assert (error.line, error.message) == (2, "This divides by zero.")
    [warning] = assembled("i for 2 / ;assert 9-2*3+(i-1) / rof / dat 0").diagnostics
    assert "this is 2, not 4" in warning.message


def test_the_comments_that_declare():
    source = ";name No / ;redcode / ;NAME Old / ; name  The  Imp / ;author Me / ;strategy a / ;strategy b"
    found = assembled(f"{source} / ;kill The / mov 0, 1")
    assert (found.name, found.author, found.strategy, found.retires) == ("The Imp", "Me", "a b", ["The"])


@pytest.mark.parametrize("settings", [{}, {"standard": 88}])
def test_a_disassembly_keeps_the_start_and_the_pin(settings):
    source = "dat #1 / jmp -1 / end 1" if settings else "pin -80005 / dat #1 / jmp -1 / end 1"
    assert (
        assembled("\n".join(listing(source, **settings)), **settings).code
        == assembled(source, **settings).code
    )


@pytest.mark.parametrize("game", sorted(games().keys() - {"redcode"}))
@pytest.mark.parametrize("source", [IMP, DWARF, (HOUSE / "nano" / "whisk.red").read_text()], ids=range(3))
def test_another_machine_names_it_as_redcode(game, source):
    [error] = corehill.assemble(source, game).diagnostics
    assert (error.message[:15], ".red file" in error.mend) == ("This is Redcode", True)


def test_a_slip_in_another_language_is_not_taken_for_redcode():
    [error] = corehill.assemble("ADD 1 2\nMOV 3 4\n", "cores").diagnostics[-1:]
    assert "Redcode" not in error.message
