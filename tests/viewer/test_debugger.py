import re

import pytest

from corehill.viewer.debugger.app import Debugger
from corehill_arena.game.registry import game_named
from corehill_arena.support.bundled import BUNDLED_LEAGUES
from tests.viewer.screens import example, in_a_loop, shows, solo_of, text_of, until

pytestmark = pytest.mark.slow

COUNT = """# [bold]counts[/] \x1b[31m
top:
    add display, display, 1
    add s0, s0, 2
    goto top
"""


async def press(pilot, *keys):
    for key in keys:
        await pilot.press(key)
        await until(pilot.app, lambda: pilot.app.work is None)
    await pilot.pause()


@in_a_loop
async def test_step_break_run_back_and_report():
    app = Debugger(solo_of("tle", COUNT, steps=30), "tle", "[red]count.tle")
    async with app.run_test() as pilot:
        await shows(app, "3▶    add display", "source")
        assert "[red]count.tle" in text_of(app, "title")
        assert "[bold]counts[/] \ufffd[31m" in text_of(app, "source")
        await press(pilot, "right", "right", "left")
        assert "4▶" in text_of(app, "source")
        assert "shown    1 " in text_of(app, "board")

        await press(pilot, "down", "b", "c", "c", "c")
        assert "●5▶" in text_of(app, "source")
        assert "Breakpoint" in text_of(app, "status")
        assert "step 8 " in text_of(app, "title")
        await press(pilot, "C")
        assert "step 5 " in text_of(app, "title")

        await press(pilot, "e")
        assert "Finished" in text_of(app, "status")
        assert "1 2 3 4 5 6 7 8 9 10" in text_of(app, "report")
        await press(pilot, "left")
        assert (app.timeline.steps, text_of(app, "report")) == (29, "")
        await press(pilot, "r")
        assert "step 0 " in text_of(app, "title")
        assert "●5 " in text_of(app, "source")


@in_a_loop
async def test_a_watchpoint_is_set_in_the_menu_and_its_stop_is_explained():
    app = Debugger(solo_of("tle", COUNT, steps=30), "tle", "count.tle")
    async with app.run_test() as pilot:
        await press(pilot, "w", "enter")
        assert "●▶ written: s0" in text_of(app, "source")
        await press(pilot, "c", "c")
        assert "Slot s0 was written by line 4" in text_of(app, "report")
        assert "step 5 " in text_of(app, "title")
        await press(pilot, "C", "w")
        assert "step 2 " in text_of(app, "title")
        await pilot.click("#source", offset=(4, 1))
        await press(pilot, "c")
        assert "Finished" in text_of(app, "status")


@in_a_loop
async def test_a_click_on_a_label_toggles_a_breakpoint_on_its_instruction():
    app = Debugger(solo_of("tle", COUNT), "tle", "count.tle")
    async with app.run_test() as pilot:
        await pilot.click("#source", offset=(1, 2))
        assert app.source.breakpoints == {(0, 3)}
        await pilot.click("#source", offset=(1, 3))
        assert app.source.breakpoints == set()


@in_a_loop
async def test_an_endless_run_can_be_interrupted_and_stepped_back():
    app = Debugger(solo_of("dice", "incx\njump 11\n", steps=10**9), "dice", "loop.dice")
    async with app.run_test() as pilot:
        await pilot.press("c")
        await shows(app, "Running", "status")
        await press(pilot, "escape")
        assert "Interrupted" in text_of(app, "status")
        reached = app.timeline.steps
        await press(pilot, "left")
        assert 0 < app.timeline.steps == reached - 1 == app.timeline.solo.report()["steps"]


@in_a_loop
async def test_a_breakpoint_on_a_line_of_genes_stops_once_a_visit():
    app = Debugger(solo_of("genes", "gene main\n0\ntop:\n1 Add 1 top JB\n"), "genes", "count.genes")
    async with app.run_test() as pilot:
        await press(pilot, "down", "b", "c", "c", "c")
        assert "stack    2 " in text_of(app, "board")
        assert "Processors" in text_of(app, "inspector")
        await press(pilot, "n")
        assert "stack    3 " in text_of(app, "board")


@in_a_loop
async def test_following_one_core_of_many():
    app = Debugger(solo_of("cores", example("warden.core")), "cores", "warden.core")
    async with app.run_test() as pilot:
        await press(pilot, "l", "o", "s")
        assert "only core 1,0" in text_of(app, "title")
        assert "Core 1,0" in text_of(app, "inspector")
        first = app.timeline.steps
        await press(pilot, "s")
        assert app.timeline.cursor.place == 1
        assert app.timeline.steps > first > 1
        await press(pilot, "left")
        assert app.timeline.steps == first
        await press(pilot, "left")
        assert app.timeline.steps == first
        await press(pilot, "o", "left")
        assert app.timeline.steps == first - 1


@in_a_loop
async def test_a_scenario_shows_each_listing_in_any_window():
    scenario = (BUNDLED_LEAGUES / "missions" / "boss.xml").read_text()
    app = Debugger(solo_of("cores", scenario, steps=500), "cores", "boss.xml")
    async with app.run_test() as pilot:
        before = app.source.listing
        await press(pilot, "tab")
        assert app.source.listing != before
        assert f"listing {app.source.listing}" in text_of(app, "source")
        await press(pilot, "e")
        for size in ((1, 1), (9, 4), (40, 12), (200, 60)):
            await pilot.resize_terminal(*size)
            await press(pilot, "left", "right")
        await shows(app, "state_sha256", "report")


@in_a_loop
async def test_a_long_line_is_wrapped_and_any_part_of_it_can_be_clicked():
    app = Debugger(solo_of("genes", f"gene main\n{'1 Drop ' * 20}4242\nDrop\n"), "genes", "long.genes")
    async with app.run_test() as pilot:
        await shows(app, "4242", "source")
        await pilot.click("#source", offset=(9, 4))
        assert app.source.breakpoints == {(0, 2)}


@in_a_loop
async def test_a_duel_opens_on_ones_own_code_and_shows_its_labels():
    game, sources = game_named("cores"), [example("weed.core"), example("settler.core")]
    match = game.new_match("battle", [game.assemble(source).code for source in sources], {})
    app = Debugger(game.debug_round(match, 1, sources), "cores", "Weed vs Settler", ["Weed", "Settler"])
    async with app.run_test(size=(170, 50)) as pilot:
        await shows(app, "Weed; Tab for more", "source")
        app.source.marker = next(n for n, line in enumerate(sources[0].split("\n"), 1) if "copy:" in line)
        await press(pilot, "b", "c")
        assert "Breakpoint" in text_of(app, "status")
        assert re.search(r"copy: +STW ~next", text_of(app, "inspector"))
        await press(pilot, "e")
        scores = game.play_round(match, 1).scores
        assert f"score {scores[0]:,} to {scores[1]:,}" in text_of(app, "title")
