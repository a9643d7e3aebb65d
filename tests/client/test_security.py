"""TLS, the warning about passwords, and saved logins."""

import ssl
import stat

import pytest

from corehill import Client, InputError, ServerUnreachable
from corehill.network.address import Address
from corehill.network.connection import Connection
from corehill.network.tokens import forget_token, load_token, save_token
from corehill_arena.protocol.records import Login
from tests.client.wires import Scripted

LOGIN = Login(player="ada", token="secret")


@pytest.fixture
def tls_server(certificate):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, certificate.with_suffix(".key"))
    with Scripted(tls=context, log_in=lambda _: Login(player="ada", token="x" * 500_000)) as server:
        yield server


def test_tls_works_with_a_trusted_certificate(tls_server, certificate, monkeypatch):
    monkeypatch.setenv("COREHILL_CA", str(certificate))
    with Client(f"tls://localhost:{tls_server.port}") as client:
        assert len(client.login("ada", "password").token) == 500_000


def test_an_unknown_authority_or_another_host_name_is_refused(tls_server, certificate, monkeypatch):
    with pytest.raises(ServerUnreachable, match=r"not trusted.*COREHILL_CA"):
        Client(f"tls://localhost:{tls_server.port}", token="secret")
    monkeypatch.setenv("COREHILL_CA", str(certificate))
    with pytest.raises(ServerUnreachable, match="mismatch"):
        Client(f"tls://127.0.0.1:{tls_server.port}", token="secret")
    assert tls_server.requests == []


def test_mistakes_about_tls_name_their_mend(tls_server, server, monkeypatch):
    with pytest.raises(ServerUnreachable, match="needs tls://"):
        Client(tls_server.address)
    with pytest.raises(ServerUnreachable, match="leave out tls://"):
        Client(f"tls://{server.address}")
    monkeypatch.setenv("COREHILL_CA", "missing.pem")
    with pytest.raises(InputError, match=r"missing\.pem"):
        Client(f"tls://localhost:{tls_server.port}")


@pytest.mark.parametrize(
    ("tls", "peer", "private"),
    [
        (False, "127.0.0.1", True),
        (False, "::1", True),
        (False, "::ffff:127.0.0.1", True),
        (False, "192.0.2.1", False),
        (False, "2001:db8::1", False),
        (True, "192.0.2.1", True),
    ],
)
def test_only_tls_and_loopback_are_private(tls, peer, private):
    assert Address("localhost", 1, tls).is_private(peer) == private


def test_a_password_in_the_clear_is_warned_of_once(monkeypatch, capsys):
    with Scripted(log_in=lambda _: LOGIN) as server, Client(server.address) as client:
        client.login("ada", "password")
        assert capsys.readouterr().err == ""
        monkeypatch.setattr(Connection, "peer", "192.0.2.1")
        client.login("ada", "password")
        client.login("ada", "password")
        assert capsys.readouterr().err.count("not encrypted") == 1


def test_tokens_are_private_and_kept_apart_by_server(tmp_path):
    plain, secured, other = Address("hill", 1), Address("hill", 1, tls=True), Address("::1", 1)
    save_token(secured, "old")
    save_token(secured, "new")
    save_token(other, "other")
    assert [load_token(address) for address in (plain, secured, other)] == [None, "new", "other"]
    files = [path for path in (tmp_path / "config").rglob("*") if path.is_file()]
    assert [stat.S_IMODE(path.stat().st_mode) for path in files] == [0o600, 0o600]
    forget_token(other)
    assert load_token(other) is None


def test_a_config_folder_that_cannot_be_written_is_named(tmp_path):
    (tmp_path / "config").write_text("a file in the way")
    assert load_token(Address("hill", 1)) is None
    with pytest.raises(InputError, match="COREHILL_CONFIG"):
        save_token(Address("hill", 1), "token")
