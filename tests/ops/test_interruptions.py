"""Copies that are cut short, a database that has moved, and checks that hold nobody up."""

import os
import signal
import subprocess
import tempfile
from contextlib import closing
from pathlib import Path

import pytest

from corehill_server.domain import referee
from corehill_server.store import copying
from corehill_server.store.database import Database
from tests.support.disks import SmallDisk
from tests.support.operating import done, on, refusal, run, sql
from tests.support.plays import challenge
from tests.support.postgres import PASSWORD
from tests.support.servers import BIN, PATIENCE, tiny_hill, wait_until


def leftovers():
    return [*Path().rglob(".corehill-*"), *Path().rglob("replaced-*"), *Path().rglob("*.moved")]


@pytest.fixture
def midway(monkeypatch):
    """Has something happen once, when a copy is written but not yet counted or kept."""

    def arrange(event):
        real, events = copying._counts, [event]

        def counts(*arguments):
            if events:
                events.pop()()
            return real(*arguments)

        monkeypatch.setattr(copying, "_counts", counts)

    Path("tmp").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(Path("tmp").absolute()))
    return arrange


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP, signal.SIGINT])
def test_a_signal_leaves_nothing_behind(database, midway, number):
    where = f"--database={database}"
    done("migrate", where)
    done("backup", "one.db", where)
    for command in (["backup", "two.db"], ["restore", "one.db", "--replace"], ["rebuild"], ["check"]):
        midway(lambda: os.kill(os.getpid(), number))
        ran = run(*command, where)
        assert (ran.code, ran.err.split(".")[0]) == (128 + number, f"Stopped by {number.name}")
        assert (leftovers(), Path("two.db").exists()) == ([], False)
    assert "already has format" in done("migrate", where)


def test_the_next_command_removes_what_a_killed_one_left_but_nothing_in_use():
    done("migrate")
    done("backup", "one.db")
    (mine := Path("data/.corehill-settings")).mkdir()
    (mine / "notes.txt").touch()
    with subprocess.Popen([BIN / "corehill-server", "restore", "-"], stdin=subprocess.PIPE) as stuck:
        [copy] = wait_until(lambda: list(Path("data").glob(".corehill-*/backup.db")))
        done("backup", "data/two.db")
        assert copy.exists()
        stuck.kill()
    done("backup", "data/three.db")
    assert leftovers() == [mine]


@pytest.mark.parametrize("command", ["backup", "restore", "move", "rebuild"])
def test_a_restart_of_postgresql_is_named_as_the_cause(postgres, midway, command):
    url = postgres.new_database()
    done("migrate")
    done("backup", "one.db")
    if command != "move":
        done("migrate", f"--database={url}")
    words = {"backup": ["two.db"], "restore": ["one.db", "--replace"]}.get(command, [])
    words = [command, *words, f"--{'to' if command == 'move' else 'database'}={url}"]
    midway(lambda: (postgres.stop(), postgres.start()))
    said = refusal(*words)
    assert said.startswith("Cannot use the database postgresql://")
    assert "PostgreSQL stopped, or the connection broke" in said
    assert leftovers() == []
    done(*words)


def test_a_full_disk_is_named_as_the_cause(database, tmp_path):
    where = f"--database={database}"
    done("migrate", where)
    done("backup", "one.db", where)
    with closing(SmallDisk(tmp_path / "small", 4)) as disk:
        if not disk.mounted:
            pytest.skip("this user cannot mount a disk")
        failures = 0
        for free in range(2**14, 2**21, 2**17):
            (disk.folder / "ballast").write_bytes(bytes(4 * 2**20 - free))
            for words in (["backup", "small/two.db", where], ["restore", "one.db", "--data=small"]):
                ran = run(*words)
                if ran.code:
                    failures += 1
                    assert ran.err.startswith(("Cannot write", "Cannot copy")), ran.err
                    assert ("small" in ran.err, ".corehill-" in ran.err) == (True, False)
                    assert (leftovers(), list(disk.folder.glob("*.db"))) == ([], [])
                for file in disk.folder.glob("*.db"):
                    assert "Nothing differed" in done("rebuild", f"--database=sqlite:///{file}")
                    file.unlink()
        assert 0 < failures < 32


def test_a_moved_database_refuses_every_command_until_its_note_is_deleted(postgres, midway):
    url = postgres.new_database()
    done("migrate")
    done("backup", "one.db")
    midway(lambda: os.kill(os.getpid(), signal.SIGTERM))
    assert "Nothing was moved" in run("move", f"--to={url}").err
    done("move", f"--to={url}")
    note = Path("data/corehill.db.moved").absolute()
    commands = [["backup", "two.db"], ["ban", "ada"], ["migrate"], ["rebuild"], ["check"], ["reload"]]
    commands += [["restore", "one.db", "--replace"], ["move", f"--to={postgres.new_database()}"]]
    serve = [BIN / "corehill-server", "serve", "--port=0", "--web-port=0"]
    served = subprocess.run(serve, capture_output=True, text=True, timeout=PATIENCE)
    for said in [served.stderr, *(refusal(*command) for command in commands)]:
        assert f"was moved to {url.replace(f':{PASSWORD}', '')}." in said
        assert f"delete {note}." in said
    assert PASSWORD not in note.read_text()
    done("backup", "two.db", f"--database={url}")
    note.unlink()
    done("backup", "three.db")


@pytest.mark.parametrize("flags", [["--check"], []])
def test_players_submit_while_a_rebuild_finds_nothing_to_fix(start_server, database, monkeypatch, flags):
    server = start_server(leagues={"tiny.toml": tiny_hill()}, database=database)
    ada, real, ranks = server.player("ada"), referee.rebuild, []
    challenge(ada, 1), challenge(ada, 2)

    def rebuild(change):
        ranks.append(challenge(ada, 3).info.rank)
        real(change)

    with monkeypatch.context() as patch:
        patch.setattr(referee, "rebuild", rebuild)
        assert "Nothing differed" in done("rebuild", *flags, *on(server))
    assert ranks == [1]
    with closing(Database(database)) as store:
        sql(store, "UPDATE seats SET wins = 77")
    for _ in range(2):
        assert "differ from the matches: seats." in refusal("rebuild", "--check", *on(server))
