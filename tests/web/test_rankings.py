"""A board can be viewed by any ranking method, and a page's words follow the hill's own."""

from playwright.sync_api import expect

from tests.support.plays import challenge
from tests.support.servers import tiny_hill


def test_the_switch_changes_the_scores_and_the_view_stays_live(start_server, open_page):
    server = start_server(leagues={"tiny.toml": tiny_hill(ranking="recursive")})
    challenge(server.player("ada"), 5)
    entry = challenge(server.player("bob"), 7).info.id
    page = open_page(server, "/leagues/tiny")
    king, switch = page.get_by_role("row", name="scorer-7"), page.get_by_role("navigation", name="Ranking")
    expect(king.locator("td.strong")).to_have_text("300,000")

    switch.get_by_role("link", name="Points").click()
    expect(king.locator("td.strong")).to_have_text("6")
    expect(page.get_by_text("the hill's own ranking is recursive")).to_be_visible()
    challenge(server.player("cy"), 1)
    expect(king.locator("td.strong")).to_have_text("12")

    page.goto("/leagues/tiny?by=constructor")
    expect(switch.locator('[aria-current="true"]')).to_have_text("Recursive")
    page.goto(f"/entries/{entry}")
    expect(page.locator(".outcome")).to_contain_text("A recursive score of 300,000.")
    page.goto("/leagues")
    expect(page.get_by_text("with a recursive score of 300,000")).to_be_visible()
