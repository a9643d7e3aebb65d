"""A disk to fill that is never the machine's own."""

import errno
import os
import resource
import shutil
import subprocess
from contextlib import contextmanager


class SmallDisk:
    """A tmpfs of a few megabytes on `folder`, where this user may mount one. Otherwise a plain folder."""

    def __init__(self, folder, megabytes):
        self.folder = folder
        self._bytes = megabytes * 2**20
        folder.mkdir()
        command = ["mount", "-t", "tmpfs", "-o", f"size={self._bytes}", "tmpfs", folder]
        self.mounted = (
            bool(shutil.which("mount")) and not subprocess.run(command, capture_output=True).returncode
        )

    def close(self):
        if self.mounted:
            subprocess.run(["umount", "--lazy", self.folder], check=True)

    @contextmanager
    def full(self):
        space = os.statvfs(self.folder)
        assert self.mounted
        assert space.f_blocks * space.f_frsize == self._bytes, "this is not the small disk"
        ballast = self.folder / "ballast"
        try:
            with ballast.open("wb", buffering=0) as file:
                try:
                    while file.write(bytes(2**16)):
                        pass
                except OSError as error:
                    if error.errno != errno.ENOSPC:
                        raise
            yield
        finally:
            ballast.unlink()


@contextmanager
def no_file_grows(process):
    """To one process, much like a full disk."""
    before = resource.prlimit(process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (1, before[1]))
    try:
        yield
    finally:
        if process.poll() is None:
            resource.prlimit(process.pid, resource.RLIMIT_FSIZE, before)
