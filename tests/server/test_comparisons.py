"""Comparisons that a server plays."""

from concurrent.futures import ThreadPoolExecutor

import pytest

import corehill
from corehill import Refusal, requests
from corehill_arena.support.bundled import BUNDLED_LEAGUES
from tests.support.processes import workers_frozen
from tests.support.servers import scorer, tiny_hill, wait_until

HOUSE = 'house = ["miner.core", "wanderer.core", "weed.core"]\n'
LEAGUES = {
    "open.toml": HOUSE + tiny_hill(),
    "sealed.toml": HOUSE + tiny_hill(sources="private", secret="sixteen characters"),
    "melee.toml": HOUSE + tiny_hill(seats=3),
    "archive.toml": HOUSE + tiny_hill("unlimited"),
    "empty.toml": tiny_hill(),
    "tle.toml": (BUNDLED_LEAGUES / "tle.toml").read_text(),
}
OLD, NEW = scorer(1), "work: ISC !F0\nNXT work"


@pytest.fixture
def server(module_server):
    return module_server.wait_until_idle()


def asking(league="open", old=OLD, new=NEW, **others):
    return requests.Compare(league=league, old=old, new=new, **others)


def queued(client):
    return sum(lane.queued + lane.running for lane in client.call(requests.GetQueue()).lanes)


@pytest.mark.parametrize("league", ["open", "melee", "archive"])
def test_the_server_finds_what_a_players_computer_does(server, league):
    client, news = server.client(), []
    found = client.call(asking(league, seed=5), on_update=news.append)
    assert found == corehill.compare(OLD, NEW, league, client=client, seed=5)
    assert found.verdict == "better"
    assert news[-1].done == found.matches


def test_a_private_hill_is_compared_on_its_server_and_its_secret_plays_no_part(server):
    client = server.client()
    sealed, public = (corehill.compare(OLD, NEW, one, client=client, seed=5) for one in ("sealed", "open"))
    assert sealed.opponents == public.opponents


def test_an_archive_is_played_at_home_unless_it_is_too_large_to_download(server, monkeypatch):
    client = server.client()
    here, there = corehill.spar(NEW, "archive", client=client), client.test(NEW, "archive")
    assert (here.rank, here.score, here.total) == (there.rank, there.score, there.total)
    assert corehill.evolve([NEW], "archive", client=client, candidates=1, seed=1).rank
    call = client.call

    def call_on_a_large_one(request, **others):
        if isinstance(request, requests.GetMatrix):
            raise Refusal("limit", "It has too many warriors for a whole matrix.")
        return call(request, **others)

    monkeypatch.setattr(client, "call", call_on_a_large_one)
    with pytest.raises(corehill.InputError, match="too many warriors to download"):
        corehill.spar(NEW, "archive", client=client)
    assert corehill.compare(OLD, NEW, "archive", client=client).verdict == "better"


def test_a_players_own_warriors_are_left_out(server):
    ada = server.player("ada")
    ada.wait(ada.submit(scorer(7), "empty").id)
    bob = server.player("bob")
    bob.wait(bob.submit(scorer(8), "empty").id)
    assert [line.player for line in ada.call(asking("empty")).opponents] == ["bob"]


def test_stopping_drops_its_matches_and_answers_with_what_there_is(server):
    client = server.client()
    with workers_frozen(server), ThreadPoolExecutor(2) as pool:
        first = pool.submit(client.call, asking())
        wait_until(lambda: queued(client) == 6)
        second = pool.submit(client.call, asking())
        assert first.result().matches == 0
        wait_until(lambda: queued(client) >= 6)
        client.call(requests.StopComparing())
        found = second.result()
        assert (found.verdict, found.low, found.high) == ("unclear", -300, 300)
        assert not any(lane.queued for lane in client.call(requests.GetQueue()).lanes)


def test_the_servers_limit_caps_the_budget(server):
    assert server.client().call(asking(max_matches=10**6)).max_matches == 600


@pytest.mark.parametrize(
    ("request_", "words"),
    [
        (asking("tle"), "no hill"),
        (asking(old="ISC ISC ISC"), "old version"),
        (asking(max_matches=2), "at least that many"),
        (asking(opponents=[999]), "no public warrior"),
    ],
)
def test_refusals(server, request_, words):
    with pytest.raises(Refusal, match=words):
        server.client().call(request_)


def test_a_submissions_report_has_the_margin_of_its_trial(server):
    eve = server.player("eve")
    trial = eve.test(NEW, "open")
    report = eve.wait(eve.submit(NEW, "open").id).report
    assert report.total == trial.total
    assert report.margin == trial.margin > 0
    eve.call(requests.Retire(entry=next(line.entry for line in report.standings if line.player == "eve")))
