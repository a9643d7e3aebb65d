from contextlib import ExitStack, closing

import pytest

from tests.support.lines import Tcp, WebSocket
from tests.support.servers import ServerProcess, tiny_hill

SMALL_QUOTAS = {
    "loopback_allowance": 1,
    "connections_per_address": 5,
    "registrations_per_hour": 2,
    "logins_per_minute": 3,
    "failed_logins_per_minute": 2,
    "tokens_per_player": 3,
    "checks_per_minute": 2,
    "submissions_per_minute": 3,
    "waiting_per_player": 2,
    "tournaments_per_player": 2,
    "tournaments_per_day": 3,
    "trials_per_minute": 3,
    "running_trials": 2,
    "comparisons_per_minute": 3,
    "running_comparisons": 1,
    "comparison_matches": 2,
    "streams_per_connection": 2,
    "replays_per_address": 3,
    "replays": 5,
    "seeks_per_minute": 4,
}


def _shared_server(folders, limits):
    leagues = {
        "tiny.toml": 'house = ["settler.core", "challenger.core"]\n' + tiny_hill(),
        "empty.toml": tiny_hill(),
    }
    with closing(ServerProcess(folders.mktemp("server"), leagues=leagues, limits=limits)) as server:
        yield server.start().wait_until_idle()
        assert "Traceback" not in server.log.read_text()


@pytest.fixture(scope="session")
def public(tmp_path_factory):
    """A server with the default limits, as the world meets them."""
    yield from _shared_server(tmp_path_factory, {"loopback_allowance": 1})


@pytest.fixture(scope="session")
def strict(tmp_path_factory):
    yield from _shared_server(tmp_path_factory, SMALL_QUOTAS)


@pytest.fixture(params=[Tcp, WebSocket])
def transport(request):
    return request.param


@pytest.fixture
def dial():
    """Opens connections, greeted unless told otherwise, and closes them after the test."""
    with ExitStack() as stack:

        def open_line(server, transport=Tcp, address=None, *, greet=True, small_buffer=False):
            line = stack.enter_context(transport(server, address, small_buffer))
            return line.hello() if greet else line

        yield open_line
