import pytest

from corehill_arena.machines.cores.game import GAME
from corehill_arena.support.bundled import BUNDLED_LEAGUES, EXAMPLES


def warnings(source):
    assembly = GAME.assemble(source.replace(" / ", "\n"))
    assert assembly.ok
    return [f"{one.line}: {one.message} {one.mend}" for one in assembly.diagnostics]


def test_a_first_guess_is_told_both_of_its_slips():
    number, jump = warnings("loop: ISC 10 / JMP loop")
    assert number.startswith("1: `10` means the word at address 10, which is always 0")
    assert number.endswith("write `!10`.")
    assert jump.startswith("2: JMP takes a distance")
    assert jump.endswith("Write `NXT loop`.")


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("TGT 1 / ISC !1", "part of an instruction"),
        ("ADD count 1 / ISC !1 / count: 0", "write `!1`"),
        ("SET count 40 / ISC !1 / count: 0", "always 0"),
        ("STW 20 5F / ISC !1", "write `!5F`"),
        ("NOP / top: ISC !1 / JMP !top", "Write `NXT top`"),
        ("pay equ 10 / ISC !1 / ISE pay", "write `!pay`"),
        ("top: ISC !1 / ISE end-top / end: NXT top", "write `!end-top`"),
        ("ISC !1 / ISE n+1 / n: 5", "always 0"),
        ("NOP / top: ISC !1 / JMP !top+1", "Write `NXT top+1`"),
        ("STW 0 {SET 1 2} / ISC !1", "only the first"),
        ("top: ISE !1 / NXT top", "it has no ISC"),
        ("top: INC n / NXT top / ISC !1 / n: 0", "never reaches an ISC"),
        ("top: ISC !0 / NXT top", "scores 0"),
        ("top: ISC n / NXT top / n: 0", "scores 0"),
    ],
)
def test_a_slip_gets_a_warning(source, words):
    [warning] = warnings(source)
    assert words in warning


@pytest.mark.parametrize(
    "source",
    [
        "top: ISC !1 / JMP ?top",
        "ISC 5 / [5] / 9",
        "top: ISC !1 / here: JMP !(top-here)&FF",
        "amount equ top+1 / top: SET 40 !9 / ISC amount",
        "STW 0 {SET 1 2} / STW 1 {SET 1 2}.2 / STW 2 {ADD 1 2}.1 / STW 3 {ISC !1}",
        "INC 40 / ISC 40",
        "SET ~p !9 / ISC 40 / p: 40",
        "STW 0 0 / ISC !1",
        "JMP hop / ISC !1 / hop: 1",
        "top: IFZ n / NXT top / ISC !1 / n: 1",
        "TGT !1 / STW 0 !C1FF / top: NXT top",
        "SET top word / top: NXT top / word: ISC !1",
    ],
)
def test_what_is_meant_gets_none(source):
    assert warnings(source) == []


def test_no_bundled_program_gets_one():
    for path in [*EXAMPLES.glob("*.core"), *BUNDLED_LEAGUES.rglob("*.core")]:
        assert GAME.assemble(path.read_text()).diagnostics == [], path
