"""Letting a command clean up after itself when a signal stops it."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress


class _Stopped(KeyboardInterrupt):
    """Database drivers take this kind as an order to cancel their query."""


@contextmanager
def stoppable(outcome: str) -> Iterator[None]:
    """SIGINT, SIGTERM and SIGHUP unwind the block, and end the command with `outcome`."""
    before = {}
    with suppress(ValueError):  # Only the main thread has handlers.
        for number in _signals():
            if signal.getsignal(number) != signal.SIG_IGN:  # As under nohup.
                before[number] = signal.signal(number, _stop)
    try:
        yield
    except _Stopped as stopped:
        number = signal.Signals(stopped.args[0])
        with suppress(OSError):  # The terminal may be what has gone.
            print(f"Stopped by {number.name}. {outcome}", file=sys.stderr)
        sys.exit(128 + number)
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def finish_anyway() -> None:
    """The rest of the `stoppable` block is short, and must not be left half done."""
    for number in _signals():
        if signal.getsignal(number) is _stop:
            signal.signal(number, signal.SIG_IGN)


def _stop(number: int, _: object) -> None:
    finish_anyway()
    raise _Stopped(number)


def _signals() -> list[signal.Signals]:
    return [signal.SIGINT, signal.SIGTERM, signal.SIGHUP]
