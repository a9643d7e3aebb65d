"""A server with a name, a contact and pages of its own, in a browser and over HTTP."""

import html
import json
from contextlib import closing
from urllib.request import urlopen
from xml.etree.ElementTree import fromstring

import pytest
from playwright.sync_api import expect

from tests.support.servers import ServerProcess, tiny_hill
from tests.web.browsers import PHONE

NAME = """Ada's <b>"Hill"</b> & $name </title>"""
CONTACT = "ops@hill.example"
WELCOME = "A hill for *our* club.\nAll are welcome.\n\n## Meetings\n\nRead [the rules](rules.md#fair-play).\n"
RULES = """# House rules

## Fair play

<script>alert(1)</script> [run](javascript:alert(1)) ![a map](https://hill.example/map.png)

3. One account each.
"""


@pytest.fixture(scope="module")
def named(tmp_path_factory):
    with closing(
        ServerProcess(tmp_path_factory.mktemp("named"), leagues={"tiny.toml": tiny_hill()})
    ) as server:
        yield server.write_site(name=NAME, contact=CONTACT, welcome=WELCOME, rules=RULES).start()


def read(server, path):
    with urlopen(server.url + path) as response:
        return response.read().decode()


def test_the_html_the_feeds_and_the_api_say_whose_server_it_is(named):
    served = read(named, "/leagues")
    assert f"<title>{html.escape(NAME)}</title>" in served
    assert 'og:description" content="A hill for our club. All are welcome."' in served
    named.player("ada")
    feed = fromstring(read(named, "/feeds/ada.atom"))
    assert feed.findtext("{*}title") == f"{NAME}: news for ada"
    assert feed.findtext("{*}subtitle") == f"Contact: {CONTACT}"
    site = json.loads(read(named, "/api/site"))
    assert site == {"name": NAME, "contact": CONTACT, "pages": ["welcome", "rules"]}
    assert json.loads(read(named, "/api/site/rules"))["markdown"] == RULES.strip()


def test_a_visitor_reads_the_welcome_and_follows_it_to_the_rules(named, open_page):
    page = open_page(named, "/")
    expect(page).to_have_title(NAME)
    expect(page.locator("h1")).to_have_text(NAME)
    expect(page.locator(".hero .lede")).to_have_text("A hill for our club. All are welcome.")
    expect(page.locator("footer").get_by_role("link", name=CONTACT)).to_have_attribute(
        "href", f"mailto:{CONTACT}"
    )
    page.get_by_role("link", name="the rules").click()
    expect(page).to_have_title(f"House rules · {NAME}")
    article = page.locator("article")
    expect(article.locator(f"#{page.url.partition('#')[2]}")).to_have_text("Fair play")
    expect(article).to_contain_text("<script>alert(1)</script> [run](javascript:alert(1))")
    expect(article.locator("a, img, script")).to_have_text(["a map"])
    expect(article.locator("ol")).to_have_attribute("start", "3")


def test_a_page_that_the_server_lacks_says_whom_to_ask(named, open_page):
    page = open_page(named, "/privacy")
    expect(page.locator("main")).to_contain_text(f"no privacy notice. Ask the server's operator ({CONTACT}).")


def test_the_registration_form_points_to_the_rules_and_fits_a_phone(named, open_page):
    page = open_page(named, "/register", viewport=PHONE)
    expect(page.locator("form")).to_contain_text("Before you register, read the rules.")
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
    brand, who = (page.locator(part).bounding_box() for part in (".brand", ".who"))
    assert brand["x"] + brand["width"] <= who["x"]


def test_the_projector_has_the_name(named, open_page):
    expect(open_page(named, "/projector").locator("h1")).to_have_text(NAME)


def test_an_open_page_and_the_served_html_follow_a_reload(start_server, open_page):
    server = start_server(leagues={"tiny.toml": tiny_hill()}, workers=0)
    page = open_page(server, "/rules")
    expect(page).to_have_title("Rules · Corehill")
    assert server.write_site(name="Night club", rules="Be kind.").admin("reload").returncode == 0
    expect(page.locator("article")).to_have_text("Be kind.")
    expect(page).to_have_title("Rules · Night club")
    assert "<title>Night club</title>" in read(server, "/")
    (server.data / "rules.md").write_text("Be very kind.")
    server.admin("reload")
    expect(page.locator("article")).to_have_text("Be very kind.")
