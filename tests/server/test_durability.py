import random
import time

import pytest

from corehill_arena.protocol import requests
from corehill_server.domain import referee
from corehill_server.store.database import Database
from tests.support.plays import challenge, refused
from tests.support.servers import scorer, tiny_hill

pytestmark = pytest.mark.slow


def facts(client):
    history = client.call(requests.ListHistory(league="tiny"))
    return client.leaderboard("tiny"), [
        (event.entry, event.rank, event.score, event.departures) for event in history
    ]


def test_a_retry_enters_nothing_new_even_across_a_crash(server):
    ada = server.player("ada")
    request = requests.Submit(league="tiny", source=scorer(1), key="once")
    first = ada.call(request)
    server.kill()
    server.start()
    assert ada.call(request).id == first.id
    assert len(ada.call(requests.ListEntries())) == 1
    with refused("conflict", "key"):
        ada.call(requests.Submit(league="tiny", source=scorer(2), key="once"))


def test_kills_at_any_moment_lose_nothing_and_count_nothing_twice(start_server):
    def run(kills):
        league = tiny_hill(places=6, per_player=9).replace("8000", "2_000_000")
        server = start_server(leagues={"tiny.toml": league}, workers=2)
        ada, chance = server.player("ada"), random.Random(5)
        for index, points in enumerate([5, 9, 2, 7, 3, 8, 1, 6, 4]):
            entry = ada.submit(scorer(points), "tiny").id
            if index in kills:
                if index % 2:
                    ada.wait(entry - 1)
                    time.sleep(chance.uniform(0, 0.05))  # The moment of the kill is what varies.
                server.kill()
                server.start()
        server.wait_until_idle()
        return facts(ada)

    board, history = run(kills={2, 3, 5, 7, 8})
    assert len(history) == 9
    assert (board, history) == run(kills=set())


def test_a_result_that_arrives_twice_counts_once_and_a_rebuild_agrees(server):
    ada, bob = server.player("ada"), server.player("bob")
    entries = [
        challenge(player, points).info.id
        for player, points in zip([ada, bob] * 4, [4, 2, 6, 1, 5, 3, 8, 7], strict=True)
    ]
    ada.retire(entries[2])
    before = facts(ada), ada.call(requests.ListEntries()), ada.call(requests.ListMatches())

    database = Database(server.database_url)
    with database.writing(now=0) as change:
        referee.conclude(change, 1, "a late failure")
        for damage in ("seats SET wins = 77", "hill_places SET age = 77", "entries SET score = 77"):
            change.session.connection().exec_driver_sql(f"UPDATE {damage}")
    with database.writing(now=0) as change:
        referee.rebuild(change)
    database.close()
    assert (facts(ada), ada.call(requests.ListEntries()), ada.call(requests.ListMatches())) == before
