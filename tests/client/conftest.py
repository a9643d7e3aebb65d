import datetime
import itertools
from contextlib import closing

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from corehill_arena.support.bundled import BUNDLED_LEAGUES
from tests.client.wires import Wire
from tests.support.commands import corehill
from tests.support.isolation import nobody, own_computer  # noqa: F401
from tests.support.servers import PASSWORD, ServerProcess, tiny_hill

HILLS = 30

_hills = itertools.count()
_players = itertools.count()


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
def certificate(tmp_path):
    """Self-signed, for `localhost` and `hill.test` alone. Its key is beside it."""
    key = ec.generate_private_key(ec.SECP256R1())
    name = x509.Name.from_rfc4514_string("CN=localhost")
    now, day = datetime.datetime.now(datetime.UTC), datetime.timedelta(days=1)
    signed = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, now - day, now + day)
        .add_extension(
            x509.SubjectAlternativeName(map(x509.DNSName, ["localhost", "hill.test"])), critical=False
        )
        .sign(key, hashes.SHA256())
    )
    pem, path = serialization.Encoding.PEM, tmp_path / "certificate.pem"
    path.write_bytes(signed.public_bytes(pem))
    path.with_suffix(".key").write_bytes(
        key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    )
    return path


@pytest.fixture
def wire(server):
    with Wire(server) as wire:
        yield wire
