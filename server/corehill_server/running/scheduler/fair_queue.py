"""Which job runs next. Every player and every tournament has a lane, and lanes share the workers' time."""

import heapq
import itertools
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from corehill_arena.game import Match, Result
from corehill_arena.game.sampling import digest_of
from corehill_server.running.scheduler.workers import Version, version_of
from corehill_server.support.lanes import Lane

RESIDENT = "resident"
# Someone is waiting for a player's job, so it gets four times the share of background work.
WEIGHTS = {"player": 4.0, "tournament": 1.0, "house": 1.0, RESIDENT: 1.0}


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
    cached: bool = True
    """Whether its result is worth keeping. Nobody will ask again for a match on a new seed."""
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


class FairQueue:
    def __init__(self) -> None:
        self._shares = Lane()
        # A lane has one heap for each `Job.needs`, so that a job that no worker can play blocks no other.
        self._heaps: dict[tuple[Claimant, Hashable], list[_Queued]] = {}
        self._arrivals = itertools.count()

    @property
    def lanes(self) -> dict[Claimant, Lane]:
        return self._shares.lanes

    def push(self, job: Job) -> None:
        self._shares.enqueue((job.claimant,))
        heap = self._heaps.setdefault((job.claimant, job.needs), [])
        heapq.heappush(heap, _Queued(not job.short, job.order, next(self._arrivals), job))

    def retries(self) -> list[Job]:
        """The first of each heap of jobs that have failed before."""
        return [heap[0].job for heap in self._heaps.values() if heap[0].job.failed_on]

    def pop(self, playable: Callable[[Job], bool]) -> Job | None:
        # The policy: the lane that has had least goes next; then short jobs; then the oldest submission.
        best = min(self._heads(playable), default=None)
        if best is None:
            return None
        job = best[1].job
        key = job.claimant, job.needs
        heapq.heappop(self._heaps[key])
        if not self._heaps[key]:
            del self._heaps[key]
        job.charged = self._shares.start((job.claimant,), WEIGHTS[job.claimant.kind])
        return job

    def done(self, job: Job, seconds: float) -> None:
        self._shares.finish((job.claimant,), job.charged, seconds, WEIGHTS[job.claimant.kind])

    def discard(self, jobs: list[Job]) -> None:
        """Drops those of `jobs` that have not started."""
        unwanted = set(jobs)
        for key in {(job.claimant, job.needs) for job in jobs}:
            heap = self._heaps.pop(key, [])
            if staying := sorted(queued for queued in heap if queued.job not in unwanted):
                self._heaps[key] = staying
            if dropped := len(heap) - len(staying):
                self._shares.withdraw(key[:1], dropped)

    def _heads(self, playable: Callable[[Job], bool]) -> Iterator[tuple[float, _Queued]]:
        for (claimant, _), heap in self._heaps.items():
            if playable(heap[0].job):
                yield self._shares.standing(self.lanes[claimant]), heap[0]
