from contextlib import closing

import pytest

from corehill_arena.support.bundled import BUNDLED_LEAGUES
from tests.support import crawlers
from tests.support.servers import ServerProcess, tiny_hill


@pytest.fixture(scope="session")
def shared_server(tmp_path_factory):
    """It has a machine that its clients lack. Each test plays in a league of its own."""
    leagues = {f"{name}.toml": tiny_hill() for name in ("tiny", "later", "frozen")} | crawlers.LEAGUES
    for game, task in (("tle", "multiply"), ("dice", "reverse")):
        for path in (BUNDLED_LEAGUES / f"{game}.toml", *(BUNDLED_LEAGUES / game).glob(f"{task}.*")):
            leagues[str(path.relative_to(BUNDLED_LEAGUES))] = path.read_text()
    with closing(ServerProcess(tmp_path_factory.mktemp("viewed"), leagues=leagues)) as server:
        server.env = crawlers.environment_with_crawlers(tmp_path_factory.mktemp("crawlers"))
        yield server.start()


@pytest.fixture(scope="session")
def ada(shared_server):
    return shared_server.player("ada")
