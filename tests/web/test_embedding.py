"""Replays and boards in another site's frame, and the text that their pages offer."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from tests.support.previews import fetch
from tests.web.browsers import PHONE, button, link
from tests.web.world import MARKUP, logged_in

WATCH_STORAGE = """
window.touched = [];
for (const name of ["localStorage", "sessionStorage"]) {
  const { get } = Object.getOwnPropertyDescriptor(window, name);
  Object.defineProperty(window, name, { get: () => (touched.push(name), get.call(window)) });
}
"""


@contextmanager
def blog(markup):
    """Another origin of the same site, so that the browser gives its frames the server's storage."""

    class Page(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("Content-Type", "text/html; charset=utf-8")
            self.end_headers()
            self.wfile.write(markup.encode())

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Page) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


def offered(page, name, label):
    button(page, name).click()
    return page.get_by_role("textbox", name=label).input_value()


def test_a_replay_plays_in_a_frame_that_no_other_page_may_enter(world, open_page, faults):
    page = open_page(world.server, f"/matches/{world.markup_match}")
    with blog(offered(page, "Embed", "HTML")) as address:
        page.goto(address)
        expect(page.locator("iframe")).to_have_attribute("title", f"Weed vs {MARKUP}")
        frame = page.frame_locator("iframe")
        expect(frame.get_by_role("heading")).to_have_text(f"Weed vs {MARKUP}")
        button(frame, "Pause").click()
        frame.get_by_label("Seek").fill("300")
        expect(frame.locator(".viewer")).to_have_attribute("data-tick", "300")

        with page.context.expect_page() as opened:
            link(frame, "Open on Corehill").click()
        expect(button(opened.value, "Save a clip")).to_be_visible()

        inner = page.frames[1]
        inner.evaluate("history.pushState(null, '', '/account'); dispatchEvent(new Event('popstate'))")
        expect(frame.locator(".viewer")).to_be_visible()
        with page.expect_console_message(lambda message: "frame-ancestors" in message.text):
            inner.evaluate("location.reload()")
        expect(frame.locator("#app")).to_have_count(0)
        assert all("frame-ancestors" in fault for fault in faults)
        faults.clear()


def test_an_embed_is_a_guests_even_where_a_login_is_stored(world, open_page):
    page = open_page(world.server, "/leagues/tiny", viewport=PHONE, **logged_in(world, "ada"))
    expect(page.locator("tr.mine").first).to_be_visible()
    paths = [
        f"matches/{world.matches['tle']}",
        "leagues/tle/tasks/addition",
        "leagues/tiny?rows=1",
        "account",
    ]
    frames = "".join(f'<iframe src="{world.server.url}/embed/{path}"></iframe>' for path in paths)
    with blog(offered(page, "Embed", "HTML") + frames) as address:
        page.add_init_script(WATCH_STORAGE)
        page.goto(address)
        board, solution, hole, top, other = (page.frame_locator("iframe").nth(at) for at in range(5))
        expect(link(board, MARKUP)).to_be_visible()
        expect(board.locator("tr.mine")).to_have_count(0)
        expect(solution.get_by_role("alert")).to_contain_text("shown only to its author")
        expect(link(hole, "ada")).to_be_visible()
        expect(top.locator("tbody tr")).to_have_count(1)
        expect(other.get_by_text("Only a replay or a board")).to_be_visible()
        assert [frame.evaluate("touched") for frame in page.frames[1:]] == [[]] * 5
        assert page.frames[1].evaluate("localStorage['corehill.token']") == world.tokens["ada"]
        with page.context.expect_page() as opened:
            link(board, MARKUP).click()
        expect(opened.value).to_have_url(f"{world.server.url}/entries/{world.markup_entry}")


def test_a_warriors_page_offers_its_badge(world, open_page):
    entry, url = world.markup_entry, world.server.url
    page = open_page(world.server, f"/entries/{entry}")
    assert offered(page, "Badge", "Markdown").endswith(f"]({url}/badges/{entry}.svg)]({url}/entries/{entry})")
    page.get_by_alt_text("The badge").evaluate("image => image.decode()")


@pytest.mark.parametrize("path", ["/embed/matches/1", "/matches/1", "/leagues/tiny", "//embed", "/embedded"])
def test_only_the_embeds_shell_may_be_framed(world, path):
    response = fetch(world.server, path)
    policy, is_embed = response.getheader("Content-Security-Policy"), path.startswith("/embed/")
    assert "default-src 'none'" in policy
    assert (b"data-embedded" in response.body) == is_embed
    assert ("frame-ancestors 'none'" in policy) != is_embed
    assert response.getheader("X-Frame-Options") == (None if is_embed else "DENY")
