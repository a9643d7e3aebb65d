"""Reading a hill of any size: its members, their duels, their files and their authors."""

from typing import Annotated

from msgspec import Meta, Struct

from corehill_arena.protocol.messages import MAX_PAGE, Access, Facts, Id, Name, PageSize, Request
from corehill_arena.protocol.records import EntryInfo, MatrixCell, Standing

BLOCK_SIDE = 256
MOST_RIVALS = 50

BlockSide = Annotated[list[Id], Meta(min_length=1, max_length=BLOCK_SIDE)]


class MatrixBlock(Struct, frozen=True, kw_only=True):
    counts: bytes
    """Little-endian 32-bit integers, compressed with zlib: all the wins by row, then ties, then losses."""


class Rival(Struct, frozen=True, kw_only=True):
    warrior: Standing
    duel: MatrixCell | None
    """From the side of the warrior that was asked about."""
    likeness: float | None = None
    """In `alike`: the percentage of their rounds against the other members that the two end the same way."""


class Rivals(Struct, frozen=True, kw_only=True):
    """Among its hill's present members. The lists are empty for an entry that has duelled none of them."""

    best: list[Rival] = []
    """Those against whom its wins most exceed its losses."""
    worst: list[Rival] = []
    alike: list[Rival] = []
    """Those whose results are most like its own."""


class WarriorFile(Struct, frozen=True, kw_only=True):
    entry: int
    name: str = ""
    """Of the file that it was imported from, if any. It may not be safe as a path."""
    data: bytes | None = None
    """That file, or else its source in UTF-8. None if a guest may not read it."""
    author: str = ""
    submitted_at: float | None = None


class AuthorsHill(Struct, frozen=True, kw_only=True):
    league: str
    warriors: int
    best_rank: int


class Author(Struct, frozen=True, kw_only=True):
    """A name that imported files give. It is no account, even where a player has the same name."""

    name: str
    total: int
    """How many warriors bear it, in all seasons."""
    hills: list[AuthorsHill]
    """Where some hold a place today."""
    warriors: list[EntryInfo]
    """A page of them. Those that hold a place come first, by rank."""


class ListMembers(Request[list[Standing]]):
    """A hill's whole board at one moment, best first. The lines have no `match`."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["leagues/{league}/members"])

    league: Name
    season: Id | None = None


class GetMatrixBlock(Request[MatrixBlock]):
    """The results of some of a hill's members against others. An entry that is no member has only zeros."""

    facts = Facts(Access.ANYONE, retry_safe=True)

    league: Name
    rows: BlockSide
    columns: BlockSide
    season: Id | None = None


class GetRivals(Request[Rivals]):
    """A warrior's best and worst opponents on its hill of duels, and the warriors that play most like it."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["entries/{entry}/rivals"])

    entry: Id
    limit: Annotated[int, Meta(ge=1, le=MOST_RIVALS)] = 5
    """The length of each list."""


class GetFiles(Request[list[WarriorFile]]):
    """Warriors as files, as a guest may see them. A long answer stops early: ask again for the rest."""

    facts = Facts(Access.ANYONE, retry_safe=True)

    entries: Annotated[list[Id], Meta(min_length=1, max_length=MAX_PAGE)]


class GetAuthor(Request[Author]):
    """The imported warriors that bear an author's name."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["author"])

    name: Name
    offset: Id = 0
    limit: PageSize = 50
