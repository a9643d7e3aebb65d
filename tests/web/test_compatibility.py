"""Old browsers, and pages that are served over plain HTTP."""

import json
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support.servers import scorer, wait_until
from tests.web.browsers import INSECURE_HOST, button, write_source

ROOT = Path(__file__).parents[2]


@pytest.fixture
def open_insecure(world, open_page, faults):
    def open_(path):
        page = open_page(world.server, f"http://{INSECURE_HOST}:{world.server.web_port}{path}")
        assert not page.evaluate("isSecureContext")
        return page

    yield open_
    # Chromium says that it ignores this header over plain HTTP.
    faults[:] = [fault for fault in faults if "Cross-Origin-Opener-Policy" not in fault]


@pytest.mark.parametrize("path", ["client/corehill/web/index.html", "docs/players/web.md"])
def test_people_are_told_the_oldest_browsers_that_the_code_is_checked_for(path):
    oldest = json.loads((ROOT / "package.json").read_text())["oldestBrowsers"]
    told = "Chrome or Edge {chrome}, Firefox {firefox}, Safari or iOS {safari}".format(**oldest)
    assert told in " ".join((ROOT / path).read_text().split())


@pytest.mark.parametrize("feature", ["color-mix(", ":has(", "1lh"])
def test_only_an_old_browser_is_told_so_even_if_no_script_runs(world, open_page, feature):
    page = open_page(world.server, "/login", java_script_enabled=False)
    notice = page.locator(".outdated")
    expect(notice).to_be_hidden()

    def unknown_feature(route):
        styles = route.fetch().text().replace(feature, f"{feature[:2]}x{feature[2:]}")
        route.fulfill(body=styles, content_type="text/css")

    page.route("**/base.css", unknown_feature)
    page.reload()
    expect(notice).to_be_visible()


@pytest.mark.parametrize(("scheme", "ink"), [("light", "rgb(28, 32, 41)"), ("dark", "rgb(236, 232, 223)")])
def test_a_page_follows_the_colour_scheme_and_its_picture_stays_dark(world, open_page, scheme, ink):
    page = open_page(world.server, f"/matches/{world.matches['tiny']}", color_scheme=scheme)
    expect(page.locator("h1")).to_have_css("color", ink)
    expect(page.get_by_label("Speed")).to_have_css("color", "rgb(236, 232, 223)")


def test_a_trial_and_a_shared_link_need_no_https(world, open_insecure):
    page = open_insecure("/editor?league=tiny")
    write_source(page, scorer(7))
    button(page, "Try it").click()
    expect(page.locator(".outcome h3")).to_contain_text("Would place")

    page = open_insecure(f"/matches/{world.matches['tiny']}")
    button(page, "Link to this moment").click()
    expect(page.get_by_label("Copy this link")).to_have_value(re.compile(f"^http://{INSECURE_HOST}.*tick="))


def test_without_https_the_projector_plays_a_video_and_warns_the_host(open_insecure):
    page = open_insecure("/projector")
    warning = page.get_by_role("alert")
    expect(warning).to_contain_text("Without HTTPS, the browser cannot promise to keep the screen on")
    button(page, "OK").click()
    expect(warning).to_have_count(0)
    video = page.locator("video")
    expect(video).to_have_js_property("videoWidth", 16)
    expect(video).to_have_js_property("paused", False)
    expect(video).to_be_in_viewport(ratio=1)


def test_the_projector_warns_only_if_the_wake_lock_is_refused(world, open_page):
    refused = open_page(world.server, "/projector", permissions=[])
    expect(refused.get_by_role("alert")).to_contain_text("This browser cannot promise")

    page = open_page(world.server, "/login", permissions=["screen-wake-lock"])
    page.add_init_script("""
        const request = navigator.wakeLock.request.bind(navigator.wakeLock);
        navigator.wakeLock.request = async (type) => (window.held = await request(type));
    """)
    page.goto("/projector")
    wait_until(lambda: page.evaluate("window.held?.released === false"))
    expect(page.locator("video, [role=alert]")).to_have_count(0)
