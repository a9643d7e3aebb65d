"""Fitting commands into one row. Most can be encoded in several ways; the plainest is tried first."""

from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import combinations, product
from typing import NamedTuple

from corehill_arena.machines.tle import table
from corehill_arena.machines.tle.table import MIRRORED, ROWS, VALUES, Field, Operand

_ZERO = Operand(True, 0)
_CACHED = 4096


class Encoding(NamedTuple):
    """The bits that one way to write a command needs. Those outside `mask` are free."""

    bits: int
    mask: int
    fields: tuple[tuple[Field, int], ...]


Choices = tuple[Encoding, ...]


def pack(commands: list[Choices]) -> int | None:
    """A word that does all of `commands`, if the bits allow one."""
    for encodings in product(*commands):
        bits = mask = 0
        for encoding in encodings:
            if (bits ^ encoding.bits) & mask & encoding.mask:
                break
            bits, mask = bits | encoding.bits, mask | encoding.mask
        else:
            return bits
    return None


def collision(commands: list[Choices]) -> str:
    """Which fields disagree when commands that do not pack are written in the plainest way."""
    fields = [pair for choices in commands for pair in choices[0].fields]
    for (one, first), (other, second) in combinations(fields, 2):
        shared = one.mask & other.mask
        if ((first << one.shift) ^ (second << other.shift)) & shared:
            start, end = max(one.first, other.first), min(one.last, other.last)
            need = [f"{word:020b}"[start : end + 1] for word in (first << one.shift, second << other.shift)]
            bits = f"bit {start}" if start == end else f"bits {start}-{end}"
            if one == other:
                return f"The {one.name} ({bits}) would have to be both {need[0]} and {need[1]}."
            return (
                f"The {one.name} and the {other.name} share {bits}, and need {need[0]} and {need[1]} there."
            )
    raise ValueError("these commands do not collide")


def rows_in_reach(commands: list[Choices]) -> list[int]:
    """The rows that a goto could name if it were joined to `commands`."""
    return [row for row in range(ROWS) if pack([*commands, goto(row)]) is not None]


@cache
def goto(row: int) -> Choices:
    return (_encoding((table.GOTO, 1), (table.TARGET, MIRRORED[row])),)


@lru_cache(_CACHED)
def compare(a: Operand, b: Operand) -> Choices:
    return _consistent([_encoding((table.IF, 1), *_operands(a, b))])


@lru_cache(_CACHED)
def arithmetic(out: int, subtracts: bool, a: Operand, b: Operand) -> Choices:
    return _consistent([_write(out, *way) for way in _equivalents(subtracts, a, b)])


@lru_cache(_CACHED)
def assign(out: int, value: Operand) -> Choices:
    if not value.is_constant:
        return arithmetic(out, False, value, _ZERO)
    return tuple(_write(out, *way) for way in constant_pairs()[value.number])


@cache
def constant_pairs() -> list[list[tuple[bool, Operand, Operand]]]:
    """For each value, the sums and differences of two overlapping constants that make it.

    With bits 5-7 = a, bits 8-12 = b and bits 13-15 = 0 the sum is 32a + 9b, which reaches every value.
    """
    ways: list[list[tuple[bool, Operand, Operand]]] = [[] for _ in range(VALUES)]
    for subtracts, low_bits, a in product((False, True), range(8), range(VALUES)):
        b = table.B_CONSTANT.read(a << table.A_CONSTANT.shift) | low_bits
        ways[(a - b if subtracts else a + b) % VALUES].append((subtracts, Operand(True, a), Operand(True, b)))
    return ways


def _equivalents(subtracts: bool, a: Operand, b: Operand) -> Iterator[tuple[bool, Operand, Operand]]:
    yield subtracts, a, b
    if a.is_constant and b.is_constant:
        return
    if not subtracts:
        yield False, b, a
        if a.is_constant:
            yield True, b, _negated(a)
    if b.is_constant:
        yield not subtracts, a, _negated(b)
        if subtracts:
            yield False, _negated(b), a


def _negated(constant: Operand) -> Operand:
    return Operand(True, -constant.number % VALUES)


def _write(out: int, subtracts: bool, a: Operand, b: Operand) -> Encoding:
    return _encoding((table.WRITE, 1), (table.OUT, out), *_operands(a, b), (table.SUBTRACT, subtracts))


def _operands(a: Operand, b: Operand) -> tuple[tuple[Field, int], ...]:
    return (
        (table.A_IS_CONSTANT, a.is_constant),
        (table.B_IS_CONSTANT, b.is_constant),
        (table.A_CONSTANT if a.is_constant else table.A_SLOT, a.number),
        (table.B_CONSTANT if b.is_constant else table.B_SLOT, b.number),
    )


def _encoding(*fields: tuple[Field, int]) -> Encoding:
    bits = mask = 0
    for field, value in fields:
        bits, mask = bits | (value << field.shift), mask | field.mask
    return Encoding(bits, mask, fields)


class Overlap(Exception):
    """The two constants of one command disagree about the bits that they share."""


def _consistent(encodings: list[Encoding]) -> Choices:
    plainest = encodings[0]
    if any(field.read(plainest.bits) != value for field, value in plainest.fields):
        raise Overlap(collision([(plainest,)]))
    return tuple(encodings)
