"""Asking whether a change to a warrior helped."""

from typing import Annotated

from msgspec import Meta, field

from corehill_arena.protocol.messages import Access, Facts, Id, Name, Request
from corehill_arena.protocol.records import Comparison


class Compare(Request[Comparison]):
    """Plays two versions of a warrior against a hill's members, or the entries in `opponents`, on new seeds.

    It goes on until the difference is clear, or `max_matches` or the server's limit is reached, and stores
    nothing. `progress` messages come before the answer. It ends the connection's earlier comparison.
    """

    facts = Facts(Access.ANYONE, retry_safe=True)

    league: Name
    old: str
    new: str
    opponents: Annotated[list[Id], Meta(max_length=7)] = field(default_factory=list)
    seed: Id | None = None
    max_matches: Annotated[int, Meta(ge=2, lt=2**31)] | None = None


class StopComparing(Request[None]):
    """Has the connection's `compare`, if one is running, answer with what it has found so far."""

    facts = Facts(Access.ANYONE, retry_safe=True)
