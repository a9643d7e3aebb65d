"""Tells who is compiling or loading a kernel, which takes long and happens once in a process."""

import threading
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager


class _WarmUps(threading.local):
    count = 0


class _Compilations:
    """The machines that this process's threads, or its workers, wait to have compiled."""

    def __init__(self) -> None:
        self.on_change: Callable[[], object] = lambda: None
        """Called on whichever thread made the change."""
        self._awaited: dict[Hashable, str] = {}

    @property
    def machines(self) -> list[str]:
        return sorted(set(self._awaited.copy().values()))

    def note(self, waiter: Hashable, machine: str) -> None:
        """An empty name ends the wait."""
        if machine:
            self._awaited[waiter] = machine
        elif self._awaited.pop(waiter, None) is None:
            return
        self.on_change()

    @contextmanager
    def of(self, machine: str) -> Iterator[None]:
        self.note(threading.get_ident(), machine)
        try:
            yield
        finally:
            self.note(threading.get_ident(), "")


WARM_UPS = _WarmUps()
COMPILING = _Compilations()
