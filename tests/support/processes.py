"""Finding and holding the processes that a test's own server has started."""

import os
import signal
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest


def children_of(parent):
    if not Path("/proc/self/stat").exists():
        pytest.skip("finding a server's workers needs /proc")
    children = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            state, its_parent = stat.read_text().rpartition(")")[2].split()[:2]
            if int(its_parent) == parent and state != "Z":
                children.append(int(stat.parent.name))
    return sorted(children)


def is_running(pid):
    with suppress(OSError):
        return bool(Path(f"/proc/{pid}/cmdline").read_bytes())  # A zombie has none.
    return False


@contextmanager
def workers_frozen(server):
    workers = children_of(server.process.pid)
    for worker in workers:
        os.kill(worker, signal.SIGSTOP)
    try:
        yield
    finally:
        for worker in workers:
            os.kill(worker, signal.SIGCONT)
