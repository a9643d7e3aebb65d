import itertools
import socket
from contextlib import closing

import pytest

from corehill_arena.bundled import BUNDLED_LEAGUES
from tests.client.commands import corehill
from tests.client.wires import Wire
from tests.servers import PASSWORD, ServerProcess, tiny_hill

HILLS = 30

_hills = itertools.count()
_players = itertools.count()


@pytest.fixture
def nobody():
    """An address that refuses connections: the port is held, and never listened on."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{held.getsockname()[1]}"


@pytest.fixture(autouse=True)
def own_computer(tmp_path, monkeypatch, nobody):
    """An empty working folder, no saved logins and, until a test names one, no server."""
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setenv("COREHILL_CONFIG", str(tmp_path / "config"))
    monkeypatch.setenv("COREHILL_SERVER", nobody)
    for name in ("COREHILL_CA", "FORCE_COLOR"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture(scope="session")
def shared_server(tmp_path_factory):
    """One server for all of these tests. Each test that changes a hill takes one of `hill-0` and up."""
    tasks = {"tle": "addition", "dice": "echo", "missions": "score"}
    leagues = {f"hill-{number}.toml": tiny_hill(places=3) for number in range(HILLS)}
    leagues["standard.toml"] = 'order = 1\nhouse = ["miner.core", "sower.core"]\n' + tiny_hill()
    for league, task in tasks.items():
        for path in [BUNDLED_LEAGUES / f"{league}.toml", *(BUNDLED_LEAGUES / league).glob(f"{task}.*")]:
            leagues[str(path.relative_to(BUNDLED_LEAGUES))] = path.read_text()
    server = ServerProcess(tmp_path_factory.mktemp("server"), leagues=leagues)
    with closing(server):
        yield server.start().wait_until_idle()


@pytest.fixture
def server(shared_server, monkeypatch):
    monkeypatch.setenv("COREHILL_SERVER", shared_server.address)
    return shared_server


@pytest.fixture
def hill(server):
    """The name of an empty hill of three places."""
    number = next(_hills)
    assert number < HILLS, "raise HILLS"
    return f"hill-{number}"


@pytest.fixture
def new_name():
    return f"player{next(_players)}"


@pytest.fixture
def player(server, new_name):
    """The name of a new player, as whom the command is logged in."""
    corehill("register", new_name, "--password-stdin", stdin=f"{PASSWORD}\n".encode())
    return new_name


@pytest.fixture
def wire(server):
    with Wire(server) as wire:
        yield wire
