"""Requests about players' ratings and records, and what their replies carry."""

from msgspec import Struct

from corehill_arena.protocol.messages import Access, Facts, Id, Name, PageSize, Request
from corehill_arena.protocol.records import EntryInfo


class RatingLine(Struct, frozen=True, kw_only=True):
    rank: int
    name: str
    player: str
    score: float
    """`rating` less three times `uncertainty`: a skill that the player very probably has."""
    rating: float
    uncertainty: float
    tournaments: int


class RatingPoint(Struct, frozen=True, kw_only=True):
    """A rating as one tournament left it."""

    tournament: str
    at: float
    place: int
    entrants: int
    rating: float
    uncertainty: float


class GameRating(Struct, frozen=True, kw_only=True):
    game: str
    rank: int
    score: float
    rating: float
    uncertainty: float
    tournaments: int
    history: list[RatingPoint]
    """The latest 200, oldest first."""


class Medal(Struct, frozen=True, kw_only=True):
    medal: str
    """`gold`, `silver` or `bronze`."""
    kind: str
    """`hole`, `mission`, `tournament` or `contest`."""
    league: str
    """Empty for a contest, which may have several."""
    name: str
    """The hole's, mission's, tournament's or contest's."""
    metric: str | None = None
    ranked: bool = False
    """Whether it is from a ranked tournament."""


class HeadToHead(Struct, frozen=True, kw_only=True):
    """Matches on hills and in tournaments between two players' warriors, from the profile's side."""

    rival: str
    game: str
    wins: int
    ties: int
    losses: int


class Profile(Struct, frozen=True, kw_only=True):
    player: str
    joined_at: float
    ratings: list[GameRating]
    warriors: list[EntryInfo]
    """Those that hold a place on an open hill, best first, then the latest 20 other public ones."""
    medals: list[Medal]
    """Those of the latest 100 tournaments with one, and those held now at holes and missions."""
    head_to_head: list[HeadToHead]
    """The 50 most played."""
    contest_medals: list[Medal] = []
    """From the latest 50 finished contests that the player entered, newest first."""
    player_id: int = 0


class Reign(Struct, frozen=True, kw_only=True):
    """A warrior's unbroken time at the top of a hill."""

    league: str
    season: int
    entry: int
    name: str
    player: str
    crowned_at: float
    ended_at: float | None
    """None while it lasts, and where the season ended first."""
    defences: int
    """Challenges that it stayed on top through."""
    author: str = ""
    """As in `Standing`."""


class HallOfFame(Struct, frozen=True, kw_only=True):
    kings: list[Reign]
    """Today's, one for each open hill."""
    reigns: list[Reign]
    """The longest ever, by defences."""
    longest_lived: list[EntryInfo]
    """The oldest ever, by `age`."""


class GetProfile(Request[Profile]):
    """A player's public record. With `rival`, `head_to_head` is against that player alone.

    If nobody has the name any more, `player_id`, from an earlier answer, finds the player under a new one.
    """

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["players/{player}"])

    player: Name
    rival: Name | None = None
    player_id: Id | None = None


class ListRatings(Request[list[RatingLine]]):
    """The players with a rating in a game, best first."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["ratings"])

    game: Name = "cores"
    offset: Id = 0
    limit: PageSize = 200


class GetHallOfFame(Request[HallOfFame]):
    """The kings and the longest-lived of every season of one hill, or of all hills."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["fame"])

    league: Name | None = None
    limit: PageSize = 10
