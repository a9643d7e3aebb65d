"""A ban's reason and end, the approval of new accounts, and the operator's list of players."""

import json

import pytest
from sqlalchemy import select

from corehill import Refusal, requests
from corehill_server.domain import accounts, operator_log, registration, timers
from corehill_server.domain.players import moderation
from corehill_server.store.models import Player
from tests.support.golf import COURSE, solution
from tests.support.operating import done, fetch, on, refusal
from tests.support.servers import PASSWORD, scorer, tiny_hill, wait_until

LEAGUES = {}
CONTACT = "help@hill.example"


def players(server, *options):
    return {one["name"]: one for one in json.loads(done("players", "--json", *options, *on(server)))}


def ban(domain, name, **terms):
    domain.as_player(name, lambda change, player: moderation.ban(change, player, False, **terms))


def is_banned(domain, name):
    return domain.read(lambda session: accounts.player_named(session, name).banned)


def test_a_banned_player_is_told_the_reason_the_end_and_the_contact_everywhere(start_server):
    server = start_server(leagues={"tiny.toml": tiny_hill()}, config={"site.contact": CONTACT}, workers=0)
    bob = server.player("bob")
    said = done("ban", "bob", "--reason=Rude\nnames\x1b[2J", "--for=7d", *on(server))
    until = said.split("banned until ")[1].split(",")[0]
    told = [
        json.loads(fetch(f"{server.url}/api/leagues", {"Authorization": f"Bearer {bob.token}"})[1])["message"]
    ]
    later, reset = server.client(bob.token), server.client(bob.token)
    for attempt in (
        lambda: bob.submit(scorer(1), "tiny"),
        lambda: later.submit(scorer(1), "tiny"),
        lambda: bob.delete_account(PASSWORD),
        lambda: server.client().login("bob", PASSWORD),
    ):
        with pytest.raises(Refusal) as caught:
            attempt()
        assert caught.value.code == "forbidden"
        told.append(caught.value.message)
    assert set(told) == {
        f'bob is banned from this server until {until}. The reason: "Rude names\ufffd[2J". '
        f"To appeal, ask the server's operator ({CONTACT})."
    }
    with pytest.raises(Refusal, match="do not match"):
        server.client().login("bob", "a stranger's guess")
    done("unban", "bob", *on(server))
    assert later.submit(scorer(1), "tiny").id
    later.call(requests.LogOutEverywhere())
    with pytest.raises(Refusal, match="revoked"):
        reset.submit(scorer(2), "tiny")


def test_a_ban_that_ran_out_while_the_server_was_down_is_lifted_and_rebuilds_agree(start_server, database):
    server = start_server(leagues=COURSE, database=database)
    bob = server.player("bob")
    bob.wait(bob.submit(solution(), "course", "show").id)
    board = server.client().leaderboard("course", "show")
    assert "bob" in [line.player for line in board]
    server.stop()
    done("ban", "bob", "--for=1s", *on(server))
    assert "Nothing differed" in done("rebuild", *on(server))
    guest = server.start().client()
    wait_until(lambda: guest.leaderboard("course", "show") == board, 60)
    assert "Nothing differed" in done("rebuild", "--check", *on(server))
    assert "its time was up" in done("log", *on(server))
    assert server.client().login("bob", PASSWORD).player == "bob"


def test_a_ban_ends_on_time_unless_a_later_one_replaced_it(domain):
    for name in ("bob", "cy", "di"):
        ban(domain, name, reason="spam", seconds=60)
    domain.now += 59
    domain.tick()
    assert is_banned(domain, "bob")
    domain.now += 1
    due = domain.read(timers.due, domain.now)
    ban(domain, "cy")
    ban(domain, "di", seconds=60)
    for timer in due:
        domain.write(timer.run)
    assert [is_banned(domain, name) for name in ("bob", "cy", "di")] == [False, True, True]


def test_a_deletion_erases_the_reason(domain):
    ban(domain, "bob", reason="He is really Robert")
    domain.delete("bob")
    assert "Robert" not in str(domain.read(operator_log.newest, None, 50))
    assert domain.read(
        lambda session: session.scalars(select(Player.ban_reason).where(Player.deleted)).all()
    ) == [None]


def test_bad_terms_ban_nobody(module_server):
    host, _ = module_server.host(), module_server.player("bob")
    assert "not a length of time" in refusal("ban", "bob", "--for=7", *on(module_server))
    assert "at most 200" in refusal("ban", "bob", f"--reason={'x' * 201}", *on(module_server))
    for seconds in (0, -5, 1e300, float("nan"), float("inf")):
        with pytest.raises(Refusal, match=r"10 years|finite"):
            host.call(requests.BanPlayer(player="bob", seconds=seconds))
    assert not players(module_server, "--banned")


def test_a_waiting_account_can_enter_nothing_until_it_is_approved(start_server):
    leagues = {"tiny.toml": tiny_hill(), **COURSE}
    server = start_server(leagues=leagues, config={"approve_accounts": True, "site.contact": CONTACT})
    host, bob = server.host(), server.player("bob")
    assert (host.awaiting_approval, bob.awaiting_approval) == (False, True)
    assert bob.call(requests.GetDoor()).approval
    warriors = [host.wait(host.submit(scorer(points), "tiny").id).info.id for points in (1, 2)]
    host.call(requests.CreateTournament(name="cup", league="tiny", format="swiss"))
    plan = requests.ContestPlan(title="Night", seconds=3600, hill=requests.ContestHill(like="tiny"))
    host.call(requests.SaveContest(plan=plan))
    host.call(requests.RunContest(contest="night", action="start"))
    ways = [
        requests.Submit(league="tiny", source=scorer(3), key="hill"),
        requests.Submit(league="course", task="show", source=solution(), key="hole"),
        requests.Submit(league="night.hill", source=scorer(4), key="contest"),
        requests.EnterTournament(tournament="cup", source=scorer(5), key="cup"),
        requests.CreateTournament(name="mine", league="tiny", format="swiss"),
        requests.PlayFriendly(league="tiny", entries=warriors),
    ]
    for way in ways:
        with pytest.raises(Refusal, match=f"waiting for a host.*{CONTACT}"):
            bob.call(way)
    assert bob.test(scorer(3), "tiny").matches
    bob.save_draft(scorer(3), "Idea", "tiny")

    assert [one.name for one in host.call(requests.ListPlayers(only="waiting"))] == ["bob"]
    host.call(requests.ApprovePlayer(player="bob"))
    for way in ways:
        bob.call(way)
    assert [one.action for one in host.call(requests.ListActions())].count("approve") == 1


def test_the_operator_lists_searches_and_approves(server):
    assert "Nobody has registered" in done("players", *on(server))
    server.host(), server.player("ada")
    assert "wait for approval" in done("approval", "on", *on(server))
    for name in ("bob", "bobby", "cy_", "di"):
        server.player(name)
    done("ban", "bob", "--reason=spam", *on(server))
    assert "still wait: 3" in done("approval", "off", *on(server))
    server.player("eve")

    assert list(players(server)) == ["eve", "di", "cy_", "bobby", "bob", "ada", "teacher"]
    assert list(players(server, "BOB")) == ["bobby", "bob"]
    assert list(players(server, "_")) == ["cy_"]
    assert list(players(server, "--hosts")) == ["teacher"]
    assert list(players(server, "--waiting", "--limit=2")) == ["di", "cy_"]
    assert done("players", "--banned", *on(server)).endswith("banned with no end date: spam\n")
    assert "only one of" in refusal("players", "--banned", "--hosts", *on(server))

    assert "no player named" in refusal("approve", "bobby", "nobody", *on(server))
    assert done("approve", "bobby", "ada", *on(server)) == "Approved bobby.\nada was not waiting.\n"
    done("promote", "di", *on(server))
    assert list(players(server, "--waiting")) == ["cy_"]


def test_a_hosts_choice_of_approval_stands_until_the_setting_changes(domain):
    def after_a_start(setting):
        domain.write(registration.configure_approval, setting)
        return domain.read(registration.current).approval

    domain.write(registration.set_approval, True)
    assert [after_a_start(setting) for setting in (False, True, False, True)] == [True, True, False, True]
    domain.write(registration.set_approval, False)
    assert not after_a_start(True)
