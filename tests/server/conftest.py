import pytest

from tests.servers import tiny_hill


@pytest.fixture
def server(start_server):
    """A server with one empty hill of five places, named `tiny`."""
    return start_server(leagues={"tiny.toml": tiny_hill()})
