"""Going back after an upgrade, and after damage."""

from contextlib import closing
from pathlib import Path

import pytest
from sqlalchemy import inspect

from corehill_server.store.database import Database
from corehill_server.store.migrate import formats, migrate
from tests.support.operating import done, refusal, sql

ADD_ADA = "INSERT INTO players (name, folded_name, banned, created_at) VALUES ('ada', 'ada', false, 0)"
NEWER_VERSION = [
    "CREATE TABLE badges (id integer PRIMARY KEY, player_id integer REFERENCES players (id))",
    "CREATE TABLE motd (id integer, CONSTRAINT pk_motd PRIMARY KEY (id))",
    "ALTER TABLE players ADD COLUMN mood text",
    "UPDATE alembic_version SET version_num = '9999'",
]


@pytest.fixture
def store(database):
    with closing(Database(database)) as store:
        yield store


def tables(store):
    with store.reading() as session:
        return set(inspect(session.connection()).get_table_names())


def count(store, table):
    with store.reading() as session:
        return session.connection().exec_driver_sql(f"SELECT count(*) FROM {table}").scalar()


@pytest.mark.parametrize(
    "mishap",
    [[], NEWER_VERSION, ["DROP TABLE tokens"], ["DROP TABLE alembic_version"]],
    ids=["upgraded", "newer", "table missing", "format missing"],
)
def test_the_last_formats_backup_replaces_what_came_after_and_keeps_it(store, database, mishap):
    where, older = f"--database={database}", formats()[-2]
    migrate(store, older)
    before = tables(store)
    done("backup", "before.db", where)
    migrate(store)
    for statement in [ADD_ADA, *mishap, "CREATE TABLE visitors (id integer PRIMARY KEY)"]:
        sql(store, statement)
    store.close()

    assert "add --replace" in refusal("restore", "before.db", where)
    kept = done("restore", "before.db", "--replace", where).split()[-1].rstrip(".")
    assert tables(store) == before | (set() if store.file else {"visitors"})
    assert count(store, "players") == 0
    assert f"it had {older}" in done("migrate", where)
    if kept.endswith(".db"):
        with closing(Database(f"sqlite:///{kept}")) as old:
            assert count(old, "players") == 1
    else:
        assert count(store, f"{kept}.players") == 1


def test_another_programs_database_is_never_replaced(postgres):
    done("migrate")
    done("backup", "ours.db")
    with closing(Database(url := postgres.new_database())) as theirs:
        sql(theirs, "CREATE TABLE alembic_version AS SELECT 'ae1027a6' AS version_num")
        assert "another program's" in refusal("restore", "ours.db", "--replace", f"--database={url}")
        assert tables(theirs) == {"alembic_version"}


def test_a_database_or_backup_that_lacks_a_part_is_named_and_not_copied(store, database):
    where = f"--database={database}"
    migrate(store)
    done("backup", "torn.db", where)
    with closing(Database("sqlite:///torn.db")) as torn:
        sql(torn, "ALTER TABLE tokens DROP COLUMN label")
    assert "lacks the column tokens.label" in refusal("restore", "torn.db", "--replace", where)
    sql(store, "DROP TABLE tokens")
    assert "lacks the table tokens" in refusal("backup", "next.db", where)


def test_a_backup_into_a_folder_needs_the_folder():
    done("migrate")
    for place in ("backups", "backups.d/"):
        assert "There is no folder" in refusal("backup", place)
        assert not Path(place).exists()
        Path(place).mkdir()
        done("backup", place)
        [file] = Path(place).iterdir()
    assert "0 players" in done("restore", "-", "--data=other", stdin=file.read_bytes())
    assert "no Corehill database" in refusal("restore", "-", "--data=empty")
