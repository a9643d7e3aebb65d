"""Writes `corehill.requests` from the protocol's types: `python -m tools.request_exports`.

The names are written out, and not found at run time, so that type checkers and editors can see them.
"""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from msgspec import inspect

from corehill_server.edge.handlers import ROUTES

TARGET = Path(__file__).parents[1] / "client" / "corehill" / "requests.py"
HEADING = '''\
"""Every request that `Client.call` can send, and what they are made of. See `docs/bots/messages.md`."""

# Written by tools/request_exports.py.
'''


def exported() -> set[type]:
    """Each request, and each record that one of its fields takes."""
    return {cls for route in ROUTES.values() for cls in _structs_in(inspect.type_info(route.request))}


def _structs_in(kind: inspect.Type) -> Iterator[type]:
    match kind:
        case inspect.StructType(cls=cls, fields=fields):
            yield cls
            for field in fields:
                yield from _structs_in(field.type)
        case inspect.UnionType(types=choices):
            for choice in choices:
                yield from _structs_in(choice)
        case inspect.CollectionType(item_type=item) | inspect.DictType(value_type=item):
            yield from _structs_in(item)


if __name__ == "__main__":
    imports = [f"from {cls.__module__} import {cls.__name__}" for cls in exported()]
    names = sorted(cls.__name__ for cls in exported())
    TARGET.write_text("\n".join([HEADING, *imports, f"__all__ = {names}"]))
    for tidying in (["check", "--select", "I", "--fix"], ["format"]):
        subprocess.run([sys.executable, "-m", "ruff", *tidying, "--quiet", TARGET], check=True)
