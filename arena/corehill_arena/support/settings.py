"""Checking tables of settings against typed structs, with errors that name the key."""

import re
from collections.abc import Mapping
from typing import Any, TypeVar

import msgspec

from corehill_arena.support.diagnostics import InputError, suggest

S = TypeVar("S", bound=msgspec.Struct)


def parse_table(table: Mapping[str, Any], kind: type[S]) -> S:
    """`table` as a `kind`. Bounds are given as `Annotated[int, msgspec.Meta(ge=..., le=...)]`."""
    known = kind.__struct_encode_fields__
    for key in table:
        if key not in known:
            fix = suggest(
                key, known, f"The keys are {', '.join(known)}." if known else "There are none here."
            )
            raise InputError(f"Unknown key `{key}`. {fix}")
    try:
        return msgspec.convert(dict(table), kind)
    except msgspec.ValidationError as error:
        raise InputError(describe_invalid(error)) from error


def as_stored(settings: msgspec.Struct) -> dict[str, Any]:
    """Through JSON, so that the settings are the same before and after they are stored."""
    return msgspec.json.decode(msgspec.json.encode(settings), type=dict[str, Any])


def describe_invalid(error: msgspec.ValidationError) -> str:
    """Turns "Expected `int` >= 1 - at `$.width`" into "Bad `width`: expected `int` >= 1."."""
    located = re.fullmatch(r"(.*) - at `\$\.?(.*)`", str(error), re.DOTALL)
    if not located:
        return f"{str(error).removeprefix('Object ').capitalize().rstrip('.')}."
    cause, key = located.groups()
    return f"Bad `{key}`: {cause[0].lower()}{cause[1:].rstrip('.')}."
