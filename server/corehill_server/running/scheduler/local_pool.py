"""Workers as child processes: a crash takes only its own job, and they die with the server."""

import os
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import msgspec
from twisted.internet.defer import Deferred
from twisted.internet.error import ProcessExitedAlready
from twisted.internet.protocol import ProcessProtocol
from twisted.logger import Logger
from twisted.python.failure import Failure

from corehill_arena.game import Match, Result
from corehill_arena.protocol import framing
from corehill_arena.registry import MACHINES, game_named
from corehill_server.running.scheduler.workers import JOB_SECONDS, JobFailed, WorkerLost
from corehill_server.support.threads import reactor

RESPAWN_SECONDS = 0.5

log = Logger()


class LocalPool:
    def __init__(self, size: int, command: list[str]) -> None:
        self.size = size
        self._command = command
        self._rules = {name: game_named(name).rules for name in MACHINES}
        self._workers: list[_Worker] = []
        self._on_free: Callable[[], None] | None = None

    def start(self, on_free: Callable[[], None]) -> None:
        self._on_free = on_free
        for _ in range(self.size):
            self._spawn()

    def can_take(self, game: str, rules: int) -> bool:
        return rules <= self._rules.get(game, 0) and any(worker.free for worker in self._workers)

    def play(self, match: Match) -> Deferred[Result]:
        return next(worker for worker in self._workers if worker.free).play(match)

    async def stop(self) -> None:
        self._on_free = None
        for worker in list(self._workers):
            worker.kill()
            await worker.ended

    def _spawn(self) -> None:
        if self._on_free is not None:
            worker = _Worker(self._ready, self._lost)
            reactor.spawnProcess(
                worker, self._command[0], self._command, env=os.environ, childFDs={0: "w", 1: "r", 2: 2}
            )
            self._workers.append(worker)

    def _ready(self) -> None:
        if self._on_free is not None:
            self._on_free()

    def _lost(self, worker: "_Worker") -> None:
        self._workers.remove(worker)
        if self._on_free is not None:
            log.warn("a worker process died; starting another")
            reactor.callLater(RESPAWN_SECONDS, self._spawn)


class _Worker(ProcessProtocol):
    transport: Any

    def __init__(self, on_ready: Callable[[], None], on_lost: Callable[["_Worker"], None]) -> None:
        self.job: Deferred[Result] | None = None
        self.ended: Deferred[None] = Deferred()
        self._ready = False
        self._on_ready = on_ready
        self._on_lost = on_lost
        self._answers = framing.Splitter(framing.MAX_SERVER_MESSAGE_BYTES)

    @property
    def free(self) -> bool:
        return self._ready and self.job is None

    def play(self, match: Match) -> Deferred[Result]:
        self.job = Deferred()
        self._deadline = reactor.callLater(JOB_SECONDS, self.kill)
        self.transport.write(framing.prefixed(framing.encode(match)))
        return self.job

    def kill(self) -> None:
        with suppress(ProcessExitedAlready):
            self.transport.signalProcess("KILL")

    def outReceived(self, data: bytes) -> None:
        self._answers.feed(data)
        payload = self._answers.pop()
        if payload == b"":
            self._ready = True
            self._on_ready()
        elif payload is not None:
            answer = msgspec.msgpack.decode(payload, type=Result | str)
            self._finish(answer if isinstance(answer, Result) else Failure(JobFailed(answer)))

    def processEnded(self, reason: Failure) -> None:
        self._on_lost(self)
        self._finish(Failure(WorkerLost(reason.getErrorMessage())))
        self.ended.callback(None)

    def _finish(self, outcome: Result | Failure) -> None:
        job, self.job = self.job, None
        if job is not None:
            if self._deadline.active():
                self._deadline.cancel()
            job.callback(outcome)
