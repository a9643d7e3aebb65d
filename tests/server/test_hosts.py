"""Hosts, and who may register."""

import json
import re

import pytest
import segno

from corehill import Refusal, requests
from corehill_server.support import joining
from tests.support import cups
from tests.support.commands import corehill
from tests.support.commands import refused as command_refused
from tests.support.databases import writing
from tests.support.operating import done, on
from tests.support.plays import challenge, names, refused
from tests.support.servers import PASSWORD, ServerProcess, scorer, tiny_hill, wait_until

LEAGUES = {"tiny.toml": tiny_hill()}


def banner(server):
    return (server.data / "server.out").read_text()


def test_the_link_makes_one_host_and_commands_make_and_unmake_others(start_server):
    server = start_server(leagues=LEAGUES, config={"registration": "closed"})
    replaced = server.host_key
    key = server.restart().host_key
    assert key not in server.log.read_text() + (server.data / "corehill.db").read_bytes().decode("latin-1")
    with refused("forbidden", "closed"):
        server.client().register("early", PASSWORD, replaced)
    host = server.client()
    assert host.register("admin", PASSWORD, key).host
    with refused("forbidden", "closed"):
        server.client().register("late", PASSWORD, key)
    host.call(requests.SetRegistration(registration="open"))
    ada = server.player("ada")
    with refused("forbidden", "has been used"):
        ada.call(requests.ClaimHost(key=key))
    assert "/host?key=" not in banner(server.restart())

    done("promote", "ada", *on(server))
    assert [one.name for one in ada.call(requests.ListPlayers()) if one.host] == ["ada", "admin"]
    for request in (
        requests.BanPlayer(player="admin"),
        requests.ResetPassword(player="admin", password=PASSWORD),
    ):
        with refused("forbidden", "is a host"):
            ada.call(request)
    for name in ("ada", "admin"):
        done("demote", name, *on(server))
    with refused("forbidden", "Only a host"):
        ada.call(requests.ListPlayers())
    ada.call(requests.ClaimHost(key=server.restart().host_key))
    assert ada.call(requests.ListActions())[0].action == "promote"


def test_a_join_code_from_the_flag_and_a_hosts_later_choice(tmp_path, monkeypatch):
    server = ServerProcess(tmp_path, leagues=LEAGUES, limits={"wrong_codes_per_minute": 5})
    server.flags = ["--join-code", "Oak 42"]
    try:
        monkeypatch.setenv("COREHILL_SERVER", server.start().address)
        monkeypatch.setenv("COREHILL_CONFIG", str(tmp_path / "config"))
        assert "--join-code 'Oak 42'" in banner(server)
        assert "--join-code CODE" in command_refused(
            "register", "ada", "--password-stdin", stdin=PASSWORD.encode()
        )
        corehill("register", "ada", "--join-code", " oak42", "--password-stdin", stdin=PASSWORD.encode())
        host, guest = server.host(), server.client()
        assert [who.call(requests.GetDoor()).join_code for who in (host, guest)] == ["Oak 42", None]
        codes = set()
        while "limit" not in codes:
            with pytest.raises(Refusal) as caught:
                guest.register("eve", PASSWORD, "guess")
            codes.add(caught.value.code)
        assert codes == {"forbidden", "limit"}

        host.call(requests.SetRegistration(registration="code"))
        made_up = host.call(requests.GetDoor()).join_code
        server.restart().client().register("bob", PASSWORD, made_up)
        server.flags = []
        assert server.restart().player("cy").player == "cy"
    finally:
        server.close()


def test_a_host_does_what_the_commands_do_and_each_action_is_logged(start_server, database):
    server = start_server(leagues=LEAGUES, database=database)
    host, ada, bob = server.host(), server.player("ada"), server.player("bob")
    challenge(ada, 1)
    rude = challenge(bob, 2).info.id
    host.call(requests.RemoveEntry(entry=rude))
    assert names(host) == ["scorer-1"]
    host.call(requests.ResetPassword(player="ada", password="another password"))
    host.call(requests.RenamePlayer(player="ada", name="ada_l"))
    with refused("login_required"):
        challenge(ada, 3)
    ada.login("ada_l", "another password")
    host.call(requests.BanPlayer(player="bob"))
    with refused("forbidden", "banned"):
        challenge(bob, 3)
    host.call(requests.UnbanPlayer(player="bob"))
    assert [one.name for one in host.call(requests.ListPlayers(containing="_"))] == ["ada_l"]

    cups.create(host, "cup", ranked=True)
    for player, points in ((ada, 4), (bob, 5)):
        cups.enter(player, "cup", scorer(points))
    host.call(requests.StartTournament(tournament="cup"))
    cups.once(host, "cup", "finished")
    assert [line.player for line in host.call(requests.ListRatings())] == ["bob", "ada_l"]

    last = challenge(bob, 6).report.matches[0].id
    with writing(server) as change:
        change.session.connection().exec_driver_sql(
            f"UPDATE matches SET status = 'set_aside', result = NULL, error = 'broken' WHERE id = {last}"
        )
    assert [(one.id, one.wanted) for one in host.call(requests.ListSetAside())] == [(last, True)]
    assert host.call(requests.RetryMatches()) == 1
    wait_until(lambda: host.match(last).info.status == "finished")
    assert (host.call(requests.StartSeason(league="tiny")), names(host)) == (2, [])
    carried = host.call(requests.CarryOver(league="tiny"))
    assert {one.left_out for one in carried} == {None}
    wait_until(lambda: sorted(names(host)) == sorted(one.name for one in carried))
    host.call(requests.DeletePlayer(player="bob"))

    logged = json.loads(done("log", "--json", *on(server)))[::-1]
    assert {line["operator"] for line in logged} == {"host teacher"}
    assert [line["action"] for line in logged] == [
        *("promote", "remove-entry", "reset-password", "rename-player", "ban", "unban"),
        *("tournament create", "tournament start", "set-aside --retry", "new-season"),
        *("carry-over", "delete-player"),
    ]
    host.delete_account(PASSWORD)
    assert "teacher" not in done("log", *on(server))


def test_beyond_loopback_the_banner_has_the_address_as_a_qr_code(start_server):
    assert "Players join at" not in banner(start_server(leagues=LEAGUES))
    server = start_server(leagues=LEAGUES, config={"public_url": "https://hill.example/", "join_code": "a&b"})
    link = "https://hill.example/register?code=a%26b"
    assert f"Players join at https://hill.example, with the code a&b\n{joining.qr_text(link)}" in banner(
        server
    )
    assert re.search(r"https://hill.example/host\?key=\S{32}\n", banner(server))
    for client, text in ((server.host(), link), (server.client(), "https://hill.example")):
        rows = client.call(requests.GetDoor()).qr
        assert [bytearray(map(int, row)) for row in rows] == list(segno.make_qr(text).matrix)


@pytest.mark.parametrize(
    ("origin", "trusted", "address"),
    [
        ("http://localhost:7451", True, "http://10.0.0.5:7451"),
        ("http://[::1]:7451", True, "http://10.0.0.5:7451"),
        ("http://0.0.0.0:7451", True, "http://10.0.0.5:7451"),
        ("http://[", True, "http://10.0.0.5:7451"),
        ("http://localhost:7451", False, None),
        ("http://laptop.local:7451", False, "http://laptop.local:7451"),
    ],
)
def test_the_address_to_join_is_one_that_another_computer_can_use(origin, trusted, address):
    assert joining.Addresses(local="http://10.0.0.5:7451").to_join(origin, trusted) == address


def test_the_rooms_network_is_preferred_to_a_containers(monkeypatch):
    def adapter(name, address):
        return joining.ifaddr.Adapter(name, name, [joining.ifaddr.IP(address, 24, name)])

    found = [
        ("lo", "127.0.0.1"),
        ("docker0", "172.17.0.1"),
        ("eth0", "169.254.3.3"),
        ("wlan0", "192.168.1.23"),
    ]
    monkeypatch.setattr(joining.ifaddr, "get_adapters", lambda: [adapter(*one) for one in found])
    assert joining.own_address() == "192.168.1.23"
