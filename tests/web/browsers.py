"""Real Chromium, with pages that note every error and every breach of the security policy."""

import os
import shutil

from playwright.sync_api import expect

from tests.support.servers import PATIENCE

PATIENCE_MS = 1000 * PATIENCE
DESKTOP = {"width": 1366, "height": 768}
PHONE = {"width": 375, "height": 740}
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
# A name for loopback at which a page is no secure context, as on a room's network.
INSECURE_HOST = "classroom.test"

expect.set_options(timeout=PATIENCE_MS)


def chromium_path():
    names = ("chromium", "chromium-browser", "google-chrome")
    return os.environ.get("COREHILL_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


def launch(playwright):
    rules = f"--host-resolver-rules=MAP {INSECURE_HOST} 127.0.0.1"
    return playwright.chromium.launch(executable_path=chromium_path(), args=[*QUIET, rules])


def open_context(browser, url, faults, **options):
    """Chromium reports a breach of the policy as a console error, so that lands in `faults` too."""
    context = browser.new_context(
        base_url=url, **{"viewport": DESKTOP, "reduced_motion": "reduce", **options}
    )
    context.set_default_timeout(PATIENCE_MS)
    context.on("console", lambda message: message.type == "error" and faults.append(message.text))
    context.on("weberror", lambda error: faults.append(f"{error.error}\n{error.error.stack}"))
    return context


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def link(page, name):
    return page.get_by_role("link", name=name).first


def tab(page, name):
    return page.get_by_role("tab", name=name)


def source_of(page):
    return page.get_by_role("textbox", name="Source")


def write_source(page, text):
    """Replaces the editor's text, once its first text is there."""
    source = source_of(page)
    expect(source).not_to_contain_text("Write here")
    source.click()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.insert_text(text)
