"""What a server needs from its host: a private folder, and a file descriptor for each connection."""

import os
import resource
import stat
import tempfile
from contextlib import suppress
from pathlib import Path

from twisted.logger import Logger

from corehill_arena.support.diagnostics import InputError
from corehill_server.support.server_settings import ServerSettings

# For the database, the workers' pipes, and connections that are being refused.
SPARE_FILES = 1024

log = Logger()


def prepare_data_folder(config: ServerSettings) -> Path:
    folder = Path(config.data).absolute()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        cause = "It is a file" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(
            f"Cannot write to the data folder {folder}: {cause}. Fix that, or choose another with --data."
        ) from error
    # A folder that holds other things too, such as someone's home, is not ours to change.
    with suppress(OSError):
        if all(name.startswith(("corehill.", "leagues")) for name in os.listdir(folder)):  # noqa: PTH208
            folder.chmod(stat.S_IRWXU)
    return folder


def warn_if_readable_by_others(folder: Path) -> None:
    if folder.stat().st_mode & (stat.S_IRWXG | stat.S_IRWXO):
        log.warn("other users can enter the data folder; run `chmod 700 {folder}`", folder=str(folder))


def raise_open_file_limit(config: ServerSettings) -> None:
    """Plain HTTP connections are counted apart from the others, so there can be twice the limit."""
    wanted = 2 * config.limits.connections + SPARE_FILES
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY or soft >= wanted:
        return
    with suppress(ValueError, OSError):
        most = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
        resource.setrlimit(resource.RLIMIT_NOFILE, (most, hard))
        soft = most
    if soft < wanted:
        log.warn(
            "{allowed} files may be open, and `limits.connections` can need {wanted}; raise `ulimit -Hn`",
            allowed=soft,
            wanted=wanted,
        )
