"""How the machines are compiled: once per installation, into a cache outside the package."""

import hashlib
import os
import shutil
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from functools import cache, wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

import llvmlite
import numba
import numpy as np
from filelock import FileLock
from numba.core import cgutils, event
from numba.extending import intrinsic

from corehill_arena.support.cache_folder import cache_root
from corehill_arena.support.warming_up import COMPILING, WARM_UPS
from corehill_arena.toolkit.fingerprint import fingerprint

P = ParamSpec("P")
R = TypeVar("R")

_CHECKSUM = "checksum"
_PREPARING = threading.Lock()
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


def specialised(function: Callable[..., R], cases: Mapping[int, int]) -> Callable[[int, tuple[Any, ...]], R]:
    """A jump table. Calling it with `(key, arguments)` runs `function(cases[key], *arguments)`.

    `function` is `fused`, so each case gets a copy of it in which that first argument is a constant.
    The key must be one of `cases`.
    """

    @intrinsic  # type: ignore[untyped-decorator]
    def dispatch(typing: Any, key: Any, arguments: Any) -> Any:
        callee = typing.resolve_value_type(function)
        inner = typing.resolve_function_type(callee, (numba.int64, *arguments), {})

        def build(context: Any, builder: Any, _: Any, values: Any) -> Any:
            call, given = context.get_function(callee, inner), cgutils.unpack_tuple(builder, values[1])
            blocks = {case: builder.append_basic_block() for case in sorted(set(cases.values()))}
            impossible, after = builder.append_basic_block(), builder.append_basic_block()
            table = builder.switch(values[0], impossible)
            for one, case in cases.items():
                table.add_case(one, blocks[case])
            builder.position_at_end(impossible)
            builder.unreachable()
            builder.position_at_end(after)
            result = builder.phi(context.get_value_type(inner.return_type))
            for case, block in blocks.items():
                builder.position_at_end(block)
                value = call(builder, [context.get_constant(numba.int64, case), *given])
                result.add_incoming(value, builder.block)
                builder.branch(after)
            builder.position_at_end(after)
            return result

        return inner.return_type(numba.int64, arguments), build

    return cast(Callable[[int, tuple[Any, ...]], R], dispatch)


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    """A machine's entry point from Python. It runs without the GIL.

    Compiled code counts no references, so it cannot allocate: the caller passes in every array.
    """
    machine = Path(function.__code__.co_filename).parent
    cache_folder = _cache_folder(machine)
    ready: Any = None

    @wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        nonlocal ready
        if ready is None:
            WARM_UPS.count += 1
            name = f"{function.__module__}.{function.__name__}-{fingerprint(function)[:16]}"
            awaited = "" if _is_intact(cache_folder / name) else machine.name
            # Workers start together: one compiles while the others wait, then load its work.
            with COMPILING.of(awaited), _PREPARING, _locked_cache(cache_folder) as folder:
                if ready is None:
                    with event.install_listener("numba:compile", _announcer(machine.name)):
                        ready = _prepare(function, tuple(map(numba.typeof, args)), folder / name)
        return cast(R, ready(*args, **kwargs))

    return call


def _prepare(function: Callable[..., Any], signature: tuple[Any, ...], folder: Path) -> Any:
    """Load the kernel if its files are as they were written, and otherwise compile it.

    Numba runs whatever it finds, so damaged object code could crash or give wrong results.
    """
    if not _is_intact(folder):
        shutil.rmtree(folder, ignore_errors=True)
        if os.path.lexists(folder):
            _say(f"Cannot replace the damaged cache {folder}. Delete it to keep compiled machines.")
            folder = Path(tempfile.mkdtemp(dir=_scratch().name))
    # Numba reads its cache folder from a global, at the moment of decoration.
    default, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        dispatcher = numba.njit(cache=True, nogil=True, _nrt=False, no_cfunc_wrapper=True)(function)
    finally:
        numba.config.CACHE_DIR = default
    try:
        dispatcher.compile(signature)
        if dispatcher.stats.cache_misses:
            (folder / _CHECKSUM).write_bytes(_checksum(folder))
    except OSError:
        # On a full disk it is compiled and cannot be kept, which is no reason to fail a match.
        if not dispatcher.overloads:
            raise
    return dispatcher


def _is_intact(folder: Path) -> bool:
    try:
        return (folder / _CHECKSUM).read_bytes() == _checksum(folder)
    except OSError:
        return False


def _checksum(folder: Path) -> bytes:
    digest = hashlib.sha256()
    for file in sorted(folder.rglob("*.nb[ic]")):
        digest.update(file.name.encode() + hashlib.sha256(file.read_bytes()).digest())
    return digest.hexdigest().encode()


@contextmanager
def _locked_cache(folder: Path) -> Iterator[Path]:
    with ExitStack() as held:
        try:
            held.enter_context(FileLock(folder / "lock"))
        except OSError:
            _say(f"Cannot lock the cache {folder}. Delete it to keep compiled machines.")
            folder = Path(_scratch().name)
        yield folder


def _say(message: str) -> None:
    with suppress(OSError):
        print(message, file=sys.stderr, flush=True)


@cache
def _cache_folder(machine: Path) -> Path:
    """One for each compiler and version of the machine's source. Each kernel adds its `fingerprint`."""
    compiler = (numba.__version__, llvmlite.__version__, np.__version__, numba.config.BOUNDSCHECK)
    digest = hashlib.sha256(repr(compiler).encode())
    for file in [Path(__file__), *sorted(machine.glob("*.py"))]:
        digest.update(file.read_bytes())
    root = cache_root()
    folder = root / f"{machine.name}-{digest.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        _say(f"Cannot write to {root}. Set COREHILL_CACHE to keep compiled machines.")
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
            _say(self.message)
        self.message = ""

    def on_end(self, _: Any) -> None:
        pass


_announcer = cache(_Announcer)
