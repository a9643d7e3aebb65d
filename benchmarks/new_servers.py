"""A server of this version or of the last release, as an operator first starts it."""

import compileall
import os
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from tests.support.releases import ROOT, Release
from tests.support.servers import ServerProcess

WORKERS = 2


@contextmanager
def new_server(
    release: Release | None = None, cache: str | None = None
) -> Iterator[tuple[ServerProcess, Callable[[], float]]]:
    """With the seconds since `serve` was run. Its data folder is new, and by default so is its cache."""
    for package in ("arena", "server"):  # An installation has its modules compiled.
        compileall.compile_dir((release.folder if release else ROOT) / package, quiet=1)
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(ServerProcess(Path(folder) / "data", bundled=True, workers=WORKERS)) as server,
    ):
        server.env = (release.environment if release else os.environ) | {
            "COREHILL_CACHE": cache or f"{folder}/cache",
            "COREHILL_WARM": "true",
        }
        if release:
            server.command = release.command("corehill-server")
        start = time.perf_counter()
        yield server.start(), lambda: time.perf_counter() - start
