"""A server that waits for a machine to be compiled, for exactly as long as a test likes."""

import os
import shutil
import tempfile
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock

from corehill_arena.machines import cores
from corehill_arena.toolkit.kernel_cache import folder_of

SENTENCE = "The server is compiling Core Society."


@contextmanager
def compiling_cores(server):
    """Restarts it on an empty cache, and stands in for the process that is first to fill it."""
    warm = folder_of(Path(cores.__file__).parent)
    cold = Path(tempfile.mkdtemp(dir=server.data)) / warm.name
    cold.mkdir()
    server.env = (server.env or os.environ) | {"COREHILL_CACHE": str(cold.parent)}
    with FileLock(cold / "lock"):
        server.restart()
        yield
        with FileLock(warm / "lock"):
            shutil.copytree(warm, cold, dirs_exist_ok=True, ignore=shutil.ignore_patterns("lock"))
