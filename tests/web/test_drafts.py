"""No draft is lost, and none is left for the next user."""

import itertools
import re
import sqlite3
from contextlib import closing

import pytest
from playwright.sync_api import expect

from tests.support.servers import tiny_hill, wait_until
from tests.web.browsers import button, source_of, write_source
from tests.web.world import register

_names = (f"writer{letter}" for letter in itertools.cycle("abcdefghjk"))


def opened(open_page, server, as_player):
    page = open_page(server, "/register?next=/editor?league=tiny" if as_player else "/editor?league=tiny")
    if as_player:
        register(page, next(_names))
    return page


def write_and_save(page, text):
    write_source(page, text)
    expect(source_of(page)).to_have_text(text)
    expect(page.locator(".saved")).to_have_text("Saved")


def drafts(page):
    return page.get_by_label("Draft", exact=True)


@pytest.mark.parametrize("as_player", [False, True])
def test_copies_and_examples_become_drafts_of_their_own(world, open_page, as_player):
    page = opened(open_page, world.server, as_player)
    write_and_save(page, "; my precious idea")
    for entry in (world.entries["tiny"], world.markup_entry, world.entries["tiny"]):
        page.goto(f"/entries/{entry}")
        page.get_by_role("link", name="Edit a copy").click()
        expect(source_of(page)).to_contain_text("ISC")
    page.get_by_label("Draft actions").select_option("miner.core")
    expect(source_of(page)).to_contain_text(";name Miner")
    page.once("dialog", lambda dialog: dialog.accept("Dig"))
    page.get_by_label("Draft actions").select_option("Rename")
    page.reload()
    expect(drafts(page).locator("option")).to_have_count(4)
    expect(drafts(page).locator("option").first).to_have_text("Dig")
    drafts(page).select_option(label="First draft")
    expect(source_of(page)).to_have_text("; my precious idea")
    page.go_back()
    expect(source_of(page)).to_contain_text(";name Miner")
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_label("Draft actions").select_option("Delete")
    expect(drafts(page).locator("option")).to_have_count(3)


@pytest.mark.parametrize("as_player", [False, True])
def test_what_was_tried_can_be_restored(world, open_page, as_player):
    page = opened(open_page, world.server, as_player)
    write_and_save(page, "ISC !31")
    button(page, "Try it").click()
    expect(page.locator(".outcome")).to_be_visible()
    for wanted, other in (("ISC !31", "ISC !32"), ("ISC !32", None)):
        if other:
            write_and_save(page, other)
        button(page, "Versions").click()
        expect(page.get_by_role("dialog").locator(".listing")).to_contain_text(wanted)
        button(page, "Restore this one").click()
        expect(source_of(page)).to_have_text(wanted)


@pytest.mark.parametrize("as_player", [False, True])
def test_two_tabs_both_keep_their_text(world, open_page, as_player):
    page = opened(open_page, world.server, as_player)
    write_and_save(page, "; shared")
    other = page.context.new_page()
    other.goto(page.url)
    expect(source_of(other)).to_have_text("; shared")
    source_of(other).click()
    write_and_save(page, "; from the first tab")
    write_source(other, "; from the second tab")
    expect(other.locator(".notice")).to_contain_text("Both are kept")
    expect(other.locator(".saved")).to_have_text("Saved")
    for tab, text in ((page, "; from the first tab"), (other, "; from the second tab")):
        tab.reload()
        expect(source_of(tab)).to_have_text(text)


def test_after_a_logout_the_next_user_finds_nothing(world, open_page):
    page = open_page(world.server, "/editor?league=tle")
    write_and_save(page, "show 1 # secret as a guest")
    page.get_by_role("link", name="Register to submit").click()
    register(page, "private")
    expect(source_of(page)).to_contain_text("secret as a guest")
    token, address = page.evaluate("localStorage['corehill.token']"), page.url
    keeper = world.server.client()
    keeper.login("private", "correct horse")
    button(page, "Submit").click()
    expect(page.locator(".outcome")).to_be_visible()
    other = page.context.new_page()
    other.goto(address)
    expect(source_of(other)).to_contain_text("secret")
    write_source(page, "show 2 # secret to the last moment")
    page.get_by_label("Your account").click()
    button(page, "Log out").click()
    expect(page.get_by_role("banner").get_by_role("link", name="Log in")).to_be_visible()

    page.go_back()
    page.go_back()
    for tab in (page, other):
        expect(source_of(tab)).to_contain_text("Shows the input")
        expect(tab.locator(".outcome")).to_be_hidden()
        stored = tab.evaluate("JSON.stringify([localStorage, sessionStorage])")
        assert "secret" not in stored
        assert token not in stored
    assert [keeper.draft(one.key).source for one in keeper.drafts()] == ["show 2 # secret to the last moment"]


def test_my_best_opens_the_best_entry_and_not_the_latest(world, open_page):
    page = open_page(world.server, "/register?next=/editor?league=missions")
    register(page, "striver")
    for amount in ("FF", "40"):
        write_source(page, f"work: ISC !{amount}\nNXT work")
        button(page, "Submit").click()
        expect(page.locator(".outcome")).to_contain_text("is submitted" if amount == "FF" else "it failed")
        expect(page.locator(".stale")).to_be_hidden()
    button(page, "My best").click()
    expect(source_of(page)).to_contain_text("ISC !FF")


def test_the_first_releases_drafts_are_kept(world, open_page):
    old = {"draft.tiny": "; latest", "earlier.tiny": "; before that", "draft.tle/addition": "# a hole"}
    stored = [{"name": f"corehill.{key}", "value": value} for key, value in old.items()]
    state = {"cookies": [], "origins": [{"origin": world.server.url, "localStorage": stored}]}
    page = open_page(world.server, "/editor?league=tiny", storage_state=state)
    expect(source_of(page)).to_have_text("; latest")
    button(page, "Versions").click()
    expect(page.get_by_role("dialog")).to_contain_text("; before that")
    page.goto("/editor?league=tle")
    expect(source_of(page)).to_have_text("# a hole")


def test_what_is_typed_while_the_server_is_away_arrives_later(start_server, open_page, faults):
    server = start_server(leagues={"tiny.toml": tiny_hill()})
    page = opened(open_page, server, True)
    write_and_save(page, "; before")
    token = page.evaluate("localStorage['corehill.token']")
    server.stop()
    write_source(page, "; while it was away")
    expect(page.locator(".saved")).to_have_text("Unsaved")
    client = server.start().client(token)
    wait_until(lambda: client.draft(client.drafts()[0].key).source == "; while it was away")
    page.close()
    faults[:] = [fault for fault in faults if not re.match("WebSocket (connection to|is already)", fault)]


def test_deleting_an_account_takes_its_password_and_erases_its_drafts(world, open_page):
    page = opened(open_page, world.server, True)
    write_and_save(page, "; MARK-draft")
    page.get_by_label("Your account").click()
    page.on("dialog", lambda dialog: dialog.accept())
    for password in ("not this one", "correct horse"):
        page.get_by_label("Your password").fill(password)
        button(page, "Delete my account").click()
        expect(page.get_by_text(re.compile("not your current password|Small programs"))).to_be_visible()
    expect(page.get_by_role("banner").get_by_role("link", name="Log in")).to_be_visible()
    with closing(sqlite3.connect(world.server.data / "corehill.db")) as database:
        assert "MARK-draft" not in "".join(database.iterdump())
