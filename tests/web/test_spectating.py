"""A spectator sees who is winning, on a desktop and on a phone, and is told why a wait is long."""

import re

import pytest
from playwright.sync_api import expect

from corehill_arena.game.registry import game_named
from corehill_arena.protocol import analysis, tournaments
from corehill_arena.support.bundled import BUNDLED_LEAGUES, EXAMPLES
from tests.support.cold_cache import SENTENCE, compiling_cores
from tests.support.servers import ServerProcess, scorer, tiny_hill
from tests.web.browsers import DESKTOP, PHONE, button, tab, write_source
from tests.web.world import logged_in

LONG_NAMES = ["W" * 31 + "1", "W" * 31 + "2"]
RING = 'game = "redcode"\nformat = "hill"\n[settings]\ncycles = 8000\nrounds = 6\n'
UNCUT = "one => one.scrollWidth <= one.clientWidth"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    # Its introduction is as long as a real hill's.
    about = re.search("description = .*\n", (BUNDLED_LEAGUES / "standard.toml").read_text())[0]
    leagues = {"long.toml": about + tiny_hill(), "ring.toml": RING}
    server = ServerProcess(tmp_path_factory.mktemp("spectated"), leagues=leagues)
    try:
        server.start()
        server.players = [server.player(name.lower()[-20:]) for name in LONG_NAMES]
        rivals = [game_named("redcode").starter, (EXAMPLES / "redcode" / "mortar.red").read_text()]
        for at, player in enumerate(server.players):
            player.wait(player.submit(scorer(at + 1, LONG_NAMES[at]), "long").id)
            player.wait(player.submit(rivals[at], "ring").id)
        yield server
    finally:
        server.close()


def seek_to_the_end(page):
    seek = page.get_by_label("Seek")
    seek.fill(seek.get_attribute("max"))


def test_redcode_shows_cells_while_it_runs_then_the_winner_and_the_tally(server, open_page):
    client = server.client()
    detail = client.match(client.leaderboard("ring")[0].match)
    index, decided = [(at, one) for at, one in enumerate(detail.rounds) if len(one.leaders) == 1][-1]
    run = game_named("redcode").start(detail.definition, index)
    run.step(40)
    cells = run.measures()["territory"]

    def won(count):
        return [str(sum(one.leaders == [seat] for one in detail.rounds[:count])) for seat in (0, 1)]

    page = open_page(server, f"/matches/{detail.info.id}?round={index + 1}&tick=40")
    expect(page.locator(".scoreboard b")).to_have_text([str(count) for count in cells])
    expect(page.locator(".scoreboard .mark")).to_have_text(["cells", "cells"])
    shares = page.locator(".scoreboard li").evaluate_all(
        "all => all.map(li => +li.style.getPropertyValue('--share'))"
    )
    assert shares == pytest.approx([count / sum(cells) for count in cells])
    expect(page.locator(".side figcaption")).to_have_text(["territory", "processes"])
    expect(page.locator(".so-far strong")).to_have_text(won(index))
    expect(page.locator(".winner")).to_have_count(0)

    seek_to_the_end(page)
    expect(page.locator(".winner")).to_have_text(
        f"{detail.info.seats[decided.leaders[0]].name} wins the round"
    )
    expect(page.locator(".scoreboard b")).to_have_text([str(score) for score in decided.scores])
    expect(page.locator(".so-far strong")).to_have_text(won(index + 1))


def test_a_phone_keeps_long_names_the_mark_and_the_scores_in_view(server, open_page):
    page = open_page(server, "/leagues/long", viewport=PHONE)
    expect(page.locator("td.strong").first).to_be_visible()
    assert page.locator(".scroller").first.evaluate(UNCUT)
    page.locator("tbody tr").first.get_by_role("link", name=re.compile("^Watch")).click()
    button(page, "Pause").click()
    seek_to_the_end(page)
    expect(page.locator(".scoreboard .badge")).to_have_text("wins")
    page.locator(".scoreboard").scroll_into_view_if_needed()
    parts = page.locator(".scoreboard :is(.name, small, b, .badge), .so-far").all()
    assert len(parts) == 8
    for part in parts:
        expect(part).to_be_in_viewport(ratio=0.99)
        assert part.evaluate(UNCUT)

    page.evaluate("scrollTo(0, 0)")
    page.get_by_role("application").click(position={"x": 20, "y": 20})
    expect(page.get_by_label("Inspector", exact=True)).to_be_in_viewport(ratio=0.99)


def test_a_show_keeps_its_tally_secret_until_the_end_and_then_is_a_repeat(server, open_page):
    ada = server.players[0]
    pace = tournaments.Pace(seconds=300)
    ada.call(tournaments.CreateTournament(name="cup", league="long", format="knockout", pace=pace))
    for points, player in enumerate(server.players, 1):
        player.call(tournaments.EnterTournament(tournament="cup", source=scorer(points), key="cup"))
    ada.call(tournaments.StartTournament(tournament="cup"))
    page = open_page(server, "/live/tournament:cup")
    expect(page.locator(".so-far")).to_have_text("The match's result follows this round.")
    expect(page.locator(".on-air .badge")).to_have_text("live")

    ada.call(tournaments.NextRound(tournament="cup"))
    page.get_by_text("Wins in all").wait_for()
    expect(page.locator(".winner")).to_have_text("scorer-2 wins the round")
    expect(page.locator(".on-air .badge")).to_have_text("repeat")


def test_the_front_pages_first_paragraph_has_no_line_break(server, open_page):
    assert "\n" not in open_page(server, "/").locator(".lede").inner_text()


def test_a_hills_table_starts_above_the_fold(server, open_page):
    page = open_page(server, "/leagues/long", viewport=DESKTOP)
    expect(page.locator(".skyline.named")).to_be_in_viewport(ratio=0.99)
    assert page.locator("tbody tr").first.bounding_box()["y"] < DESKTOP["height"] / 2


def test_the_chart_of_a_large_hill_has_its_best_and_the_readers_own(server, open_page):
    page = open_page(server, "/leagues/long")
    page.locator(".skyline.named").wait_for()
    page.evaluate(
        """async () => {
            const root = document.querySelector("script[src$='main.js']").src;
            const load = (path) => import(new URL(path, root));
            const { h, render } = await load("vendor/preact.js");
            const { Skyline } = await load("parts/skyline.js");
            const standings = Array.from({ length: 100 }, (_, at) => ({
                rank: at + 1, entry: at, name: `warrior ${at}`, score: 300 - at,
                player: at === 70 ? null : "bob",  // A guest's name is null.
            }));
            const box = document.querySelector("aside").appendChild(document.createElement("div"));
            box.id = "large";
            render(h(Skyline, { standings, named: true }), box);
        }"""
    )
    expect(page.locator("#large .skyline-note")).to_have_text("The best 19 of 100, and yours")
    expect(page.locator("#large .mine b")).to_have_text("71")
    assert min(column.bounding_box()["width"] for column in page.locator("#large a").all()) >= 16


def test_a_tasks_row_leads_to_its_run_for_its_author_and_not_for_a_guest(world, open_page):
    guest = open_page(world.server, "/leagues/tle/tasks/addition")
    expect(guest.locator(".place").first).to_be_visible()
    expect(guest.locator("a.replay")).to_have_count(0)
    page = open_page(world.server, "/leagues/tle/tasks/addition", **logged_in(world, "ada"))
    page.get_by_role("link", name=re.compile("^Watch .* by ada")).click()
    expect(page).to_have_url(re.compile(f"/matches/{world.matches['tle']}"))


def test_every_wait_for_a_machine_says_that_it_is_being_compiled(start_server, open_page):
    server = start_server(leagues={"tiny.toml": tiny_hill()})
    ada = server.player("ada")
    for points in (1, 2):
        ada.wait(ada.submit(scorer(points), "tiny").id)
    # What these two need is then in the shared cache, and not compiled anew in each run of this test.
    ada.explain(1)
    ada.call(analysis.Debug(league="tiny", source=scorer(3), opponents=[1], move="start"))
    with compiling_cores(server):
        front = open_page(server, "/")
        expect(front.locator(".viewer")).to_contain_text(SENTENCE)
        match = open_page(server, "/matches/1?view=why")
        expect(match.locator(".viewer")).to_contain_text(SENTENCE)
        expect(match.locator(".box")).to_contain_text(SENTENCE)
        editor = open_page(server, "/editor?league=tiny")
        write_source(editor, scorer(3))
        button(editor, "Try it").click()
        expect(editor.get_by_role("region", name="Results")).to_contain_text(SENTENCE)
        tab(editor, "Debug").click()
        expect(editor.get_by_role("region", name="Debugger")).to_contain_text(SENTENCE)
    for page in (front, match, editor):
        expect(page.locator(".screen")).to_be_visible()
        expect(page.locator(".compiling")).to_have_count(0)
