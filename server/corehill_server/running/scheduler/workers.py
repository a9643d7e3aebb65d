"""What the scheduler asks of a pool of workers, wherever they run."""

import sys
from collections.abc import Callable
from typing import Protocol

from twisted.internet.defer import Deferred

from corehill_arena.game import Match, Result

JOB_SECONDS = 600


class JobFailed(Exception):
    """Playing the match raised an error."""


class WorkerLost(Exception):
    """The worker died or fell silent, which is seldom the match's fault."""


class Workers(Protocol):
    @property
    def size(self) -> int:
        """How many matches it can play at once."""

    def start(self, on_free: Callable[[], None]) -> None:
        """`on_free` is to be called whenever a worker appears."""

    def can_take(self, game: str, rules: int) -> bool:
        """Whether a worker that knows these rules is free now."""

    def play(self, match: Match) -> Deferred[Result]:
        """Occupies a free worker at once. Fails with `JobFailed` or `WorkerLost`."""

    async def stop(self) -> None: ...


def worker_command(log_format: str) -> list[str]:
    """Starts a process that plays matches, and whose remarks fit the log."""
    # -P keeps a stray folder in the working directory from being imported instead.
    return [sys.executable, "-P", "-m", f"{__package__}.worker_process", log_format]
