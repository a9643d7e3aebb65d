"""What pMARS prints, and the numbers that it exits with."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from corehill_arena.machines.redcode import expressions
from corehill_arena.machines.redcode.assembler import Listing
from corehill_arena.machines.redcode.image import decode
from corehill_arena.machines.redcode.instructions import MODE_MARKS, signed, unpack
from corehill_arena.machines.redcode.settings import Terms
from corehill_arena.support.diagnostics import MAX_EXCERPT, Diagnostic, InputError
from corehill_arena.support.text import printable

ABOUT_PMARS = {1000: 92, 1001: 0, 1002: 920, 1003: 4}
"""The answers to -Q that need no warrior: the version, the variant, both together, and an address's bytes."""
_FIRST_SEAT, _SHARERS, _NO_ANSWER = 101, 2000, -1


class Line(NamedTuple):
    """One warrior's results."""

    seat: int
    score: int
    figures: list[int]
    """The rounds that it survived with 1, 2, ... survivors, and then its deaths."""


def points(formula: str, players: int) -> list[list[int]]:
    """For each warrior, what it gets for surviving with 1, 2, ... survivors. Registers keep their values."""
    steps, _ = expressions.parse(re.sub(r"(?<!\w)\s+|\s+(?![\w\s])", "", formula), [])
    registers: dict[str, int] = {}

    def value(survivors: int) -> int:
        registers.update(w=players, s=survivors)
        return expressions.run(steps, registers, {})

    try:
        return [[value(count + 1) for count in range(players)] for _ in range(players)]
    except expressions.BadExpression as error:
        raise InputError(
            f"Bad score formula {formula!r}: {error.args[0]}", 'Write it like -= "(W*W-1)/S".'
        ) from None


def results(rounds: Sequence[int], worth: Sequence[Sequence[int]]) -> list[Line]:
    """`rounds` have a bit for each survivor, and `worth` is from `points`."""
    lines, outcomes = [], Counter(rounds)
    for seat, own in enumerate(worth):
        lived = [0] * len(worth)
        for survivors, count in outcomes.items():
            # pMARS counts a lone warrior as the survivor, whatever happens to it.
            if survivors >> seat & 1 or len(worth) == 1:
                lived[max(1, survivors.bit_count()) - 1] += count
        score = sum(count * each for count, each in zip(lived, own, strict=True))
        lines.append(Line(seat, score, [*lived, len(rounds) - sum(lived)]))
    return lines


def koth_report(lines: Sequence[Line]) -> Iterator[str]:
    for line in sorted(lines):
        yield " ".join(map(str, line.figures[:2] if len(lines) == 2 else [line.score, *line.figures]))


def report(lines: Sequence[Line], listings: Sequence[Listing]) -> Iterator[str]:
    for line in lines:
        yield "{} by {} scores {}".format(*_credits(listings[line.seat]), line.score)
        if len(lines) > 2:
            yield f"  Results: {' '.join(map(str, line.figures))}"
    if len(lines) == 2:
        wins, ties, losses = lines[0].figures
        yield f"Results: {wins} {losses} {ties}"


def answer(query: int, lines: Sequence[Line], listings: Sequence[Listing]) -> int:
    """To -Q."""
    if 1 <= query <= len(lines):
        return lines[query - 1].score
    if 0 <= query - _FIRST_SEAT < len(lines):
        return lines[query - _FIRST_SEAT].seat + 1
    if query == _SHARERS:
        pins = [pin for listing in listings if (pin := decode(listing.assembly.code).pin) is not None]
        return 1 + len(pins) - len(set(pins))
    return ABOUT_PMARS.get(query, _NO_ANSWER)


def listed(listing: Listing, terms: Terms) -> Iterator[str]:
    image, modern = decode(listing.assembly.code), terms.standard == 94
    title, author = _credits(listing)
    yield f'Program "{title}" (length {len(image.words)}) by "{author}"\n'
    if modern and image.start < len(image.words):
        yield "       ORG      START"
    yield from _instructions(listing, terms, "START")
    yield ""


def load_file(listing: Listing, terms: Terms) -> Iterator[str]:
    """For -A, which is from pMARS 0.9.4."""
    image = decode(listing.assembly.code)
    yield f"       ORG     {image.start:6}"
    yield from _instructions(listing, terms, "")
    if image.pin is not None:
        yield f"       PIN     {image.pin:6}"
    yield "       END"


def complaint(diagnostic: Diagnostic, file: str) -> str:
    """pMARS's first line, which scripts look for, and then our own words."""
    start = f"{diagnostic.severity.capitalize()} in line {diagnostic.line}: '{diagnostic.text[:MAX_EXCERPT]}'"
    return "\n        ".join([printable(start), *diagnostic.render(file).split("\n")])


def _instructions(listing: Listing, terms: Terms, start_label: str) -> Iterator[str]:
    image, modern = decode(listing.assembly.code), terms.standard == 94
    for address, one in enumerate(map(unpack, image.words)):
        name = f"{one.op.name}.{one.modifier.name}" if modern else one.op.name
        a, b = (signed(number, terms.core_size) for number in (one.a, one.b))
        label = start_label if address == image.start else ""
        yield f"{label:<7}{name:<7}{MODE_MARKS[one.a_mode]}{a:6}, {MODE_MARKS[one.b_mode]}{b:6}     "
    if not modern and image.start < len(image.words):
        yield "       END      START"


def _credits(listing: Listing) -> tuple[str, str]:
    return printable(listing.title or "Unknown"), printable(listing.author or "Anonymous")
