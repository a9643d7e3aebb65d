"""Running the domain's timers. A failure stays with the tournament or contest that failed."""

import time

from twisted.internet.defer import CancelledError
from twisted.logger import Logger

from corehill_server.domain import timers
from corehill_server.domain.contests import outages
from corehill_server.store.database import cause_of
from corehill_server.store.threaded import OUTAGES, Store

log = Logger()


class Timers:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._failing: set[str] = set()
        self._was_interrupted = False

    async def run_due(self) -> None:
        """A timer that fails is tried again at each call. It is logged once, and again when it recovers."""
        await self._check_in()
        failing = set()
        for timer in await self._store.read(timers.due, time.time()):
            try:
                await self._store.write(timer.run)
            except CancelledError:
                raise
            except Exception as error:
                failing.add(timer.subject)
                if timer.subject not in self._failing:
                    _log_failure(timer.subject, error)
        for subject in sorted(self._failing - failing):
            log.info("the timer of {subject} is no longer failing", subject=subject)
        self._failing = failing

    async def _check_in(self) -> None:
        """Before the timers, so that a contest knows of an outage before it ends."""
        was_interrupted, self._was_interrupted = self._was_interrupted, True
        await self._store.write(outages.check_in, was_interrupted)
        self._was_interrupted = False


def _log_failure(subject: str, error: Exception) -> None:
    if isinstance(error, OUTAGES):
        log.warn(
            "the timer of {subject} waits for the database: {error}", subject=subject, error=cause_of(error)
        )
    else:
        log.failure("the timer of {subject} has failed, and is tried again every second", subject=subject)
