"""Handing queued jobs to free workers, and to others when one fails."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from twisted.internet.defer import Deferred
from twisted.internet.task import LoopingCall
from twisted.logger import Logger

from corehill_arena.game import Match, Result
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_server.running.scheduler.answers import result_in
from corehill_server.running.scheduler.fair_queue import RESIDENT, Claimant, FairQueue, Job
from corehill_server.running.scheduler.result_cache import ResultCache
from corehill_server.running.scheduler.worker_health import Attempt, WorkerHealth
from corehill_server.running.scheduler.workers import JobFailed, Pool, Worker, WorkerLost
from corehill_server.support.metrics import JOB_SECONDS, JOBS
from corehill_server.support.threads import in_background, reactor

TICK_SECONDS = 1.0
ABSENT_SECONDS = 60
"""How long a trial waits for a worker that knows its machine to appear."""

UNPLAYABLE = (
    "A match of this trial keeps failing on workers that play others. "
    "Change the program, or tell the server's operator, whose log has the error."
)

log = Logger()


@dataclass
class _Playing:
    pool: Pool
    answer: Deferred[bytes]
    jobs: list[Job]
    """All that want its result."""
    abandoned: bool = False


class Scheduler:
    def __init__(self, pools: Sequence[Pool], clock: Any = reactor) -> None:
        """Earlier pools get work first."""
        self.queue = FairQueue()
        self.health = WorkerHealth()
        self.pools = pools
        self.results = ResultCache()
        self._playing: dict[bytes, _Playing] = {}
        self._clock = clock
        self._ticks = self._loop(self._dispatch)

    @property
    def workers(self) -> int:
        return sum(pool.size for pool in self.pools)

    @property
    def has_idle_worker(self) -> bool:
        waiting = any(lane.queued for lane in self.queue.lanes.values())
        return not waiting and any(worker.free for worker in self._workers())

    def start(self) -> None:
        self._ticks.start(TICK_SECONDS, now=False)
        for pool in self.pools:
            pool.start(self._dispatch, self.health.suspended)

    async def stop(self) -> None:
        if self._ticks.running:
            self._ticks.stop()
        for pool in self.pools:
            await pool.stop()

    def add(self, jobs: Sequence[Job]) -> None:
        for job in jobs:
            if known := self.results.get(job.digest):
                job.finished(known)
            else:
                self.queue.push(job)
        self._dispatch()

    def require_workers(self, game: str) -> None:
        """Refuses a trial that would wait for workers which have all gone, or are all suspended."""
        if not self.workers or self._all_suspended(game):
            raise _no_worker(game)

    def play_all(
        self,
        matches: Sequence[Match],
        claimant: Claimant,
        played: Callable[[int, Result], None],
        hurried: int = 0,
        turn: int = 0,
    ) -> Deferred[list[Result]]:
        """Plays a trial's matches, which are stored nowhere. Someone waits, so it may end in a `Refusal`.

        The first `hurried` go ahead of the claimant's other work. Of its trials, a lower `turn` goes first.
        """
        results: dict[int, Result] = {}
        served_at = self._clock.seconds()

        def finished(index: int) -> Callable[[Result | str], None]:
            def note(outcome: Result | str) -> None:
                if everything.called:
                    return
                if isinstance(outcome, str):
                    everything.errback(Refusal(ErrorCode.BAD_REQUEST, UNPLAYABLE))
                    return
                results[index] = outcome
                played(index, outcome)
                if len(results) == len(jobs):
                    everything.callback([results[i] for i in range(len(jobs))])

            return note

        def watch() -> None:
            nonlocal served_at
            workers, now, game = self._workers(), self._clock.seconds(), matches[0].game
            left = [job for index, job in enumerate(jobs) if index not in results]
            if all(self.health.eligible(job, workers) for job in left):
                served_at = now
            elif now - served_at > ABSENT_SECONDS or self._all_suspended(game):
                everything.errback(_no_worker(game))

        def tidy(outcome: Any) -> Any:
            watching.stop()
            self._discard(jobs)
            return outcome

        # They go after the claimant's ranked work, which others in a hill's line may be waiting for.
        jobs = [
            Job(match, claimant, 2**31 + turn, finished(at), at < hurried) for at, match in enumerate(matches)
        ]
        watching = self._loop(watch)
        watching.start(TICK_SECONDS, now=False)
        everything: Deferred[list[Result]] = Deferred()
        everything.addBoth(tidy)
        self.add(jobs)
        if not jobs:
            everything.callback([])
        return everything

    def _discard(self, jobs: list[Job]) -> None:
        """Drops jobs that nobody waits for any more, and stops the matches that only they wanted."""
        self.queue.discard(jobs)
        unwanted = set(jobs)
        for playing in self._playing.values():
            playing.jobs = [job for job in playing.jobs if job not in unwanted]
            if not playing.jobs and not playing.abandoned:
                playing.abandoned = True
                playing.pool.abandon(playing.answer)

    def _loop(self, work: Callable[[], None]) -> LoopingCall:
        loop = LoopingCall(work)
        loop.clock = self._clock
        return loop

    def _workers(self) -> list[Worker]:
        return [worker for pool in self.pools for worker in pool.workers()]

    def _all_suspended(self, game: str) -> bool:
        suspended = self.health.suspended()
        able = [worker.name for worker in self._workers() if game in worker.rules]
        return bool(able) and all(game in suspended.get(name, ()) for name in able)

    def _dispatch(self) -> None:
        while self._ticks.running and self._hand_out_one():
            pass

    def _hand_out_one(self) -> bool:
        workers = self._workers()
        self.health.keep_only(workers)
        free = [worker for worker in workers if worker.free]
        if not free:
            return False
        retries = self.queue.retries()
        for worker in free:
            if control := self.health.control_for(worker, retries, self._clock.seconds()):
                self._begin(worker, control, None)
                return True
        job = self.queue.pop(lambda head: self.health.choose(head, workers) is not None)
        if job is None:
            return False
        chosen = self.health.choose(job, workers)
        assert chosen is not None
        if known := self.results.get(job.digest):
            self.queue.done(job, 0)
            job.finished(known)
        elif job.digest in self._playing:
            self.queue.done(job, 0)
            self._playing[job.digest].jobs.append(job)
        elif self.health.should_give_up(job, chosen):
            self.queue.done(job, 0)
            job.finished(job.error)
        else:
            self._begin(chosen, job.match, job)
        return True

    def _begin(self, worker: Worker, match: Match, job: Job | None) -> None:
        attempt = self.health.begin(worker, match, job)
        answer = worker.pool.play(worker.name, match)
        if job:
            self._playing[job.digest] = _Playing(worker.pool, answer, [job])
        in_background(self._see_through(attempt, answer))

    async def _see_through(self, attempt: Attempt, playing: Deferred[bytes]) -> None:
        started = self._clock.seconds()
        outcome: Result | JobFailed | WorkerLost
        try:
            outcome = result_in(await playing, attempt.match)
        except (JobFailed, WorkerLost) as error:
            outcome = error
        if not self._ticks.running:
            return
        seconds = self._clock.seconds() - started
        if attempt.job:
            self.queue.done(attempt.job, seconds)
        if isinstance(outcome, Result):
            self._played(attempt, outcome, seconds)
        elif attempt.job and self._playing[attempt.job.digest].abandoned:
            self._play_again(attempt, attempt.job, "abandoned")
        else:
            self._failed(attempt, outcome)

    def _played(self, attempt: Attempt, result: Result, seconds: float) -> None:
        self.health.played(attempt, seconds, self._clock.seconds())
        jobs = []
        if attempt.job:
            if attempt.job.claimant.kind != RESIDENT:  # Its thousands of scraps would push all else out.
                self.results.put(attempt.job.digest, result)
            jobs = self._playing.pop(attempt.job.digest).jobs
        self._dispatch()
        if attempt.job:
            JOBS.labels(attempt.match.game, attempt.worker.pool.name, "played").inc()
            JOB_SECONDS.labels(attempt.match.game).observe(seconds)
            for job in jobs:
                job.finished(result)

    def _failed(self, attempt: Attempt, error: JobFailed | WorkerLost) -> None:
        worker, game = attempt.worker, attempt.match.game
        self.health.failed(attempt, error, self._clock.seconds())
        if attempt.job:
            log.warn(
                "a {game} job failed on worker {worker}: {error}",
                game=game,
                worker=worker.name,
                error=str(error),
            )
            self._play_again(attempt, attempt.job, "lost" if isinstance(error, WorkerLost) else "failed")
            return
        if isinstance(error, JobFailed):
            worker.pool.refresh(worker.name)
        self._dispatch()

    def _play_again(self, attempt: Attempt, job: Job, outcome: str) -> None:
        """Queues whichever jobs still want a match that gave no result."""
        JOBS.labels(attempt.match.game, attempt.worker.pool.name, outcome).inc()
        for wanting in self._playing.pop(job.digest).jobs:
            self.queue.push(wanting)
        self._dispatch()


def _no_worker(game: str) -> Refusal:
    return Refusal(
        ErrorCode.UNAVAILABLE,
        f"No worker of this server can play {game} just now. Try again later, or tell its operator.",
    )
