"""What other players' entries did to a player's own, and how their events and seasons ended."""

from msgspec import Struct

from corehill_arena.protocol.messages import Access, Facts, Id, Name, PageSize, Request


class NewsItem(Struct, frozen=True, kw_only=True):
    """`kind` is `pushed_off`, `aged`, `dethroned`, `new_rules`, `record_beaten`, `tournament_finished`,
    `tournament_cancelled`, `contest_finished` or `season_ended`.
    """

    id: int
    at: float
    kind: str
    text: str
    league: str
    task: str | None
    entry: int
    """It is 0 where the asker may not know of it, as in a tournament that never started."""
    by: int
    """The entry that did it, or `entry` itself where none did."""
    unread: bool
    """Always false in another player's news."""
    headline: str = ""
    """`text`, with the titles of tasks and contests in place of their names."""
    tournament: str | None = None
    contest: str | None = None
    """The one that has ended, if that is the news."""
    place: int | None = None
    entrants: int | None = None
    """With `place`, the player's result as it stood at the end."""
    season: int | None = None
    """The number of `entry`'s season."""


class ListNews(Request[list[NewsItem]]):
    """What has befallen a player's warriors and records, by default the asker's. Newest first."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["players/{player}/news"])

    player: Name | None = None
    before: Id | None = None
    limit: PageSize = 50


class MarkNewsRead(Request[None]):
    """Marks the asker's news as read, up to the item `through`."""

    facts = Facts(Access.PLAYER, retry_safe=True)

    through: Id
