"""The editor's Compare button."""

from playwright.sync_api import expect

from corehill_arena.support.bundled import EXAMPLES
from tests.support.processes import workers_frozen
from tests.web.browsers import PHONE, button, write_source


def test_a_change_is_compared_with_the_previous_trial_or_a_saved_version(start_server, open_page):
    server = start_server(bundled=["94nano"])
    page = open_page(server, "/editor?league=94nano", viewport=PHONE)
    card, compare = page.locator(".comparison"), page.get_by_role("button", name="Compare", exact=True)
    write_source(page, "jmp 0")
    compare.click()
    expect(page.get_by_role("region", name="Results")).to_contain_text("no trial of other code")
    button(page, "Try it").click()
    expect(page.locator(".outcome")).to_contain_text("out of 300")

    write_source(page, (EXAMPLES / "redcode/nano/whisk.red").read_text().replace("-37", "-30"))
    button(page, "Try it").click()
    expect(page.locator(".outcome")).to_contain_text("compared with the code before")
    compare.click()
    expect(card).to_contain_text("Better than the previous trial")
    expect(card.locator("h3")).to_be_in_viewport()

    write_source(page, "dat 0")
    with workers_frozen(server):
        compare.click()
        card.get_by_role("button", name="Stop").click()
        expect(card).to_contain_text("Stopped before")
    button(page, "Versions").click()
    button(page, "Compare with this one").click()
    expect(card).to_contain_text("Worse than the version of")
    card.get_by_role("button", name="Close").click()
    expect(card).to_have_count(0)
