"""Workers as child processes: a crash takes only its own job, and they die with the server."""

import os
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from twisted.internet.defer import Deferred
from twisted.internet.error import ProcessExitedAlready
from twisted.internet.protocol import ProcessProtocol
from twisted.logger import Logger
from twisted.python.failure import Failure

from corehill_arena.game import Match
from corehill_arena.game.registry import games
from corehill_arena.protocol import framing
from corehill_arena.protocol.messages import Refusal
from corehill_arena.support.warming_up import COMPILING
from corehill_server.running.scheduler.worker_process import ABANDON, COMPILING_NOTE
from corehill_server.running.scheduler.workers import (
    HUNG,
    JOB_SECONDS,
    STOP_SECONDS,
    Suspended,
    Worker,
    WorkerLost,
)
from corehill_server.support.threads import reactor

RESPAWN_SECONDS = 0.5

log = Logger()


class LocalPool:
    """Its processes share an installation and a cache, and so count as one worker."""

    name = "local"

    def __init__(self, size: int, command: list[str]) -> None:
        self.size = size
        self._command = command
        self._rules = {name: game.rules for name, game in games().items()}
        self._processes: list[_Process] = []
        self._answered_last: _Process | None = None
        self._on_free: Callable[[], None] | None = None

    def start(self, on_free: Callable[[], None], suspended: Suspended) -> None:
        self._on_free = on_free
        for _ in range(self.size):
            self._spawn()

    def workers(self) -> list[Worker]:
        slots, free = sum(one.ready for one in self._processes), any(one.free for one in self._processes)
        return [Worker(self.name, self, self._rules, slots, free)] if self.size else []

    def play(self, worker: str, match: Match) -> Deferred[bytes]:
        process = next(one for one in self._processes if one.free)

        def note(answer: bytes) -> bytes:
            self._answered_last = process
            return answer

        return process.play(match).addCallback(note)

    def abandon(self, playing: Deferred[bytes]) -> None:
        for process in self._processes:
            if process.job is playing:
                process.abandon(playing)

    def refresh(self, worker: str) -> None:
        if self._answered_last:
            self._answered_last.kill()

    async def stop(self) -> None:
        self._on_free = None
        for process in list(self._processes):
            process.kill()
            await process.ended

    def _spawn(self) -> None:
        if self._on_free is not None:
            process = _Process(self._ready, self._lost)
            reactor.spawnProcess(
                process, self._command[0], self._command, env=os.environ, childFDs={0: "w", 1: "r", 2: 2}
            )
            self._processes.append(process)

    def _ready(self) -> None:
        if self._on_free is not None:
            self._on_free()

    def _lost(self, process: "_Process") -> None:
        self._processes.remove(process)
        if self._on_free is not None:
            log.warn("a worker process died; starting another")
            reactor.callLater(RESPAWN_SECONDS, self._spawn)


class _Process(ProcessProtocol):
    transport: Any

    def __init__(self, on_ready: Callable[[], None], on_lost: Callable[["_Process"], None]) -> None:
        self.job: Deferred[bytes] | None = None
        self.ended: Deferred[None] = Deferred()
        self.ready = False
        self._compiling = False
        self._on_ready = on_ready
        self._on_lost = on_lost
        self._answers = framing.Splitter(framing.MAX_SERVER_MESSAGE_BYTES)

    @property
    def free(self) -> bool:
        return self.ready and self.job is None

    def play(self, match: Match) -> Deferred[bytes]:
        self.job = Deferred()
        self._deadline = reactor.callLater(JOB_SECONDS, self.kill)
        self.transport.write(framing.prefixed(framing.encode(match)))
        return self.job

    def abandon(self, job: Deferred[bytes]) -> None:
        self.transport.write(ABANDON)
        reactor.callLater(STOP_SECONDS, self._kill_if_still_at, job)

    def kill(self) -> None:
        self.ready = False
        with suppress(ProcessExitedAlready):
            self.transport.signalProcess("KILL")

    def outReceived(self, data: bytes) -> None:
        self._answers.feed(data)
        try:
            while (payload := self._answers.pop()) and payload.startswith(COMPILING_NOTE):
                self._compiling = payload != COMPILING_NOTE
                COMPILING.note(self, payload[1:].decode(errors="replace"))
        except Refusal:
            self.kill()
            return
        if payload == b"" and self.job is None:
            self.ready = True
            self._on_ready()
        elif payload is not None:
            self._finish(payload)

    def processEnded(self, reason: Failure) -> None:
        COMPILING.note(self, "")
        self._on_lost(self)
        self._finish(Failure(WorkerLost(reason.getErrorMessage())))
        self.ended.callback(None)

    def _kill_if_still_at(self, job: Deferred[bytes]) -> None:
        if self.job is job and self._compiling:
            reactor.callLater(STOP_SECONDS, self._kill_if_still_at, job)
        elif self.job is job:
            log.warn(HUNG)
            self.kill()

    def _finish(self, outcome: bytes | Failure) -> None:
        job, self.job = self.job, None
        if job is not None:
            if self._deadline.active():
                self._deadline.cancel()
            job.callback(outcome)
