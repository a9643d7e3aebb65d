"""The command, for a player who has lost a password, is banned, or waits for approval."""

import json

import pytest

from corehill_arena.protocol.recovery import split_link
from tests.support.commands import MINER, corehill, refused
from tests.support.operating import done, on
from tests.support.servers import PASSWORD

NEW = "a brand new password"


def typed(*lines):
    return "".join(f"{line}\r\n" for line in lines).encode()


def test_codes_are_made_counted_and_used(player, server):
    made = corehill(
        *corehill("recovery-codes").suggestion("Make new ones"), "--password-stdin", stdin=typed(PASSWORD)
    )
    code = made.out.splitlines()[1].strip()
    assert corehill("recovery-codes", "--json").json["codes_left"] == 8
    corehill("logout")
    assert "corehill recover --help" in refused("login", player, "--password-stdin", stdin=typed(NEW))
    recover = [*made.suggestion("If you forget your password"), "--password-stdin"]
    assert "the recovery code and the new password" in refused(*recover, stdin=typed(code))
    assert "7 recovery codes" in corehill(*recover, stdin=typed(code, NEW)).out
    assert player in corehill("whoami").out
    assert server.client().login(player, NEW)


def test_a_link_leads_to_its_own_server(player, server, monkeypatch, nobody):
    monkeypatch.setenv("COREHILL_PUBLIC_URL", server.url)
    link = json.loads(done("reset-link", player, "--json", *on(server)))["link"]
    monkeypatch.setenv("COREHILL_SERVER", nobody)
    assert "not a whole reset link" in refused("recover", link.partition("#")[0])
    used = corehill("recover", link, "--password-stdin", stdin=typed(NEW))
    corehill(*used.suggestion("Make new ones"), "--password-stdin", stdin=typed(NEW))
    assert "works once" in refused("recover", link, "--server", server.address)


@pytest.mark.parametrize("link", ["<https://a.example/reset#k-_1>", " https://a.example/re\r\n set#k-_1.\n"])
def test_a_link_survives_a_mail_program(link):
    assert split_link(link) == ("https://a.example", "k-_1")


def test_a_banned_player_is_told_why_and_not_to_register(player, server):
    done("ban", player, "--reason=spam", "--for=1d", *on(server))
    for words in (["whoami"], ["submit", MINER], ["drafts"], ["news"], ["login", player, "--password-stdin"]):
        said = refused(*words, stdin=typed(PASSWORD))
        assert f"{player} is banned from this server until" in said
        assert "spam" in said
        assert "register" not in said


def test_a_waiting_player_is_told(start_server, monkeypatch):
    server = start_server(config={"approve_accounts": True}, workers=0)
    monkeypatch.setenv("COREHILL_SERVER", server.address)
    registered = corehill("register", "bob", "--password-stdin", stdin=typed(PASSWORD))
    assert "yet to approve" in registered.out
    assert corehill("whoami", "--json").json["awaiting_approval"]
    done("approve", "bob", *on(server))
    assert "approve" not in corehill(*registered.suggestion("See whether you are approved")).out
