import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from corehill_arena.analysis.timeline import MAX_CHECKPOINTS, STRETCH, Timeline
from tests.viewer.screens import example, solo_of

PROGRAMS = {
    "cores": (example("warden.core"), {"steps": 30_000}),
    "tle": ("top: add display, display, 1\ngoto top\n", {"steps": 1000}),
    "dice": ("top: roll\nwrite\njump top\n", {"steps": 1024}),
    "genes": ("gene main\n0\ntop:\n1 Add\n1 top JB\n", {"steps": 900}),
}


class Counter:
    """A run that counts the work done on it, and its living copies."""

    work = alive = 0

    def __init__(self, end, at=0):
        self.end, self.at = end, at
        Counter.alive += 1

    def __del__(self):
        Counter.alive -= 1

    def cursor(self):
        return self.at if self.at < self.end else None

    def step(self):
        self.at += 1
        Counter.work += 1

    def snapshot(self):
        pass

    def copy(self):
        return Counter(self.end, self.at)


def do(work):
    for _ in work:
        pass


@pytest.mark.parametrize("game", PROGRAMS)
def test_going_back_gives_the_state_that_stepping_gave(game):
    source, options = PROGRAMS[game]
    solo, states = solo_of(game, source, **options), []
    while solo.cursor():
        states.append((solo.cursor(), solo.registers()))
        solo.step()
    timeline = Timeline(solo_of(game, source, **options))
    do(timeline.move("end"))
    assert timeline.steps == len(states) > 2 * STRETCH
    assert timeline.solo.report() == solo.report()
    for target in (len(states) - 1, STRETCH + 1, STRETCH, 1, 0):
        do(timeline.go_to(target))
        assert (timeline.cursor, timeline.solo.registers()) == states[target]


@settings(max_examples=60)
@given(st.integers(0, 3000), st.sets(st.sampled_from([0, 1, 255, 256, 257, 700, 2999])), st.booleans())
def test_running_back_stops_at_the_latest_earlier_stop(end, stops, or_to_start):
    timeline = Timeline(Counter(end))
    do(timeline.move("end"))
    do(timeline.back(lambda _, cursor: cursor in stops, or_to_start))
    expected = max((stop for stop in stops if stop < end), default=0 if or_to_start else end)
    assert timeline.steps == timeline.solo.at == expected


def test_a_long_run_keeps_few_copies_and_steps_back_cheaply():
    before = Counter.alive
    timeline = Timeline(Counter(200_000))
    do(timeline.move("end"))
    assert Counter.alive - before <= MAX_CHECKPOINTS + 1
    Counter.work = 0
    for _ in range(2000):
        do(timeline.go_to(timeline.steps - 1))
    assert timeline.solo.at == 198_000
    assert Counter.work / 2000 < STRETCH


def test_an_interrupted_search_leaves_the_run_where_it_was():
    timeline = Timeline(Counter(5000))
    do(timeline.move("end"))
    work = timeline.back(lambda *_: False, or_to_start=True)
    for _ in range(5):
        next(work)
    assert timeline.steps == timeline.solo.at == 5000
