import pytest

from tests.support.servers import tiny_hill


@pytest.fixture
def server(start_server, database):
    """A server with one empty hill of five places, named `tiny`, on each engine in turn."""
    return start_server(leagues={"tiny.toml": tiny_hill()}, database=database)
