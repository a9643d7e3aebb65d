"""The terms of a battle."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from msgspec import Meta, Struct, structs

from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.settings import parse_table

MAX_CORE_SIZE = 65_536
MAX_CYCLES = 10_000_000
MAX_LENGTH = 1000
MAX_MATCH_CYCLES = 200_000_000
"""Cycles times rounds, on a server. A duel that long takes a few seconds."""
MAX_ROUNDS = 200_000
MAX_WARRIORS = 36
STEPS_AT_ONCE = 4_000_000
_MOST_PSPACE_DIVISOR = 16


class Terms(Struct, frozen=True, kw_only=True):
    """A 0 stands for a default that follows from the others, until `check_terms` fills it in."""

    core_size: Annotated[int, Meta(ge=2, le=MAX_CORE_SIZE)] = 8000
    cycles: Annotated[int, Meta(ge=1, le=MAX_CYCLES)] = 80_000
    processes: Annotated[int, Meta(ge=1, le=MAX_CORE_SIZE)] = 8000
    max_length: Annotated[int, Meta(ge=1, le=MAX_LENGTH)] = 100
    min_distance: Annotated[int, Meta(ge=0, le=MAX_CORE_SIZE)] = 0
    pspace_size: Annotated[int, Meta(ge=0, le=MAX_CORE_SIZE)] = 0
    pspace: bool = True
    """Whether LDP and STP are allowed."""
    standard: Literal[88, 94] = 94
    rounds: Annotated[int, Meta(ge=0, le=MAX_ROUNDS)] = 200
    """Only assembling can do with none."""
    warriors: Annotated[int, Meta(ge=0, le=MAX_WARRIORS)] = 0
    """What a source sees as WARRIORS."""
    first_place: Annotated[int, Meta(ge=0, lt=2**31)] | None = None
    """With this, warriors are placed as by pMARS's `-F`, and the match's seed is not used."""

    @property
    def places(self) -> int:
        """How many the second warrior of a duel may have."""
        return self.core_size + 1 - 2 * self.min_distance

    def rounds_at_once(self, players: int) -> int:
        return max(1, STEPS_AT_ONCE // max(self.cycles * players, self.core_size))


def check_terms(settings: Mapping[str, Any], players: int) -> Terms:
    given = parse_table(settings, Terms)
    size = given.core_size
    divisor = next(one for one in range(_MOST_PSPACE_DIVISOR, 0, -1) if size % one == 0)
    terms = structs.replace(
        given,
        min_distance=given.min_distance or given.max_length,
        pspace_size=given.pspace_size or size // divisor,
        warriors=given.warriors or players,
    )
    distance = terms.min_distance
    if not 1 <= players <= MAX_WARRIORS:
        raise InputError(f"A battle has 1 to {MAX_WARRIORS} warriors, not {players}.")
    if distance < terms.max_length:
        raise InputError(
            f"Bad `min_distance`: warriors could overlap. Make it at least `max_length`, {terms.max_length}."
        )
    if size < players * distance:
        raise InputError(
            f"Bad `core_size`: {players} warriors that are {distance} apart need {players * distance:,} "
            "cells. Raise it, or lower `max_length` and `min_distance`."
        )
    if terms.pspace_size > size:
        raise InputError(f"Bad `pspace_size`: it is larger than the core. Make it at most {size:,}.")
    if terms.first_place is not None and terms.first_place < distance:
        raise InputError(f"Bad `first_place`: it is too near the first warrior. Make it at least {distance}.")
    return terms
