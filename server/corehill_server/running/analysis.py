"""Explaining and debugging for thin clients. Each function here simulates, so it belongs on a thread."""

import time
from collections.abc import Hashable
from itertools import compress, count

from cachetools import LRUCache
from twisted.internet.defer import DeferredLock

from corehill_arena.analysis.explanation import explanation_of, rounds_to_explain
from corehill_arena.analysis.timeline import Timeline, Work
from corehill_arena.analysis.watch_list import WatchList
from corehill_arena.game import RoundStats, RunOptions, Solo, TaskMode
from corehill_arena.game.registry import game_of, mode_of
from corehill_arena.protocol.analysis import Debug, DebugView, Explanation
from corehill_arena.protocol.pictures import BLANK, difference
from corehill_arena.support.labels import labels
from corehill_server.domain.leagues.analysis_inputs import AnalysisInput
from corehill_server.support.threads import stop_if_abandoned

MOST_ROUNDS = 8
EXPLAINING_SECONDS = 0.5
"""No further turn of the seats is begun after this long."""
MOVE_SECONDS = 0.15


def explain(given: AnalysisInput, only: int | None) -> Explanation:
    match, game, sources = given.match, game_of(given.match), list(given.sources)
    audited: dict[int, RoundStats] = {}
    deadline = float("inf")
    for index in rounds_to_explain(game, match, only, MOST_ROUNDS):
        if len(audited) % len(sources) == 0 and time.thread_time() > deadline:
            break
        stop_if_abandoned()
        audited[index] = game.explaining().audit(match, index, sources)
        deadline = min(deadline, time.thread_time() + EXPLAINING_SECONDS)  # The first may have to compile.
    for stats in audited.values():
        for seat in compress(count(), given.sealed):
            stats.lines[seat], sources[seat] = [], ""
    return explanation_of(game, match, given.seated, sources, audited, given.seat)


class DebugSession:
    """One run, kept between its moves."""

    def __init__(self, given: AnalysisInput, request: Debug) -> None:
        self.run = run_of(request)
        self.lock = DeferredLock()
        self._timeline = Timeline(_solo(given, request))
        listings = self._timeline.solo.listings
        is_battle = given.match.mode == "battle"
        self._own = given.seat if is_battle else listings.index(given.sources[0])
        self._names = labels(given.seated)
        self._rounds = mode_of(given.match).round_count(given.match) if is_battle else 1
        self._watches = WatchList(self._timeline.solo, self._own, self._names)
        self._work: Work = iter(())

    def move(self, request: Debug) -> DebugView:
        if request.move != "on":
            self._watches.choose(request.watchpoints)
            self._work = self._work_for(request)
        deadline = time.thread_time() + MOVE_SECONDS
        busy = any(time.thread_time() > deadline for _ in self._work)
        solo, cursor = self._timeline.solo, self._timeline.cursor
        chosen = request.follow or request.move == "look" or cursor is None
        triggers = [] if busy else self._watches.triggers(solo)
        place = triggers[0].place if triggers else cursor.place if cursor else 0
        if chosen and request.place is not None and (request.move == "look" or not triggers):
            place = request.place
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
            watchpoints=self._watches.chosen,
            offers=self._watches.offers(solo, place),
            watch_kinds=self._watches.usages,
            triggered=[trigger.text for trigger in triggers],
        )

    def _work_for(self, request: Debug) -> Work:
        timeline, move = self._timeline, request.move
        step = 0 if move == "start" else request.step
        if step != timeline.steps:
            yield from timeline.go_to(step)
        if move == "start":
            yield from timeline.open_on(self._own, self._watches.targets)
        elif move != "look" and move != "on":
            breakpoints = {(self._own, line) for line in request.breakpoints}
            followed = request.place if request.follow else None
            yield from timeline.move(move, breakpoints, followed, self._watches.targets)


class DebugSessions:
    """The latest run of each connection. One that has made way is loaded again at its next move."""

    def __init__(self, most: int) -> None:
        self._kept: LRUCache[Hashable, DebugSession] = LRUCache(most)

    def find(self, owner: Hashable, request: Debug) -> DebugSession | None:
        kept = self._kept.get(owner)
        return kept if kept and kept.run == run_of(request) else None

    def keep(self, owner: Hashable, session: DebugSession) -> None:
        self._kept[owner] = session

    def forget(self, owner: Hashable) -> None:
        self._kept.pop(owner, None)


def run_of(request: Debug) -> list[object]:
    """All of a request that says which run it is about."""
    fields = ("league", "task", "source", "opponents", "seat", "round", "input", "seed")
    return [getattr(request, name) for name in fields]


def _solo(given: AnalysisInput, request: Debug) -> Solo:
    match, game, mode = given.match, game_of(given.match), mode_of(given.match)
    if not isinstance(mode, TaskMode):
        return game.debug_round(match, request.round, given.sources)
    if match.mode == "mission":
        return game.debugging().load_mission(given.sources[0], match.settings, RunOptions(seed=match.seed))
    options = mode.run_options(match.settings, request.input, request.seed)
    return game.solo(given.sources[0], game.extensions[0], options)


def _briefly(report: dict[str, object], most: int = 300) -> dict[str, object]:
    """A runaway output keeps its end."""
    return {name: value[-most:] if isinstance(value, str | list) else value for name, value in report.items()}
