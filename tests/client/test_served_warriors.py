"""`battle`, `explain` and `debug` with a server's entries and its own hills."""

from contextlib import closing

import pytest

import corehill as api
from corehill import InputError
from corehill.requests import ContestHill, ContestPlan, RunContest, SaveContest
from tests.support.commands import MINER, corehill, refused, written
from tests.support.servers import ServerProcess, scorer, tiny_hill

SMALL_CORE = (
    'game = "redcode"\nformat = "hill"\n[settings]\n'
    "core_size = 400\ncycles = 500\nmax_length = 10\nmin_distance = 20\nrounds = 4\n"
)


@pytest.fixture(scope="module")
def club(tmp_path_factory):
    leagues = {
        "club.toml": tiny_hill(seed=7),
        "standard.toml": tiny_hill(),
        "secret.toml": tiny_hill(sources="private"),
        "small.toml": SMALL_CORE,
    }
    with closing(ServerProcess(tmp_path_factory.mktemp("club"), leagues=leagues)) as server:
        ada, bob = server.start().player("ada"), server.player("bob")
        server.ids = {
            name: player.wait(player.submit(source, league).id).info.id
            for name, player, source, league in [
                ("gate", ada, scorer(9, "Iron Gate"), "club"),
                ("twin", ada, scorer(3, "Twin"), "club"),
                ("other twin", bob, scorer(4, "Twin"), "club"),
                ("hidden", bob, scorer(5, "Hidden"), "secret"),
                ("imp", bob, ";name Small Imp\n;assert CORESIZE == 400\nmov 0, 1\n", "small"),
            ]
        }
        yield server


@pytest.fixture
def server(club, monkeypatch):
    monkeypatch.setenv("COREHILL_SERVER", club.address)
    return club


def test_a_servers_match_is_played_again_at_home_by_number_or_name(server):
    client = server.client()
    [match] = client.entry(server.ids["twin"]).report.matches
    gate, twin = (seat.entry for seat in match.seats)
    assert corehill("battle", gate, twin, "--json").json["state_sha256"] == match.state_sha256
    by_name = corehill("battle", "iron gate", twin, "--league", "club")
    assert f"Entry {gate} is Iron Gate by ada, from club." in by_name.err
    assert f"the settings of club at {server.address}" in by_name.out
    assert "Iron Gate won" in corehill(*by_name.suggestion("See why")).out
    assert api.battle(["Iron Gate", twin], client=client).state_sha256 == match.state_sha256
    assert api.new_match([MINER, "weed"], "club", client=client).seed == 7
    assert api.explain([MINER, gate], client=client).warriors[1].name == "Iron Gate"


def test_an_entry_is_assembled_for_its_own_hill(server):
    mine = written("mine.red", "jmp 0\n")
    assert corehill("battle", mine, "small imp", mine, "--json").json["settings"]["core_size"] == 400
    for rivals in ([], [mine]):
        assert "needs a terminal" in refused("debug", "Small Imp", *rivals)
    assert "small plays redcode" in refused("battle", MINER, "weed", "--league", "small")


def test_files_and_bundled_hills_come_first_unless_the_server_is_named(server):
    file = written(str(server.ids["gate"]), scorer(1, "My file"))
    local = corehill(
        "battle", file, MINER, "--game", "cores", "--league", "standard", "--budget", 99, "--json"
    )
    assert (local.json["names"][0], local.json["settings"]["width"]) == ("My file", 8)
    named = corehill("battle", MINER, "weed", "--league", "standard", "--server", server.address, "--json")
    assert named.json["settings"]["width"] == 4


def test_a_local_command_never_connects(server, monkeypatch):
    monkeypatch.setattr("corehill.cli.lineups.connect", None)
    corehill("battle", MINER, "weed", "--league", "standard", "--budget", 99)
    for slip in ("mien.core", "folder/mine"):
        assert slip in refused("battle", MINER, slip)
    monkeypatch.delenv("COREHILL_SERVER")
    assert "add --server" in refused("battle", MINER, "12")
    assert "add --server" in refused("explain", MINER, "weed", "--league", "club")


def test_what_cannot_be_fetched_says_why(server, nobody, monkeypatch):
    assert f"{server.ids['other twin']} (by bob, on club)" in refused("battle", MINER, "twin")
    assert f"--test --against {server.ids['hidden']}" in refused("explain", MINER, "hidden")
    assert "Did you mean Iron Gate?" in refused("debug", MINER, "Iron Gat")
    assert "Did you mean club?" in refused("battle", MINER, "weed", "--league", "clubb")
    with pytest.raises(InputError, match="end it with a newline"):
        api.battle([MINER, "ISC !1"], client=server.client())
    monkeypatch.setenv("COREHILL_SERVER", nobody)
    assert "No Corehill server answers" in refused("battle", MINER, "twin")


def test_a_comparison_on_a_private_hill_is_played_by_its_server(server):
    old, new = written("old.core", scorer(1)), written("new.core", scorer(9))
    words = ["compare", old, new, "--league", "secret", "--max-matches", 4]
    found = corehill(*words, "--json").json
    assert (found["difference"], found["opponents"][0]["name"]) == (300, "Hidden")
    assert "Leave out --rounds" in refused(*words, "--rounds", 2)
    assert "secret plays cores" in refused("compare", "grit", "whisk", "--league", "secret")
    assert "bad.core:1" in refused("compare", old, written("bad.core", "ISK !1"), "--league", "secret")


def test_an_entry_from_after_a_freeze_is_unknown_and_the_error_says_why(server):
    host, late = server.host(), server.player("late")
    plan = ContestPlan(title="Night", seconds=3600, hill=ContestHill(like="club", refuse_copies=False))
    contest = host.call(SaveContest(plan=plan)).name
    hill = f"{contest}.hill"
    host.call(RunContest(contest=contest, action="start"))
    assert "frozen" not in refused("battle", MINER, "Latecomer", "--league", hill)
    host.call(RunContest(contest=contest, action="freeze"))
    entry = late.wait(late.submit(scorer(7, "Latecomer"), hill).id).info.id
    for word in ("Latecomer", entry, "Nobody", entry + 1):
        assert "boards are frozen" in refused("battle", MINER, word, "--league", hill)
