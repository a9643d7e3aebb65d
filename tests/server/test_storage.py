from contextlib import closing

from corehill_arena.protocol import requests, tournaments
from corehill_server.domain.leagues.storage import QUOTA_DAYS, SPARE_ENTRIES
from corehill_server.store.database import Database
from tests.support import cups
from tests.support.golf import hole, solution
from tests.support.operating import done, on, sql
from tests.support.plays import challenge, refused
from tests.support.servers import scorer, tiny_hill

PADDING = ("; " + "x" * 98 + "\n") * 600


def test_replacing_a_tournament_entry_all_day_stores_no_more(start_server):
    server = start_server(leagues={"tiny.toml": tiny_hill()}, limits={"stored_bytes_per_player": 1_000_000})
    ada = server.player("ada")
    cups.create(ada, "cup")
    for points in range(60):
        last = cups.enter(ada, "cup", scorer(points + 1) + PADDING).id
        if points % 3 == 1:
            ada.call(tournaments.WithdrawFromTournament(tournament="cup"))
    assert len(ada.call(requests.ListEntries(player="ada"))) == SPARE_ENTRIES + 1
    assert ada.source(last) == scorer(60) + PADDING
    server.stop()
    assert (server.data / "corehill.db").stat().st_size < 25 * len(PADDING)


def test_the_quota_refuses_whole_and_frees_itself_with_time(start_server, database):
    limits = {"stored_bytes_per_player": 2 * len(PADDING) + 200}
    server = start_server(leagues={"tiny.toml": tiny_hill()}, limits=limits, database=database)
    ada = server.player("ada")
    cups.create(ada, "cup")
    for points in (1, 2):
        ada.wait(ada.submit(scorer(points) + PADDING, "tiny").id)
    with refused("limit", f"in {QUOTA_DAYS} days") as caught:
        ada.submit(scorer(3) + PADDING, "tiny")
    assert caught.value.retry_after > (QUOTA_DAYS - 1) * 86_400
    with refused("limit", "bytes"):
        cups.enter(ada, "cup", scorer(3) + PADDING)
    assert (len(ada.call(requests.ListEntries())), cups.get(ada, "cup").entrants) == (2, 0)
    assert ada.test(scorer(3) + PADDING, "tiny").rank == challenge(server.player("bob"), 4).report.rank == 1

    with closing(Database(database)) as store:
        sql(store, f"UPDATE entries SET submitted_at = submitted_at - {QUOTA_DAYS * 86_400}")
    assert ada.wait(ada.submit(scorer(5) + PADDING, "tiny").id).report.rank == 1


def test_a_key_used_again_for_another_place_is_a_conflict(start_server):
    leagues = {
        "tiny.toml": tiny_hill(),
        "other.toml": tiny_hill(),
        "course.toml": 'game = "tle"\nformat = "golf"',
    }
    server = start_server(leagues=leagues | {"course/show.toml": hole(), "course/again.toml": hole()})
    ada = server.player("ada")

    def send(league, task=None):
        source, key = (solution(), "golf") if task else (scorer(1), "hill")
        return ada.call(requests.Submit(league=league, task=task, source=source, key=key)).id

    assert send("tiny") == send("TINY")
    assert send("course", "show") == send("course", "SHOW")
    with refused("conflict", "season 1 of tiny"):
        send("other")
    with refused("conflict", "of course show"):
        send("course", "again")
    done("new-season", "tiny", *on(server))
    with refused("conflict", "season 1 of tiny"):
        send("tiny")
