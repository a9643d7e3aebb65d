"""Whatever comes down the wire is answered or refused in the protocol's own terms, and breaks nothing."""

import socket
from contextlib import suppress
from urllib.parse import quote, urlencode

import msgpack
import msgspec

from corehill_arena.protocol import framing
from corehill_arena.protocol.messages import Refusal
from corehill_server.edge.handlers import ROUTES, parse_request
from corehill_server.edge.web.api import API
from corehill_server.support.limits import Limits
from tests.fuzz.mutations import NUMBERS, ODDITIES, chances, mutated, showing
from tests.support.golf import hole, solution
from tests.support.lines import Tcp, WebSocket, connect, packed
from tests.support.operating import fetch
from tests.support.servers import PASSWORD, scorer, tiny_hill

LEAGUES = {
    "tiny.toml": 'house = ["settler.core", "challenger.core"]\n' + tiny_hill(),
    "melee.toml": tiny_hill(seats=3),
    "course.toml": 'game = "tle"\nformat = "golf"',
    "course/show.toml": hole(),
}
NO_RATES = {name: 10**6 for name in Limits.__struct_fields__ if "_per_minute" in name or "_per_day" in name}

IDS = [*range(8), 12, 30]
LIKELY = {
    "league": ["tiny", "tiny", "melee", "course", "TINY"],
    "task": ["show", None, None],
    "game": ["cores", "tle", "dice", "genes"],
    "metric": ["size", "steps", "score"],
    "format": ["swiss", "round-robin", "single-elimination", "double-elimination"],
    "status": ["open", "finished"],
    "topic": ["queue", "league:tiny", "entry:3"],
    "channel": ["main", "league:tiny", "league:melee", "tournament:cup", "tournament:ada"],
    "source": [*map(scorer, range(1, 9)), *map(solution, range(3))],
    "key": [f"key{number}" for number in range(1000)],
    "move": ["start", "look", "on", "step", "back", "line", "run", "run_back", "end"],
    "input": ["1", "255", "256", "", "1 2"],
    "page": ["", "tutorial", "hosts/limits"],
    "breakpoints": [[], [2], [1, 3, 99]],
    "limit": [1, 50, 200],
    "speed": [1.0, 64.0, 0.001],
    "tick": [0, 500, 2**53 - 1],
    "starts_at": [None, None, 1e18],
    **dict.fromkeys(["paused", "trial", "live", "replaces", "follow", "keep"], (False, False, True)),
    **dict.fromkeys(["name", "tournament", "player", "rival", "label"], ("ada", "bob", "cup", "house")),
    **dict.fromkeys(["password", "old", "new", "token"], (PASSWORD,)),
    **dict.fromkeys(
        ["entries", "opponents", "among"], ([], [1], [1, 1], [1, 2], [2, 3, 4], [1] * 7, [2] * 8)
    ),
}
ODD = [
    *(None, True, 0, -1, 2**31 - 1, 2**31, 2**63, -(2**63), 0.5, 1e308, float("nan"), float("inf")),
    *(b"", b"tiny", [], [None], [[1]], {}, {"a": 1}, msgpack.ExtType(1, b""), "tiny\n", "%", "' OR 1 --"),
    *(text for text in [*NUMBERS, *ODDITIES] if text != "\ud800"),
]
# Hashing is slow by design, and would take most of the time. Logging out leads to more of it.
WEIGHTS = [
    0.1 if route.request.facts.sends_password or kind == "log_out" else 1 for kind, route in ROUTES.items()
]


def request_fields(chance, kind):
    fields = {}
    for field in msgspec.structs.fields(ROUTES[kind].request):
        if field.name != "id" and chance.random() < (0.98 if field.required else 0.35):
            value = chance.choice(LIKELY.get(field.name, IDS) if chance.random() < 0.88 else ODD)
            if isinstance(value, str) and chance.random() < 0.1:
                value = mutated(chance, [value]).encode(errors="replace").decode()[:20_000]
            fields[field.name] = value
    return fields


def damaged(chance, data):
    data = bytearray(data)
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(data) + 1)
        data[at : at + chance.randrange(3)] = chance.randbytes(chance.randrange(3)) * chance.choice(
            [1, 1, 600]
        )
    return bytes(data)


def any_request(chance):
    kind = chance.choices(list(ROUTES), WEIGHTS)[0]
    return kind, request_fields(chance, kind)


def test_damaged_frames():
    parsed = 0
    for chance in chances("frames", 5000):
        kind, fields = any_request(chance)
        payload = damaged(chance, packed(kind, **fields))
        with showing(payload):
            try:
                parse_request(framing.decode_request(payload))
                parsed += 1
            except Refusal as refusal:
                assert len(framing.encode(refusal.message)) < 2000  # noqa: PT017
    assert parsed


def test_frames_are_the_same_however_the_stream_is_cut():
    for chance in chances("cuts", 200):
        payloads = [chance.randbytes(chance.choice([0, 1, 3, 4, 300])) for _ in range(6)]
        stream, splitter, found = b"".join(map(framing.prefixed, payloads)), framing.Splitter(300), []
        while stream:
            cut = chance.randint(1, 400)
            splitter.feed(stream[:cut])
            found += iter(splitter.pop, None)
            stream = stream[cut:]
        assert (found, splitter.pending) == (payloads, False)


def test_a_real_server(start_server, database):
    server = start_server(leagues=LEAGUES, limits=NO_RATES, database=database).wait_until_idle()
    _send_requests(server, database[:6])
    _get_routes(server, database[:6])
    _send_garbage(server, database[:6])
    assert server.wait_until_idle().client().leaderboard("tiny")
    assert server.stop() == 0
    log = server.log.read_text()
    assert "Traceback" not in log, log[max(0, log.find("Traceback") - 200) :][:4000]


def _send_requests(server, name):
    with (
        Tcp(server, "127.0.0.1") as guest,
        Tcp(server, "127.0.0.1") as ada,
        WebSocket(server, "127.0.0.1") as bob,
    ):
        players = {ada.hello(): "ada", bob.hello(): "bob"}
        guest.hello()
        for line, player in players.items():
            line.call("register", name=player, password=PASSWORD)
        codes = set()
        for chance in chances(f"requests {name}", 1000):
            line, (kind, fields) = chance.choice([guest, ada, ada, bob, bob]), any_request(chance)
            with showing((kind, fields)):
                code = line.ask(kind, **fields).get("code")
                assert code not in ("internal", "bad_frame")
            codes.add(code)
            if code == "login_required" and line in players:
                line.ask("register", name=players[line], password=PASSWORD)  # It may have been deleted.
                line.ask("log_in", name=players[line], password=PASSWORD)
            for each in (guest, ada, bob):
                each.events.clear()
        assert {None, "bad_request", "not_found", "forbidden", "login_required"} <= codes


def _get_routes(server, name):
    for chance in chances(f"routes {name}", 200):
        route = chance.choice(list(API))
        fields = {key: str(value)[:500] for key, value in request_fields(chance, API[route].tag()).items()}
        parts = [quote(fields.pop(part[1:-1], "x")) if "{" in part else part for part in route.split("/")]
        url = f"{server.url}/api/{'/'.join(parts)}?{urlencode(fields)}"
        with showing(url):
            assert fetch(url)[0] in (200, 400, 403, 404)


def _send_garbage(server, name):
    hello = packed("hello", protocol=1)
    upgrade = (
        b"GET /ws HTTP/1.1\r\nHost: a\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nOrigin: http://a\r\n"
        b"Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\nSec-WebSocket-Version: 13\r\n\r\n"
    )
    page = b"GET /api?a=1 HTTP/1.1\r\nHost: a\r\nAuthorization: Bearer b\r\nX-Forwarded-For: ::1\r\n\r\n"
    for chance in chances(f"garbage {name}", 150):
        kind, fields = any_request(chance)
        payloads = [hello, packed(kind, **fields)]
        if chance.random() < 0.5:
            with chance.choice([Tcp, WebSocket])(server, "127.0.0.1") as line:
                _send_and_drain(line.socket, damaged(chance, b"".join(map(line.framed, payloads))))
        else:
            with connect(server.web_port, "127.0.0.1") as peer:
                _send_and_drain(peer, damaged(chance, chance.choice([upgrade, page * 2, page + upgrade])))


def _send_and_drain(peer, data):
    """The server must close once the client has, or this times out."""
    with showing(data), suppress(ConnectionError):
        peer.sendall(data)
        with suppress(OSError):
            peer.shutdown(socket.SHUT_WR)
        while peer.recv(2**16):
            pass
