import ssl
from contextlib import closing

import pytest
from cryptography.hazmat.primitives import serialization

from corehill import Client, InputError, ServerUnreachable
from corehill_server.edge.net.listening import Certificate
from tests.support import lines
from tests.support.certificates import PEM, issue, write_pair
from tests.support.operating import done, fetch
from tests.support.plays import challenge
from tests.support.servers import PASSWORD, ServerProcess, scorer, tiny_hill, wait_until

# More than the kernel's buffers take, so that the server has to hold some back.
UNREAD_ANSWERS, ANSWER_BYTES = 150, 60_000


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    config = {"tls_certificate": "chain.pem", "tls_key": "key.pem"}
    limits = {"unsent_bytes": 10**8, "requests_in_flight": 1000}
    folder, league = tmp_path_factory.mktemp("tls"), tiny_hill().replace("8000", "1_000_000")
    with closing(
        ServerProcess(folder, leagues={"tiny.toml": league}, config=config, limits=limits)
    ) as server:
        server.root = issue("root")
        (folder / "root.pem").write_bytes(server.root[0].public_bytes(PEM))
        write_pair(folder, server.root)
        server.trust = ssl.create_default_context(cafile=folder / "root.pem")
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("COREHILL_CA", str(folder / "root.pem"))
            with Client(f"tls://localhost:{server.start().port}") as ada:
                ada.register("ada", PASSWORD)
                ada.submit(scorer(1) + f";{'x' * 99}\n" * (ANSWER_BYTES // 101), "tiny")
                assert challenge(ada, 2).info.rank == 1
        yield server


def test_both_ports_speak_only_tls_and_the_banner_says_so(server):
    assert (
        '"scorer-2"'
        in fetch(f"https://localhost:{server.web_port}/api/leagues/tiny/leaderboard", context=server.trust)[1]
    )
    assert '"ok"' in done("health", f"--data={server.data}", f"--web-port={server.web_port}")
    with pytest.raises(ServerUnreachable, match="tls://"):
        Client(f"127.0.0.1:{server.port}")
    with pytest.raises(ServerUnreachable, match="not trusted"):
        Client(f"tls://localhost:{server.port}")
    banner = (server.data / "server.out").read_text()
    assert f"COREHILL_SERVER=tls://localhost:{server.port}\n" in banner
    assert f"https://localhost:{server.web_port}\n" in banner
    assert "Traceback" not in server.log.read_text()


@pytest.mark.parametrize("kind", [lines.Tcp, lines.WebSocket])
def test_a_slow_spectator_skips_to_a_keyframe_and_a_bad_frame_gets_its_error(server, monkeypatch, kind):
    def connect(*arguments, plain=lines.connect):
        return server.trust.wrap_socket(plain(*arguments), server_hostname="localhost")

    monkeypatch.setattr(lines, "connect", connect)
    with kind(server, small_buffer=True) as slow, kind(server) as quick:
        for line in (slow, quick):
            line.hello().call("watch_match", match=1, speed=0.1)
        assert slow.next_frame()["key"]
        slow.send(*(lines.packed("get_entry", id=100 + n, entry=1) for n in range(UNREAD_ANSWERS)))
        for _ in range(UNREAD_ANSWERS):
            quick.call("get_entry", entry=1)
        quick.events.clear()
        assert not any(quick.next_frame()["key"] for _ in range(3))
        assert all(slow.answer()["type"] == "reply" for _ in range(UNREAD_ANSWERS))
        assert any(slow.next_frame()["key"] for _ in range(len(slow.events) + 50))
        slow.send(b"\xc1")
        slow.assert_ends_with("bad_frame", "")


def test_a_renewed_certificate_is_served_without_a_restart(server):
    renewed = write_pair(server.data, server.root).public_bytes(PEM).decode()
    wait_until(lambda: "loaded the renewed certificate" in server.log.read_text())
    for port in (server.port, server.web_port):
        assert ssl.get_server_certificate(("127.0.0.1", port)) == renewed


def test_unusable_files_are_named_and_never_replace_a_good_pair(tmp_path):
    root = issue("root")
    write_pair(tmp_path, root)
    certificate, first_key = Certificate("chain.pem", "key.pem"), (tmp_path / "key.pem").read_bytes()
    (tmp_path / "both.pem").write_bytes(first_key + (tmp_path / "chain.pem").read_bytes())
    assert Certificate("both.pem", "both.pem").names == ["localhost"]
    write_pair(tmp_path, root, lambda: serialization.BestAvailableEncryption(b"locked"))
    for chain, key, words in [
        ("absent.pem", "key.pem", "Cannot read `tls_certificate`"),
        ("key.pem", "key.pem", "holds no PEM certificate"),
        ("chain.pem", "key.pem", "without a passphrase"),
        ("chain.pem", "both.pem", "is not the key of"),
    ]:
        with pytest.raises(InputError, match=words):
            Certificate(chain, key)
    good = certificate.options
    certificate.refresh()
    assert certificate.options is good
