"""Writes a database of 0.2.0 that holds one of every state, with what the server told each reader about it.

Run it with that release's own Python: `python used_0_2_0.py`. It uses public names only.
"""

import json
import lzma
import os
import re
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing, contextmanager
from pathlib import Path

import msgspec

import corehill
from corehill import requests

SERVER = Path(sys.executable).with_name("corehill-server")
PASSWORD = "correct horse"
READERS = ("guest", "ada", "bob", "hal")  # Hal is the host.


def scorer(points, name=None):
    return f";name {name or f'scorer-{points}'}\n;strategy Scores {points}.\nISC !{points:X}\nJMP !0\n"


def hill(rules, house=()):
    return (
        f'game = "cores"\nformat = "hill"\nhouse = {json.dumps(house)}\n[hill]\n{rules}\n'
        "[settings]\nwidth = 4\nheight = 4\nbudget = 6000\nrounds = 4\n"
    )


def solution(padding=0):
    """For the hole `show`. Each row of padding costs size and steps."""
    rows = ["0" * 20] * padding + ["0100 0 000 00000000 1 111"]
    return "\n".join([*rows, f"0001 0000 {f'{len(rows):05b}'[::-1]} 0000000\n"])


FILES = {
    "corehill.toml": "bundled_leagues = false\n[residents.garden]\nminutes = 600\ncandidates = 64\n",
    "leagues/tiny.toml": hill("places = 4\nper_player = 2"),
    "leagues/shaky.toml": hill("places = 9"),
    "leagues/secret.toml": hill('secret = "sixteen or more letters"'),
    "leagues/private.toml": hill('sources = "private"'),
    "leagues/garden.toml": hill("places = 5", ["miner.core", "nano/worm.core", "nano/moss.core"]),
    "leagues/red.toml": (
        'game = "redcode"\nformat = "hill"\nhouse = ["redcode/nano/grit.red"]\n'
        "[settings]\ncore_size = 80\ncycles = 300\nprocesses = 80\nmax_length = 5\nrounds = 10\n"
    ),
    "leagues/course.toml": 'game = "tle"\nformat = "golf"\n',
    "leagues/course/show.toml": (
        'title = "Show"\nstatement = "Show a."\n[settings]\nanswer = "a"\nstep_limit = 50\ndraws = 20\n'
        'inputs = [{ name = "a" }, { name = "b" }, { name = "c" }]\n'
        'examples = [{ input = "1 2 3", output = "1" }]\n'
    ),
    "leagues/course/show.tle": solution(1),
    "imports/imp.red": ";name Imp\n;author A. K. Dewdney\nmov 0, 1\n",
    "imports/sitter.red": ";name Sitter\njmp 0\n",
}

# Every worker fails at a match with the warrior that the file `doomed` holds.
SABOTAGE = """
import sys
if any("worker_process" in word for word in sys.orig_argv):
    import pathlib, corehill
    from corehill_arena import registry
    def play(match, play=registry.play):
        doomed = pathlib.Path("doomed").read_text()
        return 1 / 0 if doomed and corehill.assemble(doomed).code in match.programs else play(match)
    registry.play = play
"""


def ask(client, name, fields):
    """The result as JSON, or the code of the refusal."""
    try:
        return json.loads(msgspec.json.encode(client.call(getattr(requests, name)(**fields))))
    except corehill.Refusal as refusal:
        return {"refused": str(refusal.code)}


def admin(*words):
    subprocess.run([SERVER, *words, "--data=."], check=True)


def until(condition):
    while not condition():
        time.sleep(0.2)


def settle(client):
    until(lambda: not (queue := client.call(requests.GetQueue())).pending and not queue.submissions)


def play(client, source, league, task=None):
    return client.wait(client.submit(source, league, task).id).info


def use_hills(ada, bob):
    for player, points in [(ada, 3), (bob, 4), (ada, 5), (bob, 6), (ada, 7), (bob, 1)]:
        last = play(player, scorer(points), "tiny")
    assert last.status == "missed"
    # It plays as scorer-7 does, which takes probe matches to find out.
    assert bob.wait(bob.submit(scorer(7, "Copy") + "[F0]\n1\n", "tiny").id).report.original.exact
    kings = [line.entry for line in ada.leaderboard("tiny")[:2]]
    ada.call(requests.PlayFriendly(league="tiny", entries=kings))

    for league in ("secret", "private"):
        own = [play(player, scorer(points), league) for player, points in [(ada, 1), (bob, 2), (ada, 3)]]
    ada.open_source(own[0].id)
    ada.retire(own[2].id)

    admin("import", "red", "imports")
    # A player's key that looks like an import's.
    ada.call(requests.Submit(league="red", source=";name Bomb\nmov 2, <-1\njmp -1\n", key="1/imported/own"))
    for player, padding in [(ada, 4), (bob, 3), (ada, 2)]:
        play(player, solution(padding), "course", "show")
    assert play(bob, solution().replace("00000000 1", "00000001 1"), "course", "show").status == "failed"

    for revision, points in enumerate([8, 9]):
        draft = {"key": "idea", "league": "tiny", "name": "Idea", "source": scorer(points)}
        ada.call(requests.SaveDraft(**draft, revision=revision, keep=True))
    ada.call(requests.MarkNewsRead(through=ada.call(requests.ListNews())[-1].id))


def hold_tournament(hal, name, field, **terms):
    hal.call(requests.CreateTournament(name=name, league="tiny", format="round-robin", **terms))
    for points, player in enumerate(field, 20):
        player.call(requests.EnterTournament(tournament=name, source=scorer(points), key=name))
    return name


def moderate(hal, ada, troll, gone):
    for player, points in [(troll, 10), (gone, 11)]:
        play(player, scorer(points), "secret")
        play(player, solution(points), "course", "show")
    hold_tournament(hal, "probe", [ada, troll, gone], ranked=True)  # Its name is how a probe's key begins.
    hal.call(requests.StartTournament(tournament="probe"))
    settle(hal)
    hal.call(requests.RemoveEntry(entry=play(troll, scorer(12, "Rude"), "secret").id))
    hal.call(requests.BanPlayer(player="troll"))
    gone.delete_account(PASSWORD)


def start_contest(hal, title, **terms):
    plan = requests.ContestPlan(title=title, seconds=86_400, tasks=["course/show"], **terms)
    name = hal.call(requests.SaveContest(plan=plan)).name
    settings = {"inputs": [{"name": "a"}], "answer": "a", "step_limit": 50}
    settings["examples"] = [{"input": "1", "output": "1"}]
    hole = {"game": "tle", "title": "Own", "statement": "Show it.", "settings": settings}
    assert hal.call(requests.WriteHole(contest=name, solution=solution(5), **hole)).passed
    if not plan.starts_at:
        act(hal, name, "start")


def act(hal, contest, action):
    settle(hal)
    hal.call(requests.RunContest(contest=contest, action=action))


def hold_contests(hal, ada, bob):
    like_tiny = requests.ContestHill(like="tiny")
    final = requests.ContestFinal(pace=requests.Pace(led_by="broadcast", seconds=1))
    start_contest(hal, "Past", hill=like_tiny, final=final)
    start_contest(hal, "Frozen", hill=like_tiny)
    start_contest(hal, "Planned", starts_at=time.time() + 86_400)
    for contest in ("past", "frozen"):
        for player, points in [(ada, 3), (bob, 2)]:
            play(player, scorer(points), f"{contest}.hill")
            play(player, solution(points), f"{contest}.tle", "show")
    act(hal, "past", "end")
    until(lambda: hal.contest("past").status == "finished")
    act(hal, "past", "open_sources")
    act(hal, "frozen", "freeze")
    play(bob, scorer(9), "frozen.hill")
    play(bob, solution(), "frozen.tle", "own")


def set_aside(player, points):
    Path("doomed").write_text(scorer(points))
    assert play(player, scorer(points), "shaky").status == "set_aside"
    Path("doomed").write_text("")


def fail_matches(hal, ada, bob, cy):
    """Ada's match is played late. Bob's and Cy's stay set aside, for now."""
    play(hal, scorer(30), "shaky")
    set_aside(ada, 31)
    assert hal.call(requests.RetryMatches()) == 1
    settle(hal)
    set_aside(bob, 32)
    set_aside(cy, 33)


def start_shows(hal, ada, bob, cy):
    hold_tournament(hal, "open", [ada, bob])
    hold_tournament(hal, "show", [ada, bob, cy, hal], pace=requests.Pace(seconds=300), ranked=True)
    hal.call(requests.StartTournament(tournament="show"))
    until(lambda: hal.call(requests.GetTournament(tournament="show")).cues)


def leave_work_undone(hal, ada):
    """With no workers: Bob's matches are retried, Cy's are not, and Ada's submissions wait."""
    admin("ban", "cy")
    assert hal.call(requests.RetryMatches())
    admin("unban", "cy")
    ada.submit(scorer(15), "tiny")
    ada.submit(solution(), "course", "show")


def questions(database):
    def column(query):
        return [value for (value,) in database.execute(query)]

    lists = ["ListLeagues", "ListHistory", "ListTournaments", "ListContests", "ListRatings", "GetHallOfFame"]
    lists += ["ListTasks", "ListDrafts", "ListTokens", "ListPlayers", "ListSetAside", "ListActions"]
    asked = [(name, {}) for name in [*lists, "ListNews", "GetQueue"]]
    asked += [(name, {"limit": 200}) for name in ("ListEntries", "ListMatches")]
    asked += [("GetDraft", {"key": "idea", "revision": revision}) for revision in (None, 1)]
    for league in column("SELECT league FROM seasons"):
        names = ("GetLeague", "GetLeaderboard", "GetMatrix", "ListHistory", "ListMatches")
        asked += [(name, {"league": league}) for name in names]
    for league, task in database.execute("SELECT league, name FROM tasks JOIN seasons s ON s.id = season_id"):
        asked += [(name, {"league": league, "task": task}) for name in ("GetTask", "GetLeaderboard")]
    for player in column("SELECT name FROM players"):
        asked += [(name, {"player": player}) for name in ("GetProfile", "ListNews")]
    for tournament in column("SELECT name FROM tournaments"):
        asked += [(name, {"tournament": tournament}) for name in ("GetTournament", "ListPairings")]
    for contest in column("SELECT name FROM contests"):
        asked += [("GetContest", {"contest": contest, "live": live}) for live in (False, True)]
    asked += [("GetEntry", {"entry": entry}) for entry in column("SELECT id FROM entries")]
    return asked + [("GetMatch", {"match": match}) for match in column("SELECT id FROM matches")]


@contextmanager
def serving(workers):
    """Gives the address, and what the server printed at its start."""
    command = [SERVER, "serve", "--data=.", "--port=0", "--web-port=0", f"--workers={workers}"]
    with Path("banner").open("w") as out, subprocess.Popen(command, stdout=out) as server:
        try:
            until(lambda: server.poll() is not None or "listening" in Path("banner").read_text())
            banner = Path("banner").read_text()
            yield re.search(r"listening on (\S+),", banner)[1], banner
        finally:
            server.terminate()


def record():
    with serving(workers=1) as (address, banner):
        players = {name: corehill.Client(address) for name in ("hal", "ada", "bob", "cy", "troll", "gone")}
        host_key = re.search(r"/host\?key=(\S+)", banner)[1]
        for name, client in players.items():
            client.register(name, PASSWORD, host_key if name == "hal" else "")
        hal, ada, bob, cy, troll, gone = players.values()
        until(lambda: "(bot)" in [line.player for line in ada.leaderboard("garden")])
        use_hills(ada, bob)
        moderate(hal, ada, troll, gone)
        hold_contests(hal, ada, bob)
        fail_matches(hal, ada, bob, cy)
        start_shows(hal, ada, bob, cy)
        tokens = {name: players[name].token if name in players else None for name in READERS}

    with serving(workers=0) as (address, _), closing(sqlite3.connect("corehill.db")) as database:
        readers = {name: corehill.Client(address, token) for name, token in tokens.items()}
        leave_work_undone(readers["hal"], readers["ada"])
        answers = [
            [reader, name, fields, ask(client, name, fields)]
            for name, fields in questions(database)
            for reader, client in readers.items()
        ]
    with closing(sqlite3.connect("corehill.db")) as database:
        sql = "\n".join(database.iterdump())
    return {"at": time.time(), "files": FILES, "tokens": tokens, "sql": sql, "answers": answers}


def main():
    target = Path(__file__).resolve().with_name("0.2.0-used.json.xz")
    with tempfile.TemporaryDirectory() as data:
        os.chdir(data)
        os.environ |= {"PYTHONPATH": data, "SUDO_USER": "operator"}
        for name, text in (FILES | {"sitecustomize.py": SABOTAGE, "doomed": ""}).items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(text)
        sample = json.dumps(record())
    # The errors of failed matches are tracebacks.
    sample = sample.replace(data, "/data").replace(str(Path(corehill.__file__).parents[2]), "/corehill")
    target.write_bytes(lzma.compress(sample.encode()))


if __name__ == "__main__":
    main()
