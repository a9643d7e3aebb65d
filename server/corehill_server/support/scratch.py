"""Hidden folders for unfinished copies. One that a killed command left is removed by the next."""

import re
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock

_PREFIX = ".corehill-"
_LOCK = "lock"
# Releases used the same names, without the lock.
_CONTENTS = re.compile(rf"{_LOCK}|files|(draft|backup)\.db(-wal|-shm|-journal)?")
_STARTING_SECONDS = 60


@contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    """It may hold `draft.db`, `backup.db` and `files`."""
    for old in parent.glob(f"{_PREFIX}{'?' * 8}"):
        with suppress(OSError):  # A lock that is held raises one.
            _remove_if_left(old)
    with tempfile.TemporaryDirectory(prefix=_PREFIX, dir=parent) as name, FileLock(Path(name) / _LOCK):
        yield Path(name)


def _remove_if_left(folder: Path) -> None:
    names = {path.name for path in folder.iterdir()}
    if folder.is_symlink() or not all(map(_CONTENTS.fullmatch, names)):
        return
    # A folder with nothing in it yet may be about to be locked.
    if names - {_LOCK} or time.time() - folder.stat().st_mtime > _STARTING_SECONDS:
        with FileLock(folder / _LOCK, timeout=0):
            shutil.rmtree(folder)
