"""Who may join a server, and what its hosts do from afar. Every change by a host is logged."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from corehill_arena.protocol.messages import Access, Description, Facts, Id, Name, PageSize, Request
from corehill_arena.protocol.requests import Secret

Registration = Literal["open", "code", "closed"]
PlayerKind = Literal["waiting", "banned", "hosts"]

MAX_BAN_REASON = 200
MAX_BAN_YEARS = 10


class Door(Struct, frozen=True, kw_only=True):
    registration: Registration
    join_code: str | None
    """Hosts alone are told it."""
    address: str | None
    """Where other computers open this server's pages, if that is known."""
    qr: list[str]
    """A QR code of that address, with the join code if it is told: rows of `1` for dark and `0` for light."""
    kept_code: str | None = None
    """For hosts: the last join code, which holds again when registration is next set to `code`."""
    approval: bool = False
    """Whether a new account waits for a host before it may submit."""


class PlayerInfo(Struct, frozen=True, kw_only=True):
    id: int
    name: str
    joined_at: float
    host: bool
    banned: bool
    entries: int
    """All that they ever sent."""
    listed_entries: int = 0
    """Those that `find_entries` lists."""
    awaiting_approval: bool = False
    ban_reason: str | None = None
    banned_until: float | None = None
    """Nil for a ban without an end."""


class FoundEntry(Struct, frozen=True, kw_only=True):
    id: int
    name: str
    player: str
    league: str
    task: str | None
    submitted_at: float
    hidden: bool
    """Whether a host has hidden its name."""
    frozen: bool
    """Whether it arrived during a freeze that still lasts, so that `get_entry` does not know of it."""


class Action(Struct, frozen=True, kw_only=True):
    """A line of the log. `operator` is a system user, or `host` and a player's name."""

    at: float
    operator: str
    action: str
    player: str | None
    detail: str


class FailedMatch(Struct, frozen=True, kw_only=True):
    id: int
    kind: str
    league: str
    entries: list[int]
    at: float | None
    error: str | None
    wanted: bool
    """Whether a result still waits for it."""


class Move(Struct, frozen=True, kw_only=True):
    """A line of a board that would change. None is a line that is not on the board."""

    player: str
    name: str
    """Its warrior's, or the player's again on a board of players."""
    rank_before: int | None
    rank_after: int | None
    score_before: float | None
    score_after: float | None


class BoardChange(Struct, frozen=True, kw_only=True):
    title: str
    finished: bool
    moves: list[Move]
    """The first 20, from the top of the board."""
    more_moves: int


class Consequences(Struct, frozen=True, kw_only=True):
    subject: str
    """Who or what would be disqualified, in words."""
    boards: list[BoardChange]
    """Those that would change, newest first."""
    unchecked: int
    """How many older boards were not looked at. The limit is 20."""


class GetDoor(Request[Door]):
    """How to join. `origin` is where the asker's browser found the server."""

    facts = Facts(Access.ANYONE, retry_safe=True)

    origin: Annotated[str, Meta(max_length=200, pattern=r"^https?://[!-~]+\Z")] | None = None


class ClaimHost(Request[None]):
    """Makes the asker a host, by the `key` of the link that a server without one prints. It works once."""

    facts = Facts(Access.PLAYER, retry_safe=False)

    key: Name


class SetRegistration(Request[None]):
    """Sets who may register. Without a `join_code`, the last one is kept.

    `code` makes one up if there is none, or if registration needs a code already.
    """

    facts = Facts(Access.HOST, retry_safe=False)

    registration: Registration
    join_code: Name = ""


class SetApproval(Request[None]):
    """Sets whether new accounts wait for a host before they may submit. Those that wait already still do."""

    facts = Facts(Access.HOST, retry_safe=True)

    required: bool


class ApprovePlayer(Request[None]):
    """Lets an account that waits for approval submit."""

    facts = Facts(Access.HOST, retry_safe=True)

    player: Name


class ListPlayers(Request[list[PlayerInfo]]):
    """Accounts, newest first, with ids below `before` and with `containing` in their names."""

    facts = Facts(Access.HOST, retry_safe=True)

    containing: Name = ""
    before: Id | None = None
    limit: PageSize = 50
    player_id: Id | None = None
    """Only this account, whatever it is called now."""
    only: PlayerKind | None = None
    """`waiting` is those who wait for approval, and are not banned."""


class FindEntries(Request[list[FoundEntry]]):
    """Entries to moderate, newest first, with ids below `before` and with `containing` in their names.

    It looks past a freeze, and so tells no results. Removed entries are left out, and so are those of a
    tournament that has not started.
    """

    facts = Facts(Access.HOST, retry_safe=True)

    containing: Name = ""
    player_id: Id | None = None
    before: Id | None = None
    limit: PageSize = 50


class ResetPassword(Request[None]):
    """Ends the player's logins too. Like renaming, banning and deleting, it cannot be done to a host."""

    facts = Facts(Access.HOST, retry_safe=False, sends_password=True)

    player: Name
    password: Secret


class RenamePlayer(Request[None]):
    """Logins and results stay."""

    facts = Facts(Access.HOST, retry_safe=False)

    player: Name
    name: Name


class BanPlayer(Request[None]):
    """Bars a player from logging in, and disqualifies them from contests, tournaments, tasks and ratings.

    They are told the `reason`. It ends after `seconds`, if they are given. A second ban replaces both.
    """

    facts = Facts(Access.HOST, retry_safe=False)

    player: Name
    remove_entries: bool = False
    reason: Description = ""
    seconds: float | None = None


class UnbanPlayer(Request[None]):
    """Entries that were removed stay removed."""

    facts = Facts(Access.HOST, retry_safe=True)

    player: Name


class DeletePlayer(Request[None]):
    """Erases an account, for good. Its finished results stay, without a name."""

    facts = Facts(Access.HOST, retry_safe=False)

    player: Name


class HideEntry(Request[None]):
    """Hides an entry's name and comments, for good. It changes no result, and the entry plays on."""

    facts = Facts(Access.HOST, retry_safe=True)

    entry: Id
    same_author: bool = False
    """Also every imported warrior that has its author."""


class PreviewDisqualification(Request[Consequences]):
    """What `disqualify_entry` of an `entry`, or `ban_player` of a `player`, would change."""

    facts = Facts(Access.HOST, retry_safe=True)

    entry: Id | None = None
    player: Name | None = None
    remove_entries: bool = False


class DisqualifyEntry(Request[None]):
    """Removes an entry for good, even from a contest, tournament or season that has finished."""

    facts = Facts(Access.HOST, retry_safe=False)

    entry: Id


class RemoveEntry(Request[None]):
    """Takes an entry off its boards, and hides its name and code, for good.

    If its contest, tournament or season has finished, this does only what `hide_entry` does.
    """

    facts = Facts(Access.HOST, retry_safe=False)

    entry: Id


class ListSetAside(Request[list[FailedMatch]]):
    """The matches that kept failing, newest first."""

    facts = Facts(Access.HOST, retry_safe=True)

    limit: PageSize = 50


class RetryMatches(Request[int]):
    """Plays those that a result waits for again, and says how many they are."""

    facts = Facts(Access.HOST, retry_safe=False)


class StartSeason(Request[int]):
    """Starts a league afresh, on the terms that its file has now, and gives the season's number."""

    facts = Facts(Access.HOST, retry_safe=False)

    league: Name


class CarriedWarrior(Struct, frozen=True, kw_only=True):
    entry: int
    """In the earlier season."""
    name: str
    player: str
    left_out: str | None
    """Why it was not carried over, or nil if it was."""


class CarryOver(Request[list[CarriedWarrior]]):
    """Has the members of a hill's earlier season, by default the last, challenge in its present one."""

    facts = Facts(Access.HOST, retry_safe=True)

    league: Name
    season: Id | None = None


class ListActions(Request[list[Action]]):
    """What operators and hosts have done, newest first."""

    facts = Facts(Access.HOST, retry_safe=True)

    limit: PageSize = 50
