"""Links' previews and warriors' badges, as a crawler gets them."""

import io
import sqlite3
from contextlib import closing
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest
from PIL import Image
from sqlalchemy import text

from corehill import requests
from corehill_arena.competition.league_files import load_leagues
from corehill_arena.protocol.contests import ContestHill, ContestPlan
from corehill_server.domain import referee
from corehill_server.domain.previews import boards
from corehill_server.store.database import Database
from tests.support import contests, cups
from tests.support.archives import folder_of
from tests.support.previews import fetch, picture_path, tags_of
from tests.support.servers import ServerProcess, scorer, tiny_hill, wait_until

MARKUP = '"><img src=x>&amp;$site'
PATIENT = {"preview_wait_seconds": 60}


def play(player, source, league="tiny"):
    return player.wait(player.submit(source, league).id)


def badge_of(server, entry):
    svg = ElementTree.fromstring(fetch(server, f"/badges/{entry}.svg").body)
    assert svg.get("viewBox") == f"0 0 {svg.get('width')} {svg.get('height')}"
    return [one.text for one in svg.iter("{http://www.w3.org/2000/svg}text")]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("previews")
    leagues = {"tiny.toml": tiny_hill(), "other.toml": tiny_hill(2), "all.toml": tiny_hill("unlimited")}
    config = {"trusted_proxies": ["127.0.0.1"]}
    with closing(ServerProcess(folder, leagues=leagues, limits=PATIENT, config=config)) as server:
        host, ada = server.start().host(), server.player("ada")
        play(host, scorer(1, "Low"))
        marked = play(ada, scorer(2, MARKUP))
        files = folder_of(folder / "old", [f";author Q & A\n{scorer(n)}" for n in range(1, 10)], ".core")
        assert server.admin("import", "all", files, "--wait").returncode == 0
        cups.create(host, "cup")
        host.call(
            requests.SaveContest(plan=ContestPlan(title="Night", seconds=60, hill=ContestHill(like="tiny")))
        )
        archived = ada.call(requests.GetLeaderboard(league="all"))
        ids = {"entry": marked.info.id, "match": marked.report.matches[0].id}
        ids |= {"last": archived[-1].entry, "duel": archived[0].match}
        yield SimpleNamespace(server=server, host=host, ada=ada, ids=ids)


@pytest.mark.parametrize(
    ("path", "title", "words"),
    [
        ("/matches/{match}", f"Low vs {MARKUP}", f"{MARKUP}, by ada, beat Low, by teacher"),
        ("/matches/{match}?round=99&tick=99999999", f"Low vs {MARKUP}", "beat Low"),
        ("/matches/{duel}", "scorer-9", "by Q & A (imported), beat"),
        ("/entries/{entry}", MARKUP, "#1 of 2"),
        ("/entries/{last}", "scorer-1", "#9 of 9"),
        ("/leagues/tiny", "tiny", f"{MARKUP}, by ada, is king"),
        ("/leagues/all?season=1", "all", "9 warriors"),
        ("/tournaments/cup", "cup", "Open for entries"),
        ("/contests/night", "Night", "Starts when its host says"),
        ("/players/ADA", "ada", f"Best: {MARKUP}, #1 on tiny"),
        ("/author?name=Q+%26+A", "Q & A (imported)", "9 imported warriors"),
        ("/ratings", "Corehill", "climb the hill"),
    ],
)
def test_a_page_has_its_own_tags_and_picture(site, path, title, words):
    path = path.format(**site.ids)
    tags = tags_of(site.server, path)
    assert title in tags["og:title"]
    assert words in tags["og:description"]
    assert tags.get("og:url") == (None if title == "Corehill" else site.server.url + path)
    assert tags["og:image"].startswith(f"{site.server.url}/previews/")
    assert all(tags[f"twitter:{key}"] == tags[f"og:{key}"] for key in ("title", "description", "image"))
    picture = fetch(site.server, picture_path(tags))
    assert picture.getheader("Content-Type") == "image/png"
    assert Image.open(io.BytesIO(picture.body)).size == (1200, 630)
    assert fetch(site.server, path, method="HEAD").status == 200


def test_a_board_that_is_not_todays_says_when_its_king_was_king(domain):
    def subtitle(*board):
        return domain.read(boards.league_card, *board).subtitle

    contests.begun(domain, [5])
    contests.act(domain, "freeze")
    assert subtitle(contests.HILL) == "5, by p1, was king at the freeze."
    domain.submit("ada", 3)
    domain.play()
    domain.write(referee.begin_season, "tiny", load_leagues(domain.folder))
    assert subtitle("tiny", 1) == "3, by ada, was the last king."


def test_a_link_to_a_moment_shows_that_moment(site):
    paths = [f"/matches/{site.ids['match']}{query}" for query in ("", "?tick=0", "?tick=x&round=-1")]
    end, start, nonsense = (fetch(site.server, picture_path(tags_of(site.server, one))).body for one in paths)
    assert start != end == nonsense


@pytest.mark.parametrize(
    "path",
    [
        "matches/999",
        "matches/x",
        f"entries/{2**70}",
        "players/%00",
        "players/%ff",
        "leagues/tiny/tasks/x",
        "author",
    ],
)
def test_an_unknown_thing_has_the_sites_preview_and_no_picture(site, path):
    assert tags_of(site.server, f"/{path}") == tags_of(site.server, "/")
    assert fetch(site.server, f"/previews/{path}.png").status == 404
    assert fetch(site.server, f"/badges/{path.rpartition('/')[2]}.svg").status == 404
    assert "Traceback" not in site.server.log.read_text()


def test_a_requests_headers_change_only_its_own_addresses(site):
    def origin(**headers):
        given = {name.replace("_", "-"): value for name, value in headers.items()}
        return tags_of(site.server, "/leagues/tiny", given)["og:url"].removesuffix("/leagues/tiny")

    assert origin(Host="hill.example", X_Forwarded_Proto="https") == "https://hill.example"
    assert origin(Host='a.example/"><b>') == ""
    assert origin(X_Forwarded_Host="other.example") == site.server.url
    assert fetch(site.server, "/leagues/tiny").getheader("Cache-Control") == "private, no-cache"


def test_a_badge_and_a_picture_follow_a_rank_a_rename_and_a_removal(site):
    server, eve = site.server, site.server.player("eve")
    entry = play(eve, scorer(3, MARKUP), "other").info.id
    assert badge_of(server, entry) == [f"{MARKUP} · other", "#1 of 1"]
    first = picture_path(tags_of(server, f"/entries/{entry}"))
    paths = [first, f"/badges/{entry}.svg"]
    kept = {path: fetch(server, path) for path in paths}
    assert {one.getheader("Cache-Control") for one in kept.values()} == {"no-cache"}

    def asked_again():
        return [fetch(server, one, {"If-None-Match": kept[one].getheader("ETag")}).status for one in paths]

    assert asked_again() == [304, 304]
    site.host.call(requests.RenamePlayer(player="eve", name="evelyn"))
    assert asked_again() == [200, 304]
    assert picture_path(tags_of(server, f"/entries/{entry}")) != first
    assert fetch(server, first).body != kept[first].body
    play(site.host, scorer(4), "other")
    assert badge_of(server, entry)[1] == "#2 of 2"
    play(server.player("zoe"), scorer(5), "other")
    assert badge_of(server, entry)[1] == "pushed off"
    site.host.call(requests.RemoveEntry(entry=entry))
    assert asked_again() == [404, 404]
    assert tags_of(server, f"/entries/{entry}") == tags_of(server, "/")


def test_pages_outlast_a_broken_database_and_a_spent_allowance(start_server):
    limits = PATIENT | {"preview_seconds_per_minute": 0.2, "loopback_allowance": 1}
    config = {"public_url": "https://hill.example/"}
    server = start_server(leagues={"tiny.toml": tiny_hill()}, workers=0, limits=limits, config=config)
    plain = tags_of(server, "/", {"Host": "other.example"})
    assert plain["og:image"].startswith("https://hill.example/previews/site.png?")
    with closing(sqlite3.connect(server.data / "corehill.db")) as database:
        database.execute("ALTER TABLE hill_places RENAME TO gone")
        assert tags_of(server, "/leagues/tiny") == plain
        assert fetch(server, picture_path(plain)).status == 200
        database.execute("ALTER TABLE gone RENAME TO hill_places")

    wait_until(lambda: tags_of(server, "/leagues/tiny") != plain)
    wait_until(lambda: tags_of(server, "/leagues/tiny") == plain)
    refused = wait_until(lambda: (one := fetch(server, "/previews/leagues/tiny.png")).status == 429 and one)
    assert refused.getheader("Retry-After")
    assert refused.getheader("Cache-Control") == "no-store"
    assert fetch(server, "/api/leagues/tiny").status == 200


def test_a_page_does_not_wait_for_a_stuck_database(start_server, postgres):
    url = postgres.new_database()
    server = start_server(leagues={"tiny.toml": tiny_hill()}, workers=0, database=url)
    with closing(Database(url)) as database, database.reading() as session:
        session.execute(text("LOCK TABLE hill_places"))
        for _ in range(3):
            assert tags_of(server, "/leagues/tiny") == tags_of(server, "/")
        assert fetch(server, "/api/tournaments").status == 200
    wait_until(lambda: tags_of(server, "/leagues/tiny")["og:title"] == "tiny")
    assert "Traceback" not in server.log.read_text()
