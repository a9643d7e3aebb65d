"""Every command that Corehill suggests runs, on servers that are unlike ours too.

The suggestions are found in what the commands print, and so are the suggestions that those make in turn.
"""

import ast
import re
import shlex
import shutil
from pathlib import Path

import pytest

from corehill import Client, cli, requests, viewer
from corehill_arena.support.bundled import BUNDLED_LEAGUES, EXAMPLES
from tests.support.commands import ADDITION, attempt, corehill, written
from tests.support.servers import PASSWORD, scorer, tiny_hill

pytestmark = pytest.mark.slow

_SUGGESTION = re.compile(
    r"(?:^(?P<purpose>.*): |^ +)corehill (?P<line>.+)$|`corehill (?P<quoted>[^`]+)`", re.M
)
_HOUSE = 'house = ["miner.core", "sower.core"]\n'


def bundled(name):
    return (BUNDLED_LEAGUES / name).read_text()


OWN_HILL = {
    "club.toml": 'game = "redcode"\nformat = "hill"\nhouse = ["redcode/nano/grit.red"]\n'
    "[hill]\nallow_copies = true\n[settings]\ncore_size = 80\ncycles = 400\nmax_length = 5\nrounds = 4\n"
}
OWN_TASKS = {
    "puzzles.toml": bundled("tle.toml"),
    "puzzles/plus.toml": bundled("tle/addition.toml"),
    "quests.toml": bundled("missions.toml").replace('leads_to = "beginner"', ""),
    "quests/earn.toml": bundled("missions/score.toml"),
    "quests/score.xml": bundled("missions/score.xml"),
}
ALTERED = {
    "nano.toml": _HOUSE + tiny_hill(allow_copies=True),
    "standard.toml": "order = 1\n" + _HOUSE + tiny_hill(allow_copies=True),
}
UNREACHED = {
    *(
        "Make new ones",
        "If you forget your password",
        "See whether you are approved",
        "See what to play here",
    ),
    *("Play each further round", "See the standings", "See its closing tournament"),
    *("Save every pair", "One warrior's best and worst", "Watch its worst duel", "Read the first"),
    *("Wait for it", "The lists in full", "See the leader", "Try it on the hill"),
}
"""Hints that need a state which the last walk does not set up. Any other must turn up in it."""


class Walk:
    """Runs commands, and then all that they suggest."""

    def __init__(self, server, file):
        self.server, self.file = server, file
        self.done, self.purposes = set(), set()

    def run(self, line, status=0):
        if line.startswith("submit"):
            self._clear_the_hills()
        outcome = attempt(*shlex.split(line), stdin=f"{PASSWORD}\n".encode())
        assert outcome.status == status, f"corehill {line}\n{outcome.err}"
        self.follow(outcome.out + outcome.err)
        return outcome

    def follow(self, text):
        for found in _SUGGESTION.finditer(text):
            self.purposes.add(found["purpose"])
            line = self._filled_in(found["line"] or found["quoted"])
            if line in self.done:
                continue
            self.done.add(line)
            if found["quoted"] and " " not in line and attempt(line).status == 2:
                corehill(line, "--help")  # Prose may just name a command.
                continue
            if line.startswith("tournament start"):
                rival, source = self.server.player("rival"), Path(self.file).read_text()
                rival.call(requests.EnterTournament(tournament=line.split()[2], source=source, key="k"))
            # Following would wait for a tournament that a later suggestion starts.
            line = line.removesuffix(" --follow")
            self.run(line)

    def _clear_the_hills(self):
        """A hill refuses the same code twice from one player."""
        self.server.wait_until_idle()
        with Client.from_saved_login() as ada:
            for entry in ada.call(requests.ListEntries(player="ada")):
                if entry.status == "ranked":
                    ada.retire(entry.id)

    def _filled_in(self, line):
        if line.startswith(("register", "login")):
            return f"{line.split()[0]} ada --password-stdin"
        return line.replace("FILE", self.file).replace("NAME", "mine")


@pytest.fixture
def walk(start_server, monkeypatch):
    monkeypatch.setattr(viewer, "_require_terminal", lambda otherwise: None)
    for screen in (viewer.Watcher, viewer.Debugger):
        monkeypatch.setattr(screen, "show", lambda self: None)

    def start(file, **options):
        server = start_server(**options).wait_until_idle()
        monkeypatch.setenv("COREHILL_SERVER", server.address)
        walk = Walk(server, file)
        walk.follow((server.data / "server.out").read_text())
        for line in (
            "leagues",
            "leaderboard",
            "holes",
            "drafts",
            "entries",
            "games",
            "ratings",
            "profile ada",
        ):
            walk.run(line)
        return walk

    return start


def compete(walk, league):
    for line in (
        *(
            "matrix",
            "history",
            "matches",
            "hall-of-fame",
            "queue",
            "news",
            "tournament list",
            "tournament list",
        ),
        *(f"league {league}", f"leaderboard {league}", f"source 1 -o saved{Path(walk.file).suffix}"),
        *(f"{command} {walk.file}" for command in ("submit", "submit --test", "spar")),
        *(f"evolve {walk.file} --candidates 4 --seed 1", "drafts", "entries"),
    ):
        walk.run(line)


def test_a_server_with_one_hill_of_its_own(walk):
    written("mine.red", ";name Mine\nmov 0, 1\n")
    club = walk("mine.red", leagues=OWN_HILL)
    club.run("check mine.red")
    club.run("battle mine.red mine.red --rounds 2 --seed 0")
    club.run(f"battle mine.red grit --league {club.server.data}/leagues/club.toml")
    club.run("submit mine.red --test --against nobody", status=1)
    compete(club, "club")
    assert "See what to play here" in club.purposes
    assert club.server.client().leaderboard()[0].name == "Grit"


def test_a_server_whose_first_hill_is_for_another_game(start_server, monkeypatch):
    server = start_server(leagues=ALTERED | {"club.toml": "order = 99\n" + OWN_HILL["club.toml"]})
    monkeypatch.setenv("COREHILL_SERVER", server.wait_until_idle().address)
    file = written("mine.red", "mov 0, 1\n")
    corehill("register", "ada", "--password-stdin", stdin=f"{PASSWORD}\n".encode())
    assert corehill("spar", file).suggestion("Enter it")
    with Client.from_saved_login() as ada:
        assert ada.wait(ada.submit(Path(file)).id).info.league == "club"
    again = corehill("spar", file).out
    assert "A server would refuse it" in again
    assert "Enter it" not in again
    assert "--league" in corehill("battle", file, file, "--league", "club").suggestion("Try the hill")


def test_sparring_without_a_server_suggests_playing_offline(start_server, monkeypatch):
    server = start_server(leagues=OWN_HILL)
    monkeypatch.setenv("COREHILL_SERVER", server.address)
    server.close()
    failure = attempt("spar", "grit", "--json").json
    assert (failure["code"], "--offline" in failure["error"]) == ("unreachable", True)


def test_a_server_with_only_tasks_of_its_own(walk):
    shutil.copy(ADDITION, "plus.tle")
    shutil.copy(BUNDLED_LEAGUES / "missions" / "score.core", "earn.core")
    own = walk("plus.tle", leagues=OWN_TASKS)
    assert own.run("hole plus").suggestion("Judge yours") == [
        "submit",
        "plus.tle",
        "--hole",
        "plus",
        "--test",
    ]
    for line in ("hole earn", "league puzzles", "leaderboard puzzles/plus", "check plus.tle"):
        own.run(line)
    own.run(f"test plus.tle --hole {own.server.data}/leagues/puzzles/plus.toml")
    own.run(f"submit {written('bad.core', scorer(1))} --hole earn --test", status=1)


def test_a_server_with_bundled_leagues_and_an_altered_nano(walk):
    written("mine.core", scorer(9, "Mine"))
    for league, task, suffix in (("tle", "*", "tle"), ("missions", "score", "core")):
        for path in (BUNDLED_LEAGUES / league).glob(f"{task}.{suffix}"):
            shutil.copy(path, path.name)
    ours = walk("mine.core", leagues=ALTERED, bundled=["tle", "missions"])
    shown = ours.run(f"battle mine.core {EXAMPLES / 'miner.core'} --league nano --rounds 2")
    assert "the settings of the bundled hill nano, and rounds=2. A server's nano may differ." in shown.out
    assert shown.suggestion("Try the hill") == ["submit", "mine.core", "--league", "nano", "--test"]
    assert f"the settings of nano at {ours.server.address}." in ours.run("spar mine.core --league nano").out
    assert ours.run("hole addition").suggestion("Judge yours")[0] == "test"
    ours.run("test mine.core --hole score", status=1)
    for line in ("examples", "examples --game redcode", "check mine.core --league nano"):
        ours.run(line)
    compete(ours, "nano")
    ours.run("submit mine.core --wait --league nano")
    ours.run("retire Mine")
    [entry] = ours.server.client().call(requests.ListEntries(player="rival"))
    for line in (
        *("league tle", "leaderboard tle", "check addition.tle", f"status {entry.id}"),
        *("login ada --password-stdin", "tokens"),
    ):
        ours.run(line)

    host = ours.server.host()
    plan = requests.ContestPlan(title="Night", seconds=3600, hill=requests.ContestHill(like="nano"))
    name = host.call(requests.SaveContest(plan=plan)).name
    host.call(requests.RunContest(contest=name, action="start"))
    ours.run("contests")

    assert not (missed := hinted_purposes() - ours.purposes - UNREACHED), (
        f"Run something that suggests {missed}"
    )


def hinted_purposes():
    trees = (ast.parse(path.read_text()) for path in Path(cli.__file__).parent.glob("*.py"))
    calls = (node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call))
    hints = (call.args[0] for call in calls if getattr(call.func, "id", None) == "hint")
    return {first.value for first in hints if isinstance(first, ast.Constant)}
