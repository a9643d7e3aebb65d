"""A server that has machines from outside, and a client, this process, that has none of them."""

import re
import shutil
import subprocess
import sys
from contextlib import closing

import pytest

from corehill import Refusal
from corehill_arena.protocol import requests, tournaments
from tests.plugins.conftest import MACHINES
from tests.support.commands import corehill, refused, written
from tests.support.plugins import (
    DAWDLER,
    HILL,
    PAGE,
    ROLLER,
    environment_with,
    install_tiny_machine,
    register,
)
from tests.support.servers import BIN, PASSWORD, ServerProcess, wait_until

pytestmark = pytest.mark.slow

LEAGUES = {
    "turf.toml": HILL,
    "poor.toml": 'game = "purse"\nformat = "hill"\n',
    "rich.toml": 'game = "purse"\nformat = "hill"\nhouse = ["banker.purse"]\n[settings]\nlimit = 20\n',
    "banker.purse": "# name: Banker\n15",
    "errands.toml": 'game = "purse"\nformat = "mission"\n',
    "errands/shop.toml": 'title = "Shop"\nstatement = "Bid."\n[settings]\nlimit = 30\n',
    "errands/shop.purse": "25",
}


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    site = install_tiny_machine(tmp_path_factory.mktemp("plugins"))
    shutil.copy(MACHINES / "purse.py", site)
    register(site, "corehill-purse", purse="purse:GAME")
    register(site, "corehill-wreck", wreck="no_such_module:GAME")
    return environment_with(site)


@pytest.fixture(scope="module")
def running(tmp_path_factory, environment):
    server = ServerProcess(tmp_path_factory.mktemp("server"), leagues=LEAGUES)
    server.env = environment
    with closing(server):
        yield server.start().wait_until_idle()


@pytest.fixture
def server(running, monkeypatch):
    monkeypatch.setenv("COREHILL_SERVER", running.address)
    return running


def log_in_as(name):
    corehill("register", name, "--password-stdin", stdin=PASSWORD.encode())


def test_the_recipes_machine_passes_the_recipes_check(environment):
    [check] = re.findall(r'python -c "(.*)"', PAGE.read_text())
    subprocess.run([sys.executable, "-c", check], env=environment, check=True)


def test_a_client_without_the_machine_competes_and_watches(server, environment):
    log_in_as("ada")
    assert corehill("submit", written("dawdler.turf", DAWDLER), "--wait", "--json").json["rank"] == 1
    unmarked = written("roller.txt", ROLLER)
    assert corehill("submit", unmarked, "--league", "turf", "--test", "--json").json["rank"] == 1
    [match] = corehill("submit", unmarked, "--game", "turf", "--wait", "--json").json["matches"]
    assert re.search(r"(?s)Roller.*Dawdler", corehill("leaderboard", "turf").out)
    assert "Roller" in corehill("match", match["id"]).out
    assert re.search(r"(?s)bad.turf:1:1.*Did you mean paint", refused("submit", written("bad.turf", "pain")))

    client = server.client()
    with client.watch(match["id"], paused=True) as stream:
        stream.control(round=1, tick=120)
        picture = next(view.picture for view in stream if view.picture.frame.tick == 120)
        assert picture.values["scores"] == client.match(match["id"]).rounds[1].scores
        assert stream.inspect(place=59)[0].title == "Cell 59"

    assert "pip install" in refused("verify", match["id"])
    subprocess.run(
        [BIN / "corehill", "verify", str(match["id"]), "--server", server.address],
        env=environment,
        check=True,
    )


def test_local_commands_say_what_to_install(server):
    for words in (["check"], ["run", "--game", "turf"], ["battle", "roller.turf"]):
        assert "`pip install`: `corehill games`" in refused(*words, written("roller.turf", ROLLER))
    missing = {
        game["name"]: game["package"] for game in corehill("games", "--json").json if not game["installed"]
    }
    assert missing == {"purse": "corehill-purse", "turf": "corehill-turf"}


def test_the_server_describes_the_machine(server):
    [turf] = [game for game in server.client().call(requests.ListGames()) if game.name == "turf"]
    assert (turf.title, turf.extensions, turf.starter, turf.modes) == ("Turf", [".turf"], ROLLER, ["battle"])


def test_a_check_takes_the_settings_of_a_league(server):
    def faults(source, **where):
        return [
            one.mend
            for one in server.client().call(requests.Check(game="purse", source=source, **where)).diagnostics
        ]

    assert faults("99") == ["Bid at most 9."]
    assert faults("99", league="rich") == ["Bid at most 20."]
    assert faults("99", league="errands", task="shop") == ["Bid at most 30."]
    with pytest.raises(Refusal, match="turf plays turf, not purse"):
        faults("1", league="turf")


def test_a_task_assembles_under_its_own_settings(server):
    log_in_as("bea")
    assert "shop.purse" in corehill("hole", "shop").out
    assert corehill("hole", "shop", "--json").json["par"] == {"score": 25}
    assert (
        corehill("submit", written("shop.purse", "limit"), "--hole", "shop", "--wait", "--json").json["score"]
        == 30
    )


def test_a_hill_assembles_under_its_settings_and_plays_rounds_in_order(server):
    player = server.player("cyd")
    [trial] = player.test("limit", "rich").matches
    assert [seat.wins for seat in trial.seats if seat.entry is None] == [4]
    [match] = player.wait(player.submit("12 save", "rich").id).report.matches
    assert [sorted(one.scores) for one in player.match(match.id).rounds] == [
        [12, 15],
        [15, 24],
        [15, 36],
        [15, 48],
    ]


def test_a_stored_program_visits_another_hill_only_if_it_is_the_same_there(server):
    player = server.player("dov")
    plain, changeable = (player.wait(player.submit(source, "poor").id).info.id for source in ("3", "limit"))
    [banker] = [row.entry for row in player.leaderboard("rich") if row.name == "Banker"]
    friendly = player.call(requests.PlayFriendly(league="rich", entries=[banker, plain]))
    assert wait_until(lambda: player.match(friendly.id).rounds)[0].scores == [15, 3]
    with pytest.raises(Refusal, match="assembled for poor, and is not the same program"):
        player.call(requests.PlayFriendly(league="rich", entries=[banker, changeable]))
    with pytest.raises(Refusal, match="Banker was assembled for rich"):
        player.test("1", "poor", opponents=[banker])


def test_a_tournament_assembles_under_the_settings_of_its_hill(server):
    server.player("eve").call(tournaments.CreateTournament(name="cup", league="rich", format="swiss"))
    log_in_as("fay")
    corehill("tournament", "enter", "cup", written("bold.purse", "20"))
    assert "Bid at most 20" in refused("tournament", "enter", "cup", written("rash.purse", "21"))
