"""Reset links and recovery codes."""

import itertools
import json
import sqlite3
from contextlib import closing

import pytest

from corehill import Refusal, requests
from corehill_server.domain.players import recovery
from tests.support import certificates
from tests.support.lines import Tcp, packed
from tests.support.operating import done, on, refusal, run
from tests.support.servers import PASSWORD

LEAGUES = {}
NEW = "a brand new password"

_serial = itertools.count()


@pytest.fixture
def server(module_server):
    return module_server


@pytest.fixture
def player(server):
    return server.player(f"player{next(_serial)}")


@pytest.fixture
def host(server):
    client = server.player(f"teacher{next(_serial)}")
    done("promote", client.player, *on(server))
    return client


@pytest.fixture
def guest(server):
    """At an address of its own, so that its wrong guesses count against no other test."""
    with Tcp(server) as line:
        yield line.hello()


def link_for(server, player):
    return json.loads(done("reset-link", player.player, "--json", *on(server)))


def assert_dead(guest, key):
    guest.refused("bad_credentials", "works once", "use_reset_link", key=key, password=NEW)


def codes_left(player):
    return player.call(requests.GetRecoveryStatus()).codes_left


def test_a_link_sets_a_password_once_and_ends_every_other_way_in(server, player, guest):
    player.make_recovery_codes(PASSWORD)
    made = link_for(server, player)
    assert guest.call("get_reset_link", key=made["key"])["player"] == player.player
    guest.refused("bad_request", "too short", "use_reset_link", key=made["key"], password="short")
    assert codes_left(player) == recovery.CODES

    again = server.client()
    assert again.use_reset_link(made["link"], NEW).player == player.player
    assert codes_left(again) == 0
    assert server.client(player.token).player is None
    assert_dead(guest, made["key"])
    guest.refused("bad_credentials", "do not match", "log_in", name=player.player, password=PASSWORD)
    guest.call("log_in", name=player.player, password=NEW)
    assert "reset-link" in done("log", f"--player={player.player}", *on(server))


def test_a_link_starts_with_the_public_url_or_says_that_it_guesses(server, player, monkeypatch):
    assert "is a guess" in run("reset-link", player.player, *on(server)).err
    monkeypatch.setenv("COREHILL_PUBLIC_URL", "https://hill.example/")
    ran = run("reset-link", player.player, *on(server))
    assert (ran.out.splitlines()[-1].partition("#")[0], ran.err) == ("https://hill.example/reset", "")
    assert "server's own account" in refusal("reset-link", "house", *on(server))


def test_the_guess_is_the_web_port_by_the_name_in_its_certificate(server, player, monkeypatch, tmp_path):
    def guess():
        link = json.loads(run("reset-link", player.player, "--json", *on(server)).out)["link"]
        return link.partition("/reset")[0]

    monkeypatch.setenv("COREHILL_HOST", "0.0.0.0")
    monkeypatch.setenv("COREHILL_WEB_HOST", "127.0.0.2")
    monkeypatch.setenv("COREHILL_WEB_PORT", "8443")
    assert guess() == "http://127.0.0.2:8443"
    certificates.write_pair(tmp_path, certificates.issue("root"))
    monkeypatch.setenv("COREHILL_TLS_CERTIFICATE", str(tmp_path / "chain.pem"))
    monkeypatch.setenv("COREHILL_TLS_KEY", str(tmp_path / "key.pem"))
    assert guess() == "https://localhost:8443"


def test_a_link_expires(domain):
    key = domain.as_player("ada", recovery.make_link).key
    last_moment = domain.now + recovery.LINK_HOURS * 3600 - 1
    assert domain.read(recovery.find_link, key, last_moment).expires_at == last_moment + 1
    domain.now = last_moment + 1
    with pytest.raises(Refusal, match="for 24 hours"):
        domain.write(recovery.use_link, key, "a hash")


@pytest.mark.parametrize("event", ["a second link", "a new password", "a reset", "a code", "a deletion"])
def test_what_ends_a_link(server, player, guest, event):
    code, key = player.make_recovery_codes(PASSWORD)[0], link_for(server, player)["key"]
    {
        "a second link": lambda: link_for(server, player),
        "a new password": lambda: player.call(requests.ChangePassword(old=PASSWORD, new=NEW)),
        "a reset": lambda: done(
            "reset-password", player.player, "--password-stdin", *on(server), stdin=NEW.encode()
        ),
        "a code": lambda: player.use_recovery_code(player.player, code, NEW),
        "a deletion": lambda: player.delete_account(PASSWORD),
    }[event]()
    assert_dead(guest, key)


def test_links_and_codes_follow_a_rename_and_not_the_old_name(server, player, guest):
    old, code = player.player, player.make_recovery_codes(PASSWORD)[0]
    key = link_for(server, player)["key"]
    done("rename-player", old, f"{old}-new", *on(server))
    server.player(old)
    assert guest.call("get_reset_link", key=key)["player"] == f"{old}-new"
    guest.refused("bad_credentials", "do not match", "use_recovery_code", name=old, code=code, password=NEW)
    guest.call("use_recovery_code", name=f"{old}-NEW", code=code, password=NEW)


@pytest.mark.parametrize(("command", "whom"), [("promote", "player"), ("demote", "host"), ("ban", "host")])
def test_a_hosts_link_opens_no_hosts_account_and_ends_with_their_office(
    server, player, host, guest, command, whom
):
    with pytest.raises(Refusal, match="is a host"):
        host.call(requests.MakeResetLink(player=host.player))
    key = host.call(requests.MakeResetLink(player=player.player)).key
    guest.call("get_reset_link", key=key)
    done(command, {"player": player, "host": host}[whom].player, *on(server))
    assert_dead(guest, key)


def test_the_operator_can_make_a_link_for_a_host(server, host):
    assert server.client().use_reset_link(link_for(server, host)["key"], NEW).host


def test_a_ban_is_told_and_uses_nothing_up(server, player, guest):
    name, code = player.player, player.make_recovery_codes(PASSWORD)[0]
    key = link_for(server, player)["key"]
    done("ban", name, "--reason=spam", *on(server))
    guest.refused("forbidden", "spam", "use_reset_link", key=key, password=NEW)
    guest.refused("forbidden", "spam", "use_recovery_code", name=name, code=code, password=NEW)
    assert "Lift the ban first" in refusal("reset-link", name, *on(server))
    done("unban", name, *on(server))
    guest.call("get_reset_link", key=key)
    guest.call("use_recovery_code", name=name, code=code, password=NEW)


def test_each_code_works_once_however_it_is_copied(server, player, guest):
    name, (first, second, third, *_) = player.player, player.make_recovery_codes(PASSWORD)
    for typed in (first, f" {second.lower().replace('-', ' ')}\n", third.replace("-", "\N{EN DASH}")):
        guest.call("use_recovery_code", name=name, code=typed, password=NEW)
        guest.refused(
            "bad_credentials", "works once", "use_recovery_code", name=name, code=typed, password=NEW
        )
    assert guest.call("get_recovery_status")["codes_left"] == recovery.CODES - 3
    assert server.client(player.token).player is None


def test_new_codes_need_the_password_and_they_or_a_new_password_end_the_old(player, guest):
    guest.call("resume", token=player.token)
    guest.refused("bad_credentials", "not your current password", "make_recovery_codes", password=NEW)
    old = player.make_recovery_codes(PASSWORD)
    assert len({*old, *player.make_recovery_codes(PASSWORD)}) == 2 * codes_left(player)
    guest.refused("bad_credentials", "", "use_recovery_code", name=player.player, code=old[0], password=NEW)
    player.call(requests.ChangePassword(old=PASSWORD, new=NEW))
    assert codes_left(player) == 0


def test_a_code_is_no_link(player, guest):
    assert_dead(guest, player.make_recovery_codes(PASSWORD)[0].replace("-", "").lower())


def test_two_uses_at_once_give_one_login(server, player, guest):
    key = link_for(server, player)["key"]
    guest.send(*(packed("use_reset_link", id=number, key=key, password=NEW) for number in (8, 9)))
    assert sorted(guest.answer()["type"] for _ in range(2)) == ["error", "reply"]


def test_wrong_passwords_codes_and_links_share_one_limit(start_server):
    server = start_server(limits={"failed_logins_per_minute": 3}, workers=0)
    code = server.player("ada").make_recovery_codes(PASSWORD)[0]
    with Tcp(server) as line:
        line.hello().refused("bad_credentials", "", "log_in", name="ada", password=NEW)
        line.refused("bad_credentials", "", "get_reset_link", key="a guess")
        line.refused("bad_credentials", "", "use_recovery_code", name="ada", code="a guess", password=NEW)
        line.refused("limit", "the limit is 3", "use_recovery_code", name="ada", code=code, password=NEW)
        line.refused("limit", "the limit is 3", "use_reset_link", key="a guess", password=NEW)


def test_only_hashes_are_stored_and_a_deletion_erases_them(start_server):
    server = start_server(workers=0)
    ada = server.player("ada")
    secrets = [*ada.make_recovery_codes(PASSWORD), link_for(server, ada)["key"]]
    with closing(sqlite3.connect(server.data / "corehill.db")) as database:
        stored = "".join([*database.iterdump(), server.log.read_text()]).lower().replace("-", "")
        assert not [one for one in secrets if one.lower().replace("-", "") in stored]
        assert database.execute("SELECT count(*) FROM recovery_secrets").fetchone() == (len(secrets),)
        ada.delete_account(PASSWORD)
        assert database.execute("SELECT count(*) FROM recovery_secrets").fetchone() == (0,)
