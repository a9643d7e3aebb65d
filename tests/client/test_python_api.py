import re
import tomllib
from pathlib import Path

import pytest

import corehill
from tests.support import commands
from tests.support.commands import MINER, WEED
from tests.support.servers import tiny_hill

DOCS = Path(__file__).parents[2] / "docs"
PAGES = [
    page for page in sorted((DOCS / "bots").glob("*.md")) if page.stem not in ("http", "messages", "protocol")
]


def test_the_manuals_examples_run(start_server, monkeypatch):
    server = start_server(
        leagues={"standard.toml": 'house = ["miner.core"]\n' + tiny_hill()}
    ).wait_until_idle()
    monkeypatch.setenv("COREHILL_SERVER", server.address)
    commands.corehill("examples", "examples")
    for page in PAGES:
        blocks = re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL)
        assert blocks, page
        names = {}
        for block in blocks:
            exec(block, names)


def test_every_public_name_and_command_is_in_the_manual():
    manual = "".join(page.read_text() for page in PAGES)
    for name in corehill.__all__:
        assert getattr(corehill, name).__name__ in manual
    manual = "".join(page.read_text() for page in DOCS.rglob("*.md"))
    listed = re.findall(r"(?m)^  ([a-z]+)  ", commands.corehill("--help").out)
    assert len(listed) > 30
    assert [name for name in listed if not re.search(f"`(corehill )?{name}[ `]", manual)] == []


def test_the_version_is_the_packages():
    project = tomllib.loads((DOCS.parent / "pyproject.toml").read_text())["project"]
    assert corehill.__version__ == project["version"]
    assert commands.corehill("--version").out == f"corehill {corehill.__version__}\n"


def test_every_form_of_a_warrior_plays_the_same():
    assembly = corehill.assemble(WEED)
    forms = [WEED, WEED.read_text(), assembly, assembly.code]
    results = corehill.play_pairings([(form, MINER) for form in forms], budget=5000, rounds=2)
    assert results == [corehill.battle([WEED, MINER], budget=5000, rounds=2, jobs=1)] * len(forms)


def test_a_local_battle_is_the_one_that_the_hill_played(server):
    client = server.client()
    stored = client.match(commands.corehill("matches", "--league", "standard", "--json").json[0]["id"])
    sources = [client.source(seat.entry) for seat in stored.info.seats]
    result = corehill.battle(sources, str(server.data / "leagues" / "standard.toml"))
    assert result.state_sha256 == stored.info.state_sha256


def test_mistakes_are_input_errors():
    with pytest.raises(corehill.SourceError) as caught:
        corehill.battle(["ISK !1", MINER])
    assert caught.value.diagnostics[0].line == 1
    with pytest.raises(corehill.InputError, match="A pairing must be a list"):
        corehill.play_pairings(["ISC !1", "ISC !2"])
    with pytest.raises(corehill.InputError, match="Did you mean budget"):
        corehill.battle([MINER, MINER], budgit=1)
