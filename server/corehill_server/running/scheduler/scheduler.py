"""Handing queued jobs to free workers, and trying again when one fails."""

from collections.abc import Callable, Sequence

from twisted.internet.defer import CancelledError, Deferred
from twisted.logger import Logger

from corehill_arena.game import Match, Result
from corehill_server.running.scheduler.fair_queue import Claimant, FairQueue, Job
from corehill_server.running.scheduler.workers import JobFailed, WorkerLost, Workers
from corehill_server.support.threads import in_background, reactor

# A job is given up after 3 errors, or after 12 workers have died under it.
STRIKES_TO_GIVE_UP = 12
STRIKES = {JobFailed: 4, WorkerLost: 1}

log = Logger()


class Scheduler:
    def __init__(self, pools: Sequence[Workers]) -> None:
        self.queue = FairQueue()
        self._pools = pools
        self._running = False

    @property
    def workers(self) -> int:
        return sum(pool.size for pool in self._pools)

    def start(self) -> None:
        self._running = True
        for pool in self._pools:
            pool.start(self._dispatch)

    async def stop(self) -> None:
        self._running = False
        for pool in self._pools:
            await pool.stop()

    def add(self, jobs: Sequence[Job]) -> None:
        for job in jobs:
            self.queue.push(job)
        self._dispatch()

    def play_all(
        self, matches: Sequence[Match], claimant: Claimant, progress: Callable[[int], None]
    ) -> Deferred[list[Result]]:
        """Plays matches that are stored nowhere. Cancelling drops those that have not started."""
        results: dict[int, Result] = {}

        def finished(index: int) -> Callable[[Result | str], None]:
            def note(outcome: Result | str) -> None:
                if everything.called:
                    return
                if isinstance(outcome, str):
                    self.queue.discard(jobs)
                    everything.errback(JobFailed(outcome))
                    return
                results[index] = outcome
                progress(len(results))
                if len(results) == len(jobs):
                    everything.callback([results[i] for i in range(len(jobs))])

            return note

        # They go after the claimant's ranked work, which others in a hill's line may be waiting for.
        jobs = [Job(match, claimant, 2**31, finished(index)) for index, match in enumerate(matches)]
        everything: Deferred[list[Result]] = Deferred(lambda _: self.queue.discard(jobs))
        self.add(jobs)
        if not jobs:
            everything.callback([])
        return everything

    def _dispatch(self) -> None:
        for pool in self._pools:
            while self._running and (job := self.queue.pop(pool.can_take)):
                in_background(self._see_through(job, pool.play(job.match)))

    async def _see_through(self, job: Job, playing: Deferred[Result]) -> None:
        started = reactor.seconds()
        outcome: Result | JobFailed | WorkerLost
        try:
            outcome = await playing
        except (JobFailed, WorkerLost) as error:
            outcome = error
        if not self._running:
            raise CancelledError
        self.queue.done(job, reactor.seconds() - started)
        if isinstance(outcome, Result):
            self._dispatch()
            job.finished(outcome)
            return
        job.strikes += STRIKES[type(outcome)]
        log.warn("a {game} job failed: {error}", game=job.match.game, error=str(outcome))
        if job.strikes < STRIKES_TO_GIVE_UP:
            self.queue.push(job)
        else:
            job.finished(str(outcome))
        self._dispatch()
