"""A digest of everything that Numba compiles into a function, wherever it was defined.

Numba freezes the globals that a function reads into its machine code, which is stale once one of them
changes. This follows the same names, so it depends on their values and not on what else is imported.
It cannot follow `numba.extending.overload`, so an overload belongs in the machine's own folder.
"""

import hashlib
import inspect
import sys
from collections.abc import Callable, Mapping
from enum import EnumType
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

# These are known by name alone. No version of theirs changes what the code computes.
_LIBRARIES = sys.stdlib_module_names | {"llvmlite", "numba", "numpy"}
_PRINTABLE = int | float | complex | str | bytes | range | np.generic | np.dtype


def fingerprint(function: Callable[..., Any]) -> str:
    walk = _Walk()
    walk.value(function, ())
    return hashlib.sha256(repr(walk.parts).encode(errors="backslashreplace")).hexdigest()


class _Walk:
    def __init__(self) -> None:
        self.parts: list[object] = []
        self._visited: dict[object, int] = {}

    def value(self, value: Any, names: tuple[str, ...]) -> None:
        """Describes `value` as read by a function that mentions `names`."""
        note = self.parts.append
        if value is None or isinstance(value, _PRINTABLE):
            note(value)
        elif isinstance(value, tuple | list):
            note((len(value), getattr(value, "_fields", "")))
            for item in value:
                self.value(item, names)
        elif isinstance(value, CodeType):
            note((value.co_code, value.co_names, value.co_varnames))
            self.value(value.co_consts, names)
        elif isinstance(value, ModuleType):
            self._module(value, names)
        elif isinstance(value, np.ndarray):
            note((value.dtype, value.shape, hashlib.sha256(value.tobytes()).digest()))
        elif isinstance(value, Mapping):
            self.value((list(value), list(value.values())), names)
        elif isinstance(value, frozenset | set):
            self.value(sorted(value, key=repr), names)
        elif isinstance(value, EnumType):
            members: Mapping[str, Any] = value.__members__
            self.value({name: member.value for name, member in members.items()}, names)
        elif isinstance(value, type):
            note((value.__name__, getattr(value, "_fields", "")))
            self.value(getattr(value, "_field_defaults", None), names)
        elif type(value).__module__.startswith("numba.core.types"):
            note(value)
        elif callable(value):
            self._function(value)
        else:
            note(type(value).__name__)
            self.value(getattr(value, "_value_", ()), names)  # An enum's member.

    def _function(self, decorated: Callable[..., Any]) -> None:
        if decorated in self._visited:
            self.parts.append(("function", self._visited[decorated]))
            return
        self._visited[decorated] = len(self._visited)
        function = inspect.unwrap(decorated)
        if not isinstance(function, FunctionType) or _is_library(function.__module__):
            self.parts.append(getattr(function, "__name__", type(function).__name__))
            return
        names = _names_in(function.__code__)
        options = getattr(decorated, "targetoptions", None)
        closure = [cell.cell_contents for cell in function.__closure__ or ()]
        self.value((function.__code__, function.__defaults__, options, closure), names)
        self._members(function.__globals__, names)

    def _module(self, module: ModuleType, names: tuple[str, ...]) -> None:
        if _is_library(module.__name__):
            self.parts.append(module.__name__)
        elif (module, names) not in self._visited:
            self._visited[module, names] = len(self._visited)
            self._members(vars(module), names)

    def _members(self, namespace: Mapping[str, Any], names: tuple[str, ...]) -> None:
        for name in names:
            if name in namespace:
                self.value(namespace[name], names)


def _names_in(code: CodeType) -> tuple[str, ...]:
    """The globals and attributes that `code` mentions, and those of the functions inside it."""
    inner = [name for one in code.co_consts if isinstance(one, CodeType) for name in _names_in(one)]
    return tuple(dict.fromkeys([*code.co_names, *inner]))


def _is_library(module: str | None) -> bool:
    return (module or "").partition(".")[0] in _LIBRARIES
