"""Hills are seeded from shipped results. `tests/content/test_pins.py` plays those again."""

import pytest

from corehill_arena.competition.hills import house_results
from corehill_arena.competition.league_files import load_leagues
from corehill_arena.protocol import requests
from corehill_arena.support.bundled import BUNDLED_LEAGUES
from tests.support.plugins import environment_with
from tests.support.servers import wait_until

NANO = (BUNDLED_LEAGUES / "94nano.toml").read_text()


def seeding(client):
    return {league.name for league in client.leagues() if league.seeding}


def test_every_bundled_hill_is_seeded_without_a_worker(start_server):
    server = start_server(bundled=True, workers=0)
    client = server.client()
    wait_until(lambda: not seeding(client))
    for league in load_leagues(BUNDLED_LEAGUES):
        if league.house:
            names = sorted(line.name for line in client.leaderboard(league.name))
            assert names == sorted(one.name for one in league.house)
    assert "Nothing differed" in server.admin("rebuild", "--check").stdout


def test_a_match_that_differs_in_any_way_is_played(start_server):
    leagues = {
        "same.toml": NANO,
        "seed.toml": NANO.replace("[hill]", "[hill]\nseed = 1"),
        "settings.toml": NANO.replace("cycles = 800", "cycles = 801"),
        "code.toml": NANO.replace("redcode/nano/gnat.red", "own.red"),
        "own.red": "jmp 0\n",
    }
    server = start_server(leagues=leagues, workers=0)
    wait_until(lambda: "same" not in seeding(server.client()))
    assert seeding(server.client()) == {"seed", "settings", "code"}
    server.workers = 1
    assert not seeding(server.restart().wait_until_idle().client())


def test_the_board_is_that_of_a_server_that_played_every_match(start_server, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(
        f"import {house_results.__name__} as shipped\nshipped.FILE = shipped.FILE.with_name('absent')\n"
    )
    server = start_server(leagues={"first.toml": NANO}, workers=0).wait_until_idle()
    server.write_league("second.toml", NANO)
    server.env = environment_with(tmp_path)
    assert seeding(server.restart().client()) == {"second"}
    server.workers = 1
    client = server.restart().wait_until_idle().client()

    def results(league):
        matrix = client.call(requests.GetMatrix(league=league))
        lines = [(one.rank, one.name, one.score, one.wins, one.ties, one.age) for one in matrix.standings]
        matches = [client.match(cell.match) for row in matrix.cells for cell in row if cell]
        return lines, [(one.info.state_sha256, one.rounds) for one in matches]

    assert results("first") == results("second")


@pytest.mark.parametrize("damage", [lambda whole: b"", lambda whole: whole[:-9], lambda whole: whole[::-1]])
def test_a_damaged_file_holds_no_results(damage, tmp_path, monkeypatch):
    (tmp_path / "damaged").write_bytes(damage(house_results.FILE.read_bytes()))
    monkeypatch.setattr(house_results, "FILE", tmp_path / "damaged")
    assert house_results.read.__wrapped__() == {}
