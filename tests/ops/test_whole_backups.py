"""A backup holds the server's settings and leagues, and a restore loses no file."""

import os
import shutil
import sqlite3
import tomllib
from contextlib import closing
from pathlib import Path

import pytest

from corehill_server.support import own_files
from tests.support.golf import hole
from tests.support.operating import done, on, refusal, run
from tests.support.plays import challenge, names
from tests.support.servers import scorer, tiny_hill

SETTINGS = '# Ours.\nbundled_leagues = false\n[site]\nname = "Ünï"\nrules = "pages/rules.md"\n'
FILES = {
    "corehill.toml": SETTINGS,
    "pages/rules.md": "Be kind.\r\n",
    "leagues/tiny.toml": 'house = ["../warriors/one.core", "miner.core"]\n' + tiny_hill(),
    "leagues/course/show.toml": hole() + '\n[attach]\nnote = "../../notes/one.txt"\n',
    "leagues/README": "Ours too.",
    "warriors/one.core": scorer(1),
    "notes/one.txt": "A note.",
}


def write(folder, files):
    for name, text in files.items():
        (path := Path(folder, name)).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else text.encode())


def files_in(folder):
    paths = (path for path in Path(folder).rglob("*") if path.is_file() and ".db" not in path.name)
    return {str(path.relative_to(folder)): path.read_bytes().decode() for path in paths}


def the(pattern):
    [path] = Path().glob(pattern)
    return path


def tamper(statement, *values):
    with closing(sqlite3.connect("one.db")) as backup, backup:
        backup.execute(statement, values)


@pytest.fixture
def backed_up():
    write("data", FILES | {"unrelated.txt": "No.", "leagues/.git/config": "No."})
    done("migrate")
    assert "7 files" in done("backup", "one.db")


def test_a_new_host_goes_on_with_the_same_season(start_server, database, tmp_path):
    server = start_server(leagues={"tiny.toml": tiny_hill()}, database=database)
    challenge(server.player("ada"), 1)
    done("backup", "one.db", *on(server))
    server.stop()
    shutil.rmtree(server.data)
    server.database = None
    assert "2 of 2 files" in done("restore", "-", "--replace", *on(server), stdin=Path("one.db").read_bytes())
    assert names(server.start().client()) == ["scorer-1"]


def test_every_file_that_the_server_reads_comes_back_byte_for_byte(backed_up):
    assert "7 of 7 files in place" in done("restore", "one.db", "--data=new")
    assert files_in("new") == FILES
    assert {path.name for path in Path("new").iterdir()} == {name.split("/")[0] for name in FILES} | {
        "corehill.db",
        "corehill.db.lock",
    }
    assert b"Be kind" not in Path("new/corehill.db").read_bytes()


def test_files_that_are_there_are_replaced_only_when_asked_and_are_kept(backed_up):
    later = {"corehill.toml": "log_level = 'debug'", "leagues/tiny.toml": "#", "leagues/nano.toml": "##"}
    write("new", later)
    assert "tiny.toml is not restored, since --replace was not given" in done(
        "restore", "one.db", "--data=new"
    )
    waiting = the("new/restored-*")
    assert files_in(waiting) == {name: FILES[name] for name in ("corehill.toml", "leagues/tiny.toml")}
    shutil.rmtree(waiting)
    assert files_in("new") == FILES | later

    assert done("restore", "one.db", "--data=new", "--replace").endswith(".db.\n")
    replaced = the("new/replaced-*/")
    assert files_in(replaced) == later
    shutil.rmtree(replaced)
    assert files_in("new") == FILES


@pytest.mark.parametrize("how", ["--database-only", "--database=sqlite:///trial.db", "a release's backup"])
def test_a_restore_of_only_the_database_touches_no_file(backed_up, how):
    write("data", {"leagues/tiny.toml": "# changed"})
    before = files_in("data")
    if not how.startswith("--"):
        tamper("DROP TABLE backup_files")
    done("restore", "one.db", "--replace", *[how] * how.startswith("--"))
    assert files_in("data") == before


def test_a_backup_made_away_from_the_data_folder_says_so_and_removes_no_league(backed_up):
    assert "only the database" in done(
        "backup", "bare.db", "--data=no", "--database=sqlite:///data/corehill.db"
    )
    assert "only a database" in done("restore", "bare.db", "--replace")
    assert files_in("data").items() >= FILES.items()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_restored_settings_never_lead_to_the_old_database_and_keep_this_computers(postgres, encoding):
    old, new = postgres.new_database(), postgres.new_database()
    text = f'host = "192.0.2.1"\n"database" = """\n{old}"""\ntls_certificate = "/no/chain.pem"\n{SETTINGS}'
    write("data", FILES | {"corehill.toml": text.replace("\n", "\r\n").encode(encoding)})
    done("migrate")
    done("backup", "one.db")
    assert old.encode() not in Path("one.db").read_bytes()

    assert "`tls_certificate` names /no/chain.pem, which is not here" in done("restore", "one.db", "--data=a")
    expected = tomllib.loads(text)
    del expected["database"]
    assert tomllib.loads(files_in("a")["corehill.toml"]) == expected

    write("b", {"corehill.toml": f'database = "{new}"\nhost = "::1"'})
    done("restore", "one.db", "--data=b")
    assert tomllib.loads(files_in("b")["corehill.toml"]) == expected | {"database": new, "host": "::1"}
    assert "# Ours." in files_in("b")["corehill.toml"]

    done("restore", "one.db", "--replace")
    assert Path("data/corehill.toml").read_bytes().decode(encoding).replace("\r", "") == text


def test_files_from_outside_the_data_folder_are_held_but_never_written_there(tmp_path):
    write("etc", {"hill.toml": SETTINGS, "pages/rules.md": "Be kind."})
    write("git", {"tiny.toml": f'house = ["{tmp_path}/far/one.core"]\n' + tiny_hill()})
    write("far", {"one.core": scorer(1)})
    done("migrate")
    Path("data/leagues").symlink_to("../git")
    Path("git/loop").symlink_to(".")
    assert "4 files" in done("backup", "one.db", "--config=etc/hill.toml")
    assert "4 of 4" in done("restore", "one.db", "--data=new")
    assert set(files_in("new")) == {"corehill.toml", "pages/rules.md", "leagues/tiny.toml"}

    changed = {"etc/hill.toml": "", "etc/pages/rules.md": "", "git/tiny.toml": "", "far/one.core": ""}
    write(".", changed)
    said = done("restore", "one.db", "--replace", "--config=etc/hill.toml")
    assert said.count("since it is outside the data folder. Take it from") == 4
    assert not any(Path(name).read_text() for name in changed)
    assert scorer(1) in files_in(the("data/restored-*")).values()


def test_a_file_that_cannot_be_held_is_named_and_costs_nothing_else(backed_up, monkeypatch):
    write("data/leagues", {"big.txt": bytes(own_files.MAX_FILE_BYTES + 1), os.fsdecode(b"\xff.txt"): ""})
    os.mkfifo("data/leagues/pipe.toml")
    Path("data/leagues/dead.toml").symlink_to("nowhere")
    ran = run("backup", "two.db")
    assert (ran.code, ran.err.count("Left out: "), "7 files" in ran.out) == (0, 4, True)
    assert done("restore", "two.db", "--replace").count("The backup was made without") == 4
    assert Path("data/leagues/big.txt").exists()
    monkeypatch.setattr(own_files, "MAX_BYTES", 200)
    assert "limit of 200 bytes in all" in run("backup", "three.db").err
    monkeypatch.setattr(own_files, "MAX_FILES", 3)
    assert "at most 3 files" in run("backup", "four.db").err


@pytest.mark.parametrize(
    "row",
    [
        ("data", "../out.txt", b""),
        ("data", "/out.txt", b""),
        ("data", ".", b""),
        ("data", "a\0b", b""),
        ("moon", "a", b""),
        ("data", "a", 7),
        ("data", "leagues/README/a", b""),
        ("data", "a" * 300, b""),
    ],
    ids=range(8),
)
def test_a_damaged_list_of_files_restores_nothing_but_the_database_can_be_had(backed_up, row):
    tamper("INSERT INTO backup_files VALUES (?, ?, ?)", *row)
    assert "--database-only" in refusal("restore", "one.db", "--data=new")
    assert {path.name for path in Path("new").iterdir()} <= {"corehill.db.lock"}
    done("restore", "one.db", "--data=new", "--database-only")


@pytest.mark.parametrize("name", ["corehill.db", "corehill.db.moved", ".profile", "leagues"])
def test_no_file_of_a_backup_takes_the_place_of_the_database_a_folder_or_a_hidden_file(backed_up, name):
    tamper("INSERT INTO backup_files VALUES ('data', ?, x'00')", name)
    assert f"{name} is not restored" in done("restore", "one.db", "--replace")
    assert "already has format" in done("migrate")
