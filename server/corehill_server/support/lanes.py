"""Sharing time fairly: the lane that has had least goes next, and idle time earns no credit.

This keeps the accounts, for the workers' queue and the threads' alike. Each queue keeps its own jobs.
"""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from typing import Any

FIRST_GUESS_SECONDS = 0.05

Path = tuple[Hashable, ...]
"""Names a lane, and then a lane within that, and so on."""


@dataclass(eq=False)
class Lane:
    """Its share of the time is divided among its own `lanes`. The outermost one has all of the time."""

    used: float = 0.0
    """Seconds of work over weight, on the scale of the lane that it is in."""
    guess: float = FIRST_GUESS_SECONDS
    queued: int = 0
    running: int = 0
    lanes: dict[Any, "Lane"] = field(default_factory=dict)
    now: float = 0.0
    """How far its lanes have come on their scale. A newcomer starts here."""

    def enqueue(self, path: Path) -> None:
        if path:
            lane = self.lanes.setdefault(path[0], Lane())
            if not lane.queued:
                lane.used = self.standing(lane)
            lane.queued += 1
            lane.enqueue(path[1:])

    def withdraw(self, path: Path, jobs: int = 1) -> None:
        for outer, lane in list(self._along(path)):
            lane.queued -= jobs
            outer._forget_idle_lanes()

    def start(self, path: Path, weight: float = 1) -> float:
        """Charges a guess, which it returns, so that one lane does not take every free worker at once."""
        steps = list(self._along(path))
        guess = steps[-1][1].guess
        for outer, lane in steps:
            outer.now = min(other.used for other in outer.lanes.values() if other.queued)
            lane.used += guess / weight
            lane.queued -= 1
            lane.running += 1
        return guess

    def finish(self, path: Path, guessed: float, seconds: float, weight: float = 1) -> None:
        for outer, lane in list(self._along(path)):
            lane.used += (seconds - guessed) / weight
            lane.guess = seconds
            lane.running -= 1
            outer._forget_idle_lanes()

    def standing(self, lane: "Lane") -> float:
        """Of one of its lanes. The lowest goes next."""
        return max(lane.used, self.now)

    def next_path(self, may_start: Callable[[Path, "Lane"], bool], path: Path = ()) -> Path | None:
        """The innermost lane whose turn it is, of those that have a job queued and `may_start` it."""
        for name, lane in sorted(self.lanes.items(), key=lambda item: item[1].used):
            if not lane.queued:
                continue
            inner = (*path, name)
            if not lane.lanes and may_start(inner, lane):
                return inner
            if found := lane.next_path(may_start, inner):
                return found
        return None

    def _along(self, path: Path) -> Iterator[tuple["Lane", "Lane"]]:
        outer = self
        for name in path:
            lane = outer.lanes[name]
            yield outer, lane
            outer = lane

    def _forget_idle_lanes(self) -> None:
        """An idle lane is kept only while it is in debt to one that is still waiting."""
        contested = any(lane.queued for lane in self.lanes.values())
        self.lanes = {
            name: lane
            for name, lane in self.lanes.items()
            if lane.queued or lane.running or (contested and lane.used > self.now)
        }
