from contextlib import closing

from corehill_arena.protocol import requests
from corehill_server.store.database import Database
from tests.support.operating import metric, sql
from tests.support.plays import challenge
from tests.support.servers import tiny_hill, wait_until


def test_an_old_match_that_another_process_makes_pending_is_settled_without_playing_it_again(
    start_server, database
):
    server = start_server(leagues={"tiny.toml": tiny_hill()}, database=database)
    ada = server.player("ada")
    for points in (1, 2, 3):
        challenge(ada, points)
    with closing(Database(database)) as store:
        sql(store, "UPDATE matches SET status = 'pending' WHERE id = 1")
    wait_until(lambda: not ada.call(requests.GetQueue()).pending)
    challenge(ada, 4)
    assert metric(server, "jobs_total") == 6
