"""Each release's own client, taken from the repository's history, works with today's server.

Its own `restore` reads today's backups.
"""

import json
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

import corehill
from corehill_arena.protocol import requests
from corehill_server.store.database import Database
from corehill_server.store.migrate import migrate
from tests.support import releases
from tests.support.golf import COURSE, solution
from tests.support.operating import done, on
from tests.support.plays import challenge
from tests.support.servers import PASSWORD, PATIENCE, ServerProcess, scorer, tiny_hill, wait_until

LAST_FORMATS = {"0.1.0": "0003", "0.2.0": "0006"}


class Release:
    def __init__(self, version, folder, server=None):
        """Without a server to connect to, its command is `corehill-server`."""
        try:
            release = releases.Release(version, folder)
        except releases.NotInHistory as error:
            pytest.skip(str(error))
        self.folder, self.version = folder, version
        self.command = release.command("corehill" if server else "corehill-server")
        self.environment = release.environment | {
            "COREHILL_CONFIG": str(folder / "config"),
            "COREHILL_SERVER": server.address if server else "",
        }

    def python(self, *arguments, stdin=""):
        ran = subprocess.run(
            [sys.executable, "-P", *arguments],
            input=stdin,
            env=self.environment,
            capture_output=True,
            text=True,
            timeout=PATIENCE,
        )
        assert ran.returncode == 0, ran.stderr
        return ran.stdout

    def corehill(self, *words, stdin=""):
        return self.python(*self.command[2:], *words, stdin=stdin)


@pytest.fixture
def server(start_server):
    server = start_server(leagues=COURSE | {"tiny.toml": tiny_hill()})
    challenge(server.player("ada"), 5)
    return server


@pytest.fixture(params=releases.COMMITS)
def release(request, tmp_path_factory, server):
    return Release(request.param, tmp_path_factory.mktemp("release"), server)


def test_its_python_client(release, server):
    found = json.loads(
        release.python(Path(__file__).with_name("old_bot.py"), server.address, "bob", solution())
    )
    assert Path(found.pop("code")).is_relative_to(release.folder)
    assert {"cores", "redcode"} <= set(found.pop("games"))
    assert found == {
        "leagues": ["course", "tiny"],
        "ranks": [1, 1],
        "board": ["scorer-9", "scorer-5"],
        "solved": "passed",
        "rounds": True,
        "drawn": True,
        "entrants": 1,
        "warriors": ["scorer-9"],
        "refused": "not_found",
    }


def test_its_command(release, tmp_path):
    (tmp_path / "mine.core").write_text(scorer(9))
    release.corehill("register", "bob", "--password-stdin", stdin=PASSWORD)
    assert "scorer-9" in release.corehill("submit", tmp_path / "mine.core", "--league=tiny", "--wait")
    board = json.loads(release.corehill("leaderboard", "tiny", "--json"))
    assert [(line["rank"], line["player"]) for line in board] == [(1, "bob"), (2, "ada")]


def test_it_plays_on_an_archive_and_is_told_what_it_cannot_do(release, server, tmp_path):
    server.write_league("all.toml", tiny_hill("unlimited"))
    done("reload", *on(server))
    challenge(server.player("cy"), 5, "all")
    (mine := tmp_path / "mine.core").write_text(scorer(9))
    release.corehill("register", "bob", "--password-stdin", stdin=PASSWORD)
    assert "all" in release.corehill("leagues")
    assert "scorer-5" in release.corehill("submit", mine, "--league=all", "--test")
    assert "scorer-5" in release.corehill("submit", mine, "--league=all", "--wait")
    board = json.loads(release.corehill("leaderboard", "all", "--json"))
    assert [(line["rank"], line["player"]) for line in board] == [(1, "bob"), (2, "cy")]
    duel = str(server.client().leaderboard("all")[0].match)
    assert "scorer-5" in release.corehill("match", duel)
    if release.version == "0.1.0":
        return  # It has no `spar`, and its machine needs a library that we no longer install.
    release.corehill("verify", duel)
    (mine := tmp_path / "next.core").write_text(scorer(7))
    assert "scorer-5" in release.corehill("spar", mine, "--league=all")
    server.write_league("all.toml", tiny_hill("unlimited", ranking="balanced"))
    done("reload", *on(server))
    with pytest.raises(AssertionError, match=r"^all has the balanced ranking.* Upgrade Corehill"):
        release.corehill("spar", mine, "--league=all")
    assert "scorer-5" in release.corehill("matrix", "all")


def test_it_spars_with_a_warrior_whose_syntax_it_lacks(server, tmp_path_factory, tmp_path):
    source, eve = ";name Modern\npay equ 4*2\ntop: {ISC !pay}\nNXT top", server.player("eve")
    entry = eve.submit(source, "tiny").id
    eve.wait(entry)
    (tmp_path / "mine.core").write_text(scorer(9))
    old = Release("0.2.0", tmp_path_factory.mktemp("release"), server)
    assert "Modern" in old.corehill("spar", tmp_path / "mine.core", "--league=tiny")
    assert "top: 0xC108" in old.corehill("source", str(entry))
    assert eve.source(entry) == source


def test_its_hill_is_untouched_by_house_warriors_that_were_rewritten(tmp_path_factory, tmp_path):
    old = Release("0.2.0", tmp_path_factory.mktemp("release"))
    hill = 'house = ["leech.core", "courier.core", "cuckoo.core"]\n' + tiny_hill()
    with closing(ServerProcess(tmp_path, leagues={"tiny.toml": hill})) as server:
        today = server.command
        server.command, server.env = old.command, old.environment
        client = server.start().client()
        wait_until(lambda: len(client.leaderboard("tiny")) == 3)
        before = [(line.entry, line.rank, line.score) for line in client.leaderboard("tiny")]
        server.command, server.env = today, None
        client = server.restart().wait_until_idle().client()
        assert [(line.entry, line.rank, line.score) for line in client.leaderboard("tiny")] == before
        assert [league.season for league in client.leagues()] == [1]
        assert len(client.call(requests.ListEntries(league="tiny"))) == 3


@pytest.mark.parametrize("version", LAST_FORMATS)
def test_its_server_restores_todays_backup_of_its_database(version, database, tmp_path_factory, tmp_path):
    old = Release(version, tmp_path_factory.mktemp("release"))
    (data := tmp_path / "before").mkdir()
    (data / "corehill.toml").write_text("workers = 3")
    with closing(Database(f"sqlite:///{data}/corehill.db")) as store:
        migrate(store, LAST_FORMATS[version])
    assert "1 file" in done("backup", tmp_path / "one.db", f"--data={data}")
    # 0.1.0 would copy the table of files to PostgreSQL too, where it has no place.
    where = [f"--data={tmp_path}/after", *[f"--database={database}"] * (version != "0.1.0")]
    assert "0 players" in old.corehill("restore", tmp_path / "one.db", *where)
    assert "already has format" in old.corehill("migrate", *where)
    assert "only the database" in done("backup", tmp_path / "two.db", *where)


def test_a_search_that_it_left_unfinished_goes_on(tmp_path_factory, tmp_path):
    (league := tmp_path / "small.toml").write_text(
        'game = "genes"\nformat = "hill"\nhouse = ["dish/hermit.genes", "dish/sprout.genes"]\n'
        "[settings]\nwidth = 4\nheight = 4\nbudget = 300\nrounds = 2\n"
    )
    options = {"league": str(league), "candidates": 100, "seed": 1, "output": str(tmp_path / "best.genes")}
    Release("0.2.0", tmp_path_factory.mktemp("release")).python(
        "-c", f"import corehill, sys; corehill.evolve(**{options}, on_update=lambda _: sys.exit())"
    )
    before, told = corehill.spar(tmp_path / "best.genes", league).score, []
    evolved = corehill.evolve(**options, on_update=told.append)
    assert (told[0].resumed, evolved.tried) == (True, 100)
    assert evolved.score >= before
