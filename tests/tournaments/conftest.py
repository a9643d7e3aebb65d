import itertools
from contextlib import closing

import pytest

from tests.servers import ServerProcess
from tests.tournaments.fields import LEAGUES, Desk

_names = itertools.count()


@pytest.fixture
def desk(tmp_path):
    desk = Desk(tmp_path)
    yield desk
    desk.database.close()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """One server for every test that neither stops it nor needs it empty."""
    leagues = LEAGUES | {
        "dish.toml": 'game = "genes"\nformat = "hill"\n[settings]\nrounds = 2\nbudget = 5000\n'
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
