"""A player's drafts, which nobody else can read."""

from typing import Annotated

from msgspec import Meta, Struct

from corehill_arena.protocol.messages import Access, Facts, Id, Name, Request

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


class ListDrafts(Request[list[DraftInfo]]):
    """The asker's drafts, the latest saved first."""

    facts = Facts(Access.PLAYER, retry_safe=True)

    league: Name | None = None


class GetDraft(Request[Draft]):
    """One of the asker's drafts. With `revision`, its source is that of an earlier version."""

    facts = Facts(Access.PLAYER, retry_safe=True)

    key: DraftKey
    revision: Id | None = None


class SaveDraft(Request[DraftInfo]):
    """Stores a draft under a `key` of the asker's choosing. Nobody else can read it.

    `revision` is the one that was edited, or 0 for a new draft. If another has been saved since, that is a
    `conflict`, and nothing changes. With `keep`, the text that is replaced stays as an earlier version.
    """

    facts = Facts(Access.PLAYER, retry_safe=True)

    key: DraftKey
    league: Name
    name: Name
    source: str
    task: Name | None = None
    revision: Id = 0
    keep: bool = False


class DeleteDraft(Request[None]):
    """Deletes one of the asker's drafts, with its earlier versions."""

    facts = Facts(Access.PLAYER, retry_safe=True)

    key: DraftKey
