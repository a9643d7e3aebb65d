"""From a link to a better warrior, with nothing but a browser."""

import re
from contextlib import closing

import pytest
from playwright.sync_api import expect

from corehill_arena.game.registry import games
from corehill_arena.support.bundled import BUNDLED_LEAGUES
from tests.support.servers import ServerProcess, scorer
from tests.support.tutorial import STEPS
from tests.web.browsers import PHONE, button, link, source_of, tab, write_source
from tests.web.world import register

RAIDER = STEPS["Raider"][0]
RIVALS = 'game = "cores"\nformat = "hill"\ntitle = "Rivals"\nhouse = ["settler.core", "miner.core"]\n'


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("learning")
    with closing(
        ServerProcess(folder, leagues={"rivals.toml": RIVALS}, bundled=["beginner", "missions"])
    ) as one:
        yield one.start().wait_until_idle()


def try_it(page, headline):
    button(page, "Try it").click()
    expect(page.locator(".outcome h3")).to_have_text(re.compile(headline))
    expect(page.locator(".stale")).to_be_hidden()


def in_view(page, *things):
    for thing in things:
        expect(thing).to_be_in_viewport(ratio=0.99)
    assert page.evaluate("scrollY") == 0


@pytest.mark.parametrize("name", ["first", "second"])
def test_a_stranger_passes_three_missions_and_places_on_beginner(server, open_page, name):
    page = open_page(server, "/")
    link(page, "Start with mission 1").click()
    write_source(page, "loop: ISC 10\nJMP loop\n")
    expect(page.locator(".faults code")).to_have_text(["10", "!10", "loop", "NXT loop"])
    try_it(page, "Failed")
    for mission, following in (
        ("score", "Next: Good neighbours"),
        ("neighbours", "Next: Spread"),
        ("spread", "Or on to the beginner hill"),
    ):
        expect(page).to_have_url(re.compile(f"task={mission}&draft=\\w+$"))
        write_source(page, (BUNDLED_LEAGUES / "missions" / f"{mission}.core").read_text())
        try_it(page, "Passed")
        in_view(page, page.locator(".statement header"), button(page, "Step"), link(page, following))
        link(page, following).click()

    expect(page.get_by_label("How it is won")).to_contain_text("the highest score wins the round")
    expect(source_of(page)).to_contain_text("Tide")
    link(page, "Register to submit").click()
    register(page, name)
    button(page, "Submit").click()
    expect(page.locator(".outcome h3")).to_have_text(re.compile("Placed|Took the crown"))


def test_a_program_of_the_manual_is_tried_explained_debugged_and_fixed(server, open_page):
    page = open_page(server, "/learn")
    link(page, "Your first warrior").click()
    page.locator(".program").filter(has_text=";name Raider").get_by_role("link").click()
    expect(source_of(page)).to_contain_text(";name Raider")
    page.get_by_label("League", exact=True).select_option("rivals")
    expect(page.get_by_label("Try against")).to_contain_text("Settler")
    try_it(page, "Would")
    settler = page.get_by_role("row", name="Settler")
    expect(settler).to_contain_text("38\N{EN DASH}0\N{EN DASH}40")
    settler.click()
    in_view(
        page,
        page.locator(".code"),
        page.locator(".screen"),
        button(page, "Step"),
        settler,
        page.get_by_label("Find in the reference"),
    )
    own = page.locator(".scoreboard li").filter(has_text="Raider")
    expect(own).to_have_attribute("style", re.compile("#f5a524"))

    tab(page, "Why").click()
    expect(page.locator(".findings")).to_contain_text("on shielding")
    expect(page.locator(".cm-gutter .heat").filter(has_text="%").first).to_be_visible()
    takeover = page.locator(".takeovers button").first
    tick = re.search(r"grant ([\d,]+)", takeover.inner_text())[1]
    takeover.click()
    expect(page.locator(".viewer")).to_have_attribute("data-tick", tick.replace(",", ""))

    page.locator(".cm-lineNumbers .cm-gutterElement").filter(has_text=re.compile("^18$")).click()
    tab(page, "Debug").click()
    for move, line in (("Run", "copy: +STW"), ("Step", "DEC next"), ("Step back", "copy: +STW")):
        button(page, move).click()
        expect(page.locator(".cm-line.running")).to_have_text(re.compile(line))
        expect(page.locator(".inspector .current")).to_have_text(re.compile(line))
    expect(own).to_have_attribute("style", re.compile("#f5a524"))

    write_source(page, RAIDER.replace("ISE !4", "ISE !10"))
    expect(page.locator(".results .stale")).to_be_visible()
    button(page, "Try it").click()
    expect(settler.locator(".change")).to_have_text("+102 pts")

    link(page, "Leagues").click()
    for leave in (page.go_back, page.reload):
        leave()
        expect(settler.locator(".change")).to_have_text("+102 pts")
        expect(page.locator(".scoreboard")).to_contain_text("Settler")


def test_hovering_explains_an_instruction_and_an_operand(server, open_page):
    page = open_page(server, "/editor")
    write_source(page, "STW ~next !5\nnext: 0")
    for text, words in (("STW", "unless the target has a shield"), ("~", "Indirect"), ("!", "itself")):
        page.mouse.move(0, 0)
        expect(page.locator(".help")).to_be_hidden()
        page.locator(".cm-line span").filter(has_text=text).first.hover()
        expect(page.locator(".help")).to_contain_text(words)


def test_the_editor_explains_and_completes_constants_and_braces(server, open_page):
    page = open_page(server, "/editor")
    write_source(page, "egg equ F0\ntop: STW egg-1 {ISC !FF}\nSIP egg")
    spans = page.locator(".cm-line span")
    for text, words in (
        ("egg", "defined on line 1"),
        ("-", "Arithmetic"),
        ("{", "assembles to"),
        ("ISC", "Pay N"),
    ):
        page.mouse.move(0, 0)
        expect(page.locator(".help")).to_be_hidden()
        spans.filter(has_text=text).first.hover()
        expect(page.locator(".help")).to_contain_text(words)
    page.locator(".cm-line").last.click()
    page.keyboard.type("+eg")
    page.keyboard.press("Control+Space")
    expect(page.get_by_role("listbox", name="Completions")).to_contain_text("equ F0")
    page.keyboard.press("Escape")
    expect(page.locator(".faults")).to_contain_text("Did you mean egg?")
    for line, breakpoints in (("1", 1), ("2", 0)):  # The first click puts it on line 2.
        page.locator(".cm-lineNumbers .cm-gutterElement").get_by_text(line, exact=True).click()
        expect(page.locator(".breakpoint:visible")).to_have_count(breakpoints)


def test_a_hole_opens_on_its_failing_case_and_takes_any_input(world, open_page):
    page = open_page(world.server, "/editor?league=dice")
    write_source(page, "top: read\nifaeq 'Q'\nhalt\nwrite\njump top")
    try_it(page, "Failed")
    expect(page.locator(".tapes dd").first).to_contain_text("Q")
    page.get_by_label("Your own input").fill("abc")
    page.keyboard.press("Enter")
    expect(page.locator(".verdict .badge")).to_have_text("passed")
    expect(page.locator(".tapes dd")).to_have_text(["ABC"] * 3)


def test_every_starter_fits_the_editor_and_a_long_line_wraps(world, open_page):
    page = open_page(world.server, "/editor")
    for game in games().values():
        for starter in {game.starter, *(mode.starter for mode in game.modes.values())} - {""}:
            write_source(page, starter)
            heights = page.locator(".cm-line").evaluate_all("lines => lines.map(line => line.clientHeight)")
            assert max(heights) < 1.5 * min(heights), starter
    write_source(page, "NOP ; " + "a long comment " * 20)
    assert page.locator(".cm-scroller").evaluate("box => box.scrollWidth <= box.clientWidth")


def test_panes_are_resized_by_mouse_and_keys_and_stay_so(server, open_page):
    page = open_page(server, "/editor")
    divider, code = page.get_by_role("separator").first, page.locator(".code")
    divider.hover()
    page.mouse.down()
    page.mouse.move(800, 400)
    page.mouse.up()
    dragged = code.bounding_box()["width"]
    assert dragged > 720
    divider.press("ArrowLeft")
    page.reload()
    assert 660 < code.bounding_box()["width"] < dragged


@pytest.mark.parametrize("path", ["/", "/live", "/matches/1"])
def test_the_grid_and_what_goes_with_it_fit_one_screen(server, open_page, path):
    page = open_page(server, path)
    in_view(page, page.locator(".screen"), page.locator(".scoreboard"), page.locator(".controls, .on-air"))


@pytest.mark.parametrize(
    "path", ["/learn", "/learn/cores-language", "/editor?league=missions", "/matches/1?view=why"]
)
def test_a_phone_needs_no_sideways_scrolling(server, open_page, path):
    page = open_page(server, path, viewport=PHONE)
    expect(page.locator(".manual, .editor, .findings")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]


def test_pages_follow_the_systems_light_or_dark(server, open_page):
    page = open_page(server, "/learn")
    for scheme, ground in (("light", "rgb(247, 245, 240)"), ("dark", "rgb(12, 16, 22)")):
        page.emulate_media(color_scheme=scheme)
        expect(page.locator("html")).to_have_css("background-color", ground)


def test_a_lost_crown_is_told_on_the_next_visit_and_then_no_more(world, open_page):
    page = open_page(world.server, "/register?next=/leagues")
    register(page, "monarch")
    for client, points in (
        (world.server.client(page.evaluate("localStorage['corehill.token']")), 1),
        (world.server.player("usurper"), 2),
    ):
        client.wait(client.submit(scorer(points), "throne").id)
    page.reload()
    expect(page.get_by_label("News")).to_contain_text("scorer-1 is no longer its king")
    link(page, "See your news").click()
    link(page, "Fight back").click()
    expect(source_of(page)).to_contain_text("scorer-1")
    expect(page.get_by_label("News")).to_be_hidden()
