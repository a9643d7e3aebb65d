"""Writing, trying and submitting in a real browser."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.servers import PASSWORD, scorer, tiny_hill
from tests.web.browsers import button, write_source
from tests.web.world import logged_in, solution


def fill_in(page, name, password):
    page.get_by_label("Name").fill(name)
    page.get_by_label("Password").fill(password)
    page.keyboard.press("Enter")


def test_from_registering_to_a_new_rank_in_a_second_tab(world, open_page):
    rival = world.server.player("rival")
    rival.wait(rival.submit(scorer(5, "Incumbent"), "fresh").id)
    page = open_page(world.server, "/editor?league=fresh")
    board = page.context.new_page()
    board.goto("/leagues/fresh")
    ranks = board.locator("tbody tr")
    expect(ranks).to_have_text([re.compile("^1Incumbent")])

    write_source(page, ";name Upstart\nISX !9\nJMP !0\n")
    expect(page.locator(".faults li")).to_have_text([re.compile("Line 2.*ISX")])
    expect(page.locator(".cm-lintRange-error")).to_have_text("ISX")

    page.get_by_role("link", name="Register to submit").click()
    fill_in(page, "rival", PASSWORD)
    expect(page.get_by_role("alert")).to_contain_text("is taken")
    fill_in(page, "newcomer", PASSWORD)
    expect(board.get_by_label("Your account")).to_have_text("newcomer")

    page.locator(".faults button").click()
    page.keyboard.type("ISC")
    expect(page.locator(".size")).to_have_text("2 words")
    expect(page.locator(".hint")).to_contain_text("ISC N")
    button(page, "Submit").click()
    expect(page.locator(".outcome h3")).to_have_text("Took the crown")
    expect(ranks).to_have_text([re.compile("^1Upstartnewcomer"), re.compile("^2Incumbent")])

    ranks.get_by_role("link", name="Upstart", exact=True).click()
    board.once("dialog", lambda dialog: dialog.accept())
    button(board, "Retire").click()
    expect(board.locator(".facts .badge")).to_have_text("retired")
    board.get_by_label("Your account").click()
    button(board, "Log out").click()
    expect(page.get_by_role("link", name="Register to submit")).to_be_visible()
    page.get_by_role("link", name="Log in", exact=True).click()
    fill_in(page, "newcomer", PASSWORD)
    expect(button(page, "Submit")).to_be_visible()


def test_a_guest_tries_against_a_warrior_and_the_hill(world, open_page):
    page = open_page(world.server, f"/entries/{world.markup_entry}")
    page.get_by_role("link", name="Fight it").click()
    write_source(page, scorer(7))
    page.keyboard.press("ControlOrMeta+Enter")
    expect(page.locator(".outcome h3")).to_have_text(re.compile(r"Won [1-9]\d*, tied 0, lost 0"))
    expect(page.locator(".scoreboard b")).to_have_text(["7", "5"])

    page.get_by_label("Try against").select_option(label="The whole hill")
    button(page, "Try it").click()
    expect(page.locator(".outcome h3")).to_have_text("Would place 3 of 4")
    page.get_by_role("row", name="scorer-9").get_by_role("button").click()
    expect(page.locator(".scoreboard")).to_contain_text("scorer-9")
    assert len(world.server.client().leaderboard("tiny")) == 3


@pytest.mark.parametrize("league", ["tle", "dice", "genes", "missions"])
def test_a_starter_runs_but_fails_and_a_solution_passes(world, open_page, league):
    page = open_page(world.server, f"/editor?league={league}")
    expect(page.locator(".size")).to_have_text(re.compile(r"^[1-9]\d* (?!error)"))
    button(page, "Try it").click()
    expect(page.locator(".outcome")).to_contain_text(re.compile("Failed.*(First failing input|short of)"))
    write_source(page, solution(league))
    button(page, "Try it").click()
    expect(page.locator(".outcome h3")).to_have_text("Passed")
    expect(page.locator(".screen canvas").first).to_be_visible()


def test_files_open_as_people_save_them(world, open_page):
    page = open_page(world.server, "/editor?league=tiny")
    write_source(page, "")

    def choose(data):
        page.locator("input[type=file]").set_input_files(
            {"name": "a.core", "mimeType": "text/plain", "buffer": data}
        )

    for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252"):
        choose(f";name Café {encoding}\r\nISC !1\r\n".encode(encoding))
        expect(page.locator(".cm-line")).to_have_text([f";name Café {encoding}", "ISC !1", ""])
    for data, words in ((b"{\\rtf1 ISC", "rich text"), (b";" * 70_000, "65,536 bytes")):
        choose(data)
        expect(page.get_by_role("alert")).to_contain_text(words)
    with page.expect_download() as saved:
        page.get_by_label("Draft actions").select_option("Download")
    assert saved.value.path().read_text("utf-8") == ";name Café cp1252\nISC !1\n"


def test_opening_entering_and_playing_a_tournament(world, open_page):
    page = open_page(world.server, "/tournaments", **logged_in(world, "bob"))
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("link", name="Open a tournament").click()
    page.get_by_label("Name").fill("bobs-cup")
    page.get_by_label("Played like").select_option("tiny")
    page.get_by_label("Format").select_option("single-elimination")
    button(page, "Open it").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("bobs-cup")

    other = open_page(world.server, "/tournaments/bobs-cup", **logged_in(world, "ada"))
    for tab, points in ((other, 3), (page, 4)):
        tab.get_by_role("link", name="Enter", exact=True).click()
        write_source(tab, scorer(points))
        button(tab, "Enter bobs-cup").click()
        tab.locator(".outcome").get_by_role("link", name="bobs-cup").click()
    expect(other.locator("tbody .name")).to_have_text(["scorer-3", "(secret)"])

    button(page, "Start now").click()
    other.get_by_role("link", name="Bracket").click()
    expect(other.locator(".game .won")).to_contain_text("scorer-4")
    other.locator("a.game").click()
    expect(other.locator(".screen canvas").first).to_be_visible()


def test_it_reconnects_logged_in_and_at_the_same_moment(start_server, open_page, faults):
    server = start_server(leagues={"tiny.toml": tiny_hill()})
    rival = server.player("rival")
    for points in (1, 2):
        match = rival.wait(rival.submit(scorer(points), "tiny").id).report.matches
    page = open_page(server, f"/register?next=/matches/{match[0].id}%3Ftick=160")
    fill_in(page, "ada", PASSWORD)
    expect(page.locator(".viewer")).to_have_attribute("data-tick", "160")
    button(page, "Step").click()
    expect(page.locator(".viewer")).to_have_attribute("data-tick", "176")
    board = page.context.new_page()
    board.goto("/leagues/tiny")
    expect(board.locator("tbody tr")).to_have_count(2)

    server.stop()
    expect(page.locator(".offline")).to_contain_text("Reconnecting")
    server.start()
    for tab in (page, board):
        expect(tab.locator(".offline")).to_be_hidden()
    expect(page.get_by_label("Your account")).to_have_text("ada")
    button(page, "Step").click()
    expect(page.locator(".viewer")).to_have_attribute("data-tick", "192")
    server.player("late").submit(scorer(3), "tiny")
    expect(board.locator("tbody tr")).to_have_count(3)
    faults[:] = [fault for fault in faults if not fault.startswith("WebSocket connection to")]
