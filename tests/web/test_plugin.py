"""A machine that the browser's code has never heard of."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.crawlers import FAST, LONG, MARKUP
from tests.web.browsers import DESKTOP, PHONE, button, write_source
from tests.web.world import logged_in


def test_writing_checking_trying_submitting_and_watching(world, open_page):
    page = open_page(world.server, "/editor?league=eight", **logged_in(world, "bob"))
    expect(page.get_by_label("Source")).to_contain_text("# Slow")
    expect(page.locator(".size")).to_have_text("1 stride")
    with page.expect_download() as saved:
        page.get_by_label("Draft actions").select_option("Download")
    assert saved.value.suggested_filename == "First_draft.crawl"

    # Only this league's settings forbid so long a stride.
    write_source(page, "# Leaper\ngo 9\n")
    expect(page.locator(".faults li")).to_have_text([re.compile("Line 2.*Go 1 to 8")])
    write_source(page, FAST.replace("Fast", "Leaper") + "go 7\n")
    button(page, "Try it").click()
    expect(page.locator(".outcome h3")).to_have_text("Would be king of the hill")
    expect(page.locator(".viewer .legend")).to_contain_text(f"~{MARKUP}@head")
    expect(page.locator(".viewer .legend")).to_contain_text("Pick any slab")

    button(page, "Submit").click()
    expect(page.locator(".outcome h3")).to_have_text("Took the crown")
    page.get_by_role("link", name="See the board").click()
    expect(page.locator("tbody tr").first).to_contain_text("Leaper")
    expect(page.locator("main")).to_contain_text(f"Crawlers {MARKUP}")
    page.goto("/live/league:eight")
    expect(page.locator(".scoreboard")).to_contain_text("Leaper")


@pytest.mark.parametrize("viewport", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_a_long_line_is_drawn_whole_and_any_place_can_be_reached(world, open_page, viewport):
    page = open_page(world.server, f"/matches/{world.matches['long']}?tick=10000", viewport=viewport)
    expect(page.locator(".scoreboard b")).to_have_text(["10,000", "20,000"])
    page.wait_for_function("() => document.querySelector('.screen canvas').width !== 300")
    warm, cool = page.evaluate(
        """() => {
            const canvas = document.querySelector(".screen canvas");
            const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
            const counts = [0, 0];
            for (let at = 0; at < data.length; at += 4) {
                if (Math.abs(data[at] - data[at + 2]) > 60) counts[+(data[at] < data[at + 2])]++;
            }
            return counts.map((count) => count / (data.length / 4));
        }"""
    )
    assert warm == pytest.approx(10_000 / LONG, abs=0.005)
    assert cool == pytest.approx(10_000 / LONG, abs=0.005)

    page.get_by_role("application").focus()
    for place in (0, LONG - 1, LONG - 2):
        page.keyboard.press("ArrowLeft")
        expect(page.locator(".inspector h3")).to_have_text(f"Slab {place}")
    button(page, "mark").click()
    expect(page.locator(".viewer .legend")).to_contain_text("brightest at 2")
    assert page.evaluate("document.documentElement.scrollWidth") <= viewport["width"]


def test_without_a_grid_values_and_panels_are_text(world, open_page):
    page = open_page(world.server, f"/matches/{world.matches['bare']}?tick=40", viewport=PHONE)
    expect(page.locator(".stage dd")).to_have_text(["40 80", MARKUP])
    expect(page.locator(".inspector li")).to_have_text(f"was painted with {MARKUP}")
    expect(page.locator(".scoreboard b")).to_have_text(["40", "80"])


def test_odd_planes_and_values_are_left_out(world, open_page):
    page = open_page(world.server, f"/matches/{world.matches['odd']}?tick=40")
    expect(page.locator(".scoreboard b")).to_have_text(["40", "80"])
    page.get_by_role("application").focus()
    for key, place in (("ArrowUp", 0), ("ArrowLeft", 6), ("ArrowUp", 89)):
        page.keyboard.press(key)
        expect(page.locator(".inspector h3")).to_have_text(f"Slab {place}")
