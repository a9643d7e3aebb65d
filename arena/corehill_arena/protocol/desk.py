"""What is a player's own: their drafts and their news. And the manual."""

from typing import Annotated, Any

from msgspec import Meta, Struct

from corehill_arena.protocol.messages import Id, Name, PageSize, Request

DraftKey = Annotated[str, Meta(pattern=r"^[0-9A-Za-z_-]{1,64}\Z")]


class DraftInfo(Struct, frozen=True, kw_only=True):
    key: str
    league: str
    task: str | None
    name: str
    revision: int
    saved_at: float


class DraftVersion(Struct, frozen=True, kw_only=True):
    revision: int
    saved_at: float
    lines: int


class Draft(Struct, frozen=True, kw_only=True):
    info: DraftInfo
    source: str
    versions: list[DraftVersion]
    """The earlier ones that are kept, newest first."""


class NewsItem(Struct, frozen=True, kw_only=True):
    """`kind` is `pushed_off`, `aged`, `dethroned` or `record_beaten`."""

    id: int
    at: float
    kind: str
    text: str
    league: str
    task: str | None
    entry: int
    by: int
    """The entry that did it."""
    unread: bool
    """Always false in another player's news."""


class ManualLink(Struct, frozen=True):
    page: str
    title: str


class ManualPage(Struct, frozen=True, kw_only=True):
    title: str
    blocks: list[Any]
    """Each is text, or a list: an HTML tag's name, a map of its attributes, and then its children."""
    contents: dict[str, list[ManualLink]]
    """The players' pages, under their headings."""


class ListDrafts(Request[list[DraftInfo]]):
    """The asker's drafts, the latest saved first."""

    league: Name | None = None


class GetDraft(Request[Draft]):
    """One of the asker's drafts. With `revision`, its source is that of an earlier version."""

    key: DraftKey
    revision: Id | None = None


class SaveDraft(Request[DraftInfo]):
    """Stores a draft under a `key` of the asker's choosing. Nobody else can read it.

    `revision` is the one that was edited, or 0 for a new draft. If another has been saved since, that is a
    `conflict`, and nothing changes. With `keep`, the text that is replaced stays as an earlier version.
    """

    key: DraftKey
    league: Name
    name: Name
    source: str
    task: Name | None = None
    revision: Id = 0
    keep: bool = False


class DeleteDraft(Request[None]):
    """Deletes one of the asker's drafts, with its earlier versions."""

    key: DraftKey


class ListNews(Request[list[NewsItem]]):
    """What has befallen a player's warriors and records, by default the asker's. Newest first."""

    player: Name | None = None
    before: Id | None = None
    limit: PageSize = 50


class MarkNewsRead(Request[None]):
    """Marks the asker's news as read, up to the item `through`."""

    through: Id


class GetManual(Request[ManualPage]):
    """A page of the manual, by default the first."""

    page: Name = ""
