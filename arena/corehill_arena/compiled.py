"""How the machines are compiled: once per installation, into a cache outside the package."""

import hashlib
import os
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache, wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

import numba
import platformdirs
from filelock import FileLock
from numba.core import event
from numba.extending import intrinsic

P = ParamSpec("P")
R = TypeVar("R")

_HELPER = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}


def inlined(function: Callable[P, R]) -> Callable[P, R]:
    """A helper that is called only from compiled code, and becomes part of its caller."""
    return cast(Callable[P, R], numba.njit(inline="always", _nrt=False)(function))


def compiled(function: Callable[P, R]) -> Callable[P, R]:
    """A helper that is called only from compiled code. It compiles far quicker than an inlined one."""
    return cast(Callable[P, R], numba.njit(forceinline=False, **_HELPER)(function))


def fused(function: Callable[P, R]) -> Callable[P, R]:
    """A `compiled` helper that LLVM always merges into its caller, however large it is."""
    return cast(Callable[P, R], numba.njit(forceinline=True, **_HELPER)(function))


@intrinsic  # type: ignore[untyped-decorator]
def out_of_line(_: Any) -> Any:
    """Call it first in a seldom-run `compiled` helper: LLVM will not copy or unroll that helper."""

    def build(context: Any, builder: Any, *_: Any) -> Any:
        builder.function.attributes.update(("noinline", "optsize", "cold"))
        return context.get_dummy_value()

    return numba.none(), build


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    """A machine's entry point from Python. It runs without the GIL.

    Compiled code counts no references, so it cannot allocate: the caller passes in every array.
    """
    machine = Path(function.__code__.co_filename).parent
    folder = _cache_folder(machine)
    # Numba reads its cache folder from a global, at the moment of decoration.
    default, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        dispatcher = numba.njit(cache=True, nogil=True, _nrt=False, no_cfunc_wrapper=True)(function)
    finally:
        numba.config.CACHE_DIR = default

    @wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        if not dispatcher.overloads:
            # Workers start together: one compiles while the others wait, then load its work.
            with FileLock(folder / "lock"), event.install_listener("numba:compile", _announcer(machine.name)):
                try:
                    dispatcher.compile(tuple(numba.typeof(arg) for arg in args))
                except OSError:
                    # On a full disk it is compiled and cannot be kept, which is no reason to fail a match.
                    if not dispatcher.overloads:
                        raise
        return cast(R, dispatcher(*args, **kwargs))

    return call


@cache
def _cache_folder(machine: Path) -> Path:
    # Numba notices changes only to a kernel's own file, and not the bounds-check switch.
    digest = hashlib.sha256(f"{numba.__version__} {numba.config.BOUNDSCHECK}".encode())
    for file in [Path(__file__), *sorted(machine.glob("*.py"))]:
        digest.update(file.read_bytes())
    root = Path(os.environ.get("COREHILL_CACHE") or platformdirs.user_cache_dir("corehill"))
    folder = root / f"{machine.name}-{digest.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        print(f"Cannot write to {root}. Set COREHILL_CACHE to keep compiled machines.", file=sys.stderr)
        return Path(_scratch().name)
    return folder


@cache
def _scratch() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="corehill-")


class _Announcer(event.Listener):  # type: ignore[misc]
    def __init__(self, machine: str) -> None:
        self.message = f"Compiling the {machine} machine. This happens once per installation."

    def on_start(self, _: Any) -> None:
        if self.message:
            with suppress(OSError):
                print(self.message, file=sys.stderr, flush=True)
        self.message = ""

    def on_end(self, _: Any) -> None:
        pass


_announcer = cache(_Announcer)
