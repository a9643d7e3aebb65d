"""Explaining and debugging for thin clients. Each function here simulates, so it belongs on a thread."""

import time
from collections import OrderedDict
from collections.abc import Hashable
from itertools import compress, count

from twisted.internet.defer import DeferredLock

from corehill_arena.explanation import explanation_of, rounds_to_explain
from corehill_arena.game import Books, Goal, RunOptions, Solo, TaskMode
from corehill_arena.protocol.pictures import BLANK, difference
from corehill_arena.protocol.studies import Debug, DebugView, Explanation
from corehill_arena.registry import game_of, mode_of
from corehill_arena.timeline import Timeline, Work
from corehill_server.domain.leagues.subjects import Subject, listings_of

MOST_ROUNDS = 8
EXPLAINING_SECONDS = 0.5
"""No further turn of the seats is begun after this long."""
MOVE_SECONDS = 0.15


def explain(subject: Subject, only: int | None) -> Explanation:
    match, game, sources = subject.match, game_of(subject.match), listings_of(subject)
    audited: dict[int, Books] = {}
    deadline = float("inf")
    for index in rounds_to_explain(game, match, only, MOST_ROUNDS):
        if len(audited) % len(sources) == 0 and time.thread_time() > deadline:
            break
        audited[index] = game.explaining().audit(match, index, sources)
        deadline = min(deadline, time.thread_time() + EXPLAINING_SECONDS)  # The first may have to compile.
    for books in audited.values():
        for seat in compress(count(), subject.sealed):
            books.lines[seat], sources[seat] = [], ""
    return explanation_of(game, match, subject.names, sources, audited, subject.seat)


class Debugging:
    """One run, kept between its moves."""

    def __init__(self, subject: Subject, request: Debug) -> None:
        self.run = run_of(request)
        self.lock = DeferredLock()
        self._timeline = Timeline(_solo(subject, request))
        listings = self._timeline.solo.listings
        is_battle = subject.match.mode == "battle"
        self._own = subject.seat if is_battle else listings.index(subject.sources[0])
        self._names = subject.names
        self._rounds = mode_of(subject.match).round_count(subject.match) if is_battle else 1
        self._work: Work = iter(())

    def move(self, request: Debug) -> DebugView:
        if request.move != "on":
            self._work = self._work_for(request)
        deadline = time.thread_time() + MOVE_SECONDS
        busy = any(time.thread_time() > deadline for _ in self._work)
        solo, cursor = self._timeline.solo, self._timeline.cursor
        chosen = request.follow or request.move == "look" or cursor is None
        place = request.place if chosen and request.place is not None else cursor.place if cursor else 0
        picture = difference(BLANK, solo.snapshot())
        return DebugView(
            step=self._timeline.steps,
            busy=busy,
            cursor=cursor,
            own=self._own,
            names=self._names,
            rounds=self._rounds,
            place=place,
            panels=solo.inspect(place),
            planes=picture.planes,
            values=picture.values,
            registers=solo.registers() if cursor else _briefly(solo.report()),
        )

    def _work_for(self, request: Debug) -> Work:
        timeline, move = self._timeline, request.move
        step = 0 if move == "start" else request.step
        if step != timeline.steps:
            yield from timeline.go_to(step)
        if move == "start":
            if timeline.cursor and timeline.cursor.listing != self._own:
                yield from timeline.forward(Goal(listing=self._own))
        elif move != "look" and move != "on":
            breakpoints = {(self._own, line) for line in request.breakpoints}
            yield from timeline.move(move, breakpoints, request.place if request.follow else None)


class Debuggers:
    """The latest run of each connection. One that has made way is loaded again at its next move."""

    def __init__(self, most: int) -> None:
        self._most = most
        self._kept: OrderedDict[Hashable, Debugging] = OrderedDict()

    def find(self, owner: Hashable, request: Debug) -> Debugging | None:
        kept = self._kept.get(owner)
        if kept is None or kept.run != run_of(request):
            return None
        self._kept.move_to_end(owner)
        return kept

    def keep(self, owner: Hashable, debugging: Debugging) -> None:
        self.forget(owner)
        self._kept[owner] = debugging
        if len(self._kept) > self._most:
            self._kept.popitem(last=False)

    def forget(self, owner: Hashable) -> None:
        self._kept.pop(owner, None)


def run_of(request: Debug) -> list[object]:
    """All of a request that says which run it is about."""
    fields = ("league", "task", "source", "opponents", "seat", "round", "input", "seed")
    return [getattr(request, name) for name in fields]


def _solo(subject: Subject, request: Debug) -> Solo:
    match, game, mode = subject.match, game_of(subject.match), mode_of(subject.match)
    if not isinstance(mode, TaskMode):
        return game.debug_round(match, request.round, listings_of(subject))
    if match.mode == "mission":
        return game.debugging().load_mission(subject.sources[0], match.settings, RunOptions(seed=match.seed))
    options = mode.run_options(match.settings, request.input, request.seed)
    return game.solo(subject.sources[0], game.extensions[0], options)


def _briefly(report: dict[str, object], most: int = 300) -> dict[str, object]:
    """A runaway output keeps its end."""
    return {name: value[-most:] if isinstance(value, str | list) else value for name, value in report.items()}
