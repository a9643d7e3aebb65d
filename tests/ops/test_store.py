from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import CheckConstraint, func, inspect, select
from sqlalchemy.exc import IntegrityError

from corehill_server.domain import accounts
from corehill_server.store.database import Database
from corehill_server.store.migrate import formats, migrate
from corehill_server.store.models import LoginToken, Player
from corehill_server.store.ownership import InUse, owning
from corehill_server.store.schema import TABLES
from tests.support.operating import done, refusal, sql


@pytest.fixture
def store(database):
    with closing(Database(database)) as store:
        yield store


def count_players(session):
    return session.scalar(select(func.count(Player.id)))


def checks(inspector):
    return {check["name"] for table in TABLES.tables for check in inspector.get_check_constraints(table)}


def test_each_migration_keeps_the_data_and_the_last_gives_the_models(store):
    for number, revision in enumerate(formats()):
        migrate(store, revision)
        sql(
            store,
            f"INSERT INTO players (name, folded_name, banned, created_at) VALUES ('a', '{number}', false, 0)",
        )
    with store.reading() as session:
        assert count_players(session) == len(formats())
        context = MigrationContext.configure(session.connection(), opts={"compare_server_default": True})
        assert compare_metadata(context, TABLES) == []
        # Alembic does not compare these.
        declared = [one for table in TABLES.tables.values() for one in table.constraints]
        assert checks(inspect(session.connection())) == {
            one.name for one in declared if isinstance(one, CheckConstraint)
        }


def test_a_migration_that_fails_leaves_the_old_format_whole(store, database):
    migrate(store, "0001")
    sql(store, "CREATE TABLE notices (in_the_way integer)")
    assert "already exists" in refusal("migrate", f"--database={database}")
    with store.reading() as session:
        assert not inspect(session.connection()).has_table("tournaments")
    sql(store, "DROP TABLE notices")
    assert "run `corehill-server migrate`" in refusal("rebuild", f"--database={database}")
    with owning(store):
        assert "Another Corehill server" in refusal("migrate", f"--database={database}")
    assert "it had 0001" in done("migrate", f"--database={database}")
    assert "already has format" in done("migrate", f"--database={database}")


@pytest.mark.parametrize(
    ("found", "words"), [("9999", "from a newer Corehill"), ("ae1027a6", "another program's")]
)
def test_an_unknown_format_is_refused(store, database, found, words):
    migrate(store)
    sql(store, f"UPDATE alembic_version SET version_num = '{found}'")
    for command in (["migrate"], ["rebuild"], ["backup", "copy.db"]):
        assert words in refusal(*command, f"--database={database}")


def test_writers_take_turns_and_a_reader_sees_one_moment(store):
    def add_the_next(_):
        with store.writing(0) as change:
            accounts.create_player(change, f"p{count_players(change.session)}", None)

    migrate(store)
    with store.reading() as session:
        assert count_players(session) == 0
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(add_the_next, range(20)))
        assert count_players(session) == 0
    with store.reading() as session:
        assert count_players(session) == 20


def test_a_broken_constraint_undoes_the_transaction_and_shows_no_parameters(store):
    def orphan_a_token():
        with store.writing(0) as change:
            accounts.create_player(change, "ada", None)
            change.session.add(LoginToken(player_id=77, sha256="a-secret", label="", created_at=0))

    migrate(store)
    with pytest.raises(IntegrityError) as caught:
        orphan_a_token()
    assert "a-secret" not in str(caught.value)
    with store.reading() as session:
        assert count_players(session) == 0


def test_a_database_has_one_owner_at_a_time(store, database):
    with closing(Database(database)) as other:
        with owning(store) as first:
            first.hold()
            with pytest.raises(InUse), owning(other):
                pass
        with owning(other) as second:
            second.hold()


def test_an_owner_that_was_cut_off_takes_the_lock_again_or_learns_that_it_is_lost(postgres):
    url = postgres.new_database()
    name = url.rpartition("/")[2]
    cut_off = f"SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE datname = '{name}'"
    with closing(Database(url)) as store, closing(Database(url)) as other, owning(store) as first:
        postgres.sql(cut_off)
        first.hold()
        with pytest.raises(InUse), owning(other):
            pass
        postgres.sql(cut_off)
        with owning(other), pytest.raises(InUse):
            first.hold()


def test_a_postgresql_database_in_another_encoding_is_refused(postgres):
    url = postgres.new_database("ENCODING 'LATIN1' TEMPLATE template0")
    assert "createdb --encoding UTF8" in refusal("migrate", f"--database={url}")
