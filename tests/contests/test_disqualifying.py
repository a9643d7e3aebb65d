"""Disqualifying, and outages, on a real server and from its command."""

import sqlite3
from contextlib import closing

import pytest

from corehill import requests
from corehill.requests import ContestHill, ContestPlan
from tests.support.operating import done, on, refusal
from tests.support.plays import refused
from tests.support.servers import scorer, tiny_hill, wait_until

pytestmark = pytest.mark.slow


def ranking(client):
    contest = client.contest("night")
    return [(line.player, round(line.score)) for line in contest.standings], contest.note


def test_a_preview_plays_the_missing_duels_and_foretells_the_recount(start_server, database):
    server = start_server(leagues={"tiny.toml": tiny_hill()}, database=database)
    host = server.host()
    host.call(
        requests.SaveContest(plan=ContestPlan(title="Night", seconds=200, hill=ContestHill(like="tiny")))
    )
    host.call(requests.RunContest(contest="night", action="start"))
    players, entries = {name: server.player(name) for name in ("ada", "bob", "cyd")}, {}
    for name, points in [("ada", 2), ("bob", 3), ("ada", 5), ("cyd", 1)]:
        entries[points] = (
            players[name].wait(players[name].submit(scorer(points, f"W{points}"), "night.hill").id).info.id
        )
    host.call(requests.RunContest(contest="night", action="end"))
    before = ranking(host)

    [changed] = host.call(requests.PreviewDisqualification(entry=entries[5])).boards
    assert (changed.title, changed.finished) == ("The contest Night", True)
    assert [(m.player, m.rank_before, m.rank_after) for m in changed.moves] == [("ada", 1, 2), ("bob", 2, 1)]
    with refused("bad_request", "either an entry or a player"):
        host.call(requests.PreviewDisqualification())
    assert "ada: rank 1 with 1,000 -> rank 2 with 500" in done(
        "disqualify", str(entries[5]), "--dry-run", *on(server)
    )
    assert "bob: rank 2 with 500 -> rank 1 with 1,000" in done("ban", "ada", "--dry-run", *on(server))
    assert "Its results are final" in done("remove-entry", str(entries[5]), *on(server))
    assert ranking(host) == before

    assert "Disqualified entry" in done("disqualify", str(entries[5]), "--yes", *on(server))
    wait_until(lambda: ranking(host) == ([("bob", 1000), ("ada", 500), ("cyd", 0)], ""))
    assert [one.action for one in host.call(requests.ListActions(limit=2))] == ["disqualify", "hide-entry"]
    assert "already removed" in refusal("hide-entry", str(entries[5]), *on(server))
    done("rebuild", "--check", *on(server))


def test_a_contest_whose_server_was_killed_across_its_end_waits_for_its_host(start_server):
    server = start_server(leagues={"tiny.toml": tiny_hill()})
    token = (host := server.host()).token
    host.call(
        requests.SaveContest(plan=ContestPlan(title="Night", seconds=200, hill=ContestHill(like="tiny")))
    )
    started = host.call(requests.RunContest(contest="night", action="start"))
    server.kill()
    with closing(sqlite3.connect(server.data / "corehill.db")) as stored, stored:
        stored.execute("UPDATE contests SET ends_at = served_at")
    host = server.start().client(token)
    wait_until(lambda: host.contest("night").status == "ended")
    assert (started.status, host.contest("night").actions) == ("running", ["proceed", "extend"])
    assert host.call(requests.RunContest(contest="night", action="proceed")).status == "finished"
