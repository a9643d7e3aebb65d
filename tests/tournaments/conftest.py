import itertools
import random
from contextlib import closing

import pytest

from corehill_server.domain.tournaments import lifecycle
from tests.support.domain import LEAGUES
from tests.support.golf import hole
from tests.support.servers import ServerProcess

_names = itertools.count()


@pytest.fixture(autouse=True)
def _seeded_lots(monkeypatch):
    """For tournaments that start in this process."""
    monkeypatch.setattr(lifecycle, "_LOTS", random.Random(1))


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
