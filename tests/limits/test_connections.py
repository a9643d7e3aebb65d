"""How many connections there may be, how long they may dawdle, and how much they may ask."""

import contextlib
import select
import time

import pytest

from corehill_server.edge.net.connection import EXCESS_PER_MINUTE
from corehill_server.support.limits import Limits, Rate, address_group
from tests.limits.conftest import SMALL_QUOTAS
from tests.support.lines import (
    CONTINUATION,
    PING,
    PONG,
    Tcp,
    WebSocket,
    assert_error,
    connect,
    new_address,
    packed,
)
from tests.support.plays import refused
from tests.support.servers import ServerProcess, wait_until

pytestmark = pytest.mark.slow

IDLE, PARTIAL, REQUESTS, CONNECTIONS = 4, 1, 10, 4


@pytest.fixture(scope="module")
def impatient(tmp_path_factory):
    limits = {
        "loopback_allowance": 2,
        "idle_seconds": IDLE,
        "partial_frame_seconds": PARTIAL,
        "requests_per_minute": REQUESTS // 2,
    }
    with contextlib.closing(ServerProcess(tmp_path_factory.mktemp("s"), limits=limits, workers=0)) as server:
        yield server.start()


def admitted(server, address=None):
    with Tcp(server, address) as line:
        return (line.ask("hello", protocol=1) or {}).get("type") == "reply"


def http_status(peer, request=b"GET /api/leagues HTTP/1.1\r\nHost: localhost\r\n\r\n"):
    peer.sendall(request)
    return int(peer.recv(2**16).split()[1])


def readable(peer, seconds):
    return bool(select.select([peer], [], [], seconds)[0])


def test_connections_from_one_address_count_over_both_transports(strict, dial, transport):
    address, most = new_address(), SMALL_QUOTAS["connections_per_address"]
    lines = [dial(strict, (Tcp, WebSocket)[index % 2], address) for index in range(most)]
    dial(strict, transport, address, greet=False).assert_ends_with(
        "limit", f"your address: the limit is {most}"
    )
    dial(strict, transport).call("ping")
    lines.pop().close()
    wait_until(lambda: admitted(strict, address))
    assert [line.call("ping") for line in lines] == [None] * (most - 1)


def test_http_connections_from_one_address(strict):
    address = new_address()
    with contextlib.ExitStack() as stack:
        for _ in range(SMALL_QUOTAS["connections_per_address"]):
            assert http_status(stack.enter_context(connect(strict.web_port, address))) == 200
        assert http_status(stack.enter_context(connect(strict.web_port, address)), b"") == 429


def test_connections_to_the_whole_server(start_server, dial):
    server = start_server(limits={"connections": CONNECTIONS}, workers=0)
    lines = [dial(server) for _ in range(CONNECTIONS)]
    for transport in (Tcp, WebSocket):
        with transport(server) as line:
            line.assert_ends_with("limit", f"this server: the limit is {CONNECTIONS}")
    with contextlib.ExitStack() as stack:
        for _ in range(CONNECTIONS):
            assert http_status(stack.enter_context(connect(server.web_port, new_address()))) == 200
        assert http_status(stack.enter_context(connect(server.web_port, new_address())), b"") == 503
    lines[0].close()
    wait_until(lambda: admitted(server))


def test_an_idle_connection_is_closed_and_a_ping_keeps_one_open(impatient, dial):
    started = time.monotonic()
    busy = dial(impatient)
    idle = [
        dial(impatient, transport, greet=greet) for transport in (Tcp, WebSocket) for greet in (True, False)
    ]
    while not readable(idle[-1].socket, 1):
        busy.ask("ping")
    assert time.monotonic() - started >= IDLE
    for line in idle:
        line.assert_ends_with("limit", f"Nothing came for {IDLE} seconds")
    assert busy.ask("ping")["id"] is not None


def test_trickling_a_frame_earns_no_more_time(impatient, dial, transport):
    line = dial(impatient, transport)
    frame = line.framed(packed("check", game="cores", source="x" * 5000))
    started = time.monotonic()
    with contextlib.suppress(ConnectionError):
        for byte in frame:
            line.socket.sendall(bytes([byte]))
            if readable(line.socket, PARTIAL / 5):
                break
    line.assert_ends_with("limit", "half sent")
    assert time.monotonic() - started >= PARTIAL


def test_a_frame_may_come_in_pieces(public, dial, transport):
    line = dial(public, transport)
    *pieces, last = line.framed(packed("ping", id=7))
    for byte in pieces:
        line.socket.sendall(bytes([byte]))
        assert not readable(line.socket, 0.002)
    line.socket.sendall(bytes([last]))
    assert line.answer() == {"type": "reply", "id": 7, "result": None}


def test_an_unfinished_http_request_is_closed(impatient):
    with connect(impatient.web_port, new_address()) as peer:
        peer.sendall(b"GET /api/leagues HTTP/1.1\r\nHost: loc")
        assert peer.recv(1) == b""


@pytest.mark.parametrize(
    ("request_bytes", "status"),
    [
        (b"POST /api HTTP/1.1\r\nHost: localhost\r\nContent-Length: 1\r\n\r\n", 413),
        (b"POST /api HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n", 413),
        (b"GET /api HTTP/1.1\r\nHost: localhost\r\nX: " + b"x" * 16_000 + b"\r\n\r\n", 200),
        (b"GET /api HTTP/1.1\r\nHost: localhost\r\n" + (b"X: " + b"x" * 8200 + b"\r\n") * 2 + b"\r\n", 400),
    ],
    ids=["body", "chunked body", "full headers", "over-full headers"],
)
def test_the_size_of_an_http_request(public, request_bytes, status):
    with connect(public.web_port, new_address()) as peer:
        assert http_status(peer, request_bytes) == status


def test_requests_count_over_an_addresss_connections_and_routes(impatient, dial, transport):
    line = dial(impatient, transport, greet=False)
    line.send(packed("hello", protocol=1), *[packed("ping")] * (REQUESTS + 1))
    _, *allowed, first_refused = [line.answer() for _ in range(REQUESTS + 2)]
    assert [answer["type"] for answer in allowed] == ["reply"] * REQUESTS
    assert 0 < assert_error(first_refused, "limit", "10 in 60 seconds")["retry_after"] <= 60 / REQUESTS
    assert_error(dial(impatient, transport, line.address).ask("ping"), "limit", "10 in 60 seconds")
    with connect(impatient.web_port, line.address) as peer:
        assert http_status(peer) == 429
    assert admitted(impatient)


def test_a_client_that_takes_no_notice_of_refusals_is_closed(impatient, dial, transport):
    line = dial(impatient, transport, greet=False)
    line.send(packed("hello", protocol=1), *[packed("ping")] * 1000)
    *answers, last = iter(line.answer, None)
    assert_error(last, "limit", "over the limits")
    assert REQUESTS + EXCESS_PER_MINUTE <= len(answers) < 1000


@pytest.mark.parametrize("opcode", [PING, PONG, CONTINUATION])
def test_websocket_control_frames_and_fragments_count_as_requests(impatient, dial, opcode):
    line = dial(impatient, WebSocket)
    filler = line.framed(b"", opcode, final=opcode != CONTINUATION)
    line.socket.sendall(line.framed(b"", final=False) + filler * 2 * REQUESTS)
    line.assert_ends_with("limit", "Too many requests")


def test_unanswered_requests(public, dial, transport):
    most, line = Limits().requests_in_flight, dial(public, transport)
    line.send(*[packed("list_leagues", id=index) for index in range(most + 1)])
    answers = sorted((line.answer() for _ in range(most + 1)), key=lambda answer: answer["id"])
    assert [answer["type"] for answer in answers[:most]] == ["reply"] * most
    assert_error(answers[most], "limit", "unanswered")
    line.call("list_leagues")


def test_a_rate_refills_evenly_and_never_beyond_its_count():
    now = 0.0
    rate = Rate("things", 3, 60, lambda: now)
    for now, allowed in [(0, 3), (19.9, 0), (20, 1), (10_000, 3)]:  # noqa: B007
        for _ in range(allowed):
            rate.spend("key")
        with refused("limit", "3 in 60 seconds"):
            rate.spend("key")


def test_an_ipv6_subscriber_counts_as_one_address():
    assert address_group("2001:db8:0:1::5") == address_group("2001:db8:0:1:ffff::9%eth0")
    assert address_group("2001:db8:0:1::5") != address_group("2001:db8:0:2::5")
    assert address_group("::ffff:192.0.2.7") == "192.0.2.7"
