"""The client and the command on the web port, as they reach a server behind a proxy."""

import base64
import subprocess
import sys
import threading

import msgspec
import pytest
from websockets.sync.server import serve

from corehill import Client, InputError, Refusal, ServerUnreachable
from corehill.network.address import Address
from corehill.network.sockets import proxy_for
from corehill_arena.protocol import framing, requests
from corehill_arena.protocol.messages import Changed, Reply
from corehill_arena.protocol.records import Welcome
from tests.client.wires import Front
from tests.support.commands import corehill, refused
from tests.support.servers import PASSWORD, PATIENCE, scorer, tiny_hill, wait_until

TYPED = f"{PASSWORD}\n".encode()


def http(status, *headers, body=""):
    return "\r\n".join([f"HTTP/1.1 {status}", *headers, f"Content-Length: {len(body)}", "", body]).encode()


@pytest.fixture(autouse=True)
def no_proxies(monkeypatch):
    for name in ("http_proxy", "https_proxy", "all_proxy", "no_proxy"):
        monkeypatch.delenv(name, raising=False)
        monkeypatch.delenv(name.upper(), raising=False)


@pytest.fixture
def secure(start_server, certificate, monkeypatch):
    monkeypatch.setenv("COREHILL_CA", str(certificate))
    config = {"tls_certificate": str(certificate), "tls_key": str(certificate.with_suffix(".key"))}
    return start_server(leagues={"tiny.toml": tiny_hill()}, config=config, workers=0)


@pytest.mark.parametrize(
    ("text", "shown", "port"),
    [
        ("https://Hill.Example", "https://hill.example", 443),
        ("https://hill.example:443/leagues/nano?season=2#top", "https://hill.example", 443),
        ("https://hill.example?next=a@b", "https://hill.example", 443),
        ("http://hill.example#top", "http://hill.example", 80),
        ("WSS://hill.example:8443/ws", "https://hill.example:8443", 8443),
        ("ws://[::1]:443/players/Zoë Smith", "http://[::1]:443", 443),
        ("https://hügel.example/", "https://xn--hgel-0ra.example", 443),
    ],
)
def test_any_address_from_a_browsers_bar_names_its_server(text, shown, port):
    address = Address.parse(text)
    assert (str(address), address.port, address.web) == (shown, port, True)
    assert str(Address.parse(shown)) == shown


def test_a_password_in_an_address_is_refused_and_not_repeated():
    with pytest.raises(InputError, match=r"'https://\.\.\.@hill\.example'"):
        Address.parse("https://ada:secret@hill.example")


def test_a_player_needs_only_the_address_of_a_page(server, hill, new_name, tmp_path):
    registered = corehill(
        "register", new_name, "--password-stdin", "--server", f"{server.url}/host?key=x", stdin=TYPED
    )
    assert f"--server {server.url}\n" in registered.out
    assert "key=x" not in registered.out
    (tmp_path / "five.core").write_text(scorer(5))
    other_form = ["--server", f"ws://127.0.0.1:{server.web_port}/ws", "--json"]
    assert (
        corehill("submit", tmp_path / "five.core", "--league", hill, "--wait", *other_form).json["rank"] == 1
    )
    assert corehill("whoami", *other_form).json == {"player": new_name, "server": server.url}


def test_a_login_a_subscription_and_a_stream_outlast_a_restart_behind_a_proxy(server, hill, new_name):
    with Front(server.web_port) as front, Client(f"http://{front.address}", patience=PATIENCE) as client:
        client.register(new_name, PASSWORD)
        client.call(requests.Subscribe(topic=f"league:{hill}"))
        with client.watch() as stream:
            assert stream.next_view(PATIENCE)
            front.answers = [http("502 Bad Gateway")] * 2
            front.cut()
            wait_until(lambda: not client.connected)
            stream.next_view(0)
            assert stream.next_view(PATIENCE)
        assert (len(front.heads), client.player) == (4, new_name)
        assert client.next_event(PATIENCE) == Changed(topic=f"league:{hill}")


def test_a_refusal_that_closes_the_connection_keeps_its_words(start_server):
    full = start_server(leagues={"tiny.toml": tiny_hill()}, limits={"connections": 1}, workers=0)
    full.client()
    with pytest.raises(Refusal, match="connections to this server"):
        Client(full.url)


def test_messages_in_pieces_are_joined_and_pings_are_answered():
    def answer(socket):
        for message in socket:
            assert socket.ping().wait(PATIENCE)
            welcome = Welcome(protocol=1, version="x" * 300_000)
            reply = framing.encode(Reply(id=msgspec.msgpack.decode(message)["id"], result=welcome))
            socket.send([reply[:10], reply[10:200_000], reply[200_000:]])

    with serve(answer, "127.0.0.1", 0) as scripted:
        threading.Thread(target=scripted.serve_forever, daemon=True).start()
        with Client(f"ws://127.0.0.1:{scripted.socket.getsockname()[1]}") as client:
            assert len(client.welcome.version) == 300_000


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (http("502 Bad Gateway", body="<html>"), "502 Bad Gateway. The server may be down"),
        (http("200 OK", body="<html>"), "not a Corehill server"),
        (http("404 Not Found"), "not a Corehill server"),
        (http("426 Upgrade Required"), "must pass on the Upgrade header"),
        (
            http("429 No", "Content-Type: text/plain", body="Slow\x1b[2J\ndown."),
            "429 No (Slow\ufffd[2J down)",
        ),
        (http("401 Unauthorized"), "wants a login of its own"),
        (http("302 Found", "Location: /sign-in?next=/ws"), "wants a login of its own"),
        (http("301 Moved", "Location: /ws"), "answered 301 Moved"),
        (http("301 Moved", "Location: https://hill.test/ws"), "redirects to https://hill.test. If you trust"),
        (b"SSH-2.0-server\r\n", "does not speak Corehill's protocol"),
        (b"", "needs https://"),
    ],
)
def test_whatever_else_answers_is_named_in_one_line(answer, words):
    with Front(answers=[answer]) as front:
        [line] = refused("leagues", "--server", f"http://{front.address}").splitlines()
    assert words in line


def test_each_port_taken_for_the_other_gives_the_address_that_works(server):
    assert f"write {server.address}." in refused("leagues", "--server", f"http://{server.address}")
    assert f"such as {server.url}." in refused("leagues", "--server", f"127.0.0.1:{server.web_port}")
    assert "write http://" in refused("leagues", "--server", f"https://127.0.0.1:{server.web_port}")


def test_https_is_verified_and_a_redirect_to_it_keeps_the_login_there(secure, monkeypatch):
    url = f"https://localhost:{secure.web_port}"
    with Front(answers=[http("301 Moved", f"Location: {url}/ws")] * 3) as front:
        plain = ["--server", f"http://localhost:{front.port}"]
        corehill("register", "ada", "--password-stdin", *plain, stdin=TYPED)
        assert corehill("whoami", "--json", *plain).json == {"player": "ada", "server": url}
        assert corehill("whoami", "--server", url).out.startswith("ada at")
        corehill("logout", *plain)
    assert "You are not logged in" in refused("whoami", "--server", url)
    assert "needs https://" in refused("leagues", "--server", f"http://localhost:{secure.web_port}")
    monkeypatch.delenv("COREHILL_CA")
    assert "COREHILL_CA" in refused("leagues", "--server", url)


def test_the_environments_proxy_carries_https(secure, monkeypatch, capsys):
    with Front(secure.web_port, tunnel=True) as proxy:
        monkeypatch.setenv("HTTPS_PROXY", f"http://ada:p%40ss@{proxy.address}")
        with Client("https://hill.test/leagues") as client:
            client.register("ada", PASSWORD)
        assert proxy.heads[0].startswith("CONNECT hill.test:443 ")
        assert base64.b64encode(b"ada:p@ss").decode() in proxy.heads[0]
        assert capsys.readouterr().err == ""
        Client(f"https://localhost:{secure.web_port}").close()
        assert len(proxy.heads) == 1
        proxy.answers = [http("407 Login Needed")]
        with pytest.raises(ServerUnreachable, match=rf"proxy {proxy.address} \(407.*NO_PROXY") as caught:
            Client("https://hill.test")
        assert "p%40ss" not in str(caught.value)


def test_a_proxy_on_this_computer_does_not_make_plain_http_private(server, new_name, monkeypatch, capsys):
    with Front(server.web_port, tunnel=True) as proxy:
        monkeypatch.setenv("http_proxy", proxy.address)
        with Client("http://hill.test") as client:
            client.register(new_name, PASSWORD)
    assert "not encrypted" in capsys.readouterr().err


def test_no_proxy_is_obeyed_and_a_proxy_of_another_kind_is_refused(monkeypatch):
    monkeypatch.setenv("ALL_PROXY", "ftp://127.0.0.1:1")
    with pytest.raises(InputError, match="socks5://"):
        Client("https://hill.test")
    assert proxy_for(Address.parse("hill.test")) is None
    monkeypatch.setenv("NO_PROXY", "other.test, .test")
    assert proxy_for(Address.parse("https://hill.test")) is None


def test_the_other_port_loads_neither_library(server):
    code = "import sys, corehill; corehill.Client(); print({'websockets', 'python_socks'} & {*sys.modules})"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"
