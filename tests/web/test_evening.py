"""A club night, from an empty server to the podium, with nothing but browsers."""

import csv
import re
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from corehill import requests
from tests.support import cups
from tests.support.golf import COURSE, solution
from tests.support.servers import PASSWORD, scorer, tiny_hill
from tests.web.browsers import DESKTOP, PHONE, button, link, write_source
from tests.web.world import register

PROJECTOR = {"width": 1920, "height": 1080}
LEAGUES = COURSE | {"tiny.toml": 'house = ["miner.core"]\n' + tiny_hill()}
TITLE = "Friday <b>Club</b> Night"
NAME = "friday-b-club-b-night"
OTHERS = [
    f"{kind}-{tree}"
    for kind in ("red", "tall", "old", "wide")
    for tree in ["oak", "elm", "fir", "yew", "ash", "bay", "box"]
]


def fill(page, fields):
    for label, text in fields.items():
        page.get_by_label(label).first.fill(text)


def fits(projector):
    """Nothing that the scene draws lies off the screen."""
    return projector.evaluate(
        """() => [...document.querySelectorAll(".projector *:not(svg *)")].every((element) => {
            const {right, bottom} = element.getBoundingClientRect();
            return right <= innerWidth && bottom <= innerHeight;
        })"""
    )


def plan_the_night(host):
    host.get_by_label("Who may register").select_option("code")
    fill(host, {"Join code": "acorn"})
    button(host, "Save").click()
    expect(host.get_by_text("Registering needs the code acorn.")).to_be_visible()
    link(host, "Plan a contest").click()
    fill(
        host,
        {"Title": TITLE, "Description": "Pizza at eight.", "Seconds for each": "2", "Matches shown": "1"},
    )
    host.locator("summary").click()
    host.get_by_label("Show", exact=True).first.check()
    host.get_by_label("Each round starts").select_option("organiser")
    button(host, "Save the contest").click()

    link(host, "Write a hole").click()
    host.get_by_label("Machine").select_option("tle")
    fill(
        host,
        {"Title": "Low byte", "Statement": "Show slot 0.", "Input 1's name": "a", "Answer, as": "a % 100"},
    )
    fill(host, {"Example 1's input": "7", "Example 1's output": "7", "Your solution": solution(padding=2)})
    button(host, "Check and add it").click()
    expect(host.locator(".outcome")).to_contain_text("The hole was not added")
    host.reload()
    fill(host, {"Highest": "99"})
    button(host, "Check and add it").click()
    expect(host.locator(".part strong")).to_have_text(["Show", "Low byte", "The hill", "The final"])


def play(page, part, source, headline):
    link(page, TITLE).click()
    link(page, f"Play {part}").click()
    write_source(page, source)
    button(page, "Submit").click()
    expect(page.locator(".outcome h3")).to_have_text(re.compile(headline))


def test_an_evening(start_server, open_page, faults):
    server = start_server(leagues=LEAGUES, workers=2, config={"public_url": "http://club.example:7451"})
    host = open_page(server, f"/host?key={server.host_key}")
    host.on("dialog", lambda dialog: dialog.accept())
    register(host, "teacher")
    plan_the_night(host)
    projector = host.context.new_page()
    projector.set_viewport_size(PROJECTOR)
    projector.goto("/projector")
    expect(projector.locator(".address")).to_have_text(["club.example:7451", "acorn"])
    expect(projector.get_by_role("img", name="QR code")).to_be_in_viewport(ratio=1)

    ada = open_page(server, "/register?code=acorn", viewport=PHONE)
    register(ada, "ada")
    expect(ada.get_by_text("The tasks appear here at the start")).to_be_visible()
    bob = open_page(server, "/register")
    fill(bob, {"Join code": "ACORN"})
    register(bob, "rude-name")
    others = [server.client() for _ in OTHERS]
    for client, name in zip(others, OTHERS, strict=True):
        client.register(name, PASSWORD, "acorn")
    host.goto("/host?view=players")
    button(host, "Manage rude-name").click()
    fill(host, {"New name": "bob"})
    button(host, "Rename").click()
    expect(host.get_by_role("dialog")).to_contain_text("Renamed.")
    button(host, "Close").click()
    expect(projector.locator(".arrivals li")).to_have_count(30)
    expect(projector.locator(".arrivals")).to_contain_text("bob")
    assert "Low byte" not in projector.content() + ada.content()
    assert fits(projector)

    link(host, TITLE).click()
    button(host, "Start now").click()
    expect(projector.get_by_role("timer")).to_have_text(re.compile("59:|1:00:00"))
    for points, client in enumerate(others, 1):
        client.submit(scorer(points), f"{NAME}.hill")
    play(ada, "Low byte", solution(), "Passed")
    play(ada, "The hill", scorer(200, "Ada's"), "Placed|crown")
    server.wait_until_idle()
    leader = projector.get_by_label("Standings").locator("li").first
    expect(leader).to_contain_text("ada")
    expect(projector.locator(".featured canvas").first).to_be_visible()
    assert fits(projector)

    button(host, "Freeze the boards").click()
    expect(projector.get_by_text("frozen")).to_be_visible()
    server.kill()
    server.start()
    button(host, "+15 min").wait_for()
    expect(host.locator(".offline")).to_be_hidden()
    button(host, "+15 min").click()
    expect(projector.get_by_role("timer")).to_have_text(re.compile("^1:[01]"))
    bob.reload()
    play(bob, "Show", solution(), "Passed")
    play(bob, "Low byte", solution(padding=1), "Passed")
    play(bob, "The hill", scorer(250, "Bob's"), "Played")
    button(host, "End now").click()
    expect(projector.get_by_text("waiting for the reveal")).to_be_visible()
    expect(leader).to_contain_text("ada")
    button(host, "Reveal").click()
    expect(leader).to_contain_text("bob")

    button(host, "Start the final").click()
    expect(projector.locator(".now")).to_have_text(re.compile("Round of 32|next round"))
    expect(projector.locator(".foot")).to_contain_text(re.compile("beats.*Next"))
    assert fits(projector)
    link(host, "Run the final").click()
    button(host, "Next round").click()
    expect(host.get_by_text("round 2 of 5")).to_be_visible()
    button(host, "Go on by itself").click()
    expect(projector.locator(".podium [data-medal=gold]")).to_contain_text("bob")
    expect(projector.locator(".podium [data-medal=silver]")).to_contain_text("ada")
    expect(projector.locator(".foot")).to_contain_text("bob beats ada")
    assert fits(projector)

    # The final's result stays up for a few seconds before the podium, so turn the clock back to see it.
    projector.clock.set_fixed_time(datetime.now(UTC) - timedelta(minutes=30))
    expect(projector.locator(".overlay")).to_contain_text(re.compile("The final.*bob beats ada"))
    projector.clock.set_system_time(datetime.now(UTC))

    ada.goto("/news")
    expect(ada.locator(".contest-link")).to_have_text(projector.locator("h1").inner_text())
    expect(ada.locator("tbody tr").first).to_contain_text("has finished, and ada placed 2 of")
    ada.goto("/players/ada")
    expect(ada.locator(f".medals a[href='/contests/{NAME}'] [data-medal=silver]")).to_be_visible()
    ada.goto(f"/leagues/{NAME}.hill")
    link(ada, "Bob's").click()
    expect(ada.get_by_text("This source is private")).to_be_visible()
    host.goto(f"/contests/{NAME}")
    button(host, "Open the sources").click()
    expect(ada.locator(".listing")).to_contain_text("ISC !FA")
    with host.expect_download() as saved:
        link(host, "Download CSV").click()
    with saved.value.path().open(newline="") as results:
        assert [row["player"] for row in csv.DictReader(results)] == ["bob", "ada", *OTHERS[::-1]]
    host.goto("/host?view=log")
    expect(host.locator("tbody tr").first).to_contain_text("contest open-sources")
    faults[:] = [fault for fault in faults if not fault.startswith("WebSocket")]


@pytest.mark.parametrize("form", ["single-elimination", "double-elimination"])
def test_a_bracket_has_headings_and_fits_the_page(start_server, open_page, form):
    server = start_server(leagues=LEAGUES)
    players = [server.player(name) for name in OTHERS[:17]]
    cups.create(players[0], "cup", form)
    for points, player in enumerate(players, 1):
        cups.enter(player, "cup", scorer(points, "A warrior whose name is as long as they come, 48"))
    players[0].call(requests.StartTournament(tournament="cup"))
    cups.once(players[0], "cup", "finished")
    for viewport in (DESKTOP, PHONE):
        page = open_page(server, "/tournaments/cup?view=bracket", viewport=viewport)
        expect(page.locator(".bracket h3").last).to_have_text(re.compile("^Final|Deciding final"))
        edges = page.locator(".game b").evaluate_all(
            "all => all.map((one) => one.getBoundingClientRect().right)"
        )
        assert max(edges) < viewport["width"]
    page = open_page(server, "/projector/tournament:cup", viewport=PROJECTOR)
    expect(page.locator(".podium [data-medal=gold]")).to_contain_text(OTHERS[16])
