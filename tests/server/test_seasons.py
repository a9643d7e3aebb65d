import pytest

from corehill_arena.protocol import requests
from tests.support.plays import challenge, names, refused
from tests.support.servers import ServerProcess, scorer, tiny_hill

pytestmark = pytest.mark.slow

SEEDED = 'house = ["miner.core", "settler.core", "own.core"]\n' + tiny_hill()


def test_the_house_seeds_a_hill_once_by_playing(start_server):
    server = start_server(leagues={"tiny.toml": SEEDED, "own.core": scorer(1)}).wait_until_idle()
    client = server.client()
    board = client.leaderboard("tiny")
    assert [line.player for line in board] == ["house"] * 3
    assert len(client.call(requests.ListMatches())) == 3
    server.restart().wait_until_idle()
    assert client.leaderboard("tiny") == board


def test_a_trial_waits_until_the_hill_is_seeded(start_server):
    server = start_server(leagues={"tiny.toml": SEEDED, "own.core": scorer(1)})
    assert len(server.client().test(scorer(2), "tiny").matches) == 3


def test_new_settings_start_a_season_and_the_old_one_stays_readable(server):
    ada = server.player("ada")
    challenge(ada, 1), challenge(ada, 2)
    server.write_league("tiny.toml", 'title = "Only a new title"\n' + tiny_hill())
    server.restart()
    assert [(league.season, league.title) for league in ada.leagues()] == [(1, "Only a new title")]

    server.write_league("tiny.toml", tiny_hill().replace("8000", "9000"))
    server.restart()
    assert names(ada) == []
    assert challenge(ada, 1).info.season == 2
    assert names(ada, season=1) == ["scorer-2", "scorer-1"]
    old = ada.call(requests.GetLeague(league="tiny", season=1))
    assert (old.settings["budget"], old.open, old.seasons) == (8000, False, 2)
    with refused("not_found", "1 to 2"):
        names(ada, season=3)

    assert "run `corehill-server carry-over tiny --season 1`" in server.log.read_text()
    carried = server.admin("carry-over", "tiny", "--season", 1)
    assert "Carried 1 of 2" in carried.stdout
    assert "scorer-1 by ada: The same code is on the hill already" in carried.stderr
    server.wait_until_idle()
    assert names(ada) == ["scorer-2", "scorer-1"]


def test_a_league_whose_file_is_gone_is_closed_but_kept(server):
    ada = server.player("ada")
    challenge(ada, 1)
    (server.data / "leagues" / "tiny.toml").unlink()
    server.restart()
    assert ada.leagues() == []
    assert names(ada) == ["scorer-1"]
    with refused("conflict", "closed"):
        challenge(ada, 2)


@pytest.mark.parametrize(
    ("text", "blamed"),
    [
        (tiny_hill().replace("places", "plaices"), "plaices"),
        (tiny_hill(places=1), "hill.places"),
        (tiny_hill().replace("width", "widht"), "widht"),
        (tiny_hill().replace("= 4", '= "four"'), "width"),
        (tiny_hill().replace("cores", "chess"), "`game`"),
        (tiny_hill().replace('"hill"', '"ladder"'), "format"),
        (tiny_hill().replace("cores", "tle"), "`format`"),
        ('house = ["nowhere.core"]\n' + tiny_hill(), "`house`"),
        ('format = "hill"', "game"),
        ("game = cores", "line 1"),
    ],
)
def test_a_bad_league_file_stops_the_start_and_names_the_key(tmp_path, text, blamed):
    run = ServerProcess(tmp_path, leagues={"bad.toml": text}).admin("serve", "--port=0", "--web-port=0")
    assert run.returncode != 0
    assert "bad.toml" in run.stderr
    assert blamed in run.stderr
    assert "Traceback" not in run.stderr
