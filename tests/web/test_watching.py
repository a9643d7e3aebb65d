"""The viewer and the pages in a real browser."""

import re

import msgpack
import pytest
from playwright.sync_api import expect

from corehill_arena.game.registry import game_named
from tests.support.servers import wait_until
from tests.web.browsers import DESKTOP, PHONE, button
from tests.web.world import MARKUP, logged_in

PICTURE = "document.querySelector('.screen canvas').toDataURL()"


def expect_tick(page, tick):
    expect(page.locator(".viewer")).to_have_attribute("data-tick", str(tick))


def expect_settled(page):
    expect(page.get_by_role("heading", level=1)).to_be_visible()
    expect(page.locator(".loading, .screen.blank")).to_have_count(0)


def visit(page, path):
    """Moves within the app, as a link does, which is much quicker than loading it again."""
    page.evaluate(
        """async (path) => {
            history.pushState(null, "", path);
            dispatchEvent(new PopStateEvent("popstate"));
            await new Promise(requestAnimationFrame);
        }""",
        path,
    )
    expect_settled(page)


def test_the_front_page_plays_a_battle_at_once(world, open_page):
    page = open_page(world.server, "/", reduced_motion="no-preference")
    first = page.locator(".viewer[data-tick]").get_attribute("data-tick")
    expect(page.locator(".viewer")).not_to_have_attribute("data-tick", first)
    expect(page.locator(".league strong").first).to_have_text("Weed")
    expect(page.locator(".commands")).to_contain_text("submit warrior.core --league tiny")
    expect(page.get_by_role("link", name="later", exact=True)).to_be_visible()
    page.get_by_role("link", name="Pause and rewind").click()
    expect(button(page, "Play")).to_be_visible()


@pytest.mark.parametrize(
    ("league", "ending"),
    [
        ("tiny", "wins"),
        ("pond", "wins"),
        ("missions", "ada"),
        ("tle", "passed.*Output8"),
        ("dice", "passed.*OutputDICE"),
        ("genes", "passed"),
    ],
)
def test_a_replay_of_each_machine(world, open_page, league, ending):
    page = open_page(world.server, f"/matches/{world.matches[league]}?tick=0", **logged_in(world, "ada"))
    expect_tick(page, 0)
    wait_until(lambda: page.evaluate("document.querySelector('.screen canvas').width") > 300)
    start = page.evaluate(PICTURE)
    seek = page.get_by_label("Seek")
    length = int(seek.get_attribute("max"))
    seek.fill(str(length // 2 or 1))
    expect_tick(page, length // 2 or 1)
    assert page.evaluate(PICTURE) != start
    seek.fill(str(length))
    expect_tick(page, length)
    expect(page.locator(".side")).to_contain_text(re.compile(ending))


def test_deltas_add_up_to_the_machines_own_state(world, open_page):
    match = world.matches["tiny"]
    page = open_page(world.server, f"/matches/{match}?tick=0")
    page.get_by_label("Speed").select_option("2")
    button(page, "Play").click()
    expect(page.locator(".viewer")).to_have_attribute("data-tick", re.compile(r"\d{4}"))
    button(page, "Pause").click()
    expect(button(page, "Play")).to_be_visible()
    tick, round_ = (
        int(page.locator(".viewer").get_attribute("data-tick")),
        page.get_by_label("Round", exact=True),
    )
    run = game_named("cores").start(world.server.client().match(match).definition, int(round_.input_value()))
    run.step(tick)
    state = run.snapshot()
    expect(page.locator(".scoreboard b")).to_have_text([f"{n:,}" for n in state.values["scores"]])

    # A tile's ground is warm for the first player, cool for the second and dark for nobody.
    grounds = page.evaluate(
        """() => {
            const canvas = document.querySelector(".screen canvas"), unit = canvas.width / 80;
            return Array.from({length: 16}, (_, core) => [...canvas.getContext("2d").getImageData(
                ((core % 4) * 20 + 3.4) * unit, ((core >> 2) * 20 + 14.4) * unit, 1, 1).data]);
        }"""
    )
    drawn = [0 if red > blue else 1 if blue > 50 else 255 for red, _, blue, _ in grounds]
    assert drawn == list(state.planes["owner"])


def test_a_replay_by_keyboard_and_a_link_to_its_moment(world, open_page):
    page = open_page(world.server, f"/matches/{world.matches['tiny']}?tick=0")
    expect_tick(page, 0)
    page.keyboard.press("]")
    expect(page.get_by_label("Round", exact=True)).to_have_value("1")
    for key, tick in ((".", 16), (".", 32), (",", 16)):
        page.keyboard.press(key)
        expect_tick(page, tick)
    page.keyboard.press("+")
    expect(page.get_by_label("Speed")).to_have_value("2")
    page.get_by_role("application").focus()
    page.keyboard.press("ArrowDown")
    expect(page.get_by_label("Inspector", exact=True)).to_contain_text(re.compile("Core 0,0.*Memory.*ISC"))
    page.keyboard.press("ArrowLeft")
    expect(page.get_by_label("Inspector", exact=True)).to_contain_text("Core 3,0")

    button(page, "Link to this moment").click()
    friend = open_page(world.server, page.locator(".shared input").input_value())
    expect_tick(friend, 16)
    expect(friend.get_by_label("Round", exact=True)).to_have_value("1")
    friend.keyboard.press("Space")
    expect(button(friend, "Pause")).to_be_visible()


def test_a_matrix_cell_opens_its_match_whose_map_opens_a_round(world, open_page):
    page = open_page(world.server, "/leagues")
    page.locator("a.league").first.click()
    page.get_by_role("link", name="Matrix").click()
    page.get_by_role("link", name=re.compile("^Weed against scorer-9")).click()
    expect(page).to_have_url(re.compile(f"/matches/{world.matches['tiny']}$"))
    detail = world.server.client().match(world.matches["tiny"])
    squares = page.locator(".offsets button")
    expect(squares).to_have_count(len(detail.rounds))
    expect(page.get_by_role("button", name=re.compile("Weed won"))).to_have_count(detail.info.seats[0].wins)
    page.get_by_role("button", name=re.compile("^Round 2:")).click()
    expect(page.get_by_label("Round", exact=True)).to_have_value("1")
    page.get_by_role("application").click(position={"x": 200, "y": 20})
    expect(page.get_by_label("Inspector", exact=True)).to_contain_text("Core 1,0")

    for left_behind in (".cross", ".skyline.named", "a.league"):
        page.go_back()
        expect(page.locator(left_behind).first).to_be_visible()


def test_a_name_that_is_markup_stays_text(world, open_page):
    page = open_page(world.server, "/")
    for path in (
        "/",
        "/leagues/tiny",
        "/leagues/tiny?view=matrix",
        "/leagues/tiny?view=history",
        "/players/eve",
        "/tournaments/cup?view=bracket",
        f"/matches/{world.markup_match}",
        f"/editor?from={world.markup_entry}",
        f"/entries/{world.markup_entry}",
    ):
        visit(page, path)
        expect(page.locator("main")).to_contain_text(MARKUP)
        expect(page.locator("main img[src=x]")).to_have_count(0)
    expect(page).to_have_title(f"{MARKUP} · Corehill")


@pytest.mark.parametrize("viewport", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_every_page_loads_and_fits(world, open_page, viewport):
    page = open_page(world.server, "/", viewport=viewport, **logged_in(world, "ada"))
    for path in (
        *("/", "/live", "/live/league:pond", "/live/tournament:cup", "/leagues", "/matches", "/queue"),
        *(f"/leagues/tiny?view={view}" for view in ("", "matrix", "history", "rules")),
        *("/leagues/tle", "/leagues/tle/tasks/addition?metric=steps", "/leagues/missions/tasks/score"),
        *(f"/entries/{entry}" for entry in (world.markup_entry, world.entries["dice"])),
        *(f"/matches/{match}" for match in (world.markup_match, world.matches["dice"])),
        *("/tournaments?new=1", "/tournaments/later", "/tournaments/cup?view=bracket"),
        *(f"/tournaments/round?view={view}" for view in ("standings", "cross-table", "games")),
        *("/players/ada", "/ratings", "/fame", "/editor", "/editor?league=dice", "/account", "/login"),
    ):
        visit(page, path)
        assert page.get_by_role("alert").all_inner_texts() == [], path
        assert page.evaluate("document.documentElement.scrollWidth") <= viewport["width"], path


def test_what_cannot_be_shown_says_why(world, open_page):
    page = open_page(world.server, "/")
    for path, words in {
        "/no/such/page": "Nothing is at this address",
        "/leagues/tinny": "Did you mean tiny?",
        "/players/%E0%A4%A": "There is no player",
        "/live/nonsense": "There is no channel",
        f"/matches/{world.matches['tle']}": "at least as well",
        f"/entries/{world.entries['tle']}": "This source is not public",
        "/ratings": "Nobody has a rating yet",
        "/account": "Log in to see it",
    }.items():
        visit(page, path)
        expect(page.locator("main")).to_contain_text(words)


def test_leaving_or_hiding_a_page_ends_its_streams_and_subscriptions(world, open_page):
    page = open_page(world.server, "/login")
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", sent.append))
    page.reload()

    def count(*kinds):
        page.wait_for_timeout(20)  # Playwright delivers events only while it is being called.
        return sum(msgpack.unpackb(frame)["type"] in kinds for frame in sent)

    for number, path in enumerate(("/", "/live", f"/matches/{world.matches['tiny']}"), 1):
        visit(page, path)
        wait_until(lambda number=number: count("watch_channel", "watch_match") == number)
    for path in ("/leagues/tiny", "/login"):
        visit(page, path)
    wait_until(lambda: count("unwatch") == count("watch_channel", "watch_match") == 3)
    wait_until(lambda: 0 < count("unsubscribe") == count("subscribe") - 2)  # The header follows two topics.

    visit(page, "/")
    hide = """(value) => {
        Object.defineProperty(document, "hidden", {value, configurable: true});
        document.dispatchEvent(new Event("visibilitychange"));
    }"""
    page.evaluate(hide, True)
    # Titles follow contests and the site even in a hidden tab.
    wait_until(lambda: count("unwatch") == 4 and count("unsubscribe") == count("subscribe") - 2)
    page.evaluate(hide, False)
    wait_until(lambda: count("watch_channel") == 4)
