"""A server that 0.2.0 ran, and stopped in the middle of everything, goes on under this one."""

import json
import lzma
import os
import sqlite3
import time
from contextlib import closing
from pathlib import Path

import pytest

from corehill import requests
from tests.released.used_0_2_0 import PASSWORD, ask, scorer
from tests.support import cups
from tests.support.answers import assert_still_says
from tests.support.operating import done, on
from tests.support.plays import names, refused
from tests.support.servers import PATIENCE, ServerProcess, wait_until

pytestmark = pytest.mark.slow

SAMPLE = json.loads(lzma.decompress(Path(__file__).with_name("0.2.0-used.json.xz").read_bytes()))

# What 0.2.0 wrote for each state that had no column of its own.
STATES = {
    "withheld": "matches WHERE status = 'pending' AND result IS NOT NULL AND tournament = 'show'",
    "unplayed": "matches WHERE status = 'pending' AND result IS NULL AND error IS NULL",
    "probe": "matches WHERE key LIKE 'probe%'",
    "set aside": "matches WHERE status = 'set_aside'",
    "retried": "matches WHERE status = 'pending' AND error IS NOT NULL",
    "played late": "matches WHERE status = 'finished' AND error IS NOT NULL",
    "imported": "entries WHERE key LIKE '%/imported/%' AND name = 'Imp'",
    "a player's key like an import's": "entries WHERE key LIKE '%/imported/%' AND name = 'Bomb'",
    "deleted": "players WHERE banned AND password_hash IS NULL",
    "banned": "players WHERE banned AND password_hash IS NOT NULL",
    "resident": "players WHERE name = '(bot)' AND password_hash IS NULL AND NOT banned",
    "frozen": "seasons WHERE frozen_at IS NOT NULL AND private",
    "opened par": "entries JOIN players p ON p.id = player_id WHERE p.name = 'house' AND sharing = 'opened'",
}
BORROWED_PAR, ITS_RUN = {"entry": 35}, {"match": 83}


@pytest.fixture
def old_file(tmp_path):
    with closing(sqlite3.connect(tmp_path / "old.db")) as database:
        database.executescript(SAMPLE["sql"])
    return tmp_path / "old.db"


@pytest.fixture
def server(old_file, database, tmp_path):
    """Without workers. Its clock goes on from the day of the sample, so that the contest is still running."""
    done("restore", old_file, f"--database={database}")
    server = ServerProcess(tmp_path / "served", database=database, workers=0)
    clock = f"import time\ntime.time = lambda real=time.time: real() + {SAMPLE['at'] - time.time()}\n"
    for name, text in (SAMPLE["files"] | {"sitecustomize.py": clock}).items():
        (server.data / name).parent.mkdir(exist_ok=True)
        (server.data / name).write_text(text)
    server.env = os.environ | {"PYTHONPATH": str(server.data)}
    with closing(server):
        yield server.start()


def without_timetable(answer):
    """A broadcast begins again at each start."""
    if isinstance(answer, dict) and "cues" in answer:
        return answer | {"cues": [cue["pairing"] for cue in answer["cues"]], "next_round_at": None}
    return answer


def test_the_sample_holds_every_state(old_file):
    with closing(sqlite3.connect(old_file)) as database:
        found = {
            name for name, rows in STATES.items() if database.execute(f"SELECT 1 FROM {rows}").fetchone()
        }
    assert found == STATES.keys()


def test_every_reader_gets_the_same_answers(server):
    readers = {name: server.client(token) for name, token in SAMPLE["tokens"].items()}
    for reader, request, fields, then in SAMPLE["answers"]:
        if fields in (BORROWED_PAR, ITS_RUN):  # It is closed again, as the next test shows.
            continue
        now = ask(readers[reader], request, fields)
        try:
            assert_still_says(without_timetable(now), without_timetable(then))
        except Exception as error:
            error.add_note(f"{request} {fields}, asked by {reader}\nthen: {then}\nnow: {now}")
            raise
    assert "Nothing differed" in done("rebuild", "--check", *on(server))


def test_a_borrowed_par_that_was_opened_is_closed_again(server):
    [then] = [row[3] for row in SAMPLE["answers"] if row[:3] == ["guest", "GetEntry", BORROWED_PAR]]
    assert (then["info"]["league"], then["source"]) == (
        "past.tle",
        SAMPLE["files"]["leagues/course/show.tle"],
    )
    guest = server.client()
    assert guest.entry(**BORROWED_PAR).source is None
    with refused("forbidden"):
        guest.match(**ITS_RUN)


def test_play_goes_on(server):
    server.workers = 1
    server.restart()
    ada, hal = (server.client(SAMPLE["tokens"][name]) for name in ("ada", "hal"))

    wait_until(lambda: "scorer-15" in names(ada) and "scorer-32" in names(ada, "shaky"))
    assert hal.call(requests.RetryMatches()) > 0
    wait_until(lambda: names(ada, "shaky") == [f"scorer-{points}" for points in (33, 32, 31, 30)])

    assert cups.get(ada, "show").pending == 2
    for number in (1, 2, 3):
        wait_until(lambda: cups.get(ada, "show").cues)
        hal.call(requests.NextRound(tournament="show", after=number))
    assert cups.once(ada, "show", "finished").winners == ["hal"]

    assert ada.contest("frozen").standings[0].player == "ada"
    for action in ("end", "reveal"):
        hal.call(requests.RunContest(contest="frozen", action=action))
    ada.until("contests", lambda: ada.contest("frozen").status == "finished" or None, PATIENCE)
    assert ada.contest("frozen").standings[0].player == "bob"

    assert ada.wait(ada.submit(scorer(40), "secret").id).report.rank == 1
    ada.wait(ada.submit(";name Dwarf\nadd #4, 3\nmov 2, @2\njmp -2\n", "red").id)
    authors = {line.name: line.author for line in ada.leaderboard("red")}
    assert (authors["Imp"], authors["Bomb"], authors["Dwarf"]) == ("A. K. Dewdney", "", "")

    with refused("forbidden"):
        server.client().login("troll", PASSWORD)
    hal.call(requests.UnbanPlayer(player="troll"))
    assert server.client().login("troll", PASSWORD).player == "troll"
    assert {one.name for one in hal.call(requests.ListPlayers())} == {"hal", "ada", "bob", "cy", "troll"}

    server.wait_until_idle()
    assert "Nothing differed" in done("rebuild", "--check", *on(server))
    assert "Traceback" not in server.log.read_text()
