"""The set of inputs that a hole allows."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, product
from typing import Any, NamedTuple

from corehill_arena.support.diagnostics import InputError
from corehill_arena.toolkit.golf.draws import Draws
from corehill_arena.toolkit.golf.hole import MAX_LENGTH, Part
from corehill_arena.toolkit.golf.notation import Notation

Values = tuple[int, ...]
Input = tuple[Values, ...]
"""The values of each part."""


class _Span(NamedTuple):
    """A part with its defaults worked out."""

    part: Part
    choices: Sequence[int]
    lengths: range

    def everything(self) -> Iterator[Values]:
        return chain.from_iterable(product(self.choices, repeat=length) for length in self.lengths)

    def allows(self, values: Values) -> bool:
        return len(values) in self.lengths and all(value in self.choices for value in values)


class Domain:
    def __init__(self, parts: Sequence[Part], notation: Notation) -> None:
        self._notation = notation
        self._spans = [_span_of(part, notation) for part in parts]
        self.names = [part.name for part in parts if part.name]
        if len(set(self.names)) < len(self.names):
            raise InputError("Two parts have the same name. Rename one.")
        if sum(len(span.lengths) > 1 and not span.part.counted for span in self._spans) > 1:
            raise InputError("Only one part may vary in length. Fix the others', or make them `counted`.")
        self.longest = sum(span.lengths[-1] + span.part.counted for span in self._spans)
        if self.longest > MAX_LENGTH:
            raise InputError(f"An input may hold at most {MAX_LENGTH} values. Shorten the parts.")
        self.size = math.prod(sum(len(span.choices) ** n for n in span.lengths) for span in self._spans)

    def everything(self) -> Iterator[Input]:
        return product(*(span.everything() for span in self._spans))

    def corners(self) -> list[Input]:
        """The shortest and the longest inputs, of all lowest and of all highest values."""
        return [
            tuple((span.choices[value],) * span.lengths[length] for span in self._spans)
            for length in (0, -1)
            for value in (0, -1)
        ]

    def draw(self, draws: Draws) -> Input:
        return tuple(
            tuple(draws.pick(span.choices) for _ in range(draws.pick(span.lengths))) for span in self._spans
        )

    def allows(self, given: Input) -> bool:
        return all(span.allows(values) for span, values in zip(self._spans, given, strict=True))

    def replaced(self, given: Input, changes: dict[str, Values]) -> Input:
        return tuple(changes.get(span.part.name, old) for span, old in zip(self._spans, given, strict=True))

    def variables(self, given: Input) -> dict[str, Any]:
        """The parts as an expression sees them: text, a number or a list of numbers."""
        variables: dict[str, Any] = {}
        for span, values in zip(self._spans, given, strict=True):
            if self._notation.alphabet:
                variables[span.part.name] = self._notation.write(values)
            else:
                variables[span.part.name] = list(values) if span.part.length else values[0]
        return variables

    def flatten(self, given: Input) -> Values:
        """The values in the order that the machine gets them."""
        flat: Values = ()
        for span, values in zip(self._spans, given, strict=True):
            flat += (len(values), *values) if span.part.counted else values
        return flat

    def read(self, text: str) -> Input:
        given = _split(tuple(self._notation.read(text)), self._spans)
        if given is None:
            raise InputError(f"{text!r} is not among the inputs that `inputs` allows. Fix one of them.")
        return given


def _split(flat: Values, spans: list[_Span]) -> Input | None:
    """The way to share `flat` among the parts, if there is one."""
    if not spans:
        return None if flat else ()
    span, *later = spans
    lengths: Sequence[int] = span.lengths
    if span.part.counted:
        lengths, flat = flat[:1], flat[1:]
    for length in lengths:
        fits = length <= len(flat) and span.allows(flat[:length])
        if fits and (rest := _split(flat[length:], later)) is not None:
            return (flat[:length], *rest)
    return None


def _span_of(part: Part, notation: Notation) -> _Span:
    highest = notation.top if part.max is None else part.max
    shortest, longest = part.length or (1, 1)
    if part.letters and not notation.alphabet:
        raise InputError("This machine works in numbers. Give `min` and `max` in place of `letters`.")
    if part.letters and (part.min or part.max is not None):
        raise InputError("`letters` takes the place of `min` and `max`. Give one or the other.")
    if not part.min <= highest <= notation.top:
        raise InputError(f"`min` and `max` must be in order, from 0 to {notation.top}.")
    if shortest > longest:
        raise InputError("The shortest length must come before the longest. Swap the two.")
    if part.counted and (not part.length or longest > notation.top):
        raise InputError(f"A `counted` part needs a `length` of at most {notation.top}.")
    choices = sorted(set(notation.read(part.letters))) if part.letters else range(part.min, highest + 1)
    return _Span(part, choices, range(shortest, longest + 1))
