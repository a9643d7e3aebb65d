"""A server that the first release ran, with players on its bundled hills, goes on under this one."""

import json
import lzma
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from corehill_arena.protocol import requests
from tests.released import used_0_1_0
from tests.support.answers import assert_still_says
from tests.support.operating import done, on
from tests.support.servers import ServerProcess, wait_until

pytestmark = pytest.mark.slow

SAMPLE = json.loads(lzma.decompress(Path(__file__).with_name("0.1.0-used.json.xz").read_bytes()))


@pytest.fixture
def old_file(tmp_path):
    with closing(sqlite3.connect(tmp_path / "old.db")) as database:
        database.executescript(SAMPLE["sql"])
    return tmp_path / "old.db"


def line_of(client, name):
    return next(line for line in client.leaderboard("beginner") if line.name == name)


def test_an_upgrade_keeps_every_season_and_result(old_file, database, tmp_path):
    done("restore", old_file, f"--database={database}")
    with closing(ServerProcess(tmp_path / "served", bundled=True, database=database, workers=0)) as server:
        client = server.start().client()
        expected = json.loads(json.dumps(SAMPLE["answers"]).replace('"Rude"', '"(removed)"'))
        answers = used_0_1_0.answers(client)
        for added in ("lp", "tiny", "88", "94nano", "94nop", "94", "nursery"):  # The release lacked these.
            assert answers["fame"]["kings"].pop()["league"] == added
        assert_still_says(answers, expected)
        assert {league.season for league in client.leagues()} == {1}
        assert "Nothing differed" in done("rebuild", "--check", *on(server))
        assert "Rude" in done("log", *on(server))
        for name in ("admin", "wiIIow", "willow"):
            assert client.login(name, used_0_1_0.PASSWORD).player == name

        log = server.log.read_text()
        assert "hill.allow_copies true, not false" in log
        assert "to move on, run `corehill-server new-season beginner`" in log
        assert "new-season standard" not in log
        done("new-season", "beginner", *on(server))
        assert client.call(requests.GetLeague(league="beginner")).hill["allow_copies"]
        assert_still_says(used_0_1_0.answers(client)["standard"], expected["standard"])
        assert len(client.leaderboard("beginner", season=1)) == len(expected["beginner"])
        assert "new-season beginner" not in server.restart().log.read_text().removeprefix(log)


def test_a_board_that_rested_on_a_missing_match_is_corrected_and_play_goes_on(old_file, tmp_path):
    done("restore", old_file, f"--data={tmp_path / 'served'}")
    with closing(ServerProcess(tmp_path / "served", bundled=True)) as server:
        ada = server.start().wait_until_idle().client()
        ada.login("ada", used_0_1_0.PASSWORD)
        unlucky, history = line_of(ada, "Unlucky"), ada.call(requests.ListHistory())
        assert "without some of these matches" in ada.entry(unlucky.entry).report.notes[0]
        assert "--retry" in done("set-aside", *on(server))
        assert "played again: 1" in done("set-aside", "--retry", *on(server))
        wait_until(lambda: line_of(ada, "Unlucky").wins > unlucky.wins)
        assert len({line.wins + line.ties + line.losses for line in ada.leaderboard("beginner")}) == 1
        assert ada.call(requests.ListHistory()) == history

        source = ada.source(line_of(ada, "Weed").entry)
        assert ada.wait(ada.submit(source + "\n[F0]\n1\n", "beginner").id).report.original.exact
        assert "Nothing differed" in done("rebuild", "--check", *on(server))
