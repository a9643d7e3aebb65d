"""The one reader of TOML, for league files and for a server's settings."""

import re
import tomllib
from pathlib import Path
from typing import Any

from corehill_arena.support.diagnostics import InputError, blaming
from corehill_arena.support.source import read_source

MAX_KEY_PARTS = 16
MAX_NESTING = 16

# Strings and comments are matched whole, so that the marks inside them do not count.
_PIECE = re.compile(
    r'"""(?:[^"\\]|\\.|"(?!""))*+"{0,5}'
    r"|'''(?:[^']|'(?!''))*+'{0,5}"
    r'|"(?:[^"\\\n]|\\.)*+"?'
    r"|'[^'\n]*+'?"
    r"|#[^\n]*+"
    r"|(?P<mark>[.\n=,\[\]{}])",
    re.DOTALL,
)


def read_toml(path: Path) -> dict[str, Any]:
    text = read_source(path)
    with blaming(path):
        return parse_toml(text)


def parse_toml(text: str) -> dict[str, Any]:
    _check_depth(text)
    try:
        table = tomllib.loads(text)
    except ValueError as error:
        raise InputError(f"This is not valid TOML: {error}.", "Fix it there.") from error
    check_storable(table)
    return table


def check_storable(table: dict[str, Any]) -> None:
    for key, value in table.items():
        if _holds_nul(value):
            raise InputError(f"Bad `{key}`: it holds \\u0000, which cannot be stored.", "Remove that.")


def _check_depth(text: str) -> None:
    """This comes before parsing, whose memory grows with the square of a key's parts."""
    parts, nesting = 1, 0
    for piece in _PIECE.finditer(text):
        if not (mark := piece["mark"]):
            continue
        parts = parts + 1 if mark == "." else 1
        nesting += (mark in "[{") - (mark in "]}")
        if parts > MAX_KEY_PARTS or nesting > MAX_NESTING:
            line = text.count("\n", 0, piece.start()) + 1
            if mark == ".":
                message = f"The key on line {line} has more than {MAX_KEY_PARTS} parts."
                raise InputError(message, "Shorten it, or put it in quotes if its dots are text.")
            message = f"Line {line} nests lists and tables more than {MAX_NESTING} deep."
            raise InputError(message, "Close or remove some brackets.")


def _holds_nul(value: object) -> bool:
    unseen = [value]
    while unseen:
        value = unseen.pop()
        if isinstance(value, dict | list):
            unseen += value.values() if isinstance(value, dict) else value
        elif isinstance(value, str) and "\0" in value:
            return True
    return False
