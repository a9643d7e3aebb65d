"""Pages word what the server says happened, and tell namesakes apart."""

from contextlib import closing

import pytest
from playwright.sync_api import expect

from tests.support.commands import corehill
from tests.support.servers import ServerProcess, scorer, tiny_hill
from tests.web.browsers import button, write_source

NAME = "My warrior"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    leagues = {f"{name}.toml": tiny_hill(places=3, allow_copies=True) for name in ("ties", "twins", "falls")}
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
