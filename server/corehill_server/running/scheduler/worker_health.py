"""Telling a faulty worker from a match that cannot be played.

A failure alone blames neither. The worker next plays a control, a match that is known to be playable. If it
fails that too, it is suspended for that machine until it passes one. A failure counts against the match only
if the worker played something else just before it and just after.

The log, the metrics and the operator's commands call a suspended worker "benched".
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from msgspec import structs
from twisted.logger import Logger

from corehill_arena.game import Match
from corehill_arena.game.assemblies import assembly_of
from corehill_arena.game.registry import game_named
from corehill_arena.support.diagnostics import InputError
from corehill_server.running.scheduler.fair_queue import Job
from corehill_server.running.scheduler.workers import JobFailed, Version, Worker, WorkerLost, version_of

# A job is given up after 3 errors, or 12 deaths, that count against it.
STRIKES_TO_GIVE_UP = 12
ERROR_STRIKES, DEATH_STRIKES = 4, 1
WORKERS_TO_GIVE_UP = 3
OWN_FAILURES_TO_SUSPEND = 3
FIRST_PAUSE_SECONDS = 1.0
LONGEST_PAUSE_SECONDS = 30.0

log = Logger()


class _State(Enum):
    NEW = auto()
    HEALTHY = auto()
    SUSPECT = auto()
    SUSPENDED = auto()


@dataclass
class _Record:
    """How one worker does at one version of one machine."""

    state: _State = _State.NEW
    failures: int = 0
    last_failed: Match | None = None
    pending_strikes: list[tuple[Job, int]] = field(default_factory=list)
    """Strikes that count once the worker has played something else."""
    own_failures: int = 0
    """Jobs that it failed and another worker played, since it last played one."""
    pause: float = FIRST_PAUSE_SECONDS
    control_at: float = 0.0
    playing_control: bool = False

    def confirm_strikes(self) -> None:
        for job, strikes in self.pending_strikes:
            job.strikes += strikes
        self.pending_strikes = []


class Attempt(NamedTuple):
    """A match in a worker's hands, and that worker's record when it began."""

    worker: Worker
    match: Match
    job: Job | None
    """None for a control."""
    was_healthy: bool
    failures_before: int


class WorkerHealth:
    def __init__(self) -> None:
        self._records: dict[str, dict[Version, _Record]] = {}
        self._quickest: dict[Version, tuple[float, Match]] = {}

    def suspended(self) -> dict[str, list[str]]:
        """The machines for which each worker is suspended, where there are any."""
        games = {
            name: sorted({game for (game, _), record in records.items() if record.state is _State.SUSPENDED})
            for name, records in self._records.items()
        }
        return {name: names for name, names in games.items() if names}

    def keep_only(self, workers: Sequence[Worker]) -> None:
        """Forgets those that have gone. A match that takes its whole worker down is still to blame."""
        present = {worker.name for worker in workers}
        for name in self._records.keys() - present:
            for record in self._records.pop(name).values():
                record.confirm_strikes()

    def choose(self, job: Job, workers: Sequence[Worker]) -> Worker | None:
        """Who plays `job` now. It waits for a worker that has not failed it, as long as there is one."""
        eligible = self.eligible(job, workers)
        untried = [worker for worker in eligible if worker.name not in job.failed_on]
        return next((one for one in untried or eligible if one.free and self._is_ready(one, job)), None)

    def eligible(self, job: Job, workers: Sequence[Worker]) -> list[Worker]:
        version = version_of(job.match)
        # Where no match is known to be playable, the control may be at fault, and new jobs settle that.
        unsettled = version not in self._quickest and not job.failed_on
        return [
            worker
            for worker in workers
            if worker.can_play(version)
            and (unsettled or self._record(worker, version).state is not _State.SUSPENDED)
        ]

    def should_give_up(self, job: Job, next_worker: Worker) -> bool:
        tried_enough = next_worker.name in job.failed_on or len(job.failed_on) >= WORKERS_TO_GIVE_UP
        return job.strikes >= STRIKES_TO_GIVE_UP and tried_enough

    def control_for(self, worker: Worker, retries: Iterable[Job], now: float) -> Match | None:
        """The control that is due, if any. A new worker plays one before it gets a job that has failed."""
        for job in retries:
            if worker.can_play(version := version_of(job.match)):
                record = self._record(worker, version)
                record.last_failed = record.last_failed or job.match
        for version, record in self._records.get(worker.name, {}).items():
            waiting = record.state is not _State.HEALTHY and not record.playing_control
            if waiting and record.last_failed and record.control_at <= now:
                known = self._quickest.get(version)
                return known[1] if known else _default_control(record.last_failed)
        return None

    def begin(self, worker: Worker, match: Match, job: Job | None) -> Attempt:
        record = self._record(worker, version_of(match))
        record.playing_control |= job is None
        return Attempt(worker, match, job, record.state is _State.HEALTHY, record.failures)

    def stop_waiting_for(self, attempt: Attempt) -> None:
        """An overdue control must not keep the worker's other processes from playing one."""
        self._ended(attempt)

    def played(self, attempt: Attempt, seconds: float, now: float) -> None:
        worker, match, job = attempt.worker, attempt.match, attempt.job
        version, record = version_of(match), self._ended(attempt)
        if version not in self._quickest or seconds < self._quickest[version][0]:
            self._quickest[version] = seconds, match
        if job:
            record.own_failures, record.pause = 0, FIRST_PAUSE_SECONDS
            for name in job.failed_on - {worker.name}:
                self._note_own_failure(name, version, now)
        # A match that began before a failure says nothing of the time after it.
        if record.failures == attempt.failures_before:
            if record.state is _State.SUSPENDED:
                log.info("worker {worker} plays {game} again", worker=worker.name, game=match.game)
            record.state, record.control_at = _State.HEALTHY, 0.0
            record.confirm_strikes()

    def failed(self, attempt: Attempt, error: JobFailed | WorkerLost, now: float) -> None:
        name, record = attempt.worker.name, self._ended(attempt)
        record.failures += 1
        record.last_failed = attempt.match
        if attempt.job is None:
            _suspend(name, record, attempt.match.game, f"it fails a control match too: {error}", now)
            return
        attempt.job.failed_on |= {name}
        attempt.job.error = str(error)
        if record.state is not _State.SUSPENDED:
            record.state = _State.SUSPECT
            if attempt.was_healthy:
                strikes = ERROR_STRIKES if isinstance(error, JobFailed) else DEATH_STRIKES
                record.pending_strikes.append((attempt.job, strikes))

    def _record(self, worker: Worker, version: Version) -> _Record:
        records = self._records.setdefault(worker.name, {})
        if version not in records:
            records[version] = _Record()
        return records[version]

    def _ended(self, attempt: Attempt) -> _Record:
        record = self._record(attempt.worker, version_of(attempt.match))
        if attempt.job is None:
            record.playing_control = False
        return record

    def _is_ready(self, worker: Worker, job: Job) -> bool:
        version = version_of(job.match)
        record = self._record(worker, version)
        if record.state is _State.HEALTHY:
            return True
        return not job.failed_on and not record.playing_control

    def _note_own_failure(self, name: str, version: Version, now: float) -> None:
        """Catches a worker that passes the short controls and fails real matches."""
        if record := self._records.get(name, {}).get(version):
            record.own_failures += 1
            if record.own_failures >= OWN_FAILURES_TO_SUSPEND and record.state is not _State.SUSPENDED:
                record.failures += 1
                _suspend(name, record, version[0], "it keeps failing matches that others play", now)


def _suspend(name: str, record: _Record, game: str, why: str, now: float) -> None:
    if record.state is not _State.SUSPENDED:
        log.error("worker {worker} is benched for {game}, since {why}", worker=name, game=game, why=why)
    record.state, record.pending_strikes = _State.SUSPENDED, []
    record.control_at = now + record.pause
    record.pause = min(2 * record.pause, LONGEST_PAUSE_SECONDS)


def _default_control(failed: Match) -> Match:
    """The control until a match has been played: the starter against itself, on a machine with battles."""
    with suppress(InputError):
        game = game_named(failed.game)
        settings = game.check_settings("battle", {}, 2)
        duel = game.new_match("battle", [assembly_of(game, game.starter, settings).code] * 2, settings)
        return structs.replace(duel, rules=failed.rules)
    return failed
