"""The terms of a hill: the `[hill]` table of its league file."""

from typing import Annotated, Literal

from msgspec import Meta, Struct


class HillRules(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    places: Annotated[int, Meta(ge=2, le=100)] = 20
    per_player: Annotated[int, Meta(ge=1, le=100)] = 3
    seats: Annotated[int, Meta(ge=2, le=8)] = 2
    """Warriors in one match: 2 for duels, more for melees."""
    max_age: Annotated[int, Meta(ge=1, lt=2**31)] | None = None
    max_size: Annotated[int, Meta(ge=1, lt=2**31)] | None = None
    seed: Annotated[int, Meta(ge=0, lt=2**31)] = 0
    allow_copies: bool = False
    newcomers_win_ties: bool = False
    """Whether, of several with the lowest score, the earliest falls off, and not the latest."""
    sources: Literal["public", "private"] = "public"
