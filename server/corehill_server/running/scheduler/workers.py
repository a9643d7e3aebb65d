"""What the scheduler asks of a pool of workers, wherever they run."""

import sys
from collections.abc import Callable, Mapping
from typing import NamedTuple, Protocol

from twisted.internet.defer import Deferred

from corehill_arena.game import Match

JOB_SECONDS = 600
STOP_SECONDS = 30
"""A process that is not compiling has so long to stop an abandoned match. Otherwise it has hung."""
HUNG = "a worker process does not stop its match when it is told to; killing it"

Version = tuple[str, int]
"""A game, and a version of its rules."""

Suspended = Callable[[], dict[str, list[str]]]
"""Gives the games for which each worker is suspended."""


class JobFailed(Exception):
    """Playing the match raised an error, or gave no result that fits it."""


class WorkerLost(Exception):
    """The worker died or fell silent, which is seldom the match's fault."""


class Worker(NamedTuple):
    """One installation, as it is at this moment: the server's own processes, or a `worker` command."""

    name: str
    pool: "Pool"
    rules: Mapping[str, int]
    slots: int
    free: bool

    def can_play(self, version: Version) -> bool:
        game, rules = version
        return self.slots > 0 and rules <= self.rules.get(game, 0)


class Pool(Protocol):
    name: str

    @property
    def size(self) -> int:
        """How many matches it can play at once."""

    def start(self, on_free: Callable[[], None], suspended: Suspended) -> None:
        """`on_free` is to be called whenever a worker appears."""

    def workers(self) -> list[Worker]:
        """In the order in which they should get work."""

    def play(self, worker: str, match: Match) -> Deferred[bytes]:
        """Occupies a free worker at once. Gives its answer, or fails with `WorkerLost`."""

    def abandon(self, playing: Deferred[bytes]) -> None:
        """Asks for an early end to what `play` began. An answer still comes, most likely an error."""

    def refresh(self, worker: str) -> None:
        """Replaces the process that has just failed a control, if the pool can."""

    async def stop(self) -> None: ...


def version_of(match: Match) -> Version:
    return match.game, match.rules


def worker_command(log_format: str) -> list[str]:
    """Starts a process that plays matches, and whose remarks fit the log."""
    # -P keeps a stray folder in the working directory from being imported instead.
    return [sys.executable, "-P", "-m", f"{__package__}.worker_process", log_format]
