"""Pages word what the server says happened, and tell namesakes apart."""

import re
from contextlib import closing

import pytest
from playwright.sync_api import expect

from corehill.requests import CancelTournament, ListPairings, Pace, StartTournament
from tests.support import cups
from tests.support.commands import corehill
from tests.support.operating import fetch
from tests.support.servers import ServerProcess, scorer, tiny_hill
from tests.web.browsers import button, write_source

NAME = "My warrior"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    leagues = {f"{name}.toml": tiny_hill(places=3, allow_copies=True) for name in ("ties", "twins", "tiny")}
    with closing(ServerProcess(tmp_path_factory.mktemp("facts"), leagues=leagues)) as server:
        yield server.start()


def play(client, points, league, name=NAME):
    return client.wait(client.submit(scorer(points, name), league).id)


def said(server, *words):
    return " ".join(corehill(*words, "--server", server.address).out.split())


def test_a_tie_for_first_is_not_called_a_crown(server, open_page):
    play(server.player("king"), 5, "ties", "Old")
    page = open_page(server, "/editor?league=ties")
    write_source(page, scorer(5) + "NOP\n")
    button(page, "Try it").click()
    expect(page.locator(".outcome h3")).to_have_text("Would tie for first")

    entry = play(server.player("equal"), 5, "ties", "New").info.id
    page.goto(f"/entries/{entry}")
    expect(page.locator(".outcome h3")).to_have_text("Tied for first")
    expect(page.locator(".outcome")).to_contain_text("Old by king had the same score")
    page.goto("/leagues/ties")
    expect(page.locator(".skyline .crown")).to_have_count(1)
    page.goto("/")
    expect(page.get_by_role("row", name="New by equal")).to_contain_text("tied for first")
    expect(page.get_by_role("row", name="Old by king")).to_contain_text("took the crown")

    status = said(server, "status", entry)
    assert "That ties for first. Old by king is king" in status
    assert "king of the hill" not in status
    assert "rank 1, tied" in said(server, "history", "ties")


def test_namesakes_are_told_apart_by_their_players(server, open_page):
    play(server.player("ada"), 5, "twins")
    detail = play(server.player("bob"), 7, "twins")
    both, match = [f"bob's {NAME}", f"ada's {NAME}"], detail.report.matches[0].id

    page = open_page(server, "/leagues/twins?view=matrix")
    expect(page.locator(".cross thead th")).to_have_text(both)
    page.goto("/matches?league=twins")
    expect(page.get_by_role("link", name=f"{both[1]} vs {both[0]}")).to_be_visible()
    page.goto(f"/entries/{detail.info.id}")
    page.get_by_role("row", name=both[1]).get_by_role("link", name="Why").click()
    expect(page.get_by_role("heading", level=1)).to_have_text(f"{both[1]} vs {both[0]}")
    expect(page.locator(".findings")).to_contain_text(both[0])
    expect(page.locator(".spending thead bdi")).to_have_text(both)
    page.goto("/editor?league=twins")
    expect(page.get_by_label("Try against")).to_contain_text(f"1. {both[0]}2. {both[1]}")

    for words in (["matrix", "twins"], ["matches", "--league", "twins"], ["explain", "--match", match]):
        text = said(server, *words)
        assert all(label in text for label in both), words


def test_a_drawn_knock_out_game_says_why_a_side_went_on(server, open_page):
    players = [server.player(name) for name in ("top", "second", "third")]
    cups.create(players[0], "cup", "single", title="Friday Cup")
    for player, points in zip(players, (9, 5, 5), strict=True):
        cups.enter(player, "cup", scorer(points, NAME))
    players[0].call(StartTournament(tournament="cup"))
    cups.once(players[0], "cup", "finished")

    page = open_page(server, "/tournaments/cup")
    expect(page.get_by_role("row", name="top")).to_contain_text("1 bye")
    expect(page.get_by_role("row", name="third")).to_contain_text(
        re.compile("1 tie-break lost.*0.1.0", re.DOTALL)
    )
    page.get_by_role("link", name="Bracket").click()
    drawn = page.locator(".game", has_text=f"third's {NAME}")
    expect(drawn).to_contain_text("Drawn, won as the better seed")

    assert "s: a draw, won on the better seed" in said(server, "tournament", "show", "cup")
    assert "0-0 second better seed" in said(server, "tournament", "games", "cup")

    entry = cups.get(players[0], "cup").standings[0].entry
    page.goto(f"/entries/{entry}")
    expect(page.locator(".career")).to_have_text("Placed 1 of 3 in Friday Cup.")
    page.get_by_role("link", name=f"top's {NAME} vs second's {NAME}").click()
    expect(page).to_have_url(re.compile(r"/matches/\d+"))
    [game] = [one for one in players[0].call(ListPairings(tournament="cup")) if one.tiebreak]
    page.goto(f"/matches/{game.match}")
    expect(page.locator(".tiebreak")).to_have_text(
        "The game was drawn, and second won it as the better seed."
    )
    assert "Friday Cup: place 1 of 3" in said(server, "status", entry)
    assert "/tournaments/cup" in fetch(f"{server.url}/feeds/third.atom")[1]


def test_an_open_page_says_who_pushed_its_warrior_off(server, open_page):
    details = [play(server.player(f"rung{points}"), points, "tiny") for points in (1, 2, 3)]
    page = open_page(server, f"/entries/{details[0].info.id}")
    expect(page.get_by_role("heading", name="Its challenge")).to_be_visible()
    play(server.player("pusher"), 4, "tiny", "Boot")
    expect(page.locator(".career")).to_contain_text("Pushed off the hill by Boot by pusher, on ")
    assert "pushed off by Boot by pusher" in said(server, "status", details[0].info.id)


def test_a_round_of_draws_fits_the_projector(server, open_page):
    players = [server.player(f"level{number}") for number in range(16)]
    cups.create(players[0], "level", "single", pace=Pace(seconds=1, featured=1))
    for player in players:
        cups.enter(player, "level", scorer(5))
    players[0].call(StartTournament(tournament="level"))
    page = open_page(server, "/projector/tournament:level", viewport={"width": 1280, "height": 720})
    expect(page.locator(".nearby").get_by_text("by seed")).to_have_count(8)
    expect(page.locator(".foot")).to_contain_text("and wins as the better seed")
    last = page.locator(".nearby .game[data-status=played]").last.bounding_box()
    assert last["y"] + last["height"] <= page.locator(".foot").bounding_box()["y"]


def test_a_cancelled_tournaments_channel_and_a_past_seasons_king_say_what_they_are(server, open_page):
    organiser = server.player("caller")
    cups.create(organiser, "rained-off")
    page = open_page(server, "/live/tournament:rained-off")
    expect(page.get_by_text("Tuning in")).to_be_visible()
    organiser.call(CancelTournament(tournament="rained-off"))
    for _ in range(2):
        expect(page.get_by_role("alert")).to_contain_text("cancelled before any game")
        page.reload()

    king = organiser.wait(organiser.submit(scorer(200), "tiny").id).info
    page.goto(f"/entries/{king.id}")
    server.admin("new-season", "tiny").check_returncode()
    expect(page.locator(".facts").first).to_contain_text(re.compile("Final rank1.*1, which has ended"))
