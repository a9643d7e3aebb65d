import os
from contextlib import ExitStack

import pytest
from playwright.sync_api import sync_playwright

from tests.web import browsers
from tests.web.world import build_world


@pytest.fixture(scope="session")
def world(tmp_path_factory):
    """One server with something of everything. Tests may add to it, but leave what it starts with alone."""
    with ExitStack() as stack:
        yield build_world(tmp_path_factory.mktemp("world"), stack)


# Playwright keeps an event loop running while it is open, which other areas' tests must not meet.
@pytest.fixture(scope="module")
def browser():
    if browsers.chromium_path() is None:
        absent = pytest.fail if os.environ.get("CI") else pytest.skip
        absent("Chromium is absent; install it, or set COREHILL_CHROMIUM to its path")
    with sync_playwright() as playwright:
        yield browsers.launch(playwright)


@pytest.fixture
def faults():
    """Console errors, exceptions and breaches of the security policy. Any that a test leaves here fail it."""
    found = []
    yield found
    assert found == []


@pytest.fixture
def open_page(browser, faults):
    """Opens a path of a server in a new browser profile."""
    with ExitStack() as stack:

        def open_(server, path, **options):
            page = stack.enter_context(
                browsers.open_context(browser, server.url, faults, **options)
            ).new_page()
            page.goto(path)
            return page

        yield open_
