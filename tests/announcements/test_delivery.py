"""Real servers and commands, and a mock chat service on loopback."""

import json
import os
import re
import socket
import ssl
import subprocess
import tomllib
from contextlib import closing
from email.utils import formatdate

import pytest
from twisted.web.http_headers import Headers

from corehill_server.domain.announcements import Message
from corehill_server.running.announcing import posting
from corehill_server.running.announcing.services import SERVICES
from corehill_server.support.settings_sources import load_settings
from tests.support import archives, certificates, cups
from tests.support.operating import done, fetch, on, refusal
from tests.support.plays import challenge
from tests.support.servers import BIN, PASSWORD, PATIENCE, ServerProcess, scorer, tiny_hill, wait_until

SITE = "https://hill.example"
RUDE = "@everyone <@1> <!here> #a *b* _c_ ~~d~~ `e` ||f|| [g](http://h.example) i.example :j: \\ &amp;\n# k"


def test_announcements_arrive_in_order_past_limits_dead_webhooks_a_kill_and_a_reload(tmp_path, chat):
    leagues = {"tiny.toml": tiny_hill(), "other.toml": tiny_hill("unlimited")}
    with closing(ServerProcess(tmp_path, leagues=leagues, config={"public_url": SITE})) as server:
        server.env = os.environ | {"COREHILL_LOG_LEVEL": "debug"}
        settings = tmp_path / "corehill.toml"
        names = {"json": "json", "slow": "json", "discord": "discord", "gone": "slack", "picky": "json"}
        tables = [chat.table(*one) for one in names.items()] + [chat.table("other", leagues=["other"])]
        settings.write_text(settings.read_text() + "".join(tables))
        chat.answers = {
            "slow": [chat.hang] * 99,
            "discord": [(429, {}, b'{"retry_after": 2.5}')],
            "gone": [(404, {}, chat.token.encode())],
            "picky": [(400, {}, b"")],
        }
        assert "[[webhooks]] changes" in done("check", *on(server))
        ada, bob = map(server.start().player, ["ada", "bob"])
        challenge(ada, 1), challenge(bob, 2)
        first, second = (post.body for post in chat.wait_for("json", 2))
        assert (first["event"], first["player"], second["player"]) == ("king", "ada", "bob")
        assert first["url"] == f"{SITE}/leagues/tiny"
        refused, again, following = chat.wait_for("discord", 3)
        assert (refused.body, again.target) == (again.body, f"/discord/{chat.token}?wait=true")
        assert again.at - refused.at >= 2.5
        assert following.at - again.at >= 2
        assert [post.body["player"] for post in chat.wait_for("picky", 2)] == ["ada", "bob"]
        assert len(chat.posts["gone"]) == 1

        settings.write_text(settings.read_text() + chat.table("late", leagues=["tiny", "tny"]))
        assert "names tny, which is no league or contest. Did you mean" in done("reload", *on(server))
        assert "bob" in chat.wait_for("gone", 3)[2].body["text"]
        done("tournament", "create", "cup", "--league=tiny", *on(server))
        cups.enter(ada, "cup", scorer(5)), cups.enter(bob, "cup", scorer(4))
        shown = fetch(f"{server.url}/metrics")[1]
        server.kill()
        done("tournament", "start", "cup", *on(server))
        chat.answers["slow"], chat.posts["slow"] = [], []
        server.start()
        caught_up = [post.body for post in chat.wait_for("slow", 4)]
        assert [one["event"] for one in caught_up] == [
            "king",
            "king",
            "tournament_started",
            "tournament_finished",
        ]
        assert [one["player"] for one in caught_up[3]["podium"]] == ["ada", "bob"]
        assert chat.wait_for("late", 2)[0].body["event"] == "tournament_started"
        assert len({post.body["id"] for post in chat.wait_for("json", 4)}) == 4
        assert "other" not in chat.posts
        ada, bob = server.client(), server.client()
        ada.login("ada", PASSWORD), bob.login("bob", PASSWORD)
        ada.wait(ada.submit(scorer(5), "other").id)
        warriors = archives.folder_of(tmp_path / "old", [scorer(points) for points in (1, 9, 3, 10)], ".core")
        done("import", "other", warriors, *on(server))
        bob.wait(bob.submit(scorer(20), "other").id)
        assert [post.body["player"] for post in chat.wait_for("other", 2)] == ["ada", "bob"]
        wait_until(lambda: "webhook 4 (slack) is not used until a reload" in server.log.read_text())
        shown += done("backup", tmp_path / "backup.db", *on(server))
        assert server.stop() == 0
    assert "Traceback" not in server.log.read_text()
    assert chat.token not in shown
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert [path for path in files if chat.token.encode() in path.read_bytes()] == [settings]

    before = tomllib.loads(settings.read_text())
    settings.write_text('join_code = "later"\n' + settings.read_text())
    done("restore", tmp_path / "backup.db", "--replace", *on(server))
    assert tomllib.loads(settings.read_text()) == before
    done("restore", tmp_path / "backup.db", f"--data={tmp_path / 'copy'}")
    assert load_settings(data=str(tmp_path / "copy")).webhooks == []


def announce(folder, tables, *flags, **environment):
    (folder / "corehill.toml").write_text(f'public_url = "{SITE}"\n' + "".join(tables))
    command = [BIN / "corehill-server", "announce", "--test", f"--data={folder}", *flags]
    return subprocess.run(
        command, env=os.environ | environment, capture_output=True, text=True, timeout=PATIENCE
    )


def test_the_test_message_reports_on_each_webhook_by_its_number(tmp_path, chat):
    def without_end(start, more):
        def answer(handler):
            handler.wfile.write(start)
            while True:
                handler.wfile.write(more * 1000)

        return answer

    chat.answers = {
        "moved": [(307, {"Location": f"{chat.origin}/elsewhere/"}, b"")],
        "busy": [(429, {"Retry-After": "30"}, b"")],
        "long": [without_end(b"HTTP/1.1 429 No\r\n\r\n", b"x")],
        "heady": [without_end(b"HTTP/1.1 200 OK\r\n", b"A: b\r\n")],
        "silent": [chat.hang],
    }
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        dead = chat.table("dead").replace(str(chat.server_port), str(unheard.getsockname()[1]))
        ran = announce(tmp_path, [chat.table("good", "slack"), *map(chat.table, chat.answers), dead])
    assert (ran.returncode, ran.stderr) == (1, "")
    assert [line.partition(": failed: ")[2] or line for line in ran.stdout.splitlines()] == [
        "webhook 1 (slack): delivered",
        "it answered 307 Temporary Redirect, and redirects are not followed. Check its `url`.",
        "it answered 429 Too Many Requests. Try again in 30 s.",
        "it answered 429 Too Many Requests. Check its `url`.",
        "the connection ended without a proper answer. Check its `url`.",
        "it gave no answer in 10 seconds. Check its `url`.",
        "the connection was refused. Check its `url`.",
    ]
    assert chat.posts["good"][0].body["text"].endswith(f"\n{SITE}/")
    assert "elsewhere" not in chat.posts


def test_tls_needs_a_trusted_certificate_for_the_right_name(tmp_path, start_chat):
    def secure_chat(root):
        certificates.write_pair(tmp_path, root)
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(tmp_path / "chain.pem", tmp_path / "key.pem")
        return start_chat(context)

    root = certificates.issue("root")
    (tmp_path / "root.pem").write_bytes(root[0].public_bytes(certificates.PEM))
    known, unknown = secure_chat(root), secure_chat(certificates.issue("stranger"))
    tables = [
        known.table("good"),
        known.table("misnamed").replace("localhost", "127.0.0.1"),
        unknown.table("a"),
    ]
    ran = announce(tmp_path, tables, "--json", SSL_CERT_FILE=str(tmp_path / "root.pem"))
    assert [one["error"] and one["error"][:10] for one in json.loads(ran.stdout)] == [
        None,
        *["TLS failed"] * 2,
    ]
    assert (list(known.posts), unknown.posts) == (["good"], {})


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ('{url = "chat.invalid/SECRET", format = "json"}', "not a web address"),
        ('{url = "https://chat.invalid:SECRET/", format = "json"}', "not a web address"),
        ('{url = "https://chat.invalid/SECRET ", format = "json"}', "has a space"),
        ('{url = "https://me:SECRET@chat.invalid/", format = "json"}', "user name or password"),
        ('{url = "https://chat.invalid/", format = "https://chat.invalid/SECRET"}', "`format` is unknown"),
        ('{url = "https://chat.invalid/SECRET"}', "format`: it is missing"),
        ('{url = "https://chat.invalid/SECRET", format = "json", leagues = []}', "leave the key out"),
        ('{url = "https://chat.invalid/SECRET", format = "json", league = "a"}', "league"),
        ('{url = "https://chat.invalid/SECRET", format = "json"},' * 2, "Webhooks 1 and 2 have the same"),
        ('{url = "https://chat.invalid/SECRET", format = "json"},' * 11, "more than 10"),
        ('"https://chat.invalid/SECRET"', "webhooks"),
    ],
)
def test_a_bad_webhook_is_refused_without_quoting_its_url(tmp_path, table, cause):
    (tmp_path / "corehill.toml").write_text(f"webhooks = [{table}]")
    error = refusal("check", f"--data={tmp_path}")
    assert cause in error
    assert "SECRET" not in error


@pytest.mark.parametrize("text", [RUDE, RUDE * 99, "*" * 9999])
def test_users_text_mentions_formats_and_links_nothing_in_a_chat(text):
    message, link = Message("1", "king", 0, f"New {text}", "/", {}), f"{SITE}/leagues/a_b"
    discord, slack = (SERVICES[name].body(message, link) for name in ("discord", "slack"))
    assert (discord["allowed_mentions"], slack["mrkdwn"]) == ({"parse": []}, False)
    assert len(discord["content"]) <= 2000
    for whole in (discord["content"], slack["text"]):
        said, last = whole.split("\n")
        assert last == link
        assert not re.search(r"[@#:.][\w/]", said)
    assert not re.search(r"[\\*_~`|<>\[\]]", re.sub(r"\\.", "", discord["content"].partition("\n")[0]))
    assert not re.search("[<>]|&(?!amp;|lt;|gt;)", slack["text"])


@pytest.mark.parametrize(
    ("headers", "body", "seconds"),
    [
        ({"Retry-After": "7"}, b'{"retry_after": 6.5}', 7),
        ({"Retry-After": formatdate(1060, usegmt=True)}, b"", 60),
        ({"X-RateLimit-Remaining": "0", "X-RateLimit-Reset-After": "1.5"}, b"", 1.5),
        ({"X-RateLimit-Remaining": "4", "X-RateLimit-Reset-After": "1.5"}, b"", 0),
        ({"Retry-After": "nan"}, b"[" * 9999, 0),
        ({"Retry-After": "-5"}, b'{"retry_after": []}', 0),
        ({"Retry-After": "1e999"}, b"\xff", 86_400),
    ],
    ids=range(7),
)
def test_every_way_of_asking_for_a_pause_is_understood(monkeypatch, headers, body, seconds):
    monkeypatch.setattr(posting.time, "time", lambda: 1000)
    assert posting._pause_asked(Headers({key: [value] for key, value in headers.items()}), body) == seconds
