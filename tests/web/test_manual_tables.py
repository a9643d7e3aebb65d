"""The manual's tables on a phone."""

from playwright.sync_api import expect

from tests.web.browsers import DESKTOP, PHONE

OVERFLOWS = "(tables) => tables.map((table) => table.scrollWidth - table.clientWidth)"


def test_a_table_of_sentences_becomes_a_labelled_list(world, open_page):
    page = open_page(world.server, "/learn/leagues", viewport=PHONE)
    cell = page.get_by_role("cell", name="The main hill")
    expect(cell).to_have_css("display", "block")
    assert cell.evaluate("(cell) => getComputedStyle(cell, '::before').content").lower() == '"what it is"'
    assert set(page.locator(".manual .scroller").evaluate_all(OVERFLOWS)) == {0}
    page.set_viewport_size(DESKTOP)
    expect(cell).to_have_css("display", "table-cell")


def test_a_table_of_figures_scrolls_past_its_first_column(world, open_page):
    page = open_page(world.server, "/learn/strategy", viewport=PHONE)
    row = page.locator(".figures tbody tr").first.locator("td")
    row.last.scroll_into_view_if_needed()
    assert page.locator(".scroller:has(.figures)").first.evaluate("(table) => table.scrollLeft") > 0
    expect(row.first).to_be_in_viewport(ratio=0.9)
