"""Where kernels' machine code is kept: outside the package, whose own folder may be read-only."""

import hashlib
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path

import llvmlite
import msgspec

from corehill_arena.support.cache_folder import cache_root, read_intact, write_with_checksum
from corehill_arena.toolkit.native import MachineCode, processor

SUFFIX = ".kernel"

_TOOLS = ("compiled.py", "kernel_cache.py", "native.py")


@cache
def folder_of(machine: Path) -> Path:
    """One for each compiler, processor and version of the machine's source."""
    options = sorted(item for item in os.environ.items() if item[0].startswith("NUMBA_"))
    digest = hashlib.sha256(repr((llvmlite.__version__, options, processor())).encode())
    for file in [*map(Path(__file__).with_name, _TOOLS), *sorted(machine.glob("*.py"))]:
        digest.update(file.read_bytes())
    return cache_root() / f"{machine.name}-{digest.hexdigest()[:16]}"


def read(file: Path) -> MachineCode | None:
    content = read_intact(file)  # Damaged code could crash, or give wrong results.
    return msgspec.msgpack.decode(content, type=MachineCode) if content else None


def write(file: Path, code: MachineCode) -> None:
    if not write_with_checksum(file, msgspec.msgpack.encode(code)):
        say_once(f"Cannot write to {file.parent}. Set COREHILL_CACHE to keep compiled machines.")


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Processes start together: one compiles while the others wait, and then load its work."""
    from filelock import FileLock

    with ExitStack() as held:
        with suppress(OSError):  # Then each compiles for itself.
            folder.mkdir(parents=True, exist_ok=True)
            held.enter_context(FileLock(folder / "lock"))
        yield


@cache
def say_once(message: str) -> None:
    with suppress(OSError):
        print(message, file=sys.stderr, flush=True)
