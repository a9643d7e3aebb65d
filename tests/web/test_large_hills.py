"""An archive in the browser: searching its board, its matrix as a picture, rivals and authors."""

import re
from contextlib import closing

import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.support.archives import folder_of, mutants, nano_hill
from tests.support.operating import done, on
from tests.support.servers import ServerProcess
from tests.web.browsers import PHONE, button, link

pytestmark = pytest.mark.slow

IMPORTED = 260
"""More than a block of the matrix."""
SOURCES = mutants(IMPORTED + 2)


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("archive")
    league = re.sub(r"(?m)^rounds = .*", "rounds = 4", nano_hill(allow_copies="true"))
    with closing(ServerProcess(folder / "data", leagues={"all.toml": league})) as server:
        server.files = folder_of(
            folder / "files", [one.replace("Breeder 0", "ada") for one in SOURCES[:IMPORTED]]
        )
        done("import", "all", server.files, "--wait", *on(server.start()))
        server.ada = server.player("ada")
        server.ada.wait(server.ada.submit(SOURCES[-1], "all").id)
        yield server


def logged_in(page, client):
    page.evaluate("token => localStorage.setItem('corehill.token', token)", client.token)
    page.reload()
    return page


def drawn(page):
    canvas = page.get_by_role("application", name="The matrix")
    expect(canvas).to_have_attribute("aria-busy", "false")
    return canvas


def test_a_board_is_searched_and_paged_and_a_change_keeps_the_page(archive, open_page):
    page = logged_in(open_page(archive, "/leagues/all"), archive.ada)
    rows = page.locator(".hill-board tbody tr")
    link(page, "Lower").click()
    expect(page.locator(".pages")).to_contain_text("51 to 100 of 261")
    archive.ada.wait(archive.ada.submit(SOURCES[-2], "all").id)
    expect(page.locator(".pages")).to_contain_text("51 to 100 of 262")
    link(page, "Show me mine").click()
    expect(rows).to_have_count(2)
    link(page, "Show everyone").click()
    page.get_by_role("searchbox").fill("mutant 259")
    expect(rows).to_have_count(1)
    link(page, "Balanced").click()
    page.reload()
    [line] = archive.ada.leaderboard("all", by="balanced", search="mutant 259")
    expect(rows.locator(".place")).to_have_text([str(line.rank)])
    expect(page.get_by_role("searchbox")).to_have_value("mutant 259")


def test_its_rules_name_no_last_place(archive, open_page):
    page = open_page(archive, "/leagues/all?view=rules")
    expect(page.get_by_text("unlimited", exact=True)).to_be_visible()
    expect(page.get_by_text("A tie for last place")).to_have_count(0)


def test_an_author_has_a_page_that_is_not_the_players(archive, open_page):
    page = open_page(archive, "/leagues/all?q=mutant+259")
    expect(page.locator(".hill-board tbody")).to_contain_text("ada (imported)")
    page.locator("a.author").click()
    expect(page.locator(".lede")).to_contain_text("not an account")
    expect(page.locator("main a[href^='/players/']")).to_have_count(0)
    link(page, re.compile("^Mutant 259$")).click()
    expect(page.locator(".rivals tbody tr")).to_have_count(15)
    with page.expect_download() as saving:
        button(page, "Download").click()
    assert saving.value.suggested_filename == "w0259.red"
    assert saving.value.path().read_bytes() == (archive.files / "w0259.red").read_bytes()
    link(page, "In the matrix").click()
    expect(page.locator(".pair")).to_contain_text("Mutant 259")


def test_the_picture_names_a_pair_and_opens_its_duel(archive, open_page):
    board, page = archive.ada.leaderboard("all"), open_page(archive, "/leagues/all?view=matrix&at=0_250_10")
    canvas, pair = drawn(page), page.locator(".pair")
    side = canvas.bounding_box()["width"] - 140
    canvas.hover(position={"x": 140 + side * 0.25, "y": 22 + side * 0.75})
    expect(pair.locator(".name")).to_have_text([board[257].name, board[2].name])
    canvas.press("ArrowDown")
    expect(pair.locator(".name")).to_have_text([board[258].name, board[2].name])
    shown = pair.locator(".tally").get_attribute("title")
    canvas.press("Enter")
    page.wait_for_url("**/matches/*")
    expect(page.locator("h1")).to_contain_text(board[258].name)
    seats = {one.entry: one for one in archive.ada.match(int(page.url.rpartition("/")[2])).info.seats}
    own = seats[board[258].entry]
    assert (board[2].entry in seats, shown) == (True, f"{own.wins} won, {own.ties} tied, {own.losses} lost")
    page.go_back()
    drawn(page).hover(position={"x": 141, "y": 23})
    page.mouse.wheel(0, 240)
    page.wait_for_url(re.compile(r"at=0_[\d.]+_20$"))
    link(page, "Table").click()
    expect(page.locator(".cross tbody tr")).to_have_count(20)


def test_fingers_pinch_and_tap(archive, open_page):
    page = open_page(archive, "/leagues/all?view=matrix", viewport=PHONE, has_touch=True)
    canvas, touching = drawn(page), page.context.new_cdp_session(page)
    canvas.scroll_into_view_if_needed()
    y = canvas.bounding_box()["y"] + 150
    for kind, apart in (("touchStart", 10), ("touchMove", 60), ("touchMove", 100), ("touchEnd", 0)):
        points = [{"x": 200 + side * apart, "y": y} for side in (-1, 1) if apart]
        touching.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    page.wait_for_url(re.compile(r"_26\.\d$"))
    canvas.tap(position={"x": 100, "y": 250})
    expect(page.locator(".pair .name")).to_have_count(2)
    canvas.tap(position={"x": 100, "y": 250})
    page.wait_for_url("**/matches/*")


def test_the_csv_has_a_dumps_wins(archive, open_page, tmp_path):
    page = open_page(archive, "/leagues/all?view=matrix")
    with page.expect_download() as saving:
        button(page, "Download as CSV").click()
    archive.ada.dump("all", tmp_path)
    table = pd.read_csv(saving.value.path(), index_col="entry").drop(columns=["name", "author", "player"])
    pd.testing.assert_frame_equal(table, pd.read_csv(tmp_path / "wins.csv", index_col="entry"))
