"""The web port without a browser: files, the WebSocket's door, proxies and the JSON API."""

import gzip
import json
import re
import socket
import subprocess
from urllib.parse import urljoin

import pytest

from corehill import requests
from corehill_arena.protocol.framing import MAX_REQUEST_BYTES
from corehill_arena.support.diagnostics import InputError
from corehill_server.edge.web.origins import Origins, Proxies
from tests.support.lines import WebSocket, packed
from tests.support.previews import fetch
from tests.support.servers import BIN, PATIENCE
from tests.web.world import MARKUP, solution
from tools import web_constants, web_types

UPGRADE = {
    "Upgrade": "websocket",
    "Connection": "Upgrade",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
    "Sec-WebSocket-Version": "13",
}


def api(world, path, player=None):
    headers = {"Authorization": f"Bearer {world.tokens[player]}"} if player else {}
    response = fetch(world.server, f"/api/{path}", headers)
    return response.status, json.loads(response.body)


def test_every_page_is_one_shell_whose_files_are_compressed_and_kept(world):
    shell = fetch(world.server, "/")
    assert fetch(world.server, "/players/a.b?view=x").body == shell.body
    assert shell.getheader("Cache-Control") == "private, no-cache"
    script = re.search(r'src="(/static/\w+/main\.js)"', shell.body.decode())[1]
    plain, packed_ = fetch(world.server, script), fetch(world.server, script, {"Accept-Encoding": "br, gzip"})
    assert gzip.decompress(packed_.body) == plain.body
    assert plain.getheader("Content-Type").startswith("text/javascript")
    assert "immutable" in plain.getheader("Cache-Control")
    for missing in ("/favicon.ico", "/static/old/main.js", script.replace("main.js", "../../api.py")):
        assert fetch(world.server, missing).status == 404


@pytest.mark.parametrize("path", ["/", "/api/leagues", "/api/nothing", "/favicon.ico", "/ws"])
def test_every_answer_has_the_strict_policy(world, path):
    response = fetch(world.server, path)
    policy = response.getheader("Content-Security-Policy")
    assert "default-src 'none'" in policy
    assert "frame-ancestors 'none'" in policy
    assert not re.search(r"unsafe|data:|\*", policy)
    assert response.getheader("X-Content-Type-Options") == "nosniff"


def test_a_client_that_asks_without_reading_is_dropped(world):
    script = re.search(r'src="(/static/\w+/)main\.js"', fetch(world.server, "/").body.decode())[1]
    request = f"GET {script}vendor/codemirror.js HTTP/1.1\r\nHost: x\r\n\r\n".encode()
    answers = b""
    with socket.create_connection(("127.0.0.1", world.server.web_port), PATIENCE) as peer:
        peer.sendall(request * 50)
        try:
            while chunk := peer.recv(1 << 20):
                answers += chunk
        except ConnectionResetError:
            pass
    assert answers.count(b"HTTP/1.1 200") <= 1


def test_a_websocket_opens_only_for_our_own_pages_listed_ones_and_programs(start_server):
    server = start_server(config={"origins": ["https://friend.example"]}, workers=0)
    verdicts = {
        server.url: 101,
        "https://friend.example": 101,
        "http://friend.example": 403,
        "https://friend.example.other.example": 403,
        f"http://127.0.0.1:{server.port}": 403,
        "null": 403,
        "": 403,
    }
    assert {
        origin: fetch(server, "/ws", UPGRADE | {"Origin": origin}).status for origin in verdicts
    } == verdicts
    assert fetch(server, "/ws", UPGRADE).status == 101
    assert fetch(server, "/ws").status == 426


def test_a_websocket_message_has_the_size_limit_of_a_tcp_frame(world):
    def hello_of(size):
        return packed(
            "hello", protocol=1, filler="x" * (size - len(packed("hello", protocol=1, filler="")) - 4)
        )

    assert len(hello_of(MAX_REQUEST_BYTES)) == MAX_REQUEST_BYTES
    with WebSocket(world.server, "127.0.0.1") as line:
        line.send(hello_of(MAX_REQUEST_BYTES))
        assert line.answer()["type"] == "reply"
        line.send(hello_of(MAX_REQUEST_BYTES + 1))
        line.assert_ends_with("bad_frame", "over the limit of 131,072")


@pytest.mark.parametrize(
    ("peer", "forwarded_for", "client"),
    [
        ("192.0.2.9", "198.51.100.1", "192.0.2.9"),
        ("10.0.0.1", "", "10.0.0.1"),
        ("10.0.0.1", "203.0.113.5, 198.51.100.1", "198.51.100.1"),
        ("::ffff:10.0.0.1", "198.51.100.1:5123, 10.0.0.2", "198.51.100.1"),
        ("10.0.0.1", "[2001:db8::7]:5123", "2001:db8::7"),
        ("10.0.0.1", "198.51.100.1, unknown", "10.0.0.1"),
    ],
)
def test_only_trusted_proxies_name_the_client(peer, forwarded_for, client):
    assert Proxies(["10.0.0.0/8"]).client(peer, forwarded_for) == client


def test_bad_proxies_and_origins_are_refused_by_name():
    with pytest.raises(InputError, match="trusted_proxies"):
        Proxies(["proxy.example"])
    with pytest.raises(InputError, match="origins"):
        Origins(["example.org"])


def test_the_request_rate_counts_each_client_behind_a_proxy(start_server):
    limits = {"requests_per_minute": 2, "connections_per_address": 1}
    server = start_server(config={"trusted_proxies": ["127.0.0.1"]}, limits=limits, workers=0)
    first, second = ({"X-Forwarded-For": address} for address in ("192.0.2.1", "192.0.2.2"))
    answers = [fetch(server, "/api/leagues", headers) for headers in (first, first, first, second)]
    assert [answer.status for answer in answers] == [200, 200, 429, 200]
    assert int(answers[2].getheader("Retry-After")) > 0


@pytest.mark.parametrize(
    ("command", "path"), [(["leagues"], "leagues"), (["leaderboard", "tiny"], "leagues/tiny/leaderboard")]
)
def test_the_api_gives_the_same_json_as_the_commands(world, tmp_path, command, path):
    environment = {"COREHILL_SERVER": world.server.address, "COREHILL_CONFIG": str(tmp_path)}
    printed = subprocess.check_output([BIN / "corehill", *command, "--json"], env=environment)
    assert len(json.loads(printed)) >= 3
    assert api(world, path) == (200, json.loads(printed))


def test_every_listed_route_answers(world):
    fields = {"game": "cores", "entry": world.markup_entry, "match": world.markup_match, "player": "ada"}
    plan = requests.ContestPlan(title="Quiz", seconds=60, hill=requests.ContestHill(like="tiny"))
    host = world.server.host()
    contest = host.call(requests.SaveContest(plan=plan)).name
    fields |= {"tournament": "cup", "task": "addition", "contest": contest, "page": "rules"}
    _, routes = api(world, "")
    assert len(routes) > 20
    for route in routes:
        path = route.removeprefix("/api/").format(league="tle" if "task" in route else "tiny", **fields)
        assert api(world, path)[0] == (400 if path == "author" else 200), route  # It needs a name.
    host.call(requests.DeleteContest(contest=contest))
    assert api(world, f"entries/{world.markup_entry}")[1]["info"]["name"] == MARKUP


@pytest.mark.parametrize(
    "path", ["leagues/tiny/leaderboard", "matches", "history", "tournaments/cup/pairings"]
)
def test_following_the_links_gives_the_whole_list(world, path):
    rows, page = [], f"/api/{path}?limit=2"
    while page:
        response = fetch(world.server, page)
        rows += json.loads(response.body)
        link = response.getheader("Link")
        page = link and urljoin(page, re.fullmatch(r'<(.*)>; rel="next"', link)[1])
    assert len(rows) > 2
    assert rows == api(world, f"{path}?limit=200")[1]


def test_the_api_keeps_the_protocols_secrets(world):
    entry, match = f"entries/{world.entries['tle']}", f"matches/{world.matches['tle']}"
    for stranger in (None, "bob"):
        assert api(world, entry, stranger)[1]["source"] is None
        assert api(world, match, stranger)[0] == 403
    assert api(world, entry, "ada")[1]["source"] == solution("tle")
    assert api(world, match, "ada")[0] == 200
    assert {row["name"] for row in api(world, "tournaments/later")[1]["standings"]} == {"(secret)"}
    assert fetch(world.server, f"/api/{entry}", {"Authorization": "Bearer wrong"}).status == 401


@pytest.mark.parametrize(
    ("path", "status", "words"),
    [
        ("nothing", 404, "GET /api lists them"),
        ("leagues/tinny", 404, "tiny"),
        ("leagues/%ff%00", 400, "league"),
        ("matches/x", 400, "match"),
        ("matches?limit=201", 400, "200"),
        ("matches?limt=2", 400, "limt"),
        ("leagues?type=log_out&league=x", 400, "league"),
    ],
)
def test_a_bad_request_is_told_why(world, path, status, words):
    got, error = api(world, path)
    assert got == status
    assert words in error["message"]


def test_the_api_only_reads(world):
    assert fetch(world.server, "/api/leagues", method="HEAD").status == 200
    assert fetch(world.server, "/api/leagues", method="POST").status == 405


def test_the_browsers_constants_are_the_protocols():
    """Run `python -m tools.web_constants` after changing a limit."""
    assert web_constants.TARGET.read_text() == web_constants.module_text()


def test_the_browsers_types_promise_nothing_that_the_protocol_lacks():
    """Run `python -m tools.web_types` after changing a message."""
    real = web_types.declarations()
    blocks = re.findall(
        r"export interface (\w+) \{\n(.*?)^\}", web_types.TARGET.read_text(), re.DOTALL | re.M
    )
    assert len(blocks) > 30
    for name, body in blocks:
        assert {line.strip(" ;") for line in body.splitlines()} <= set(real[name]), name
