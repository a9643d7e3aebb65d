"""One journey in Firefox and in WebKit. Every other test of the pages runs in Chromium."""

import os
from contextlib import ExitStack

import pytest

from tests.support.servers import PASSWORD, scorer, tiny_hill

# WebDriver cannot read the console, so the page keeps its own list. Its links never load another document.
NOTE_FAULTS = """
    window.faults = [];
    console.error = (...parts) => faults.push(parts.join(" "));
    addEventListener("error", (event) => faults.push(event.message));
    addEventListener("unhandledrejection", (event) => faults.push(String(event.reason)));
    addEventListener("securitypolicyviolation", (event) => faults.push(event.violatedDirective));
"""
IS_PAINTED = """
    return [...document.querySelectorAll(".screen canvas")].some((canvas) => {
        if (!canvas.width || !canvas.height) return false;
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        return new Set(new Uint32Array(data.buffer)).size > 2;
    });
"""


@pytest.fixture(params=["firefox", "webkit"])
def tab(request, tmp_path):
    absent = pytest.fail if os.environ.get("CI") else pytest.skip
    with ExitStack() as stack:
        try:
            from tests.web import webdrivers

            driver = stack.enter_context(getattr(webdrivers, request.param)(tmp_path))
        except (ModuleNotFoundError, FileNotFoundError) as error:
            absent(f"{error}; .ci/run installs what is needed")
        yield webdrivers.Tab(driver)


@pytest.mark.slow
def test_a_guest_tries_registers_submits_and_watches(tab, start_server):
    server = start_server(leagues={"tiny.toml": tiny_hill()})
    rival = server.player("rival")
    rival.wait(rival.submit(scorer(5, "Incumbent"), "tiny").id)

    tab.driver.get(f"{server.url}/leagues/tiny")
    tab.script(NOTE_FAULTS)
    tab.see("tbody tr", "Incumbent")
    assert not tab.shown(".outdated")

    tab.click("header a", "Editor")
    tab.see(".size", "words")
    tab.write_source(";name Upstart\nISC !9\nISC !9\nJMP !0\n")
    tab.see(".size", "3 words")
    tab.click("button", "Try it")
    tab.see(".outcome h3", "Would")
    tab.see(".scoreboard", "Upstart")

    tab.click("a", "Register to submit")
    tab.see("[name=name]").send_keys("newcomer")
    tab.see("[name=password]").send_keys(PASSWORD)
    tab.click("form button", "Register")
    tab.see(".size", "3 words")
    tab.click("button", "Submit")
    tab.see(".outcome h3", "Took the crown")
    assert [row.name for row in rival.leaderboard("tiny")] == ["Upstart", "Incumbent"]

    tab.click("header a", "Watch")
    tab.until(lambda: not tab.shown(".editor"), "the live page")
    tab.see(".scoreboard", "Upstart")
    tab.until(lambda: tab.script(IS_PAINTED), "a picture")
    assert tab.script("return faults") == []
