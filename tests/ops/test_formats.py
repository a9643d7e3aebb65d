"""A database of each released format opens whole. `python -m tests.ops.test_formats` adds today's."""

import json
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

import msgspec
import pytest
from alembic.script import ScriptDirectory

from corehill_arena.game.registry import play
from corehill_arena.protocol import profiles, requests, tournaments
from corehill_arena.support.bundled import BUNDLED_LEAGUES, EXAMPLES
from corehill_server.store.migrate import alembic_config
from tests.support.answers import assert_still_says
from tests.support.servers import PASSWORD, ServerProcess, scorer, tiny_hill

FORMATS = Path(__file__).with_name("formats")
TODAY = ScriptDirectory.from_config(alembic_config()).get_current_head()
HOLES = {"tle": "addition.tle", "dice": "echo.dice", "genes": "double.genes", "missions": "score.core"}
QUESTIONS = {
    "hill": requests.GetLeaderboard(league="tiny"),
    "history": requests.ListHistory(),
    "entries": requests.ListEntries(),
    "matches": requests.ListMatches(),
    "tournament": tournaments.GetTournament(tournament="cup"),
    "ratings": profiles.ListRatings(),
    **{
        league: requests.GetLeaderboard(league=league, task=Path(file).stem) for league, file in HOLES.items()
    },
}


def answers(client):
    return {name: json.loads(msgspec.json.encode(client.call(asked))) for name, asked in QUESTIONS.items()}


def test_todays_format_has_a_sample():
    assert (FORMATS / f"{TODAY}.sql").exists(), "run python -m tests.ops.test_formats"


@pytest.mark.parametrize("dump", sorted(FORMATS.glob("*.sql")), ids=lambda dump: dump.stem)
def test_a_stored_database_gives_the_same_answers_and_its_matches_replay(tmp_path, dump):
    with closing(sqlite3.connect(tmp_path / "corehill.db")) as database:
        database.executescript(dump.read_text())
    with closing(ServerProcess(tmp_path, workers=0)) as server:
        ada = server.start().client()
        ada.login("ada", PASSWORD)
        assert_still_says(answers(ada), json.loads(dump.with_suffix(".json").read_text()))
        reports = [ada.entry(entry.id).report for entry in ada.call(requests.ListEntries(player="ada"))]
        details = [ada.match(info.id) for report in reports if report for info in report.matches]
        replayable = [detail for detail in details if detail.definition]
        assert {detail.info.game for detail in replayable} >= {"cores", "genes", "tle"}
        for detail in replayable:
            assert play(detail.definition).state_sha256 == detail.info.state_sha256
        assert server.admin("rebuild", "--check").returncode == 0


def write_sample():
    leagues = {
        "tiny.toml": 'house = ["wanderer.core", "settler.core"]\n' + tiny_hill(places=3),
        "dish.toml": 'game = "genes"\nformat = "hill"\nhouse = ["dish/hermit.genes"]\nsettings.budget = 50',
    }
    for league, file in HOLES.items():
        leagues[f"{league}.toml"] = (BUNDLED_LEAGUES / f"{league}.toml").read_text()
        for path in (BUNDLED_LEAGUES / league).glob(f"{Path(file).stem}.*"):
            if path.name != file:
                leagues[f"{league}/{path.name}"] = path.read_text()
    with tempfile.TemporaryDirectory() as data, closing(ServerProcess(data, leagues=leagues)) as server:
        ada, bob = map(server.start().player, ["ada", "bob"])
        ada.retire(ada.wait(ada.submit(scorer(5), "tiny").id).info.id)
        for points, player in [(1, ada), (2, bob)]:
            player.wait(player.submit(scorer(points), "tiny").id)
        ada.submit((EXAMPLES / "dish" / "challenger.genes").read_text(), "dish")
        for league, file in HOLES.items():
            ada.submit((BUNDLED_LEAGUES / league / file).read_text(), league, Path(file).stem)
        server.admin("tournament", "create", "cup", "--league=tiny", "--format=swiss", "--ranked")
        for points, player in [(1, ada), (2, bob)]:
            player.call(tournaments.EnterTournament(tournament="cup", source=scorer(points), key="cup"))
        server.admin("tournament", "start", "cup")
        server.wait_until_idle()
        said = answers(ada)
        (FORMATS / f"{TODAY}.json").write_text(json.dumps(said) + "\n")
        for player in (ada, bob):
            player.call(requests.LogOut())
        with closing(sqlite3.connect(server.data / "corehill.db")) as database:
            (FORMATS / f"{TODAY}.sql").write_text("\n".join(database.iterdump()) + "\n")


if __name__ == "__main__":
    write_sample()
