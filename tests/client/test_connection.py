"""The client against scripted servers, for what a real one does rarely or never."""

import threading

import pytest

from corehill import Client, InputError, Refusal, ServerUnreachable
from corehill.network import connection
from corehill.network.address import Address
from corehill.network.inbox import MAX_UNREAD_EVENTS
from corehill.network.session import MAX_SENDS
from corehill_arena.protocol import requests
from corehill_arena.protocol.framing import MAX_REQUEST_BYTES
from corehill_arena.protocol.messages import DEFAULT_PORT, Changed, Ended, Error, Reply
from corehill_arena.protocol.records import Standing
from tests.client.wires import HANG_UP, Scripted, framed
from tests.support.commands import corehill, refused
from tests.support.servers import wait_until


@pytest.mark.parametrize(
    ("text", "address"),
    [
        ("", ("127.0.0.1", DEFAULT_PORT, False)),
        (":99", ("127.0.0.1", 99, False)),
        (" Hill.Example ", ("hill.example", DEFAULT_PORT, False)),
        ("tls://hill.example:443/", ("hill.example", 443, True)),
        ("[::1]:7", ("::1", 7, False)),
    ],
)
def test_addresses(text, address, monkeypatch):
    monkeypatch.setenv("COREHILL_SERVER", text)
    assert Address.parse() == address
    assert Address.parse(str(Address.parse())) == address


@pytest.mark.parametrize(
    "text", ["host:0", "host:65536", "host:port", "ftp://host:1", "host/page", "http://", "a b", "a..b"]
)
def test_bad_addresses_are_refused(text):
    with pytest.raises(InputError, match="host:port"):
        Address.parse(text)


def test_a_missing_server_is_one_line_at_once(nobody):
    with pytest.raises(ServerUnreachable, match=nobody):
        Client(patience=10_000)
    assert len(refused("leagues").splitlines()) == 1


def test_something_that_is_not_a_corehill_server_is_named_as_such():
    with Scripted(hello=lambda _: b"SSH-2.0-server\r\n") as server:
        assert "does not speak Corehill's protocol" in refused("leagues", "--server", server.address)


def test_an_error_about_the_connection_is_a_refusal():
    full = framed(Error(id=None, code="limit", message="Too many connections."))
    with Scripted(hello=lambda _: full) as server, pytest.raises(Refusal, match="Too many"):
        Client(server.address)


def test_an_idle_client_pings(monkeypatch):
    monkeypatch.setattr(connection, "PING_SECONDS", 0.02)
    with Scripted() as server, Client(server.address):
        wait_until(lambda: len(server.asked("ping")) >= 3)
        assert len(server.asked("hello")) == 1


def test_a_silent_server_is_given_up(monkeypatch):
    monkeypatch.setattr(connection, "PING_SECONDS", 0.02)
    with Scripted(ping=lambda _: b"") as server, Client(server.address) as client:
        assert client.connected
        monkeypatch.setattr(connection, "SILENCE_SECONDS", 0.1)
        wait_until(lambda: not client.connected)


def test_unread_events_are_bounded_and_changes_survive_a_flood():
    flood = [Changed(topic="queue")] * 3 + [Ended(stream=n, message="") for n in range(4 * MAX_UNREAD_EVENTS)]
    flood.append({"type": "from_a_later_version"})
    with (
        Scripted(ping=lambda request: framed(*flood, Reply(id=request["id"], result=None))) as server,
        Client(server.address) as client,
    ):
        client.call(requests.Ping())
        events = list(iter(lambda: client.next_event(0), None))
    assert events == [Changed(topic="queue"), *flood[-1 - MAX_UNREAD_EVENTS : -1]]


def test_a_request_that_always_breaks_the_connection_is_given_up():
    with Scripted(list_leagues=lambda _: HANG_UP) as server, Client(server.address) as client:
        with pytest.raises(ServerUnreachable, match="keeps hanging up"):
            client.leagues()
        assert len(server.asked("list_leagues")) == MAX_SENDS


def test_a_server_that_stays_away_is_given_up():
    with Scripted() as server, Client(server.address, patience=0.2) as client:
        server.close()
        with pytest.raises(ServerUnreachable, match="not back within"):
            client.next_event()


def test_closing_ends_a_wait_in_another_thread():
    with Scripted(get_queue=lambda _: b"") as server, Client(server.address) as client:
        closer = threading.Thread(
            target=lambda: wait_until(lambda: server.asked("get_queue")) and client.close()
        )
        closer.start()
        with pytest.raises(ServerUnreachable, match="closed"):
            client.call(requests.GetQueue())
        closer.join()


def test_requests_that_cannot_be_sent_are_refused_here():
    with Scripted() as server, Client(server.address) as client:
        with pytest.raises(Refusal, match="limit"):
            client.submit("x" * MAX_REQUEST_BYTES, "standard")
        with pytest.raises(Refusal, match="broken text"):
            client.submit("\udc80", "standard")
        assert client.call(requests.Ping()) is None


def test_a_long_board_is_read_page_by_page():
    board = [Standing(rank=n + 1, name=f"w{n}", player="p", score=-n) for n in range(450)]

    def page(request):
        return board[request.get("offset", 0) :][: request.get("limit", 200)]

    with Scripted(get_leaderboard=page) as server, Client(server.address) as client:
        assert client.leaderboard("standard", limit=201) == board[:201]
        shown = corehill("--server", server.address, "leaderboard", "standard", "--json").json
    assert [line["rank"] for line in shown] == list(range(1, 451))
