"""Watchpoints, which a debugger may leave out: stopping at an event, where a breakpoint stops at a line.

Each is written `KIND` or `KIND:WHERE`. A run says which kinds it has, and viewers only pass the text on.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol, runtime_checkable

from msgspec import Struct

from corehill_arena.game.viewing import NOBODY

ANY = -1


class Watchpoint(Struct, frozen=True, kw_only=True):
    """An event for the debugger to stop at."""

    text: str
    """How it is asked for."""
    label: str
    """Completes "Stop when"."""


class Target(NamedTuple):
    """A watchpoint as its machine has read it."""

    kind: str
    where: str
    """In the one spelling that the machine gives it."""
    label: str
    place: int = ANY
    address: int = ANY
    length: int = 1
    player: int = ANY

    @property
    def text(self) -> str:
        return f"{self.kind}:{self.where}" if self.where else self.kind


class WatchKind(NamedTuple):
    usage: str
    """Such as `owner:X,Y`."""
    read: Callable[[str, int], Target]
    """From WHERE and the player who is debugging. It raises `InputError`."""


class Trigger(NamedTuple):
    place: int
    text: str
    """A sentence: what happened, and who did it."""


@runtime_checkable
class Watchable(Protocol):
    """What a `Solo` adds. A `Row` of its panels can offer a watchpoint too."""

    def watch_kinds(self) -> dict[str, WatchKind]: ...

    def watch_offers(self, place: int) -> list[str]:
        """The watchpoints to offer while `place` is selected, beside those of its rows."""

    def triggers(self, targets: Sequence[Target], names: Sequence[str]) -> list[Trigger]:
        """What the latest step set off. `names` are by listing.

        A run that is `Seeking` need know this only of its latest goal's targets.
        """


def author(names: Sequence[str], player: int, line: int | None) -> str:
    if player == NOBODY:
        return "nobody's code"
    return f"line {line} of {names[player]}" if line else f"code of {names[player]}"
