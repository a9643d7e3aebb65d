import re
from pathlib import Path

from corehill_arena.machines.cores import limits
from corehill_arena.machines.cores.game import GAME
from tests.cores.samples import battle, report

DOCS = Path(__file__).parents[2] / "docs"
LANGUAGE = (DOCS / "players/cores-language.md").read_text(encoding="utf-8")
RULES = (DOCS / "players/cores-rules.md").read_text(encoding="utf-8")


def test_the_instruction_table_is_the_one_in_code():
    rows = re.findall(r"^\| `([0-9A-F]{4})` \| `(.*?)` \| (.*) \|$", LANGUAGE, re.MULTILINE)
    assert rows == [(one.encoding, one.syntax, one.summary) for one in GAME.language.instructions]


def test_the_examples_assemble_and_score():
    warrior, planter = re.findall(r"```core\n(.*?)```", LANGUAGE, re.DOTALL)
    [scenario] = re.findall(r"```xml\n(.*?)```", RULES, re.DOTALL)
    assert GAME.assemble(warrior).diagnostics == []
    assert (GAME.assemble(planter).diagnostics, report(planter, ".core")["territory"]) == ([], 5)
    assert report(warrior, ".core")["territory"] == 8
    assert f"scores {report(scenario)['score']}." in RULES


def test_the_sample_error_is_real():
    [fault] = GAME.assemble("loop: ISC !F\n      NXT lop").diagnostics
    assert fault.render("imp.core") in LANGUAGE


def test_every_setting_limit_and_plane_is_listed():
    match = battle("NOP")
    snapshot = GAME.start(match, 0).snapshot()
    for name in [*match.settings, *snapshot.planes, *snapshot.values]:
        assert f"`{name}`" in RULES
    table = RULES.split("## Limits")[1].split("##")[0]
    for name, limit in vars(limits).items():
        assert not name.startswith("MAX_") or f"{limit:,}" in table
