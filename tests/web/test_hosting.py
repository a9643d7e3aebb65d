"""The host's pages away from the straight path: second contests, renames, freezes and late changes."""

import csv
import time
from contextlib import closing

import pytest
from playwright.sync_api import expect

from corehill import requests
from corehill.requests import ContestHill, ContestPlan
from tests.support.golf import COURSE, solution
from tests.support.servers import PASSWORD, ServerProcess, scorer, tiny_hill, wait_until
from tests.web.browsers import button

LEAGUES = COURSE | {"tiny.toml": 'title = "The tiny hill"\n' + tiny_hill()}
WEEK = 7 * 24 * 3600
SMALL_PROJECTOR = {"width": 1280, "height": 720}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with closing(ServerProcess(tmp_path_factory.mktemp("hosting"), leagues=LEAGUES)) as server:
        yield server.start()


@pytest.fixture(scope="module")
def teacher(server):
    return server.host()


@pytest.fixture
def open_as_host(server, teacher, open_page):
    def open_(path, **options):
        stored = [{"name": "corehill.token", "value": teacher.token}]
        state = {"cookies": [], "origins": [{"origin": server.url, "localStorage": stored}]}
        page = open_page(server, path, storage_state=state, **options)
        page.on("dialog", lambda dialog: dialog.accept())
        return page

    return open_


def planned(teacher, title, **terms):
    usual = {"title": title, "seconds": 3600, "hill": ContestHill(like="tiny", refuse_copies=False)}
    return teacher.call(requests.SaveContest(plan=ContestPlan(**usual | terms))).name


def act(teacher, contest, *actions):
    for action in actions:
        teacher.call(requests.RunContest(contest=contest, action=action))


def play(player, source, league, task=None):
    return player.wait(player.submit(source, league, task).id)


def test_the_podium_outlasts_next_weeks_plan_and_a_reload_and_has_room_for_ties(server, teacher, open_page):
    planned(teacher, "Next week", starts_at=time.time() + WEEK)
    name = planned(teacher, "Tonight", hill=None, tasks=["course/show"])
    projector = open_page(server, "/projector", viewport=SMALL_PROJECTOR)
    expect(projector.locator("h1")).to_have_text("Tonight")
    act(teacher, name, "start")
    for letter in "abcde":
        play(server.player(letter + "W" * 31), solution(), f"{name}.tle", "show")
    act(teacher, name, "end")
    winners = projector.locator(".podium > [data-medal=gold]")
    expect(winners).to_contain_text("and 1 more")
    projector.reload()
    expect(winners.locator("strong")).to_have_count(4)
    scene, step = projector.locator(".scene").bounding_box(), winners.bounding_box()
    assert scene["y"] <= step["y"] < step["y"] + step["height"] <= scene["y"] + scene["height"] + 1 <= 720


def test_a_typed_join_code_is_needed_and_outlasts_a_closing(server, teacher, open_as_host):
    page = open_as_host("/host")
    who, code = page.get_by_label("Who may register"), page.get_by_label("Join code")
    code.fill("acorn")
    for way, said in [
        (None, "Registering needs the code acorn."),
        ("closed", "Registration is closed."),
        ("code", "Registering needs the code acorn."),
        ("open", "Anyone can register."),
    ]:
        if way:
            page.reload()
            who.select_option(way)
        button(page, "Save").click()
        expect(page.get_by_text(said, exact=True)).to_be_visible()
        expect(code).to_have_value("acorn" if "acorn" in said else "")


def test_manage_finds_an_old_entry_and_a_frozen_one_and_follows_a_rename(server, teacher, open_as_host):
    name, eve = planned(teacher, "Вечер"), server.player("eve")
    eve.submit(f"# name: Rude one\n{solution()}", "course", "show")
    for number in range(20):
        eve.submit(solution(skipped=number), "course", "again")
    act(teacher, name, "start", "freeze")
    play(eve, scorer(3, "Rude two"), f"{name}.hill")

    page = open_as_host("/host?view=players")
    page.get_by_label("Find a player").fill("eve")
    expect(page.locator("tbody td.number:not(.dim)")).to_have_text(["22"])
    button(page, "Manage eve").click()
    rows = page.get_by_role("dialog").first.locator(".moderated > .scroller tbody tr")
    expect(rows.first).to_contain_text("Rude two frozen")
    expect(rows.first).to_contain_text("Вечер: the hill")
    place = button(page, "Rename").bounding_box()["y"]
    button(page, "Older").click()
    expect(rows.last).to_contain_text("Rude one")
    page.get_by_label("Find an entry").fill("rude")
    expect(rows.locator(".name")).to_have_text(["Rude two", "Rude one"])
    assert button(page, "Rename").bounding_box()["y"] == place

    page.get_by_label("New name").fill("mallory")
    button(page, "Rename").click()
    page.get_by_label("New password").fill(PASSWORD)
    button(page, "Reset password").click()
    expect(page.get_by_text("mallory can log in with that password now.")).to_be_visible()

    # A newer entry moves the rows while the question is open.
    button(page, "Disqualify Rude two").click()
    mallory = server.client()
    mallory.call(requests.LogIn(name="mallory", password=PASSWORD))
    play(mallory, scorer(1, "Rude three"), "tiny")
    expect(page.get_by_label("Hide the name of Rude three")).to_be_attached()
    button(page.get_by_role("dialog", name="Disqualify Rude two?"), "Disqualify").click()
    expect(rows.locator(".name")).to_have_text(["Rude three", "Rude one"])
    page.goto("/host?view=entries")
    expect(page.locator("tbody tr").first).to_contain_text("mallory · The tiny hill")


def test_the_download_is_of_the_ranking_on_screen(server, teacher, open_as_host):
    name = planned(teacher, "Peek")
    act(teacher, name, "start")
    play(server.player("early"), scorer(1), f"{name}.hill")
    act(teacher, name, "freeze")
    play(server.player("late"), scorer(9), f"{name}.hill")
    page = open_as_host(f"/contests/{name}")

    def download(kind):
        with page.expect_download() as saved:
            page.get_by_role("link", name=f"Download CSV ({kind})").click()
        with saved.value.path().open(newline="") as results:
            return saved.value.suggested_filename, [row["player"] for row in csv.DictReader(results)]

    assert download("frozen") == ("peek-frozen.csv", ["early"])
    page.get_by_role("link", name="Peek at the live ranking").click()
    assert download("live") == ("peek-live.csv", ["late", "early"])


def test_a_saved_hole_can_be_read_tried_and_edited_and_faults_are_called_by_their_labels(
    teacher, open_as_host
):
    name = planned(teacher, "Holes", hill=None)
    page = open_as_host(f"/host/hole/{name}")
    problem, parts = page.get_by_role("alert"), page.locator(".part strong")

    def fill(fields):
        for label, text in fields.items():
            page.get_by_label(label).first.fill(text)

    def add(title):
        page.get_by_label("Machine").select_option("tle")
        fill({"Title": title, "Statement": "Show it.", "Answer, as": "a", "Your solution": solution()})
        button(page, "Check and add it").click()

    whole = {"Input 1's name": "a", "Example 1's input": "7", "Example 1's output": "7"}
    add("Copy +")
    expect(problem).to_have_text("Examples: it is empty. Give at least 1.")
    fill(whole | {"Input 1's name": "A"})
    add("Copy +")
    expect(problem).to_have_text("Input 1's name: it has a character that is not allowed there.")
    expect(page.get_by_label("Input 1's name")).to_have_attribute("aria-invalid", "true")
    fill(whole | {"Example 1's output": "8"})
    add("Copy +")
    expect(problem).to_contain_text("but “Answer” makes it '7'")
    fill(whole | {"Highest": "999"})
    add("Copy +")
    expect(problem).to_contain_text("Inputs: “Lowest” and “Highest” must be in order")
    fill({"Highest": ""})
    add("Copy +")
    page.get_by_role("link", name="Write a hole").click()
    fill(whole)
    add("Copy +")
    expect(problem).to_contain_text("Title: the contest has another hole of that title")
    page.get_by_text("More settings").click()
    counted = 'inputs = [{ name = "a", length = [1, 1], counted = true }]\nedge_cases = ["1 9"]'
    fill({"Settings in TOML": counted})
    fill({"Example 1's input": "1 7", "Example 1's output": "1"})
    fill({"Title": "Copy -", "Answer, as": "len(a)"})
    button(page, "Check and add it").click()
    expect(parts).to_have_text(["Copy +", "Copy -"])

    asked = requests.GetWrittenHole(contest=name, hole=f"{name}.tle/copy-2")
    before = teacher.call(asked)
    page.get_by_role("link", name="Edit Copy -").click()
    expect(page.get_by_label("Answer, as")).to_have_value("len(a)")
    fill({"Your solution": solution(padding=2), "Statement": "Count it."})
    button(page, "Try the solution").click()
    expect(page.locator(".outcome")).to_contain_text("nothing was saved")
    assert teacher.call(asked) == before
    page.reload()
    button(page, "Check and save it").click()
    expect(parts).to_have_text(["Copy +", "Copy -"])
    after = teacher.call(asked)
    assert (after.statement, after.settings) == ("Count it.", before.settings)


def test_a_plan_that_starts_while_it_is_open_says_what_can_still_be_saved(teacher, open_as_host):
    name = planned(teacher, "Soon")
    page = open_as_host(f"/host/plan/{name}")
    page.get_by_label("Title").fill("Sooner")
    page.get_by_label("Minutes").fill("5")
    act(teacher, name, "start")
    expect(page.get_by_text("The contest began while this page was open")).to_be_visible()
    expect(page.get_by_label("Minutes")).to_be_disabled()
    button(page, "Save the title and description").click()
    expect(page.locator("h1")).to_have_text("Sooner")
    page.get_by_role("link", name="Board of The hill").click()
    expect(page.locator("h1")).to_have_text("Sooner: the hill")


def test_a_new_season_takes_the_last_ones_members(server, teacher, open_as_host):
    play(server.player("veteran"), scorer(50, "Old hand"), "tiny")
    members = len(teacher.leaderboard("tiny"))
    page = open_as_host("/host?view=upkeep")
    page.get_by_label("League").select_option("tiny")
    button(page, "Start a new season").click()
    expect(page.get_by_text("Season 2 of The tiny hill has begun.")).to_be_visible()
    assert teacher.leaderboard("tiny") == []
    button(page, "Carry last season's members over").click()
    expect(page.get_by_text(f"Carried {members} of {members} over.")).to_be_visible()
    wait_until(lambda: "Old hand" in [row.name for row in teacher.leaderboard("tiny")])
