"""Watchpoints on each machine, against what the plain steps show."""

import pytest

from corehill_arena.analysis.timeline import Timeline
from corehill_arena.analysis.watch_list import WatchList
from corehill_arena.game import NOBODY, RunOptions
from corehill_arena.game.registry import game_named
from corehill_arena.support.bundled import EXAMPLES
from corehill_arena.support.diagnostics import InputError

NAMES = ["Mine", "Rival"]
IDLER = "work: ISC !1\nNXT work\n"
WEED = (EXAMPLES / "weed.core").read_text()
GRID = {"width": 3, "height": 3, "budget": 3000, "places": [[0, 0], [1, 0]]}
SITTER = "spl 0\ntop jmp top\n"
BOMBER = "loop add #1, bomb\nmov bomb, @bomb\njmp loop\nbomb dat #0, #0\n"
CORE = {"core_size": 200, "cycles": 2000, "max_length": 10, "min_distance": 20}


def duel(name, sources, settings):
    game = game_named(name)
    blank = game.new_match("battle", [b""] * 2, settings)
    codes = [game.assemble(source, blank.settings).checked().code for source in sources]
    return game.debug_round(game.new_match("battle", codes, settings), 0, sources)


def alone(name, source, **options):
    game = game_named(name)
    return game.solo(source, game.extensions[0], RunOptions(**options))


def stops(solo, *watchpoints):
    """Each stop's step and words. Running back must find the same ones."""
    watches, timeline = WatchList(solo, 0, NAMES[: len(solo.listings)]), Timeline(solo.copy())
    watches.choose(watchpoints)

    def moved(move):
        list(timeline.move(move, targets=watches.targets))
        return timeline.steps, " ".join(one.text for one in watches.triggers(timeline.solo))

    found = []
    while timeline.cursor and len(found) < 40 and (stop := moved("run"))[1]:
        found.append(stop)
    earlier = [stop for stop in found if stop[0] < timeline.steps][::-1][:4]
    assert [moved("run_back") for _ in earlier] == earlier
    return found


def test_a_write_is_seen_even_if_it_changes_nothing_and_leaves_the_picture_alone():
    solo = alone("cores", "top: SET spot !7\nNXT top\nspot: 0\n", steps=400)
    first, second, *_ = stops(solo, "write:spot")
    assert first[1] == "Word 03 of core 0,0 was written by line 1 of your program. It was 0000, and is 0007."
    assert second[1].endswith("It was 0007, and is 0007.")
    assert stops(solo, "write:0,0:02-04")[0] == first
    assert stops(solo, "write:1,0:03", "write:04") == []
    solo.seek(None, 2)
    assert solo.snapshot().planes["written"][3]


def test_a_takeover_stops_a_grid_at_the_first_of_the_rivals_instructions():
    solo = duel("cores", [IDLER, WEED], GRID)
    step, text = stops(solo, "loss")[0]
    assert text.startswith("Core 0,0 passes from Mine to Rival: it is about to run line ")
    assert stops(solo, "owner:0,0", "loss")[0] == (step, text)
    assert "of Rival, from core " in stops(solo, "write:0,0:01")[0][1]
    steps = 0
    while (solo.cursor().place, solo.cursor().listing) != (0, 1):
        solo.step()
        steps += 1
    assert steps == step


def test_a_warrior_that_is_taken_over_before_it_runs_is_not_debugged_from_the_end():
    sources = [(EXAMPLES / f"{name}.core").read_text() for name in ("miner", "leech")]
    for watchpoints in ([], ["loss"]):
        timeline = Timeline(duel("cores", sources, GRID))
        watches = WatchList(timeline.solo, 0, NAMES)
        watches.choose(watchpoints)
        list(timeline.open_on(0, watches.targets))
        assert len(watches.triggers(timeline.solo)) == len(watchpoints) == bool(timeline.steps)


def test_every_death_of_a_process_is_a_stop_that_names_the_bomber():
    solo = duel("redcode", [SITTER, BOMBER], CORE)
    found, [(_, write)] = stops(solo, "death"), stops(solo, "write:top")[:1]
    assert "was written by line 2 of Rival" in write
    assert "A process of Mine died at step" in found[0][1]
    assert "line 2 of Rival had put it over its line" in found[0][1]
    deaths, steps, alive = [], 0, 1
    while solo.cursor() and len(deaths) < len(found):
        solo.step()
        steps, before, alive = steps + 1, alive, solo.snapshot().values["processes"][0]
        deaths += [steps] * (alive < before)
    assert deaths == [step for step, _ in found]


def test_the_step_that_ends_a_run_can_be_a_stop():
    [(step, text)] = stops(alone("redcode", "nop 0\n"), "death")
    assert (step, text[:38]) == (2, "The last process of your program died ")


def test_a_site_of_the_dish_stops_at_each_change_of_owner():
    sources = [(EXAMPLES / f"dish/{name}.genes").read_text() for name in ("sprout", "nettle")]
    solo = duel("genes", sources, {"width": 4, "height": 4, "budget": 400})
    texts = [text for _, text in stops(solo, "death", "loss")]
    assert texts
    assert all(" of Mine died: " in text or " passed from Mine to Rival: " in text for text in texts)
    site = solo.snapshot().planes["owner"].index(NOBODY)
    found = stops(solo, f"owner:{site % 4},{site // 4}")
    assert "passed from nobody to" in found[0][1]
    done = 0
    for step, _ in found:
        solo.seek(None, step - 1 - done)
        before, done = solo.snapshot().planes["owner"][site], step
        solo.step()
        assert solo.snapshot().planes["owner"][site] != before


@pytest.mark.parametrize(
    ("game", "source", "watchpoint", "step", "text"),
    [
        (
            "tle",
            "set s0, 4\nadd s1, s0, 3\nhalt\n",
            "write:S1",
            2,
            "Slot s1 was written by line 2 of your program. It was 0, and is 7.",
        ),
        (
            "dice",
            "setx 12\nseta 66\nstorex 31\nhalt\n",
            "write:32",
            3,
            "Cell 32 was written by line 3 of your program. It was __ __, and is 66 __.",
        ),
        (
            "genes",
            "gene main\nProcDestroy\n",
            "death",
            1,
            "A processor ended at line 2 of your program, on `ProcDestroy`.",
        ),
    ],
)
def test_the_golf_machines(game, source, watchpoint, step, text):
    assert stops(alone(game, source), watchpoint) == [(step, text)]


def test_whatever_a_run_offers_can_be_set_and_keeps_its_spelling():
    for solo in (
        duel("cores", [IDLER, WEED], GRID),
        alone("redcode", BOMBER),
        alone("tle", "halt"),
        alone("dice", "halt"),
    ):
        watches = WatchList(solo, 0, [])
        rows = [row.watch for panel in solo.inspect(1) for row in panel.rows if row.watch]
        assert rows
        for text in [*rows, *(one.text for one in watches.offers(solo, 1))]:
            watches.choose([text])
            assert [one.text for one in watches.chosen] == [text]


@pytest.mark.parametrize(
    ("watchpoints", "words"),
    [
        (["death"], r"This run has write:\[X,Y:\]WORD, owner:X,Y, loss"),
        (["write:wrok"], "Did you mean work"),
        (["write"], "Give a label"),
        (["write:work+"], "Give a label"),
        (["write:work-1"], "from 0 to FF"),
        (["owner:3,0"], "from 0,0 to 2,2"),
        (["loss:1"], "takes no place"),
        ([f"write:{address:X}" for address in range(17)], "limit is 16"),
    ],
)
def test_a_bad_watchpoint_is_refused_and_the_others_stay(watchpoints, words):
    watches = WatchList(duel("cores", [IDLER, WEED], GRID), 0, NAMES)
    watches.choose(["loss"])
    with pytest.raises(InputError, match=words):
        watches.choose(watchpoints)
    assert [one.text for one in watches.chosen] == ["loss"]


def test_a_word_can_be_named_by_a_constant_an_expression_or_any_of_its_labels():
    source = f"plot equ F0\nfirst:\n{IDLER}"
    watches = WatchList(duel("cores", [source, WEED], GRID), 0, NAMES)
    watches.choose(["write:Plot", "write:1,1:plot+2", "write:first+1", "write:work"])
    assert [one.text for one in watches.chosen] == ["write:F0", "write:1,1:F2", "write:01", "write:00"]
