"""Checking the arguments of the Python API against their annotations."""

import inspect
import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache, wraps
from types import NoneType, UnionType
from typing import Any, ParamSpec, TypeVar, Union, get_args, get_origin

from corehill_arena.support.diagnostics import InputError, InputWarning

P = ParamSpec("P")
R = TypeVar("R")

_WORDS: dict[object, str] = {
    int: "a whole number",
    float: "a number",
    str: "text",
    bytes: "bytes",
    os.PathLike: "a Path",
    Mapping: "a dictionary",
    Callable: "a function",
}
_ALSO: dict[object, tuple[type, ...]] = {float: (float, int), bytes: (bytes, bytearray, memoryview)}


def checks_arguments(function: Callable[P, R]) -> Callable[P, R]:
    """A wrong type becomes an `InputError`, NumPy's values become Python's, and any iterable a list.

    The items of a list are checked too, unless they have several forms. It runs in evolvers' inner loops,
    so it leaves the binding of arguments to the call itself.
    """
    annotations = {name: one.annotation for name, one in inspect.signature(function).parameters.items()}

    @wraps(function)
    def checked(*args: P.args, **kwargs: P.kwargs) -> R:
        placed: Any = [*map(_checked, annotations, args, annotations.values()), *args[len(annotations) :]]
        named = {name: _checked(name, value, annotations.get(name, Any)) for name, value in kwargs.items()}
        return function(*placed, **named)

    return checked


def plain(value: Any) -> Any:
    """`value` without NumPy's numbers and arrays, or another library's."""
    if value is None or type(value) in (int, str, float, bool):
        return value
    if isinstance(value, bytes | bytearray | memoryview):
        return bytes(value)
    if isinstance(value, Mapping):
        return {plain(key): plain(item) for key, item in value.items()}
    if type(value) in (list, tuple):
        return type(value)(map(plain, value))
    if hasattr(type(value), "tolist"):
        return value.tolist()
    return value.__index__() if hasattr(type(value), "__index__") else value


def iterated(name: str, items: Any) -> Iterator[Any]:
    if not isinstance(items, str | bytes | bytearray):
        try:
            return iter(items)  # type: ignore[no-any-return]
        except TypeError:
            pass
    raise InputError(f"{name} must be a list. Put even one item between [ and ].")


def wrong_type(name: str, value: object, wanted: str) -> InputError:
    return InputError(f"{name} cannot be of type {type(value).__name__}.", f"Give {wanted}.")


def warn_caller(message: str) -> None:
    """Names the line that called Corehill. Python shows a warning only once for each line that it names."""
    frame, level = inspect.currentframe(), 1
    while frame and str(frame.f_globals.get("__name__")).partition(".")[0] in ("corehill", "corehill_arena"):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


def _checked(name: str, given: Any, annotation: Any) -> Any:
    kinds = _kinds(annotation)
    if type(given) in kinds:
        return given
    if kinds[0] in (Sequence, Iterable):
        items, [item] = iterated(f"`{name}`", given), get_args(annotation)
        if get_origin(item):
            # A generator may yield one list over and over, with other contents.
            return items if kinds[0] is Iterable else list(items)
        return [_checked(f"{name}[{index}]", one, item) for index, one in enumerate(items)]
    value = plain(given)
    if annotation in (Any, bool, inspect.Parameter.empty):
        return value
    if int in kinds and isinstance(value, float) and value.is_integer():
        return int(value)  # As from `candidates=1e4`, or `jobs=os.cpu_count() / 2`.
    if kinds == [Callable, NoneType] and value is False:
        return None  # As from `on_update=verbose and print`.
    if not any(isinstance(value, _ALSO.get(kind, kind)) for kind in kinds):
        words = [_WORDS.get(kind, f"a {kind.__name__}") for kind in kinds if kind is not NoneType]
        raise wrong_type(f"`{name}`", given, " or ".join(words).replace("a A", "an A"))
    if isinstance(value, dict) and not all(isinstance(key, str) for key in value):
        raise InputError(f"`{name}` has a key that is not text.", "Give each value under its name.")
    return value


@cache
def _kinds(annotation: Any) -> list[Any]:
    forms = get_args(annotation) if get_origin(annotation) in (Union, UnionType) else [annotation]
    return [get_origin(form) or form for form in forms]
