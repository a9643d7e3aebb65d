"""A digest of everything that Numba compiles into a function, wherever it was defined.

Numba freezes the globals that a function reads into its machine code, and its own cache does not notice when
they change. This follows the same names, so it depends on their values and not on what else is imported.
It cannot follow `numba.extending.overload`, so an overload belongs in the machine's own folder.
"""

import hashlib
import inspect
import sys
from collections.abc import Callable, Iterator, Mapping
from enum import EnumType
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np

# These are known by name alone. Their versions are part of the cache's key.
_LIBRARIES = sys.stdlib_module_names | {"llvmlite", "numba", "numpy"}
_PRINTABLE = int | float | complex | str | bytes | range | np.generic | np.dtype | numba.types.Type


def fingerprint(function: Callable[..., Any]) -> str:
    digest = hashlib.sha256()
    for part in _Walk().value(function, ()):
        digest.update(f"{len(part)}:{part}".encode(errors="backslashreplace"))
    return digest.hexdigest()


class _Walk:
    def __init__(self) -> None:
        self._visited: dict[object, int] = {}

    def value(self, value: Any, names: tuple[str, ...]) -> Iterator[str]:
        """Describes `value` as read by a function that mentions `names`."""
        if isinstance(value, ModuleType):
            yield from self._module(value, names)
        elif isinstance(value, _PRINTABLE):
            yield repr(value)
        elif isinstance(value, np.ndarray):
            yield f"{value.dtype!r} {value.shape} {hashlib.sha256(value.tobytes()).hexdigest()}"
        elif isinstance(value, list) and all(type(item) is int for item in value):
            yield repr(value)  # Much quicker for a jump table's thousands of cases.
        elif isinstance(value, tuple | list):
            yield f"{len(value)} {getattr(value, '_fields', '')}"
            for item in value:
                yield from self.value(item, names)
        elif isinstance(value, Mapping):
            yield from self.value((list(value), list(value.values())), names)
        elif isinstance(value, frozenset | set):
            yield from self.value(sorted(value, key=repr), names)
        elif isinstance(value, CodeType):
            code = (value.co_code, value.co_consts, value.co_names, value.co_varnames)
            yield from self.value(code, names)
        elif isinstance(value, EnumType):
            members: Mapping[str, Any] = value.__members__
            yield from self.value({name: member.value for name, member in members.items()}, names)
        elif isinstance(value, type):
            yield f"{value.__name__} {getattr(value, '_fields', '')}"
            yield from self.value(getattr(value, "_field_defaults", None), names)
        elif callable(value):
            yield from self._function(value)
        else:
            yield type(value).__name__
            yield from self.value(getattr(value, "_value_", ()), names)  # An enum's member.

    def _function(self, decorated: Callable[..., Any]) -> Iterator[str]:
        function = inspect.unwrap(decorated)
        if not isinstance(function, FunctionType) or _is_library(function.__module__):
            yield getattr(function, "__name__", type(function).__name__)
        elif decorated in self._visited:
            yield f"function {self._visited[decorated]}"
        else:
            self._visited[decorated] = len(self._visited)
            names = _names_in(function.__code__)
            options = getattr(decorated, "targetoptions", None)
            closure = [cell.cell_contents for cell in function.__closure__ or ()]
            yield from self.value((function.__code__, function.__defaults__, options, closure), names)
            yield from self._members(function.__globals__, names)

    def _module(self, module: ModuleType, names: tuple[str, ...]) -> Iterator[str]:
        if _is_library(module.__name__):
            yield module.__name__
        elif (module, names) not in self._visited:
            self._visited[module, names] = len(self._visited)
            yield from self._members(vars(module), names)

    def _members(self, namespace: Mapping[str, Any], names: tuple[str, ...]) -> Iterator[str]:
        for name in names:
            if name in namespace:
                yield from self.value(namespace[name], names)


def _names_in(code: CodeType) -> tuple[str, ...]:
    """The globals and attributes that `code` mentions, and those of the functions inside it."""
    inner = [name for one in code.co_consts if isinstance(one, CodeType) for name in _names_in(one)]
    return tuple(dict.fromkeys([*code.co_names, *inner]))


def _is_library(module: str | None) -> bool:
    return (module or "").partition(".")[0] in _LIBRARIES
