"""The local commands. What `corehill pmars` prints here is what pMARS 0.9.2 printed."""

import pytest

from corehill import battle
from corehill_arena.support.diagnostics import InputWarning
from tests.redcode.samples import DWARF, HOUSE, IMP
from tests.support.commands import attempt, corehill, refused, written


@pytest.fixture(autouse=True)
def warriors(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COREHILL_CONFIG", str(tmp_path))
    written("imp.red", f";author  Some  One\n{IMP}")
    written("dwarf.red", "add #4,3\ns mov 2,@2\njmp -2\ndat #0,#0\nend s\n")
    written("dead.red", ";name Dead\ndat #0\n")


def pmars(line, **options):
    return corehill("pmars", *line.split(), **options)


def test_a_machines_command_gets_no_json_of_ours():
    assert attempt("pmars", "--json", "imp.red").out == ""


def test_listings_and_a_duels_result():
    assert pmars("-r 3 -F 200 imp.red dwarf.red").out.split("\n") == [
        'Program "Imp" (length 1) by "Some  One"',
        "",
        "       ORG      START",
        "START  MOV.I  $     0, $     1     ",
        "",
        'Program "Unknown" (length 4) by "Anonymous"',
        "",
        "       ORG      START",
        "       ADD.AB #     4, $     3     ",
        "START  MOV.I  $     2, @     2     ",
        "       JMP.B  $    -2, $     0     ",
        "       DAT.F  #     0, #     0     ",
        "",
        "Imp by Some  One scores 3",
        "Unknown by Anonymous scores 3",
        "Results: 0 0 3",
        "",
    ]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("-r 3 -bo dead.red imp.red", "Imp by Some  One scores 9|Dead by Anonymous scores 0|Results: 3 0 0"),
        ("dead.red imp.red -bok -r3", "0 0|3 0"),
        ("-r 3 -F 200 -bk dead.red dwarf.red imp.red", "0 0 0 0 3|12 0 3 0 0|12 0 3 0 0"),
        (
            "-bo dead.red dead.red imp.red",
            "Imp by Some  One scores 8|  Results: 1 0 0 0"
            + "|Dead by Anonymous scores 0|  Results: 0 0 0 1" * 2,
        ),
        ("-bkP -s 80 -l 5 -c 800 imp.red dwarf.red", "0 107|35 107"),
        ("-bk -r 2 dead.red", "0 2 0"),
        ("-b -r 0 imp.red", ""),
        (
            "-8 -r 0 imp.red",
            'Program "Imp" (length 1) by "Some  One"||'
            "START  MOV    $     0, $     1     |       END      START|",
        ),
    ],
)
def test_output(line, expected):
    assert "|".join(pmars(line).out.splitlines()) == expected


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("-r 100 -f", "One by a scores 44|Two by b scores 230|Results: 6 68 26"),
        ("-r 100 -f -F 0", "One by a scores 44|Two by b scores 230|Results: 6 68 26"),
        ("-r 100 -f -R 8000 -W 8000", "One by a scores 44|Two by b scores 230|Results: 6 68 26"),
        ("-@ sole.opt -r 20 -F 350", "One by a scores 1|Two by b scores 10|Results: 1 10 9"),
        ("-F 0 -c 1", "One by a scores 1|Two by b scores 1|Results: 0 0 1"),
    ],
)
def test_series_and_score_formulas(line, expected):
    written("one.red", ";name One\n;author a\nadd #4,3\nmov 2,@2\njmp -2\n")
    written("two.red", ";name Two\n;author b\nspl 0\nmov 2,<-1\njmp -1\n")
    written("sole.opt", '; only a sole survivor scores\r\n-s 8000\r\n-= "S == 1"\r\n', "utf-8-sig")
    assert "|".join(pmars(f"-b {line} one.red two.red").out.splitlines()) == expected


def test_a_load_file_assembles_to_the_same_warrior():
    written("loaded.red", pmars("-A dwarf.red").out)
    assert pmars("-r 0 loaded.red").out == pmars("-r 0 dwarf.red").out


def test_q_gives_the_version_without_a_warrior_and_never_hides_an_error():
    assert attempt("pmars", "-Q", 1000).status == 92
    assert attempt("pmars", "-Q", 1, "absent.red").status == 3


def test_flags_and_warriors_from_a_file_and_from_standard_input():
    written("options", "; a comment\n-r 3 -bk ; another\n-F 200 imp.red\n dead.red\n")
    assert pmars("-@ options").out == "3 0\n0 0\n"
    mail = b"-bk 2- $\nHello!\n;redcode\nmov 0,1\nend\nand then:\n;redcode\ndat 0\n"
    assert pmars("-@ -", stdin=mail).out == "1 0\n0 0\n"


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("-e imp.red", 2, "The flag -e is not supported"),
        ("-b= 1/(S-1) imp.red", 2, "Bad score formula '1/(S-1)': This divides by zero"),
        ("-b imp.red -=", 2, "Bad score formula"),
        ("-R 400 imp.red", 2, "Read and write limits are not supported"),
        ("--rounds 3 imp.red", 2, "The flag --rounds"),
        ("-r x imp.red", 2, "-r needs a whole number"),
        ("-d 50 imp.red imp.red", 2, "Bad -d"),
        ("-f -F 200 imp.red imp.red", 2, "only one"),
        ("-P imp.red", 2, "duels"),
        ("-b", 2, "No warrior"),
        ("-@ loop", 2, "at most 8"),
        ("-b absent.red", 3, "Error:\n        Cannot read absent.red"),
        ("-b -l 3 dwarf.red", 3, "Error in line 4: 'dat #0,#0'\n        dwarf.red:4:1: error"),
    ],
)
def test_refusals(line, status, words):
    written("loop", "-@ loop")
    outcome = attempt("pmars", *line.split())
    assert (outcome.status, outcome.out, words in outcome.err) == (status, "", True), outcome.err


def test_local_commands_take_the_hill_from_the_source():
    whisk, gnat = HOUSE / "nano" / "whisk.red", HOUSE / "nano" / "gnat.red"
    assert "4 instructions, no faults" in corehill("check", whisk).out
    assert "CORESIZE is 8000" in refused("check", whisk, "--league", "94")
    assert len(corehill("battle", whisk, gnat, "--json").json["rounds"]) == 142
    assert corehill("run", gnat).json == {"alive": True, "steps": 800, "processes": 1, "territory": 80}
    assert "What finished Gnat" in corehill("explain", gnat, "whisk").out
    written("mine.red", f";redcode-nano quiet\n{DWARF}")
    assert corehill("spar", "mine.red", "--offline", "--json").json["league"] == "94nano"


def test_a_trace_follows_the_source():
    steps = corehill("run", "dwarf.red", "--steps", 3, "--trace").json_lines
    assert [(one["address"], one["line"]) for one in steps[:3]] == [("1", 2), ("2", 3), ("0", 1)]


@pytest.mark.parametrize(
    "line",
    [
        "battle odd.red odd.red --rounds 2",
        "battle imp.red odd.red --rounds 2 --json",
        "explain odd.red imp.red --set rounds=2",
        "debug odd.red imp.red",
        "debug odd.red",
        "run odd.red --steps 5",
        "check odd.red",
        "disassemble odd.red",
        "spar odd.red --against imp.red --set rounds=2",
        "evolve odd.red --against imp.red --set rounds=2 --candidates 1",
    ],
)
def test_a_source_that_asks_for_an_unknown_hill_is_told_what_it_gets(line):
    written("odd.red", f";redcode-imt2\n{DWARF}")
    warning = "It asks for the hill 'imt2', which is not on this computer, but gets core_size=8000"
    assert attempt(*line.split()).err.count(warning) == 1
    for choice in (["--league", "94"], ["--set", "core_size=4000"]):
        assert "asks for" not in attempt(*line.split(), *choice).err


def test_a_battle_says_whose_settings_it_had():
    written("nano.red", f";redcode-nano\n{IMP}")
    written("big.red", f";redcode-94nop\n{IMP}")
    mixed = corehill("battle", "nano.red", "big.red")
    assert "big.red: warning: It asks for the hill 94nop, but gets core_size=80," in mixed.err
    assert "Played with the settings of the bundled hill 94nano." in mixed.out
    plain = corehill("battle", "imp.red", "big.red", "--rounds", 2)
    assert (plain.err, "the default settings of the redcode game, and rounds=2." in plain.out) == ("", True)
    assert corehill("battle", "nano.red", "nano.red", "--json").json["settings"]["core_size"] == 80


def test_the_python_api_warns_unless_the_caller_chose_the_settings(recwarn):
    pair = [f";redcode-imt2\n{IMP}", IMP]
    battle(pair, "94nano")
    battle(pair, game="redcode", core_size=800, rounds=1)
    assert not recwarn
    with pytest.warns(InputWarning, match="'imt2', which is not on this computer, but gets core_size=8000"):
        battle(pair, game="redcode", rounds=1)


def test_the_suggested_explanation_is_of_the_same_battle():
    played = corehill("battle", "dwarf.red", "imp.red", "--league", "94nano", "--rounds", 9, "--seed", 4)
    explained = corehill(*played.suggestion("See why"), "--json").json
    same = ["dwarf.red", "imp.red", "--league", "94nano", "--rounds", 9, "--json"]
    wins = [corehill("battle", *same, *seed).json["wins"] for seed in (["--seed", 4], [])]
    assert [one["wins"] for one in explained["warriors"]] == wins[0] != wins[1]


def test_check_takes_many_files_and_goes_on_after_a_bad_one():
    files = [written("typo.red", "mov 0, nowhere"), "absent.red", "imp.red", "miner"]
    outcome = attempt("check", *files)
    assert (outcome.status, outcome.out.splitlines()[-1]) == (1, "4 files checked: 2 with errors.")
    assert ("typo.red:1:8: error" in outcome.err, "Cannot read absent.red" in outcome.err) == (True, True)
    lines = attempt("check", *files, "--json").json_lines
    assert [(one["file"], "error" in one) for one in lines] == [
        (file, file == "absent.red") for file in files
    ]
    assert corehill("check", "imp.red", "dwarf.red").out.endswith("2 files checked: none with errors.\n")
