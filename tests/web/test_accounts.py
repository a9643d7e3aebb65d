"""Whatever a page keeps has an owner, and every open page follows its account."""

import re
from contextlib import closing

import pytest
from playwright.sync_api import expect

from corehill import Refusal
from corehill_arena.protocol import hosting, requests
from corehill_arena.protocol.contests import ContestPlan, SaveContest
from corehill_arena.support.bundled import BUNDLED_LEAGUES
from tests.support.servers import PASSWORD, ServerProcess, scorer, tiny_hill
from tests.web.browsers import button, link, source_of, tab, write_source
from tests.web.outages import allow_outages, disconnect, reconnect
from tests.web.world import register

EDITOR = "/editor?league=tiny"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    leagues = {
        "tiny.toml": 'house = ["settler.core", "miner.core"]\n' + tiny_hill(places=20, allow_copies=True)
    }
    folder = tmp_path_factory.mktemp("accounts")
    with closing(ServerProcess(folder, leagues=leagues, bundled=["beginner", "missions"])) as one:
        yield one.start().wait_until_idle()


@pytest.fixture(scope="module")
def host(server):
    client = server.player("teacher")
    server.admin("promote", "teacher").check_returncode()
    return client


def registered(open_page, server, name, path=EDITOR):
    page = open_page(server, f"/register?next={path}")
    register(page, name)
    return page


def second_tab(page, path):
    other = page.context.new_page()
    other.goto(path)
    return other


def log_out(page):
    page.get_by_label("Your account").click()
    button(page, "Log out").click()
    expect(link(page, "Register")).to_be_visible()


def try_it(page, headline):
    button(page, "Try it").click()
    expect(page.locator(".outcome h3")).to_have_text(re.compile(headline))
    expect(page.locator(".stale, .results progress")).to_have_count(0)


def pass_mission(page, mission):
    page.goto(f"/editor?league=missions&task={mission}")
    write_source(page, (BUNDLED_LEAGUES / "missions" / f"{mission}.core").read_text())
    try_it(page, "Passed")


def test_all_of_a_guests_work_joins_the_account_and_none_stays(server, open_page):
    page = open_page(server, "/")
    pass_mission(page, "score")
    page.goto(EDITOR)
    write_source(page, "; a guest's idea")
    expect(page.locator(".saved")).to_have_text("Saved")
    other = second_tab(page, EDITOR)
    page.close()
    link(other, "Register to submit").click()
    register(other, "amy")
    expect(source_of(other)).to_have_text("; a guest's idea")
    pass_mission(other, "neighbours")
    link(other, "Corehill").click()
    expect(link(other, "Go on to mission 3")).to_be_visible()

    log_out(other)
    expect(link(other, "Start with mission 1")).to_be_visible()
    assert other.evaluate("[localStorage.length, sessionStorage.length]") == [0, 0]

    elsewhere = open_page(server, "/login?next=/")
    register(elsewhere, "amy")
    expect(link(elsewhere, "Go on to mission 3")).to_be_visible()


def test_every_open_page_follows_a_rename(server, host, open_page):
    editor = registered(open_page, server, "eve")
    write_source(editor, "ISC !7 ; still being written")
    try_it(editor, "Would")
    pages = [
        editor,
        *(second_tab(editor, path) for path in ("/account", "/players/eve", "/matches?player=eve")),
    ]
    for page in pages:
        expect(page.get_by_label("Your account")).to_have_text("eve")
    spectator = open_page(server, "/players/eve")
    for page in (spectator, pages[2]):
        expect(page.get_by_role("heading", level=1)).to_have_text("eve")
    host.call(hosting.RenamePlayer(player="eve", name="evelyn"))
    expect(spectator).to_have_url(re.compile("/players/evelyn$"))
    for page in pages:
        expect(page.get_by_label("Your account")).to_have_text("evelyn")
        expect(page.locator(".problem, .loading")).to_have_count(0)
    expect(pages[2].get_by_role("heading", level=1)).to_have_text("evelyn")
    expect(editor.locator(".outcome")).to_be_visible()
    button(editor, "Submit").click()
    button(editor, "Name it and submit").click()
    expect(editor.locator(".outcome")).to_contain_text("evelyn's warrior is submitted")


@pytest.mark.parametrize("how", ["reset", "everywhere", "ban"])
def test_a_login_that_is_ended_elsewhere_ends_on_the_page(server, host, open_page, how):
    name = f"fay-{how}"
    page = registered(open_page, server, name)
    write_source(page, "; private")
    expect(page.locator(".saved")).to_have_text("Saved")
    if how == "everywhere":
        phone = open_page(server, "/login?next=/account")
        register(phone, name)
        button(phone, "Log out everywhere").click()
    elif how == "reset":
        host.call(hosting.ResetPassword(player=name, password="another password"))
    else:
        host.call(hosting.BanPlayer(player=name))
    notice = page.get_by_label("Logged out")
    expect(notice).to_contain_text("is banned" if how == "ban" else "Your login has ended")
    expect(notice.get_by_role("link")).to_have_attribute("href", re.compile("^/login"))
    expect(source_of(page)).to_contain_text("My warrior")


def test_edits_that_a_revoked_login_could_not_save_wait_for_their_player(server, open_page):
    page = allow_outages(registered(open_page, server, "gil"))
    write_source(page, "; saved")
    expect(page.locator(".saved")).to_have_text("Saved")
    disconnect(page)
    write_source(page, "; typed on the train")
    laptop = server.client()
    laptop.login("gil", PASSWORD)
    laptop.call(requests.LogOutEverywhere())
    reconnect(page)
    expect(page.get_by_label("Logged out")).to_contain_text("last edits are not saved")
    expect(source_of(page)).to_contain_text("My warrior")
    link(page, "Log in again").click()
    register(page, "gil")
    expect(source_of(page)).to_have_text("; typed on the train")


def test_logging_out_needs_no_connection(server, open_page):
    page = allow_outages(registered(open_page, server, "gwen", "/account"))
    expect(button(page, "Log out")).to_be_visible()
    same_login = server.client(page.evaluate("localStorage['corehill.token']"))
    assert same_login.drafts() == []
    disconnect(page)
    button(page, "Log out").click()
    expect(link(page, "Register")).to_be_visible()
    reconnect(page)
    with pytest.raises(Refusal, match="revoked"):
        same_login.drafts()
    assert page.evaluate("localStorage.length") == 0


def test_a_hole_that_is_half_written_waits_for_its_host(server, host, open_page):
    plan = ContestPlan(title="Club", seconds=60, tasks=["missions/score"])
    contest = host.call(SaveContest(plan=plan)).name
    page = open_page(server, f"/login?next=/host/hole/{contest}")
    register(page, "teacher")
    page.get_by_label("Statement").fill("Copy the input.")
    server.client(page.evaluate("localStorage['corehill.token']")).call(requests.LogOut())
    link(page, "Log in again").click()
    register(page, "teacher")
    expect(page.get_by_label("Statement")).to_have_value("Copy the input.")


@pytest.mark.parametrize("reloads", [False, True])
def test_a_submission_without_a_connection_gets_its_receipt(server, open_page, reloads):
    name = f"hal-{reloads}".lower()
    page = allow_outages(registered(open_page, server, name))
    write_source(page, scorer(9))
    try_it(page, "Would")
    disconnect(page)
    button(page, "Submit").click()
    expect(page.locator(".results")).to_contain_text("as soon as the connection is back")
    if reloads:
        page.on("dialog", lambda dialog: dialog.accept())
        page.reload()
    reconnect(page)
    expect(page.locator(".outcome")).to_contain_text("is submitted")
    assert len(server.client().call(requests.ListEntries(player=name))) == 1


def test_a_draft_keeps_its_new_name_when_another_tab_types(server, open_page):
    page = registered(open_page, server, "ivy")
    write_source(page, "; one")
    expect(page.locator(".saved")).to_have_text("Saved")
    other = second_tab(page, page.url)
    expect(source_of(other)).to_have_text("; one")
    page.once("dialog", lambda dialog: dialog.accept("Dig"))
    page.get_by_label("Draft actions").select_option("Rename")
    for one, text in ((page, None), (other, "; two")):
        if text:
            write_source(one, text)
        expect(one.get_by_label("Draft", exact=True).locator("option")).to_have_text(["Dig"])
        expect(one.locator(".saved")).to_have_text("Saved")


def test_the_program_that_passed_goes_on_to_the_hill(server, open_page):
    page = open_page(server, EDITOR)
    try_it(page, "Would")
    pass_mission(page, "spread")
    write_source(page, "; an experiment since")
    link(page, "Or on to the beginner hill").click()
    expect(page.get_by_label("League", exact=True)).to_have_value("beginner")
    expect(source_of(page)).to_contain_text("Tide")


def test_the_debugger_and_the_comparison_follow_the_chosen_rival(server, open_page):
    page = open_page(server, EDITOR)
    rivals = {line.name: f"{line.entry}" for line in server.client().leaderboard("tiny")}
    page.get_by_label("Try against").select_option(rivals["Settler"])
    try_it(page, "Won")
    page.get_by_label("Try against").select_option(rivals["Miner"])
    tab(page, "Debug").click()
    expect(page.locator(".scoreboard")).to_contain_text("Miner")
    button(page, "Try it").click()
    expect(page.locator(".opponents")).to_contain_text("Miner")
    expect(page.locator(".results progress")).to_have_count(0)
    expect(page.locator(".outcome")).not_to_contain_text("code before")
    write_source(page, scorer(200))
    try_it(page, "Won")
    expect(page.locator(".outcome")).to_contain_text("compared with the code before")


def test_the_first_submission_asks_for_a_name(server, open_page):
    page = registered(open_page, server, "jo")
    button(page, "Submit").click()
    button(page, "Cancel").click()
    assert server.client().call(requests.ListEntries(player="jo")) == []
    button(page, "Submit").click()
    page.get_by_label("Its name on the board").fill("$& <b>Bold")
    page.keyboard.press("Enter")
    expect(page.locator(".outcome")).to_contain_text("$& <b>Bold is submitted")
    expect(source_of(page)).to_contain_text(";name $& <b>Bold")
    expect(page.locator(".stale")).to_be_hidden()


def test_a_failed_solution_is_not_sent_to_the_board(server, open_page):
    page = registered(open_page, server, "kit", "/editor?league=missions")
    button(page, "Submit").click()
    expect(page.locator(".outcome")).to_contain_text("is not on the board, because it failed")
    expect(link(page, "See the board")).to_be_hidden()


def test_a_used_host_link_says_so_and_a_password_can_be_shown(server, host, open_page):
    page = open_page(server, "/host?key=used-long-ago")
    page.get_by_label("Name").fill("latecomer")
    page.get_by_label("Password").fill(PASSWORD)
    button(page, "Show").click()
    expect(page.get_by_label("Password")).to_have_attribute("type", "text")
    button(page, "Become the host").click()
    expect(page.get_by_role("alert")).to_contain_text("That link has been used")
