"""Stopping where it goes wrong, and the fight that a submission offers."""

from contextlib import closing

import pytest
from playwright.sync_api import expect

from tests.support.plays import challenge
from tests.support.servers import ServerProcess, tiny_hill
from tests.web.browsers import button, link, tab


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    leagues = {
        "tiny.toml": 'house = ["settler.core"]\n' + tiny_hill().replace("8000", "80000"),
        "plain.toml": tiny_hill(),
    }
    with closing(ServerProcess(tmp_path_factory.mktemp("watchpoints"), leagues=leagues)) as one:
        yield one.start().wait_until_idle()


def test_watchpoints_are_picked_typed_and_cleared(server, open_page):
    page = open_page(server, "/editor?league=tiny")
    expect(page.get_by_label("Try against")).to_contain_text("Settler")
    tab(page, "Debug").click()
    loss, told = button(page, "a core of yours is taken over"), page.locator(".triggered")
    loss.click()
    button(page, "Run").click()
    expect(told).to_contain_text("passes from My warrior to Settler")

    loss.click()
    page.locator(".inspector .current .watch").click()
    button(page, "Run back").click()
    expect(told).to_contain_text("was written by line")

    page.get_by_label("Another watchpoint").fill("write:wrok")
    page.keyboard.press("Enter")
    expect(page.locator(".viewer .problem")).to_contain_text("Did you mean work?")
    button(page, "Restart").click()
    expect(page.locator(".viewer .problem")).to_have_count(0)
    expect(page.locator(".watchpoints [aria-pressed=true]")).to_have_count(1)


def test_an_entry_links_to_its_best_fight(server, open_page):
    *_, entry = (challenge(server.player(f"p{points}"), points, "plain") for points in (200, 1, 9))
    page = open_page(server, f"/entries/{entry.info.id}")
    expect(link(page, "Watch its best fight")).to_have_attribute(
        "href", f"/matches/{entry.report.matches[1].id}"
    )
