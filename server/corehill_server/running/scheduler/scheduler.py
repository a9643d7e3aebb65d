"""Handing queued jobs to free workers, and to others when one fails or takes too long."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from twisted.internet.defer import Deferred
from twisted.internet.task import LoopingCall
from twisted.logger import Logger

from corehill_arena.game import Match, Result
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.support.contact import OPERATOR
from corehill_arena.support.warming_up import COMPILING
from corehill_server.running.scheduler.answers import result_in
from corehill_server.running.scheduler.durations import Durations
from corehill_server.running.scheduler.fair_queue import RESIDENT, Claimant, FairQueue, Job
from corehill_server.running.scheduler.result_cache import ResultCache
from corehill_server.running.scheduler.worker_health import Attempt, WorkerHealth
from corehill_server.running.scheduler.workers import JobFailed, Pool, Worker, WorkerLost
from corehill_server.support.metrics import JOB_SECONDS, JOBS, JOBS_OVERDUE
from corehill_server.support.threads import in_background, reactor

TICK_SECONDS = 1.0
ABSENT_SECONDS = 60
"""How long a trial waits for a worker that knows its machine to appear."""

UNPLAYABLE = (
    "A match of this trial keeps failing on workers that play others. "
    f"Change the program, or tell {OPERATOR}, whose log has the error."
)

log = Logger()


@dataclass(eq=False)
class _Run:
    """An attempt that has not been answered yet."""

    attempt: Attempt
    answer: Deferred[bytes]
    started: float
    allowed: float
    """Seconds, before it is overdue."""
    overdue: bool = False
    abandoned: bool = False

    def abandon(self) -> None:
        if not self.abandoned:
            self.abandoned = True
            self.attempt.worker.pool.abandon(self.answer)


@dataclass
class _Playing:
    job: Job
    """The one whose lane pays for it."""
    jobs: list[Job]
    """All that want its result."""
    runs: list[_Run] = field(default_factory=list)
    """One, and another whenever all are overdue."""

    @property
    def stalled(self) -> bool:
        return all(run.overdue for run in self.runs)


class Scheduler:
    def __init__(self, pools: Sequence[Pool], clock: Any = reactor) -> None:
        """Earlier pools get work first."""
        self.queue = FairQueue()
        self.health = WorkerHealth()
        self.pools = pools
        self.results = ResultCache()
        self._playing: dict[bytes, _Playing] = {}
        self._runs: set[_Run] = set()
        self._durations = Durations()
        self._clock = clock
        self._ticks = self._loop(self._tick)

    @property
    def workers(self) -> int:
        return sum(pool.size for pool in self.pools)

    @property
    def overdue(self) -> int:
        """How many overdue matches the workers still hold."""
        return sum(run.overdue for run in self._runs)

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
        cached: bool = True,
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
            Job(match, claimant, 2**31 + turn, finished(at), at < hurried, cached)
            for at, match in enumerate(matches)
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
            if not playing.jobs:
                for run in playing.runs:
                    run.abandon()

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

    def _tick(self) -> None:
        now = self._clock.seconds()
        for run in self._runs:
            if run.attempt.match.game in COMPILING.machines:
                run.allowed += TICK_SECONDS
            elif not run.overdue and now - run.started > run.allowed:
                self._note_overdue(run, now - run.started)
        self._dispatch()

    def _note_overdue(self, run: _Run, seconds: float) -> None:
        worker, game = run.attempt.worker, run.attempt.match.game
        run.overdue = True
        self.health.stop_waiting_for(run.attempt)
        JOBS_OVERDUE.labels(game, worker.pool.name).inc()
        log.warn(
            "a {game} job is overdue on worker {worker} after {seconds} s{remedy}",
            game=game,
            worker=worker.name,
            seconds=round(seconds),
            remedy="" if run.abandoned else "; it also goes to the next worker that is free",
        )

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
        for playing in self._playing.values():
            if playing.jobs and playing.stalled and (spare := self._spare_for(playing, free)):
                self._begin(spare, playing.job.match, playing)
                return True
        # A job that has failed waits for another worker, but not for one that has hung.
        stuck = Counter(run.attempt.worker.name for run in self._runs if run.overdue)
        workers = [worker for worker in workers if worker.free or stuck[worker.name] < worker.slots]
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
            self._playing[job.digest] = _Playing(job, [job])
            self._begin(chosen, job.match, self._playing[job.digest])
        return True

    def _spare_for(self, playing: _Playing, free: list[Worker]) -> Worker | None:
        """Another worker if one is free, or else another process of the same."""
        slow = {run.attempt.worker.name for run in playing.runs}
        return self.health.choose(playing.job, sorted(free, key=lambda worker: worker.name in slow))

    def _begin(self, worker: Worker, match: Match, playing: _Playing | None) -> None:
        """Without `playing`, the match is a control."""
        runs = playing.runs if playing else []
        attempt = self.health.begin(worker, match, playing.job if playing else None)
        # Each further run is allowed twice as long, so a match that is merely slow takes few workers.
        allowed = self._durations.allowed(match) * 2 ** len(runs)
        run = _Run(attempt, worker.pool.play(worker.name, match), self._clock.seconds(), allowed)
        runs.append(run)
        self._runs.add(run)
        in_background(self._see_through(run, playing))

    async def _see_through(self, run: _Run, playing: _Playing | None) -> None:
        outcome: Result | JobFailed | WorkerLost
        try:
            outcome = result_in(await run.answer, run.attempt.match)
        except (JobFailed, WorkerLost) as error:
            outcome = error
        self._runs.remove(run)
        if not self._ticks.running:
            return
        seconds = self._clock.seconds() - run.started
        if playing is None:
            self._control_ended(run.attempt, outcome, seconds)
        elif run not in playing.runs:
            self._overtaken(run.attempt, outcome)
        else:
            playing.runs.remove(run)
            if isinstance(outcome, Result):
                self._played(playing, run.attempt, outcome, seconds)
            else:
                self._failed(playing, run, outcome, seconds)
        self._dispatch()

    def _control_ended(
        self, attempt: Attempt, outcome: Result | JobFailed | WorkerLost, seconds: float
    ) -> None:
        if isinstance(outcome, Result):
            self.health.played(attempt, seconds, self._clock.seconds())
            return
        self.health.failed(attempt, outcome, self._clock.seconds())
        if isinstance(outcome, JobFailed):
            attempt.worker.pool.refresh(attempt.worker.name)

    def _overtaken(self, attempt: Attempt, outcome: Result | JobFailed | WorkerLost) -> None:
        """Its match has gone on without it. It was told to stop, so only a death is held against it."""
        _count(attempt, "overtaken")
        if isinstance(outcome, WorkerLost):
            self.health.failed(attempt, outcome, self._clock.seconds())

    def _played(self, playing: _Playing, attempt: Attempt, result: Result, seconds: float) -> None:
        self.health.played(attempt, seconds, self._clock.seconds())
        self._durations.note(attempt.match, seconds)
        # The resident's thousands of scraps would push all else out.
        if playing.job.cached and playing.job.claimant.kind != RESIDENT:
            self.results.put(playing.job.digest, result)
        self._close(playing, seconds)
        self._dispatch()
        _count(attempt, "played")
        JOB_SECONDS.labels(attempt.match.game).observe(seconds)
        for job in playing.jobs:
            job.finished(result)

    def _failed(self, playing: _Playing, run: _Run, error: JobFailed | WorkerLost, seconds: float) -> None:
        """Queues whichever jobs still want the match, unless another run of it is in good time."""
        attempt = run.attempt
        if run.abandoned:
            _count(attempt, "abandoned")
        else:
            self.health.failed(attempt, error, self._clock.seconds())
            _count(attempt, "lost" if isinstance(error, WorkerLost) else "failed")
            log.warn(
                "a {game} job failed on worker {worker}: {error}",
                game=attempt.match.game,
                worker=attempt.worker.name,
                error=str(error),
            )
        if playing.stalled:
            self._close(playing, seconds)
            for job in playing.jobs:
                self.queue.push(job)

    def _close(self, playing: _Playing, seconds: float) -> None:
        del self._playing[playing.job.digest]
        self.queue.done(playing.job, seconds)
        while playing.runs:
            playing.runs.pop().abandon()


def _count(attempt: Attempt, outcome: str) -> None:
    JOBS.labels(attempt.match.game, attempt.worker.pool.name, outcome).inc()


def _no_worker(game: str) -> Refusal:
    return Refusal(
        ErrorCode.UNAVAILABLE,
        f"No worker of this server can play {game} just now. Try again later, or tell {OPERATOR}.",
    )
