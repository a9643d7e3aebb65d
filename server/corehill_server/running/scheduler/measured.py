"""Counting and timing the jobs of a pool of workers."""

from collections.abc import Callable
from typing import Any

from twisted.internet.defer import Deferred
from twisted.python.failure import Failure

from corehill_arena.game import Match, Result
from corehill_server.running.scheduler.workers import WorkerLost, Workers
from corehill_server.support.metrics import JOB_SECONDS, JOBS, WORKERS
from corehill_server.support.threads import reactor


class Measured:
    def __init__(self, name: str, pool: Workers) -> None:
        self._name = name
        self._pool = pool
        WORKERS.labels(name).set_function(lambda: pool.size)

    @property
    def size(self) -> int:
        return self._pool.size

    def start(self, on_free: Callable[[], None]) -> None:
        self._pool.start(on_free)

    def can_take(self, game: str, rules: int) -> bool:
        return self._pool.can_take(game, rules)

    def play(self, match: Match) -> Deferred[Result]:
        started = reactor.seconds()

        def count(outcome: Any) -> Any:
            if isinstance(outcome, Failure):
                JOBS.labels(match.game, self._name, "lost" if outcome.check(WorkerLost) else "failed").inc()
            else:
                JOBS.labels(match.game, self._name, "played").inc()
                JOB_SECONDS.labels(match.game).observe(reactor.seconds() - started)
            return outcome

        playing = self._pool.play(match)
        playing.addBoth(count)
        return playing

    async def stop(self) -> None:
        await self._pool.stop()
