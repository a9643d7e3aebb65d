import re

import pytest

import corehill
from corehill_arena.competition.league_files import load_league
from corehill_arena.machines.redcode.game import GAME
from corehill_arena.machines.redcode.instructions import Op
from corehill_arena.support.bundled import BUNDLED_LEAGUES, DOCS
from tests.redcode.samples import HOUSE, settings_of

REFERENCE = (DOCS / "players" / "redcode.md").read_text()
TUTORIAL = (DOCS / "players" / "redcode-tutorial.md").read_text()


@pytest.mark.parametrize(
    ("source", "prose"), re.findall(r"```red 94nop\n(.*?)```(.*?)(?=```|\Z)", TUTORIAL, re.S)
)
def test_a_lesson_does_as_well_as_the_tutorial_says(source, prose):
    claims = re.findall(r"Against (\w+) it wins (\d+) and loses (\d+)", " ".join(prose.split()))
    assert claims
    for rival, wins, losses in claims:
        result = corehill.battle([HOUSE / f"{rival.lower()}.red", source], "94nop")
        assert (result.tally(1)[0], result.tally(0)[0]) == (int(wins), int(losses))


def test_the_reference_has_every_word():
    for word in (*Op.__members__, *GAME.language.keywords):
        assert re.search(f"`[^`]*{word}", REFERENCE), word


@pytest.mark.parametrize(
    ("name", "customary"),
    [
        ("88", {"standard": 88}),
        ("tiny", settings_of("-s 800 -c 8000 -p 800 -l 20 -d 20")),
        ("lp", settings_of("-p 8 -l 200 -d 200")),
    ],
)
def test_the_classic_hills_have_the_customary_settings(name, customary):
    assert load_league(BUNDLED_LEAGUES / f"{name}.toml").file.settings == GAME.assembly_settings(customary)


def test_the_references_league_file_has_the_customary_settings(tmp_path):
    [example] = re.findall(r"```toml\n(.*?)```", REFERENCE, re.S)
    (tmp_path / "94x.toml").write_text(example)
    customary = GAME.assembly_settings(settings_of("-s 55440 -c 500000 -p 10000 -l 200 -d 200"))
    assert load_league(tmp_path / "94x.toml").file.settings == customary


@pytest.mark.parametrize("name", ["94", "94nop", "94nano", "88", "tiny", "lp"])
def test_each_hill_has_six_clean_house_warriors_that_live_alone(name):
    league = load_league(BUNDLED_LEAGUES / f"{name}.toml")
    assert len(league.house) >= 6
    for warrior in league.house:
        assembly = GAME.assemble(warrior.source, league.file.settings)
        assert (assembly.diagnostics, bool(assembly.strategy)) == ([], True)
        run = GAME.start(GAME.new_match("battle", [assembly.code], league.file.settings), 0)
        run.step(league.file.settings["cycles"] // 8)
        assert not run.done, warrior.name


@pytest.mark.parametrize(
    ("clear", "league"), [("broom", "94nop"), ("88/mop", "88"), ("tiny/duster", "tiny"), ("lp/plough", "lp")]
)
def test_a_core_clear_always_kills_a_warrior_that_sits_still(clear, league):
    assert corehill.battle([HOUSE / f"{clear}.red", "jmp 0"], league, rounds=20).tally(0)[0] == 20


def test_the_examples_page_links_every_warrior():
    links = re.findall(r"\]\((\S+\.red)\)", (HOUSE.parent / "README.md").read_text())
    assert sorted(HOUSE.parent / link for link in links) == sorted(HOUSE.rglob("*.red"))
