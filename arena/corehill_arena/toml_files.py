"""The one reader of TOML, for league files and for a server's settings."""

import tomllib
from pathlib import Path
from typing import Any

from corehill_arena.diagnostics import InputError
from corehill_arena.source import read_source


def read_toml(path: Path) -> dict[str, Any]:
    text = read_source(path)
    try:
        table = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: This is not valid TOML: {error}.") from error
    for key, value in table.items():
        if _holds_nul(value):
            raise InputError(f"{path}: Bad `{key}`: it holds \\u0000, which cannot be stored. Remove that.")
    return table


def _holds_nul(value: object) -> bool:
    unseen = [value]
    while unseen:
        value = unseen.pop()
        if isinstance(value, dict | list):
            unseen += value.values() if isinstance(value, dict) else value
        elif isinstance(value, str) and "\0" in value:
            return True
    return False
