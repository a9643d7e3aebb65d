"""The `[settings]` of a hole. They are pure data, because they travel inside every match."""

from typing import Annotated

from msgspec import Meta, Struct

MAX_CASES = 65_536
MAX_LENGTH = 256
"""Values in one case's input, and in its answer."""

Expression = Annotated[str, Meta(min_length=1, max_length=2000)]
Length = Annotated[int, Meta(ge=0, le=MAX_LENGTH)]
Value = Annotated[int, Meta(ge=0)]
Written = Annotated[str, Meta(max_length=12 * MAX_LENGTH)]


class Part(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    """One piece of an input: a single value or, given `length`, a sequence of them."""

    name: Annotated[str, Meta(pattern=r"^([a-z][a-z0-9_]{0,31})?\Z")] = ""
    min: Value = 0
    max: Value | None = None
    letters: Annotated[str, Meta(max_length=MAX_LENGTH)] = ""
    """The allowed values on a machine that works in letters, in place of `min` and `max`."""
    length: Annotated[list[Length], Meta(min_length=2, max_length=2)] | None = None
    """The shortest and the longest sequence."""
    counted: bool = False
    """Whether the sequence's length goes before it."""


class Example(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    input: Written = ""
    output: Written


class Hole(Struct, frozen=True, kw_only=True):
    """A machine with settings of its own subclasses this."""

    inputs: Annotated[list[Part], Meta(max_length=16)] = []
    answer: Expression
    examples: Annotated[list[Example], Meta(min_length=1, max_length=16)]
    step_limit: Annotated[int, Meta(ge=1, le=1_000_000)]
    """For each case."""
    edge_cases: Annotated[list[Written], Meta(max_length=256)] = []
    draws: Annotated[int, Meta(ge=1, le=MAX_CASES)] = 2000
    """How many inputs are drawn when there are too many to try them all."""
    recipes: Annotated[list[dict[str, Expression]], Meta(max_length=16)] = []
    """Ways to reshape a drawn input, by part name, so that rare kinds of input come up often."""
