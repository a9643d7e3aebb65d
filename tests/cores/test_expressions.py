"""Constants, arithmetic, and instructions in braces. In these sources ` / ` parts the lines."""

import random

import pytest

from benchmarks.costly_sources import COSTLY
from corehill_arena.machines.cores import image
from corehill_arena.machines.cores.assembler import assemble
from corehill_arena.machines.cores.disassembler import instruction_at
from corehill_arena.machines.cores.game import GAME
from corehill_arena.machines.cores.instructions import FORMS, width_of
from corehill_arena.machines.cores.limits import MAX_BRACKET_DEPTH
from tests.cores.samples import code, report


def lines(source):
    return source.replace(" / ", "\n")


@pytest.mark.parametrize(
    ("source", "plain"),
    [
        ("step equ 1F / ISC !step / ISC STEP", "ISC !1F / ISC 1F"),
        ("ISC !step*2 / step EQU half + half ; why / half equ 8", "ISC !20"),
        ("start: SET park+1 !(last - start) / park: NOP / last:", "SET 3 !3 / NOP"),
        ("park: SET park -1 / SET park, - 1", "SET 0 !FFFF / SET 0 !FFFF"),
        ("SET 1 -2+5 / SET 1 !-(2+5) / SET 1 !2*-3", "SET 1 !3 / SET 1 -7 / SET 1 -6"),
        ("NOP / x: SET ~x+1 ~~x+2 / JMP ?x+1", "NOP / SET ~2 ~~3 / JMP !FF"),
        ("x: -1 / x-2 / 9/2//3 / -n / n equ 2", "FFFF / FFFE / 4 / FFFE"),
        ("STW E0 {ISC !FF} / STW E0 !{isc,!FF}", "STW E0 !C1FF / STW E0 !C1FF"),
        ("STW 0 2+{TGT !0} / ISC {TGT !0}>>8 / NXT {NXT 5}&FF", "STW 0 !A102 / ISC !A1 / NXT 5"),
        ("{SET 1 -2} / {SET 1 -2}.1 / { SET 1 -2 }.2", "2001 / 2001 / FFFE"),
        ("STW 0 {STW 1 {ISC !n+1}}.2 / n equ 1", "STW 0 !C102"),
        ("egg equ {NXT end} / STW 0 !egg / end:", "STW 0 !8202"),
        ("dead: {NXT dead} / 0xdead+1 / face+1", "8200 / DEAE / FACF"),
        ("[base] / x: 1 / [ x + 4 ] 2 / base equ 40", "[40] / 1 / [44] / 2"),
        ("NOP / equ: ADD equ 5 / equ / n equ equ+1 / n", "NOP / ADD 1 5 / 1 / 2"),
        ("(" * MAX_BRACKET_DEPTH + "7" + ")" * MAX_BRACKET_DEPTH, "7"),
    ],
)
@pytest.mark.parametrize("in_scenario", [False, True])
def test_it_gives_the_code_of_its_plain_spelling(source, plain, in_scenario):
    found, expected = assemble(lines(source), in_scenario=in_scenario).assembly, GAME.assemble(lines(plain))
    assert (found.checked().code, found.size) == (expected.checked().code, expected.size)
    without = assemble(GAME.plain_source(lines(source)))
    assert (without.assembly.code, without.lines, without.spellings) == (
        found.code,
        assemble(lines(source)).lines,
        {},
    )


def test_arithmetic_agrees_with_pythons():
    chance = random.Random(0)

    def expression(depth):
        if not depth:
            return chance.choice(["", "", "-"]) + hex(chance.randrange(1, 12))
        text = (
            expression(depth - 1)
            + chance.choice([*"+-*/%&|^", "<<", ">>"])
            + expression(chance.randrange(depth))
        )
        return f"({text})" if chance.random() < 0.3 else text

    compared = 0
    for text in (expression(chance.randint(1, 4)) for _ in range(600)):
        if (assembly := GAME.assemble(f"({text})&FFFF")).ok:
            assert image.unpack(assembly.code)[0] == eval(text.replace("/", "//")) & 0xFFFF, text
            compared += 1
    assert compared > 400


def test_braces_give_the_words_of_every_instruction():
    for form in FORMS.values():
        text = instruction_at([form.opcode | 0x112 if form.operands else 0, 0x134], 0)
        words = [f"{{{text}}}.{index + 1}" for index in range(width_of(form.opcode))]
        assert code("\n".join(words)) == code(text)


@pytest.mark.parametrize(
    ("source", "line", "marked", "message", "fix"),
    [
        ("step equ 1 / ISC !2*stpe", 2, "stpe", "Unknown label", "Did you mean step?"),
        ("step equ 1 / ISC !stpe", 2, "!stpe", "Unknown label", "Did you mean step?"),
        ("face equ 1", 1, "face", "is a hexadecimal number", "`_face`"),
        ("max equ 1 / ISC !max", 1, "max", "is a mnemonic", "`_max`"),
        ("2nd equ 1", 1, "2nd", "cannot name a constant", "digit"),
        ("n equ 1 / N equ 2", 2, "N", "also defined on line 1", "Rename"),
        ("n equ 1 / n: NOP", 1, "n", "also defined on line 2", "Rename"),
        ("n equ / ISC !n", 1, "equ", "has no value", "`n equ 1F`"),
        ("n: equ 1", 1, "equ", "Unknown mnemonic", "`step equ 1F`"),
        ("n = 1", 1, "n", "Unknown mnemonic", "`step equ 1F`"),
        ("n equ !1 / ISC n", 1, "!", "cannot be part of a value", "whole operand"),
        ("n equ 1 2", 1, "2", "operator is missing", "`+`"),
        ("n equ n+1", 1, "n", "in terms of itself", "number"),
        ("x equ y / y equ {ISC !z} / z equ 1+x / 1/y", 3, "x", "in terms of itself", "number"),
        ("unused equ 1/(2-2)", 1, "/", "divides by zero", "Change"),
        ("ISC !1%0", 1, "%", "divides by zero", "Change"),
        ("1<<20", 1, "<<", "shifts by 20", "0 to 1F"),
        ("1>>-1", 1, ">>", "shifts by -1", "0 to 1F"),
        ("10000*10000", 1, "*", "32 bits", "FFFFFFFF"),
        ("x: NXT x-1", 1, "x-1", "is -1, which does not fit in 8 bits", "`(x-1)&FF`"),
        ("ISC !80*2", 1, "!80*2", "is 100, which does not fit", "`(80*2)&FF`"),
        ("SET 1 -FFFF-1", 1, "-FFFF-1", "is -10000, which does not fit in 16", "&FFFF"),
        ("egg equ {ISC !1} / STW 0 egg", 2, "egg", "is C101", "Without `!`"),
        ("dead: NXT dead+1", 1, "dead", "could be the label or", "`0xdead`"),
        ("x: NXT x + 1", 1, "+", "takes one operand, not 3", "only inside brackets"),
        ("x: SET x x -1", 1, "-1", "takes two operands, not 3", "only inside brackets"),
        ("x: SET x +1", 1, "+", "missing before `+`", "only inside brackets"),
        ("x: SET x+ 1", 1, "+", "nothing after it", "only inside brackets"),
        ("ISC !(1+(2)", 1, "(", "never closed", "`)`"),
        ("STW 0 {ISC !(1}", 1, "(", "never closed", "`)`"),
        ("STW 0 {ISC !1", 1, "{", "never closed", "`}`"),
        ("ISC !1)", 1, ")", "closes no bracket", "Remove"),
        ("ISC !()", 1, ")", "missing before", "Add"),
        ("STW 0 {}", 1, "{}", "empty", "{ISC !FF}"),
        ("STW 0 {ISCC !1}", 1, "ISCC", "Unknown mnemonic", "Did you mean ISC?"),
        ("STW 0 {1+2}", 1, "1+2", "Unknown mnemonic", "`( )`"),
        ("STW 0 (ISC !1)", 1, "ISC", "Unknown label", "braces"),
        ("STW 0 1/{ISC !100}", 1, "!100", "does not fit in 8 bits", "0 to FF"),
        ("STW 0 {SET 1}", 1, "SET", "takes two operands", "`SET A N`"),
        ("STW 0 {ISC !1}.2", 1, ".2", "only one word", "Remove"),
        ("STW 0 {SET 1 2}.3", 1, ".3", "no word `.3`", "`.2`"),
        ("x: STW 0 {JMP ?x}", 1, "?x", "no address for `?`", "NXT"),
        ("[end] / end: NOP", 1, "end", "comes after it, on line 2", "before it"),
        ("at equ {NXT end}&FF / [at] / end: NOP", 1, "end", "comes after it, on line 3", "before it"),
        ("[FF+1]", 1, "[FF+1]", "is 100", "&FF"),
        ("(" * 9 + "1" + ")" * 9, 1, "(", "more than 8 deep", "`equ`"),
        ("1" + "+1" * 250, 1, "1" + "+1" * 250, "longer than 500", "`equ`"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_fault_gets_one_error_with_its_place_cause_and_fix(source, line, marked, message, fix):
    [fault] = GAME.assemble(lines(source)).diagnostics
    assert (fault.severity, fault.line) == ("error", line)
    assert fault.text[fault.column - 1 :][: fault.length] == marked
    assert message in fault.message
    assert fix in fault.mend


def test_a_scenario_excuses_no_fault_in_an_expression():
    assert assemble("NXT lost", in_scenario=True).assembly.ok
    for source in ("NXT lost+1", "{NXT lost}", "{INC !1}", "NXT FF+1"):
        assert not assemble(source, in_scenario=True).assembly.ok, source


def test_a_scenario_plays_a_listing_with_constants():
    scenario = """<scenario><budget>170</budget><deck><listing>{}</listing></deck>
        <grid width="1" height="1"><core listing="0"/></grid></scenario>"""
    written = scenario.format("pay equ 1&lt;&lt;4\n{ISC !pay}\nNXT 1-1")
    assert report(written)["score"] == report(scenario.format("ISC !10\nNXT 0"))["score"] > 0


def test_a_chain_of_constants_may_fill_the_source_and_each_is_worked_out_once():
    assert code(COSTLY["cores"]["constants that double"]) == code("1")


def test_the_debugger_has_lines_labels_and_spellings_for_placed_words_only():
    listing = assemble(lines("egg equ F0 / top: STW egg+1 { ISC !1 } / egg*2"))
    assert (listing.lines, listing.labels) == ({0: 2, 1: 2, 2: 3}, {0: "top"})
    assert listing.texts == {0: "STW egg+1 { ISC !1 }", 2: None}
