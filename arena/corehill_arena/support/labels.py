"""What to call warriors that are shown together. The browser's `lib/labels.js` passes the same examples."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Protocol


class Named(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def player(self) -> str: ...
    @property
    def entry(self) -> int | None: ...


class Identity(NamedTuple):
    name: str
    player: str = ""
    """Empty for a file that is played at home."""
    entry: int | None = None


class Credited(Protocol):
    @property
    def player(self) -> str: ...
    @property
    def author(self) -> str: ...


def credit(warrior: Credited) -> str:
    """Whose it is: its player, or the author of an imported warrior, marked so as to pass for no player."""
    # An `EntryInfo` has the `author` of any source, and says itself whether that was imported.
    is_imported = getattr(warrior, "imported", True)
    return f"{warrior.author} (imported)" if warrior.author and is_imported else warrior.player


def labels(warriors: Iterable[Named]) -> list[str]:
    """Each one's name, with its player if another has that name, and its number if that is not enough.

    The player comes first, so that labels still differ where a narrow column cuts them short.
    """
    given = list(warriors)
    names = [one.name for one in given]
    owned = [
        f"{one.player.strip('()')}'s {one.name}" if is_shared and _is_owned(one) else one.name
        for one, is_shared in zip(given, _shared(given, names), strict=True)
    ]
    return [
        f"{label} {_mark(one, at)}" if is_shared else label
        for at, (one, label, is_shared) in enumerate(zip(given, owned, _shared(given, owned), strict=True))
    ]


def labels_by_entry(warriors: Iterable[Named]) -> dict[int | None, str]:
    """For a list in which warriors recur. None stands for the one on trial."""
    distinct = {one.entry: one for one in warriors}
    return dict(zip(distinct, labels(distinct.values()), strict=True))


def _is_owned(warrior: Named) -> bool:
    """An imported warrior is not the house's, and its author must not pass for a player."""
    return bool(warrior.player) and not getattr(warrior, "author", "")


def _shared(warriors: Sequence[Named], texts: Sequence[str]) -> list[bool]:
    """Whether another warrior has each text. An entry that is listed twice is one warrior."""
    bearers: dict[str, set[int]] = defaultdict(set)
    for at, (one, text) in enumerate(zip(warriors, texts, strict=True)):
        bearers[text.lower()].add(-1 - at if one.entry is None else one.entry)
    return [len(bearers[text.lower()]) > 1 for text in texts]


def _mark(warrior: Named, at: int) -> str:
    if warrior.entry is not None:
        return f"#{warrior.entry}"
    return "(trial)" if warrior.player else f"#{at + 1}"
