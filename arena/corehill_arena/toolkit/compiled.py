"""How the machines are compiled: once per installation. Numba is imported only to compile."""

import hashlib
import sys
import threading
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import cached_property, update_wrapper, wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

from corehill_arena.support.warming_up import COMPILING, WARM_UPS
from corehill_arena.toolkit import kernel_cache, native
from corehill_arena.toolkit.fingerprint import fingerprint

P = ParamSpec("P")
R = TypeVar("R")

_LOADING, _COMPILING = threading.Lock(), threading.Lock()
_HELPER = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}


class _Helper:
    """Stands for a function of compiled code, until Numba meets it and asks for its type."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any] | None) -> None:
        update_wrapper(self, function)
        self.py_func, self.targetoptions = function, options

    def __call__(self, *arguments: Any) -> Any:
        raise TypeError(f"{self.py_func.__name__} can be called only from compiled code")

    @cached_property
    def _numba_type_(self) -> Any:
        import numba.extending
        from numba.core.registry import cpu_target

        options = self.targetoptions
        self._real = (numba.extending.intrinsic if options is None else numba.njit(**options))(self.py_func)
        cpu_target.typing_context.refresh()
        return cpu_target.typing_context.resolve_value_type(self._real)


def inlined(function: Callable[P, R]) -> Callable[P, R]:
    """A helper that is called only from compiled code, and becomes part of its caller."""
    return cast(Callable[P, R], _Helper(function, {"inline": "always", "_nrt": False}))


def compiled(function: Callable[P, R]) -> Callable[P, R]:
    """A helper that is called only from compiled code. It compiles far quicker than an inlined one."""
    return cast(Callable[P, R], _Helper(function, {"forceinline": False, **_HELPER}))


def fused(function: Callable[P, R]) -> Callable[P, R]:
    """A `compiled` helper that LLVM always merges into its caller, however large it is."""
    return cast(Callable[P, R], _Helper(function, {"forceinline": True, **_HELPER}))


def intrinsic(function: Callable[..., Any]) -> Callable[..., Any]:
    """As `numba.extending.intrinsic`. Let the function import what it needs of Numba."""
    return _Helper(function, None)


@intrinsic
def out_of_line(_: Any) -> Any:
    """Call it first in a seldom-run `compiled` helper: LLVM will not copy or unroll that helper."""
    import numba

    def build(context: Any, builder: Any, *_: Any) -> Any:
        builder.function.attributes.update(("noinline", "optsize", "cold"))
        return context.get_dummy_value()

    return numba.none(), build


@intrinsic
def trailing_zeros(_: Any, number: Any) -> Any:
    def build(context: Any, builder: Any, _: Any, values: Any) -> Any:
        import numba

        return builder.cttz(values[0], context.get_constant(numba.boolean, False))

    return number(number), build


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    """A machine's entry point from Python. It runs without the GIL.

    Compiled code counts no references, so it cannot allocate: the caller passes in every array.
    It takes arrays, numbers and tuples of those, and returns nothing, a number or a tuple of numbers.
    """
    ready: dict[Hashable, Callable[[list[Any], tuple[Any, ...]], Any]] = {}

    @wraps(function)
    def call(*arguments: Any) -> Any:
        values: list[Any] = []
        kinds = native.spread(arguments, values)
        if (run := ready.get(kinds)) is None:
            WARM_UPS.count += 1
            run = ready.setdefault(kinds, _prepare(function, arguments, kinds))
        return run(values, arguments)

    return cast(Callable[P, R], call)


def _prepare(
    function: Callable[..., Any], arguments: tuple[Any, ...], kinds: Hashable
) -> Callable[[list[Any], tuple[Any, ...]], Any]:
    machine = Path(function.__code__.co_filename).parent
    digest = hashlib.sha256(f"{fingerprint(function)} {kinds}".encode()).hexdigest()[:16]
    file = (
        kernel_cache.folder_of(machine)
        / f"{function.__module__}.{function.__name__}-{digest}{kernel_cache.SUFFIX}"
    )
    try:
        if (code := kernel_cache.read(file)) is None:
            with COMPILING.of(machine.name), _COMPILING, kernel_cache.locked(file.parent):
                code = kernel_cache.read(file) or _compile(function, arguments, machine.name, file)
        with _LOADING:
            run = native.load(code)
    except native.Unsupported as error:
        import numba

        kernel_cache.say_once(f"The {machine.name} machine is compiled at every start, since {error}.")
        dispatcher = numba.njit(nogil=True, _nrt=False)(function)
        return lambda _, arguments: dispatcher(*arguments)
    return lambda values, _: run(values)


@contextmanager
def _interruptible() -> Iterator[None]:
    """A Ctrl-C during LLVM's work is raised in its next callback, where Python would print and drop it."""
    usual, interrupts = sys.unraisablehook, list[Any]()

    def note(dropped: Any) -> None:
        if dropped.exc_type is KeyboardInterrupt:
            interrupts.append(dropped)
        else:
            usual(dropped)

    sys.unraisablehook = note
    try:
        yield
    finally:
        sys.unraisablehook = usual
        if interrupts:
            raise KeyboardInterrupt from None


@_interruptible()
def _compile(
    function: Callable[..., Any], arguments: tuple[Any, ...], machine: str, file: Path
) -> native.MachineCode:
    kernel_cache.say_once(f"Compiling the {machine} machine. This happens once per installation.")
    import numba

    dispatcher, signature = numba.njit(**_HELPER)(function), tuple(map(numba.typeof, arguments))
    dispatcher.compile(signature)
    try:
        code = native.export(dispatcher.overloads[signature])
    except (AttributeError, TypeError, ValueError) as error:
        raise native.Unsupported(
            f"Numba {numba.__version__} does not hand over its code ({error})"
        ) from error
    kernel_cache.write(file, code)
    return code
