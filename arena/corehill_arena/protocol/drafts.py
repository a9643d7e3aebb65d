"""A player's drafts and progress, which nobody else can read."""

from typing import Annotated

from msgspec import Meta, Struct, field

from corehill_arena.protocol.messages import MAX_PAGE, Access, Facts, Id, Name, Request

VERSIONS_KEPT = 20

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
    A new draft starts with the versions in `earlier`, newest first. Without `rename`, a draft that exists
    keeps its name.
    """

    facts = Facts(Access.PLAYER, retry_safe=True)

    key: DraftKey
    league: Name
    name: Name
    source: str
    task: Name | None = None
    revision: Id = 0
    keep: bool = False
    earlier: Annotated[list[str], Meta(max_length=VERSIONS_KEPT)] = field(default_factory=list)
    rename: bool = True


class DeleteDraft(Request[None]):
    """Deletes one of the asker's drafts, with its earlier versions."""

    facts = Facts(Access.PLAYER, retry_safe=True)

    key: DraftKey


class TaskName(Struct, frozen=True, kw_only=True):
    league: Name
    task: Name


class SavePasses(Request[None]):
    """Marks holes and missions as `passed` for the asker, after a trial. No board or other player sees it.

    A task that does not exist is ignored.
    """

    facts = Facts(Access.PLAYER, retry_safe=True)

    tasks: Annotated[list[TaskName], Meta(max_length=MAX_PAGE)]
