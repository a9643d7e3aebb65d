"""Removing, renaming and deleting leave nothing behind, on any route."""

import json
from contextlib import closing

import pytest

from corehill_arena.protocol import profiles, requests, tournaments
from corehill_server.domain import registration
from corehill_server.running.broadcasts.channels import next_programme
from corehill_server.store.database import Database
from tests.support import cups
from tests.support.databases import every_row
from tests.support.domain import Domain
from tests.support.golf import COURSE, hole, solution, solve
from tests.support.operating import done, fetch, on, refusal
from tests.support.plays import challenge, names, refused
from tests.support.servers import PASSWORD, scorer, tiny_hill

RUDE = ";name MARK-name\n;author MARK-author\n;strategy MARK-plan\nISC !77\nJMP !0 ; MARK-comment\n"
LEAGUES = {"tiny.toml": tiny_hill(), "course.toml": COURSE["course.toml"], "course/show.toml": hole()}


@pytest.fixture
def server(start_server, database):
    return start_server(leagues=LEAGUES, database=database)


def with_a_troll(server):
    """The troll is king, holds a hole and has won a ranked tournament."""
    ada, troll = server.player("ada"), server.player("MARK-troll")
    challenge(ada, 1), challenge(ada, 2), solve(ada, solution(padding=2))
    king = troll.wait(troll.submit(RUDE, "tiny").id).info.id
    troll.wait(troll.submit(solution() + "\n# name: MARK-solution", "course", "show").id)
    challenge(ada, 3)
    done("tournament", "create", "cup", "--league=tiny", "--ranked", *on(server))
    cups.enter(ada, "cup", scorer(5)), cups.enter(troll, "cup", RUDE)
    done("tournament", "start", "cup", *on(server))
    cups.once(ada, "cup", "finished")
    return ada, troll, king


def everything_public(server):
    guest = server.client()
    paths = [
        *(
            "leagues",
            "history",
            "entries",
            "matches",
            "ratings",
            "fame",
            "queue",
            "players/ada",
            "tournaments",
        ),
        *(f"leagues/tiny/{page}" for page in ("leaderboard", "matrix", "history")),
        *("leagues/course/leaderboard", "leagues/course/tasks/show/leaderboard", "tournaments/cup"),
        *(f"entries/{number}" for number in range(1, 10)),
        *(f"matches/{match.id}" for match in guest.call(requests.ListMatches())),
    ]
    return "\n".join(fetch(f"{server.url}/api/{path}")[1] for path in paths)


def results(client):
    return [(m.id, [seat.wins for seat in m.seats]) for m in client.call(requests.ListMatches(player="ada"))]


def log(server):
    return [
        (one["action"], one["player"], one["detail"])
        for one in json.loads(done("log", "--json", *on(server)))
    ]


def test_a_removed_entrys_name_and_code_are_gone_from_every_route(server):
    ada, _, king = with_a_troll(server)
    before = results(ada)
    assert "MARK-name" in everything_public(server)
    done("remove-entry", king, *on(server))
    assert names(ada) == ["scorer-3", "scorer-2", "scorer-1"]
    assert log(server)[0] == ("remove-entry", "MARK-troll", f"entry {king}, MARK-name")

    done("ban", "mark-troll", "--remove-entries", *on(server))
    assert "MARK" not in everything_public(server).replace("MARK-troll", "")
    assert results(ada) == before
    for match in ada.call(requests.ListMatches(player="MARK-troll")):
        assert ada.match(match.id).definition is None
        with refused("forbidden", "was removed"):
            ada.watch(match.id)
    with closing(Database(server.database_url)) as store, store.reading() as session:
        assert next_programme(session, "tournament:cup", [], 0) is None
        assert {seat.player for seat in next_programme(session, "main", [], 0).info.seats} == {"ada"}
    assert "Nothing differed" in done("rebuild", "--check", *on(server))


@pytest.mark.parametrize("asker", ["operator", "player"])
def test_deleting_a_player_erases_them_and_keeps_others_results(server, asker):
    ada, troll, _ = with_a_troll(server)
    troll.call(tournaments.CreateTournament(name="own", league="tiny", format="swiss"))
    done("rename-player", "MARK-troll", "MARK-other", *on(server))
    before, [rating] = results(ada), ada.call(profiles.GetProfile(player="ada")).ratings
    if asker == "operator":
        assert "add --yes" in refusal("delete-player", "MARK-other", *on(server))
        done("delete-player", "MARK-other", "--yes", *on(server))
    else:
        with refused("bad_credentials"):
            troll.delete_account("a wrong guess")
        troll.delete_account(PASSWORD)
        assert troll.player is None

    rows = every_row(server.database_url)
    assert "mark" not in repr({name: table for name, table in rows.items() if name != "players"}).lower()
    assert [row.name for row in rows["players"]] == ["house", "ada", "deleted-3"]
    assert {row.code for row in rows["entries"] if row.player_id == 3} == {b""}
    assert results(ada) == before
    assert [(line.player, line.rank, line.rating) for line in ada.call(profiles.ListRatings())] == [
        ("ada", 1, rating.rating)
    ]
    assert [line.medal for line in ada.leaderboard("course", "show")] == ["gold"]
    assert cups.get(ada, "own").status == "cancelled"
    assert log(server)[0][:2] == ("delete-player", "deleted-3")
    with refused("login_required"):
        troll.submit(scorer(9), "tiny")
    assert "was deleted" in refusal("promote", "deleted-3", *on(server))
    assert challenge(server.player("MARK-other"), 9).report.rank == 1
    assert "Nothing differed" in done("rebuild", "--check", *on(server))


def test_a_new_name_shows_everywhere_and_the_login_stays(server):
    _, troll, _ = with_a_troll(server)
    assert "is taken" in refusal("rename-player", "MARK-troll", "ADA", *on(server))
    assert "belongs to the server" in refusal("rename-player", "MARK-troll", "h0use", *on(server))
    done("rename-player", "MARK-troll", "admin", *on(server))
    done("rename-player", "admin", "Admin", *on(server))
    assert "MARK-troll" not in everything_public(server)
    assert challenge(troll, 9).info.player == "Admin"
    assert server.client().login("admin", PASSWORD).player == "Admin"
    assert "from MARK-troll to admin" in done("log", "--player=admin", *on(server))
    assert "No operator" in done("log", "--player=ada", *on(server))


@pytest.fixture(params=["sqlite", "postgresql"], scope="module")
def register(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("names")
    url = request.getfixturevalue("postgres").new_database() if request.param == "postgresql" else None
    domain = Domain(folder, url)
    for name in ("willow", "Mona.Lisa", "player10"):
        domain.write(registration.admit, name, "hash", "")
    yield lambda name: domain.write(registration.admit, name, "hash", "").name
    domain.database.close()


def test_look_alikes_and_names_of_authority_are_refused(register):
    causes = {
        "like willow": "wiIIow W1LL0W vvillow willow_ wi11ow.",
        "like Mona.Lisa": "mona_lisa rnona-lisa Mona..Lisa",
        "like player10": "playerlO",
        "belongs to the server": "house h0use HOUSE2 the.house h.o.u.s.e deleted-7 Removed",
        "staff": "admin Adm1n admin_2 ada-admin AdaAdmin TheModerator r00t host Corehill-team 0fficial.news",
    }
    for words, tried in causes.items():
        for name in tried.split():
            with refused("conflict", words):
                register(name)


def test_ordinary_names_are_not(register):
    for name in (
        "willow2",
        "pillow",
        "player1",
        "player11",
        "badminton",
        "lighthouse",
        "ghost",
        "square.root",
    ):
        assert register(name) == name
