"""Changing top-level keys in a settings file, while keeping its comments and the rest of its text."""

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.source import decode, normalise
from corehill_arena.support.toml_files import parse_toml


def table_in(content: bytes) -> dict[str, Any]:
    return parse_toml(normalise(decode(content)))


def with_values(content: bytes, values: Mapping[str, object]) -> bytes:
    """A value is a string, a number, a list of those or of flat tables, or None to remove its key."""
    table = table_in(content)
    changes = {key: value for key, value in values.items() if table.get(key) != value}
    if not changes:
        return content
    text = normalise(decode(content))
    for key in changes.keys() & table.keys():
        text = _without(text, key)
    for key, value in reversed(changes.items()):
        if isinstance(value, list) and value and all(isinstance(one, dict) for one in value):
            text += "".join(f"\n[[{key}]]\n{_assignments(one)}" for one in value)
        elif value is not None:
            text = _assignments({key: value}) + text
    return text.encode()


def _assignments(table: Mapping[str, object]) -> str:
    return "".join(f"{key} = {json.dumps(value, ensure_ascii=False)}\n" for key, value in table.items())


def _without(text: str, key: str) -> str:
    """Drops the lines whose absence changes that key and nothing else."""
    lines = text.split("\n")
    wanted = {name: value for name, value in parse_toml(text).items() if name != key}
    # Each [[key]] table runs up to the next header.
    rest = re.sub(rf"""(?m)^[ \t]*\[\[[ \t]*["']?{key}["']?[ \t]*\]\].*(\n(?![ \t]*\[).*)*\n?""", "", text)
    with suppress(InputError):
        if parse_toml(rest) == wanted:
            return rest
    for first in (at for at, line in enumerate(lines) if re.match(rf"""\s*["']?{key}["']?\s*=""", line)):
        for end in range(first + 1, len(lines) + 1):
            rest = "\n".join(lines[:first] + lines[end:])
            with suppress(InputError):
                if parse_toml(rest) == wanted:
                    return rest
    raise InputError(f"Cannot find the line that sets `{key}`.", f"Write it as `{key} = ...`.")
