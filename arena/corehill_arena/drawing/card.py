"""What the preview of a link says of its page."""

from typing import NamedTuple

from msgspec import Struct

SIZE = (1200, 630)
MOST_ROWS = 6
MOST_COLUMNS = 15


class Row(NamedTuple):
    rank: int | None
    name: str
    note: str = ""
    figure: str = ""
    is_marked: bool = False


class Replay(NamedTuple):
    match: int
    round: int | None
    """From 0. None is the most closely fought."""
    tick: int | None


class Card(Struct, frozen=True, kw_only=True):
    title: str
    description: str
    """For the text beside the picture."""
    label: str = ""
    """What kind of thing it is, and where."""
    subtitle: str = ""
    figures: list[tuple[str, str]] = []
    """Up to three values, each with its caption."""
    skyline: list[float] = []
    """A hill's best scores, which are drawn in place of figures."""
    heading: str = ""
    """Of the rows."""
    rows: list[Row] = []
    replay: Replay | None = None
    """With this, the picture is a moment of a match."""
