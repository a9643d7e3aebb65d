"""Keeps a module importable under the name that it had in a release, because pickles name classes by it."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType


def redirect(moves: dict[str, list[str]]) -> None:
    """`moves` maps each old module to those that now hold its names. Nothing is imported until it is used."""
    sys.meta_path.append(_Redirects(moves))


class _Redirects:
    """A finder and loader. Python asks it last, so only about modules that have no file."""

    def __init__(self, moves: dict[str, list[str]]) -> None:
        self._moves = moves

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name not in self._moves:
            return None
        return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        for home in self._moves[module.__name__]:
            members = vars(import_module(home)).items()
            vars(module).update({name: member for name, member in members if not name.startswith("_")})
