"""A local worker: matches come in on standard input, and results or errors go out on standard output."""

import os
import select
import signal
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import BinaryIO

import msgspec

from corehill_arena.game import Result, registry
from corehill_arena.protocol import framing
from corehill_arena.support.warming_up import COMPILING
from corehill_server.running.scheduler.blocks import Block, play_block

NICENESS = 10
READY = framing.prefixed(b"")
"""Said first. Until then a worker gets no job, so one that cannot start has none blamed for it."""
ABANDON = framing.prefixed(b"")
"""Has the match in hand answered with an error after its present round. Between matches it means nothing."""
COMPILING_NOTE = b"\xc1"
"""Starts no msgpack, and so no answer. The name of the machine being compiled follows, or none at the end."""


class _Abandoned(Exception):
    pass


def answer(payload: bytes, between_rounds: Callable[[], None]) -> Result | str:
    try:
        job = msgspec.msgpack.decode(payload, type=Block)
        return registry.play(job, between_rounds) if job.later is None else play_block(job, between_rounds)
    except _Abandoned:
        return "The match was abandoned."
    except Exception:
        return traceback.format_exc()


def become_background_process() -> BinaryIO:
    """Returns the pipe to the server."""
    # The server stops its workers itself, and answers its clients ahead of them.
    for meant_for_the_server in (signal.SIGINT, signal.SIGHUP):
        signal.signal(meant_for_the_server, signal.SIG_IGN)
    os.nice(NICENESS)
    # Whatever a machine prints, from C too, must not mix with the answers.
    pipe = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return pipe


def main() -> None:
    results = become_background_process()
    import_module("corehill_arena.toolkit.compiled")  # Before the first job is waiting for it.

    def say(frame: bytes) -> None:
        results.write(frame)
        results.flush()

    COMPILING.on_change = lambda: say(
        framing.prefixed(COMPILING_NOTE + "".join(COMPILING.machines[:1]).encode())
    )
    say(READY)
    jobs = framing.Splitter(framing.MAX_SERVER_MESSAGE_BYTES)

    def stop_if_told() -> None:
        # Nothing but `ABANDON`, or the end of the input, comes during a match.
        if jobs.pending or select.select([sys.stdin], [], [], 0)[0]:
            raise _Abandoned

    while data := os.read(sys.stdin.fileno(), 1 << 16):
        jobs.feed(data)
        while (payload := jobs.pop()) is not None:
            if payload:
                say(framing.prefixed(framing.encode(answer(payload, stop_if_told))))


if __name__ == "__main__":
    if sys.argv[1:] == ["json"]:
        from corehill_server.support import logs

        logs.begin("json")
    with suppress(BrokenPipeError):
        main()
    os._exit(0)  # The server is gone, and a flush at exit would only fail again.
