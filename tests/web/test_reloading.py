"""A host takes in changed files from the browser, and a player sees their season end."""

from playwright.sync_api import expect

from tests.support.golf import COURSE, hole
from tests.support.servers import PASSWORD, scorer, tiny_hill
from tests.web.browsers import PHONE, button, link


def logged_in(open_page, server, name, path, **options):
    page = open_page(server, f"/login?next={path}", **options)
    page.get_by_label("Name").fill(name)
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    button(page, "Log in").click()
    return page


def test_a_host_previews_and_reloads(start_server, open_page):
    server = start_server(leagues={"tiny.toml": tiny_hill(), **COURSE})
    server.host()
    ada = server.player("ada")
    ada.wait(ada.submit(scorer(9, "Nine"), "tiny").id)
    host = logged_in(open_page, server, "teacher", "/host?view=upkeep")
    player = logged_in(open_page, server, "ada", "/players/ada", viewport=PHONE)
    expect(player.get_by_text("rank 1", exact=True)).to_be_visible()

    server.write_league("tiny.toml", "game = ")
    button(host, "Check the files").click()
    expect(host.locator(".problem")).to_contain_text("tiny.toml")
    expect(button(host, "Reload")).to_have_count(0)

    server.write_league("tiny.toml", 'title = "<b>Small</b>"\n' + tiny_hill(seed=3))
    server.write_league("course/show.toml", hole("(a + 1) % 256", "2"))
    button(host, "Check the files").click()
    expect(host.locator(".notice")).to_contain_text("tiny begins season 2")
    assert {one.season for one in ada.leagues()} == {1}
    button(host, "Reload").click()
    expect(host.locator(".notice")).to_contain_text("The server has reloaded")
    expect(host.get_by_role("alert")).to_contain_text(
        "course/show is wrong, so there is no par: input 1; expected 2"
    )

    expect(player.get_by_text("final rank 1")).to_be_visible()
    expect(link(player, "<b>Small</b>")).to_be_visible()
    link(player, "See your news").click()
    link(player, "Results").click()
    link(player, "Nine").click()
    expect(player.locator("main")).to_contain_text("Final rank")
