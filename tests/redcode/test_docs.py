import re
import tomllib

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
    ("name", "flags"),
    [
        ("tiny", "-s 800 -c 8000 -p 800 -l 20 -d 20"),
        ("94x", "-s 55440 -c 500000 -p 10000 -l 200 -d 200"),
        ("lp", "-p 8 -l 200 -d 200"),
    ],
)
def test_the_references_league_files_have_the_customary_settings(name, flags, tmp_path):
    [example] = re.findall(r"```toml\n(.*?)```", REFERENCE, re.S)
    assert tomllib.loads(example)["settings"] == {"standard": 88}
    lines = re.findall(r"`(\w+ = \d+)`", re.search(f"`{name}.toml`.*", REFERENCE)[0])
    (tmp_path / "hill.toml").write_text(example.replace("standard = 88", "\n".join(lines)))
    assert load_league(tmp_path / "hill.toml").file.settings == GAME.assembly_settings(settings_of(flags))


@pytest.mark.parametrize("name", ["94", "94nop", "94nano"])
def test_each_hill_has_six_clean_house_warriors_that_live_alone(name):
    league = load_league(BUNDLED_LEAGUES / f"{name}.toml")
    assert len(league.house) >= 6
    for warrior in league.house:
        assembly = GAME.assemble(warrior.source, league.file.settings)
        assert (assembly.diagnostics, bool(assembly.strategy)) == ([], True)
        run = GAME.start(GAME.new_match("battle", [assembly.code], league.file.settings), 0)
        run.step(league.file.settings["cycles"] // 8)
        assert not run.done, warrior.name
