import pytest

from corehill.network.address import Address
from corehill.network.tokens import load_token, save_token
from tests.support.commands import MINER, corehill, refused
from tests.support.servers import PASSWORD


def test_logging_out_and_in(player, server):
    token = load_token(Address.parse())
    assert corehill("whoami", "--json").json == {"player": player, "server": server.address}
    corehill("logout")
    assert server.client(token).player is None
    assert "corehill login NAME" in refused("whoami")
    assert "do not match" in refused("login", player, "--password-stdin", stdin=b"a wrong password\n")
    corehill("login", player, "--password-stdin", stdin=PASSWORD.encode())
    assert player in corehill("whoami").out


@pytest.mark.parametrize("piped", [" pässword  \r\n".encode("utf-8-sig"), " pässword  \r\n".encode("utf-16")])
def test_a_piped_password_keeps_its_spaces_and_loses_its_line_end(server, new_name, piped):
    corehill("register", new_name, "--password-stdin", stdin=piped)
    assert server.client().login(new_name, " pässword  ").player == new_name


def test_a_missing_password_is_explained(server):
    assert "--password-stdin" in refused("register", "someone")
    assert "no password" in refused("register", "someone", "--password-stdin", stdin=b"\n")


def test_changing_the_password_ends_other_logins(player, server):
    other = server.client().login(player, PASSWORD).token
    corehill("passwd", "--password-stdin", stdin=f"{PASSWORD}\na new password\n".encode())
    assert server.client(other).player is None
    assert server.client().login(player, "a new password").player == player
    corehill("whoami")


def test_tokens_are_listed_and_revoked(player, server):
    other = server.client().login(player, PASSWORD).token
    corehill(*corehill("tokens").suggestion("Revoke one"))
    assert server.client(other).player is None
    [own] = corehill("tokens", "list", "--json").json
    assert "logged out" in corehill("tokens", "revoke", own["id"]).out
    assert load_token(Address.parse()) is None


def test_a_stale_token_stops_only_what_needs_an_account(server):
    save_token(Address.parse(), "no longer good")
    assert corehill("leaderboard", "--json").json
    assert "no longer works" in refused("submit", MINER)
    corehill("logout")
    assert load_token(Address.parse()) is None


def test_logging_out_with_no_server_forgets_the_token_and_says_so():
    save_token(Address.parse(), "token")
    assert "could not be revoked" in refused("logout")
    assert load_token(Address.parse()) is None
