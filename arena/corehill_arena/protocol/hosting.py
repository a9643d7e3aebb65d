"""Who may join a server, and what its hosts do from afar. Every change by a host is logged."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from corehill_arena.protocol.messages import Id, Name, PageSize, Request
from corehill_arena.protocol.requests import Secret

Registration = Literal["open", "code", "closed"]


class Door(Struct, frozen=True, kw_only=True):
    registration: Registration
    join_code: str | None
    """Hosts alone are told it."""
    address: str | None
    """Where other computers open this server's pages, if that is known."""
    qr: list[str]
    """A QR code of that address, with the join code if it is told: rows of `1` for dark and `0` for light."""


class PlayerInfo(Struct, frozen=True, kw_only=True):
    id: int
    name: str
    joined_at: float
    host: bool
    banned: bool
    entries: int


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


class GetDoor(Request[Door]):
    """How to join. It is for anyone. `origin` is where the asker's browser found the server."""

    origin: Annotated[str, Meta(max_length=200, pattern=r"^https?://[!-~]+\Z")] | None = None


class ClaimHost(Request[None]):
    """Makes the asker a host, by the `key` of the link that a server without one prints. It works once."""

    key: Name


class SetRegistration(Request[None]):
    """For hosts, as are the requests down to `list_actions`. Without a `join_code`, `code` makes one up."""

    registration: Registration
    join_code: Name = ""


class ListPlayers(Request[list[PlayerInfo]]):
    """Accounts, newest first, with ids below `before` and with `containing` in their names."""

    containing: Name = ""
    before: Id | None = None
    limit: PageSize = 50


class ResetPassword(Request[None]):
    """Ends the player's logins too. Like renaming, banning and deleting, it cannot be done to a host."""

    player: Name
    password: Secret


class RenamePlayer(Request[None]):
    """Logins and results stay."""

    player: Name
    name: Name


class BanPlayer(Request[None]):
    """Bars a player from logging in, and from medals and ratings."""

    player: Name
    remove_entries: bool = False


class UnbanPlayer(Request[None]):
    """Entries that were removed stay removed."""

    player: Name


class DeletePlayer(Request[None]):
    """Erases an account, for good."""

    player: Name


class RemoveEntry(Request[None]):
    """Takes an entry off every board, and hides its name and code, for good."""

    entry: Id


class ListSetAside(Request[list[FailedMatch]]):
    """The matches that kept failing, newest first."""

    limit: PageSize = 50


class RetryMatches(Request[int]):
    """Plays those that a result waits for again, and says how many they are."""


class StartSeason(Request[int]):
    """Starts a league afresh, on the terms that its file has now, and gives the season's number."""

    league: Name


class ListActions(Request[list[Action]]):
    """What operators and hosts have done, newest first."""

    limit: PageSize = 50
