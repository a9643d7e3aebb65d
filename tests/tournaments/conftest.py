import itertools
import random
import sqlite3
from contextlib import closing

import pytest

from corehill_server.domain.tournaments import lifecycle
from tests.server.test_tasks import hole
from tests.servers import ServerProcess
from tests.tournaments.fields import LEAGUES, START, Desk

_names = itertools.count()


@pytest.fixture(autouse=True)
def _seeded_lots(monkeypatch):
    """For tournaments that start in this process."""
    monkeypatch.setattr(lifecycle, "_LOTS", random.Random(1))


@pytest.fixture(scope="session")
def _shared_desk(tmp_path_factory):
    """A desk, and a copy of its database as new. Migrating and compiling statements take most of the time."""
    desk = Desk(tmp_path_factory.mktemp("desk"))
    with closing(desk.database), closing(sqlite3.connect(":memory:")) as blank:
        with closing(sqlite3.connect(desk.database.file)) as file:
            file.backup(blank)
        yield desk, blank


@pytest.fixture
def desk(_shared_desk):
    desk, blank = _shared_desk
    with closing(sqlite3.connect(desk.database.file)) as file:
        blank.backup(file)
    for league in desk.folder.glob("*.toml"):
        league.unlink()
    desk.now = START
    desk.install(LEAGUES)
    return desk


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """One server for every test that neither stops it nor needs it empty."""
    leagues = LEAGUES | {
        "dish.toml": 'game = "genes"\nformat = "hill"\n[settings]\nrounds = 2\nbudget = 5000\n',
        "course.toml": 'game = "tle"\nformat = "golf"',
        "course/show.toml": hole(),
    }
    limits = {"tournaments_per_player": 100, "tournaments_per_day": 100}
    with closing(ServerProcess(tmp_path_factory.mktemp("server"), leagues=leagues, limits=limits)) as server:
        yield server.start()


@pytest.fixture(scope="session")
def players(server):
    return [server.player(name) for name in ("ann", "bob", "cat", "dan", "eve")]


@pytest.fixture
def cup():
    """A tournament name that is not yet taken."""
    return f"cup{next(_names)}"
