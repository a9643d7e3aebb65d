"""A local worker: matches come in on standard input, and results or errors go out on standard output."""

import os
import signal
import sys
import traceback
from contextlib import suppress
from importlib import import_module

import msgspec

from corehill_arena import registry
from corehill_arena.game import Result
from corehill_arena.protocol import framing
from corehill_arena.sampling import Part

NICENESS = 10
READY = framing.prefixed(b"")
"""Said first. Until then a worker gets no job, so one that cannot start has none blamed for it."""


def answer(payload: bytes) -> Result | str:
    try:
        return registry.play(msgspec.msgpack.decode(payload, type=Part))
    except Exception:
        return traceback.format_exc()


def main() -> None:
    # The server stops its workers itself, and answers its clients ahead of them.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.nice(NICENESS)
    # Whatever a machine prints, from C too, must not mix with the answers.
    results = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    import_module("corehill_arena.compiled")  # Loads Numba before the first job is waiting for it.
    results.write(READY)
    results.flush()
    jobs = framing.Splitter(framing.MAX_SERVER_MESSAGE_BYTES)
    while data := os.read(sys.stdin.fileno(), 1 << 16):
        jobs.feed(data)
        while (payload := jobs.pop()) is not None:
            results.write(framing.prefixed(framing.encode(answer(payload))))
            results.flush()


if __name__ == "__main__":
    if sys.argv[1:] == ["json"]:
        from corehill_server.support import logs

        logs.begin("json")
    with suppress(BrokenPipeError):
        main()
    os._exit(0)  # The server is gone, and a flush at exit would only fail again.
