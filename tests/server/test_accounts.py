import pytest

from corehill_arena.protocol import requests
from tests.support.plays import challenge, refused
from tests.support.servers import PASSWORD


def test_neither_a_password_nor_a_token_is_stored_or_logged(server):
    ada = server.player("ada")
    server.stop()
    server.admin("backup", server.data)
    stored = b"".join(path.read_bytes() for path in server.data.iterdir() if path.is_file())
    assert b"$argon2id$" in stored
    assert PASSWORD.encode() not in stored
    assert ada.token.encode() not in stored


def test_logging_in_needs_the_password_but_not_the_names_case(server):
    server.player("Ada")
    client = server.client()
    for name, password in [("Ada", "wrong password"), ("nobody", PASSWORD), ("house", "")]:
        with refused("bad_credentials"):
            client.login(name, password)
    assert client.login("ADA", PASSWORD).player == "Ada"


def test_bad_registrations_are_refused(server):
    client = server.player("ada")
    for name, password, code in [
        ("ADA", PASSWORD, "conflict"),
        ("House", PASSWORD, "conflict"),
        ("<b>", PASSWORD, "bad_request"),
        ("bob\n", PASSWORD, "bad_request"),
        ("b" * 33, PASSWORD, "bad_request"),
        ("bob", "short", "bad_request"),
    ]:
        with refused(code):
            client.register(name, password)


@pytest.mark.parametrize("how", ["revoke", "log out", "new password"])
def test_a_revoked_token_stops_working_on_every_connection(server, how):
    first = server.player("ada")
    copy = server.client(first.token)
    second = server.client()
    second.login("ada", PASSWORD)
    challenge(copy, 1)
    if how == "revoke":
        (other,) = [token for token in second.call(requests.ListTokens()) if not token.current]
        second.call(requests.RevokeToken(token_id=other.id))
    elif how == "log out":
        first.call(requests.LogOut())
    else:
        second.call(requests.ChangePassword(old=PASSWORD, new="another password"))
        assert server.client().login("ada", "another password")
    with refused("login_required", "revoked"):
        challenge(copy, 2)
    assert challenge(second, 2).report.rank == 1
