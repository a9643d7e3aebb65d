"""Checking tables of settings against typed structs, with errors that name the key."""

import re
from collections.abc import Mapping
from typing import Any, TypeVar

import msgspec

from corehill_arena.support.diagnostics import InputError, bad_field, suggest

S = TypeVar("S", bound=msgspec.Struct)

_MOST_QUOTED = 150
_BOUNDS = {">=": "at least", "<=": "at most", ">": "more than", "<": "less than"}
_KINDS = {
    "int": "a whole number",
    "float": "a number",
    "str": "text",
    "bool": "true or false",
    "array": "a list",
    "object": "a table",
}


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
        raise explain_invalid(error) from error


def as_stored(settings: msgspec.Struct) -> dict[str, Any]:
    """Through JSON, so that the settings are the same before and after they are stored."""
    return msgspec.json.decode(msgspec.json.encode(settings), type=dict[str, Any])


def explain_invalid(error: msgspec.ValidationError) -> InputError:
    """Turns "Expected `int` >= 1 - at `$.width`" into "Bad `width`: it must be at least 1."."""
    located = re.fullmatch(r"(.*) - at `\$\.?(.*)`", str(error), re.DOTALL)
    cause, field = located.groups() if located else (str(error), "")
    cause, field = cause[:_MOST_QUOTED].rstrip("."), field[:_MOST_QUOTED]
    if missing := re.fullmatch(r"Object missing required field `(.*)`", cause):
        return bad_field(f"{field}.{missing[1]}".lstrip("."), "it is missing. Give it a value.")
    if not field:
        return InputError(f"{cause.removeprefix('Object ').capitalize()}.")
    if pattern := re.fullmatch(r"Expected `str` matching regex (.*)", cause):
        return bad_field(field, "it has a character that is not allowed there.", f"Match {pattern[1]}.")
    return bad_field(field, _problem(cause))


def _problem(cause: str) -> str:
    if sized := re.fullmatch(r"Expected `(\w+)` of length ([<>]=) (\d+)", cause):
        kind, bound, count = sized[1], sized[2], int(sized[3])
        unit = f" character{'' if count == 1 else 's'}" if kind == "str" else ""
        fault = "too long" if bound == "<=" else "empty" if count == 1 else "too short"
        return f"it is {fault}. Give {_BOUNDS[bound]} {count:,}{unit}."
    if bounded := re.fullmatch(r"Expected `(?:int|float)` ([<>]=?) (-?\d+)(\.\d+)?", cause):
        fraction = (bounded[3] or "").rstrip("0").rstrip(".")
        return f"it must be {_BOUNDS[bounded[1]]} {bounded[2]}{fraction}."
    if typed := re.fullmatch(r"Expected `(.*)`, got `\w+`", cause):
        kinds = [_KINDS.get(kind, kind) for kind in typed[1].split(" | ") if kind != "null"]
        return f"it must be {' or '.join(kinds)}."
    if choice := re.fullmatch(r"Invalid enum value (.*)", cause):
        return f"{choice[1]} is not one of its choices."
    return f"{cause[0].lower()}{cause[1:]}."
