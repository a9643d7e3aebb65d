"""Which job runs next. Every player and every tournament has a lane, and lanes share the workers' time."""

import heapq
import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from corehill_arena.game import Match, Result
from corehill_arena.sampling import digest_of
from corehill_server.running.scheduler.workers import Version, version_of

RESIDENT = "resident"
# Someone is waiting for a player's job, so it gets four times the share of background work.
WEIGHTS = {"player": 4.0, "tournament": 1.0, "house": 1.0, RESIDENT: 1.0}
FIRST_GUESS_SECONDS = 0.05


class Claimant(NamedTuple):
    kind: str
    name: str


@dataclass(eq=False)
class Job:
    match: Match
    claimant: Claimant
    order: int
    """Within a lane, lower goes first."""
    finished: Callable[[Result | str], None]
    """Called with the result, or with the reason for giving up."""
    hurried: bool = False
    """Whether it gives a provisional result."""
    strikes: int = 0
    failed_on: frozenset[str] = frozenset()
    error: str = ""
    charged: float = 0.0

    @cached_property
    def digest(self) -> bytes:
        return digest_of(self.match)

    @property
    def needs(self) -> tuple[Version, frozenset[str]]:
        """All that decides which workers may play it."""
        return version_of(self.match), self.failed_on

    @property
    def short(self) -> bool:
        """Whether someone is waiting for a verdict. The house's work keeps the order of the leagues."""
        return (self.hurried or self.match.mode != "battle") and self.claimant.kind == "player"


class _Queued(NamedTuple):
    long: bool
    order: int
    arrival: int
    job: Job


@dataclass
class Lane:
    used: float
    """Seconds of work over weight, on a scale that all lanes share."""
    guess: float = FIRST_GUESS_SECONDS
    running: int = 0
    # One heap for each `Job.needs`, so that a job that no worker can play blocks no other.
    heaps: dict[tuple[Version, frozenset[str]], list[_Queued]] = field(default_factory=dict)

    @property
    def queued(self) -> int:
        return sum(map(len, self.heaps.values()))


class FairQueue:
    def __init__(self) -> None:
        self.lanes: dict[Claimant, Lane] = {}
        self._arrivals = itertools.count()
        self._now = 0.0

    def push(self, job: Job) -> None:
        lane = self.lanes.setdefault(job.claimant, Lane(self._now))
        if not lane.heaps:
            lane.used = max(lane.used, self._now)  # Idle time earns no credit.
        heap = lane.heaps.setdefault(job.needs, [])
        heapq.heappush(heap, _Queued(not job.short, job.order, next(self._arrivals), job))

    def retries(self) -> list[Job]:
        """The first of each heap of jobs that have failed before."""
        heads = (heap[0].job for lane in self.lanes.values() for heap in lane.heaps.values())
        return [job for job in heads if job.failed_on]

    def pop(self, playable: Callable[[Job], bool]) -> Job | None:
        # The policy: the lane that has had least goes next; then short jobs; then the oldest submission.
        best = min(self._heads(playable), default=None)
        if best is None:
            return None
        job = best[1].job
        lane, needs = self.lanes[job.claimant], job.needs
        heapq.heappop(lane.heaps[needs])
        if not lane.heaps[needs]:
            del lane.heaps[needs]
        # Charging a guess now keeps one lane from taking every free worker at once.
        self._now = min(
            lane.used, *(other.used for other in self.lanes.values() if other.heaps or other is lane)
        )
        job.charged = lane.guess
        lane.used += job.charged / WEIGHTS[job.claimant.kind]
        lane.running += 1
        return job

    def done(self, job: Job, seconds: float) -> None:
        lane = self.lanes[job.claimant]
        lane.used += (seconds - job.charged) / WEIGHTS[job.claimant.kind]
        lane.guess = seconds
        lane.running -= 1
        self._forget_idle_lanes()

    def discard(self, jobs: list[Job]) -> None:
        """Drops those of `jobs` that have not started."""
        unwanted = set(jobs)
        for claimant, needs in {(job.claimant, job.needs) for job in jobs}:
            lane = self.lanes.get(claimant)
            if lane and needs in lane.heaps:
                lane.heaps[needs] = sorted(
                    queued for queued in lane.heaps[needs] if queued.job not in unwanted
                )
                if not lane.heaps[needs]:
                    del lane.heaps[needs]
        self._forget_idle_lanes()

    def _heads(self, playable: Callable[[Job], bool]) -> Iterator[tuple[float, _Queued]]:
        for lane in self.lanes.values():
            for heap in lane.heaps.values():
                if playable(heap[0].job):
                    yield max(lane.used, self._now), heap[0]

    def _forget_idle_lanes(self) -> None:
        """An idle lane is kept only while it is in debt to one that is still waiting."""
        contested = any(lane.heaps for lane in self.lanes.values())
        self.lanes = {
            claimant: lane
            for claimant, lane in self.lanes.items()
            if lane.heaps or lane.running or (contested and lane.used > self._now)
        }
