"""Following a hill's history from an event, and the fight that a challenge is remembered by."""

import json
from contextlib import closing

import pytest

from corehill import requests
from corehill.requests import ContestHill, ContestPlan
from corehill_arena.analysis.highlights import best_fight
from corehill_arena.protocol.records import MatchInfo, Seat
from tests.support.commands import corehill, written
from tests.support.isolation import nobody, own_computer  # noqa: F401
from tests.support.operating import done, fetch, on
from tests.support.plays import challenge
from tests.support.servers import PASSWORD, ServerProcess, scorer, tiny_hill


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    leagues = {"tiny.toml": tiny_hill(), "other.toml": tiny_hill()}
    with closing(ServerProcess(tmp_path_factory.mktemp("history"), leagues=leagues)) as one:
        yield one.start().wait_until_idle()


def test_history_is_paged_onwards_across_seasons(server, monkeypatch):
    ada = server.player("ada")
    entries = [challenge(ada, points).info.id for points in (1, 2)]
    done("new-season", "tiny", *on(server))
    entries += [challenge(ada, points).info.id for points in (3, 4, 5)]
    monkeypatch.setattr("corehill.network.client.MAX_PAGE", 2)
    events = ada.history("tiny", after=0)
    assert [(event.entry, event.season) for event in events] == list(
        zip(entries, [1, 1, 2, 2, 2], strict=True)
    )
    assert ada.history("tiny") == events[:1:-1]
    assert ada.history("tiny", after=events[0].id, limit=3) == events[1:4]
    assert ada.history("tiny", after=events[0].id, season=1) == events[1:2]
    assert ada.history("tiny", after=events[-1].id) == []

    later = [event.id for event in events[2:]]
    for route in ("leagues/tiny/history", "history"):
        answer = json.loads(fetch(f"{server.url}/api/{route}?after={events[1].id}&limit=3")[1])
        assert [event["id"] for event in answer] == later
    words = "history", "tiny", "--server", server.address, "--after", events[1].id
    assert [event["id"] for event in corehill(*words, "--json").json] == later
    assert (
        f"Nothing since event {later[-1]}." in corehill(*corehill(*words).suggestion("What comes next")).out
    )


def test_what_a_freeze_hid_follows_at_the_reveal(server):
    host, bob = server.host(), server.player("bob")
    plan = ContestPlan(title="Night", seconds=3600, hill=ContestHill(like="other", house=False))
    name = host.call(requests.SaveContest(plan=plan)).name
    host.call(requests.RunContest(contest=name, action="start"))
    challenge(bob, 40, hill := f"{name}.hill")
    host.call(requests.RunContest(contest=name, action="freeze"))
    late = challenge(bob, 50, hill).info.id
    [seen] = bob.history(hill, after=0)
    assert bob.history(hill, after=seen.id) == []
    for action in ("end", "reveal"):
        host.call(requests.RunContest(contest=name, action=action))
        server.wait_until_idle()
    assert [event.entry for event in bob.history(hill, after=seen.id)] == [late]


def test_the_best_fight_is_the_closest_win_or_else_the_closest():
    def best(*scores):
        matches = [
            MatchInfo(
                id=number,
                kind="challenge",
                league="",
                game="",
                mode="battle",
                rounds=1,
                state_sha256="",
                seats=[
                    Seat(entry=entry, name="", player="", points=points) for entry, points in enumerate(pair)
                ],
            )
            for number, pair in enumerate(scores)
        ]
        return best_fight(matches, 0)

    assert best((0, 30), (30, 0), (14, 16), (20, 10), (20, 10)) == 3
    assert best((0, 30), (10, 20)) == 1
    assert best() is None


def test_a_submission_offers_its_best_fight_with_an_address_that_works(server):
    for name, points in (("king", 200), ("weak", 1)):
        challenge(server.player(name), points, "other")
    corehill("register", "cy", "--password-stdin", "--server", server.address, stdin=PASSWORD.encode())
    file = written("mine.core", scorer(9, "Mine"))
    told = corehill("submit", file, "--league", "other", "--wait", "--server", server.address)
    match = server.client().match(int(told.suggestion("Watch it")[1])).info
    assert [seat.player for seat in match.seats] == ["weak", "cy"]
    for said in (told, corehill("status", "Mine", "--server", server.url)):
        assert f"In a browser: {server.url}/matches/{match.id}\n" in said.out
    assert fetch(f"{server.url}/matches/{match.id}")[0] == 200
