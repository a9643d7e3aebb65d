"""In the browser: reset links, recovery codes, approval, and a ban's reason and end."""

from contextlib import closing

import pytest
from playwright.sync_api import expect

from corehill import requests
from tests.support.servers import PASSWORD, ServerProcess, tiny_hill
from tests.web.browsers import PHONE, button, link
from tests.web.world import register

CONTACT = "help@hill.example"
NEW = "a brand new password"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    one = ServerProcess(tmp_path_factory.mktemp("recovery"), leagues={"tiny.toml": tiny_hill()}, workers=0)
    with closing(one.write_site(contact=CONTACT)):
        one.start().host()
        yield one


def log_in(page, name, password=PASSWORD):
    page.get_by_label("Name").fill(name)
    page.get_by_label("Password").fill(password)
    page.keyboard.press("Enter")


@pytest.fixture
def host_page(open_page, server):
    page = open_page(server, "/login?next=/host")
    log_in(page, "teacher")
    link(page, "Upkeep").wait_for()
    return page


def manage(page, name):
    page.goto("/host?view=players")
    button(page, f"Manage {name}").click()


def test_a_hosts_link_works_once_and_is_in_no_http_request(open_page, server, host_page):
    server.player("ada")
    manage(host_page, "ada")
    button(host_page, "Make a reset link").click()
    address = host_page.get_by_label("Reset link").inner_text()
    page, sent = open_page(server, "/", viewport=PHONE), []
    page.on("request", lambda request: sent.append(f"{request.url} {request.headers}"))
    page.goto(address)
    expect(page.get_by_label("Name")).to_have_value("ada")
    page.get_by_label("New password").fill(NEW)
    page.keyboard.press("Enter")
    expect(page.locator("main")).to_contain_text("You are logged in as ada")
    assert sent
    assert address.partition("#")[2] not in " ".join([page.url, *sent])
    assert "reset_link_failed" not in server.log.read_text()
    assert server.client().login("ada", NEW)
    page.goto(address)
    expect(page.get_by_role("alert")).to_contain_text(CONTACT)


def test_a_link_works_where_its_player_is_still_logged_in(open_page, server):
    page = open_page(server, "/register?next=/account")
    register(page, "abe")
    page.goto("/reset#" + server.admin("reset-link", "abe").stdout.split("#")[1].strip())
    page.get_by_label("New password").fill(NEW)
    page.keyboard.press("Enter")
    link(page, "Make recovery codes").click()
    expect(page.get_by_text("this one")).to_be_visible()
    expect(page.get_by_label("Logged out")).to_have_count(0)


def test_codes_are_made_saved_and_used(open_page, server):
    page = open_page(server, "/register?next=/account")
    register(page, "bea")
    page.get_by_label("Password, to confirm").fill(PASSWORD)
    button(page, "Make new codes").click()
    codes = page.get_by_label("Your new recovery codes").inner_text().split()
    with page.expect_download() as saved:
        button(page, "Download").click()
    assert saved.value.path().read_text().split()[-8:] == codes

    phone = open_page(server, "/login", viewport=PHONE)
    expect(phone.locator("form")).to_contain_text(CONTACT)
    link(phone, "Use a recovery code").click()
    phone.get_by_label("Recovery code").fill(codes[0])
    log_in(phone, "bea", NEW)
    expect(phone.locator("main")).to_contain_text("You have 7 recovery codes")
    expect(page.get_by_label("Logged out")).to_be_visible()
    expect(page.get_by_text(codes[1])).to_have_count(0)


def test_a_new_player_waits_until_a_host_approves(open_page, server, host_page):
    button(host_page, "Require approval").click()
    page = open_page(server, "/register?next=/leagues", viewport=PHONE)
    expect(page.locator("form")).to_contain_text("A host approves each new account")
    register(page, "cy")
    expect(page.locator(".approval")).to_contain_text(CONTACT)
    button(host_page, "Stop requiring approval").click()
    link(host_page, "1 account").click()
    button(host_page, "Approve cy").click()
    expect(page.locator(".approval")).to_contain_text("Your account is approved")
    expect(link(host_page, "1 account")).to_have_count(0)


def test_a_ban_has_a_reason_and_an_end_which_a_second_one_keeps(open_page, server, host_page):
    page = open_page(server, "/register?next=/leagues")
    register(page, "di")
    manage(host_page, "di")
    button(host_page, "Ban").click()
    asking = host_page.get_by_role("dialog", name="Ban di?")
    asking.get_by_label("Reason").fill("<b>Rude</b> names")
    asking.get_by_label("Length").select_option(label="7 days")
    button(asking, "Ban").click()
    expect(page.get_by_label("Logged out")).to_contain_text(
        f'UTC. The reason: "<b>Rude</b> names". To appeal, ask the server\'s operator ({CONTACT})'
    )

    button(host_page, "Change the ban").wait_for()
    button(host_page, "Ban and remove entries").click()
    button(asking, "Ban and remove entries").click()
    expect(asking).to_have_count(0)
    teacher = server.client()
    teacher.login("teacher", PASSWORD)
    [di] = teacher.call(requests.ListPlayers(only="banned"))
    assert (di.ban_reason, round((di.banned_until - di.joined_at) / 86400)) == ("<b>Rude</b> names", 7)

    link(page, "Log in again").click()
    log_in(page, "di")
    expect(page.get_by_role("alert")).to_contain_text("<b>Rude</b> names")
