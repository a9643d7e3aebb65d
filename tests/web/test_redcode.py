"""A Core War player, from the tutorial to the hill, with only a browser."""

from playwright.sync_api import expect

from corehill_arena.support.bundled import EXAMPLES
from tests.web.browsers import button, write_source
from tests.web.world import register


def test_from_the_tutorial_to_what_killed_it_and_on_to_the_hill(start_server, open_page):
    server = start_server(bundled=["94nop", "94nano"])
    page = open_page(server, "/register")
    register(page, "ada")
    page.goto("/learn/redcode-tutorial")
    page.get_by_text("Open in the editor").first.click()
    button(page, "Try it").click()
    expect(page.locator(".outcome h3")).to_contain_text("Would place")
    expect(page.locator(".legend")).to_contain_text("executed")

    page.get_by_role("tab", name="Why").click()
    expect(page.locator(".findings")).to_contain_text("What finished Pebble")
    page.locator(".moments button").filter(has_text="Pebble died").click()
    expect(page.get_by_role("region", name="Help")).to_contain_text("DAT.F")

    page.get_by_role("tab", name="Debug").click()
    expect(page.locator(".position")).to_contain_text("ADD.AB #4, $3")
    for _ in range(2):
        page.get_by_role("button", name="Step", exact=True).click()
    expect(page.locator(".position")).to_contain_text("MOV.I $2, @2")

    source = (EXAMPLES / "redcode" / "nano" / "whisk.red").read_text().replace("-37", "-30")
    write_source(page, source.replace("94nano", "94nano test"))
    expect(page.get_by_role("region", name="Your program")).to_contain_text("CORESIZE is 8000")
    page.get_by_role("link", name="Take it there").click()
    expect(page.get_by_label("League")).to_have_value("94nano")
    expect(page.get_by_role("region", name="Your program")).to_contain_text("This source asks for a trial")
    button(page, "Submit").click()
    expect(page.locator(".outcome h3")).to_contain_text("Would place")
    assert "ada" not in [line.player for line in server.client().leaderboard("94nano")]

    write_source(page, source)
    button(page, "Submit").click()
    expect(page.locator(".outcome h3")).not_to_contain_text("Would place")
    expect(page.locator(".outcome h3")).to_contain_text("of 7")
    assert "ada" in [line.player for line in server.client().leaderboard("94nano")]
