"""A remote worker's playing processes. They are those of the local pool, driven by asyncio."""

import asyncio
from asyncio.subprocess import PIPE, Process
from contextlib import suppress

from twisted.logger import Logger

from corehill_arena.protocol import framing
from corehill_arena.support.diagnostics import InputError
from corehill_server.running.scheduler.worker_process import ABANDON, COMPILING_NOTE, READY
from corehill_server.running.scheduler.workers import HUNG, JOB_SECONDS, STOP_SECONDS

STARTS_TRIED = 5

log = Logger()


class Slots:
    def __init__(self, size: int, command: list[str]) -> None:
        self.size = size
        self._command = command
        self._all: set[Process] = set()
        self._playing: dict[str, Process] = {}
        self._abandoned: dict[Process, asyncio.TimerHandle] = {}
        self._compiling: set[Process] = set()
        # The process that played last has its machine loaded already.
        self._idle: asyncio.Queue[Process] = asyncio.LifoQueue()

    async def start(self) -> None:
        for process in await asyncio.gather(*(self._spawn() for _ in range(self.size))):
            self._idle.put_nowait(process)

    async def play(self, ticket: str, match: bytes) -> bytes | None:
        """The process's answer, or None if it died."""
        try:
            return await asyncio.shield(self._play(ticket, match))
        except asyncio.CancelledError:
            self.abandon(ticket)
            raise

    def abandon(self, ticket: str) -> None:
        if (process := self._playing.pop(ticket, None)) and process.stdin:
            process.stdin.write(ABANDON)
            self._wait_for_stop(process)

    async def stop(self) -> None:
        for process in list(self._all):
            await self._end(process)

    async def _play(self, ticket: str, match: bytes) -> bytes | None:
        process = await self._idle.get()
        try:
            if process.returncode is not None:
                log.warn("a worker process died; starting another")
                await self._end(process)
                process = await self._spawn()
            assert process.stdin is not None
            process.stdin.write(framing.prefixed(match))
            self._playing[ticket] = process
            with suppress(OSError):  # A time-out is one.
                if answer := await asyncio.wait_for(self._answer_of(process), JOB_SECONDS):
                    return answer
            await self._end(process)
            return None
        finally:
            self._playing.pop(ticket, None)
            self._compiling.discard(process)
            if timer := self._abandoned.pop(process, None):
                timer.cancel()
            self._idle.put_nowait(process)

    async def _answer_of(self, process: Process) -> bytes | None:
        assert process.stdout is not None
        answers = framing.Splitter(framing.MAX_SERVER_MESSAGE_BYTES)
        while data := await process.stdout.read(1 << 16):
            answers.feed(data)
            for frame in iter(answers.pop, None):
                if not frame.startswith(COMPILING_NOTE):
                    return frame
                (self._compiling.discard if frame == COMPILING_NOTE else self._compiling.add)(process)
        return None

    def _wait_for_stop(self, process: Process) -> None:
        self._abandoned[process] = asyncio.get_running_loop().call_later(
            STOP_SECONDS, self._kill_hung, process
        )

    def _kill_hung(self, process: Process) -> None:
        if process in self._compiling:
            self._wait_for_stop(process)
            return
        log.warn(HUNG)
        with suppress(ProcessLookupError):
            process.kill()

    async def _spawn(self) -> Process:
        for _ in range(STARTS_TRIED):
            process = await asyncio.create_subprocess_exec(*self._command, stdin=PIPE, stdout=PIPE)
            self._all.add(process)
            assert process.stdout is not None
            if await process.stdout.read(len(READY)) == READY:
                return process
            await self._end(process)
        raise InputError("A process for playing matches cannot start. Fix the fault logged above.")

    async def _end(self, process: Process) -> None:
        with suppress(ProcessLookupError):
            process.kill()
        await process.wait()
        self._all.discard(process)
