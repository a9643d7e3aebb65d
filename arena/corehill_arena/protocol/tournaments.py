"""Requests about tournaments, and what their replies carry.

The topic `tournaments` changes with the list (and its rounds), and `tournament:NAME` with every result.
"""

from typing import Annotated, Literal

from msgspec import Meta, Struct, field

from corehill_arena.protocol.messages import Access, Description, Facts, Id, Name, PageSize, Request
from corehill_arena.protocol.records import Receipt
from corehill_arena.protocol.statuses import TournamentStatus

FORMATS = ("round-robin", "swiss", "single-elimination", "double-elimination")
MIN_ENTRANTS = 2
CLOSING_SECONDS = 6
"""How long a paced tournament's last result stays up, before the repeats and the podium."""
MAX_ENTRANTS = 256
MAX_SWISS_ROUNDS = 20
MAX_PAIRINGS_PAGE = 1024
SECRET_NAME = "(secret)"

Key = Annotated[str, Meta(min_length=1, max_length=64, pattern=r"^[!-~]+$")]
Seed = Annotated[int, Meta(ge=1, le=MAX_ENTRANTS)]


STATUSES = tuple(status.value for status in TournamentStatus)


class Pace(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """What makes a tournament a show. Its results are withheld until its channel has broadcast them."""

    led_by: Literal["organiser", "broadcast"] = "organiser"
    """Whether each further round waits for `next_round`, or only for the last to be shown."""
    featured: Annotated[int, Meta(ge=1, le=MAX_ENTRANTS // 2)] = 2
    """How many of a round's matches are shown. The others' results come out with the last of them."""
    seconds: Annotated[int, Meta(ge=1, le=300)] = 15
    """How long each takes."""


class Cue(Struct, frozen=True, kw_only=True):
    """When the channel shows a pairing. Its result comes out at the end."""

    pairing: int
    starts_at: float
    ends_at: float


class TournamentInfo(Struct, frozen=True, kw_only=True):
    """`format` is one of `FORMATS`, and `status` one of `STATUSES`."""

    id: int
    name: str
    league: str
    game: str
    format: str
    status: str
    ranked: bool
    organiser: str | None
    """None for the operator."""
    entrants: int
    max_size: int | None
    round: int
    """The round being played, counted from 1, or the last one played. It is 0 before the start."""
    rounds: int
    """Before the start, what today's field would need. A double elimination may not need its last."""
    created_at: float
    starts_at: float | None
    """When it starts by itself."""
    started_at: float | None
    ended_at: float | None
    every: float | None
    """Seconds between the editions of a recurring tournament."""
    winners: list[str]
    """The players who took gold."""
    note: str
    """Why it was cancelled, or why its round is held up."""
    title: str = ""
    description: str = ""
    pace: Pace | None = None
    between_rounds: bool = False
    """Whether a paced one has shown `round`, and not begun the next."""
    refuse_copies: bool = False
    contest: str | None = None
    """The contest that it closes."""


class GameRecord(Struct, frozen=True, kw_only=True):
    """An entrant's games by how they went. A drawn game is a tie here, even if one side then went on."""

    wins: int
    ties: int
    losses: int
    ties_won: int = 0
    """Of `ties`, the knock-out games that a tie-break gave it."""
    ties_lost: int = 0
    forfeits_won: int = 0
    """Of `wins`, those that its opponent did not come to."""
    forfeits_lost: int = 0
    byes: int = 0


class TournamentStanding(Struct, frozen=True, kw_only=True):
    """Until the start, everyone has rank 1, and others' entries have `SECRET_NAME` and no `entry`."""

    rank: int
    name: str
    player: str
    score: int | float
    """1 a win and 0.5 a draw; in an elimination, the knock-out stages that it is sure to outlast."""
    entry: int | None
    seed: int
    """From 1, in the order of entry until a ranked one draws lots at its start. Pairings name seeds."""
    wins: int
    ties: int
    losses: int
    """Matches, byes aside. A drawn knock-out game counts for the side that went on."""
    tiebreaks: dict[str, int | float]
    """By the names in `Tournament.tiebreaks`, as of the last complete round."""
    status: str
    """`in`, `out` (eliminated) or `withdrawn`. Banned players and removed entries are that, and last."""
    medal: str | None
    record: GameRecord | None = None


class Tournament(TournamentInfo, frozen=True, kw_only=True):
    standings: list[TournamentStanding]
    """Best first."""
    tiebreaks: list[str]
    """In the order that they apply: some of `buchholz`, `sonneborn_berger` and `margin`."""
    revision: int
    """The highest `revision` of its pairings."""
    pending: int
    """Matches of this round that are still to be played, or to be shown."""
    cues: list[Cue] = []
    """This round's broadcast."""
    next_round_at: float | None = None
    brackets: dict[str, str] = {}
    """The title of each `Pairing.bracket` in drawing order. It is empty unless this is a knock-out."""
    actions: list[str] = []
    """What the asker may do now: `enter`, `withdraw`, `start`, `cancel` and `pace`, which stands for
    `next_round` and `set_pace`.
    """


class Pairing(Struct, frozen=True, kw_only=True):
    """One game. An elimination has all of its pairings from the start; others gain them round by round.

    `status` is `waiting` (for its round), `playing`, `played`, `bye`, `forfeit` or `void` (nobody came,
    or it was not needed). One whose match is set aside stays `playing`.
    """

    id: int
    """Counted from 1 within its tournament."""
    revision: int
    """Grows whenever it changes. No two pairings of a tournament share one."""
    round: int
    bracket: str
    """`main`, or in a double elimination `winners`, `losers` or `final`."""
    stage: int
    """Its column in its bracket, from 1."""
    position: int
    """Its row in that column, from 0."""
    seeds: tuple[int | None, int | None]
    """In the seat order of its match. None is a side that is empty, or not yet known."""
    status: str
    winner: int | None
    """A seed. A pairing that is `played` and has none was drawn."""
    wins: tuple[int, int]
    """The rounds of the match that each side won."""
    ties: int
    match: int | None
    winner_to: int | None
    loser_to: int | None
    """The ids of the pairings that they go on to."""
    stage_title: str = ""
    """Such as `Round 3`, `Semi-finals` or `Losers' final`."""
    tiebreak: str | None = None
    """What gave a drawn knock-out game its `winner`: the higher total `score`, or else the better `seed`."""


class CreateTournament(Request[TournamentInfo]):
    """Opens a tournament of duels under a hill's settings. A repeat of the same `key` opens nothing new.

    Without `starts_at` it waits for `start_tournament`. `rounds` is for Swiss only. A `key` used before
    with another name or other terms is a `conflict`. A `name` such as `Friday Club Night` becomes its title,
    and gives it the name `friday-club-night`. Only a host may make it `ranked`.
    """

    facts = Facts(Access.PLAYER, retry_safe=False, retry_safe_with="key")

    name: Name
    league: Name
    format: Name
    starts_at: float | None = None
    rounds: Annotated[int, Meta(ge=1, le=MAX_SWISS_ROUNDS)] | None = None
    key: Key | None = None
    title: Name = ""
    description: Description = ""
    pace: Pace | None = None
    refuse_copies: bool = False
    ranked: bool = False


class EnterTournament(Request[Receipt]):
    """Enters a program, or replaces the asker's, until the start. `key` and `name` are as in `submit`.

    A `key` used before for another tournament or edition is a `conflict`. Name the edition (`weekly-3`, not
    `weekly`), and a retry gets its receipt even after the next one has opened.
    """

    facts = Facts(Access.PLAYER, retry_safe=True)

    tournament: Name
    source: str
    key: Key
    name: Name = ""


class WithdrawFromTournament(Request[None]):
    """Takes the asker out: at once before the start, and afterwards from the next round on.

    In a ranked tournament, the games that the asker misses are rated as losses.
    """

    facts = Facts(Access.PLAYER, retry_safe=False)

    tournament: Name


class StartTournament(Request[TournamentInfo]):
    """Closes the entries and begins play. It is for the organiser, or a host."""

    facts = Facts(Access.PLAYER, retry_safe=False)

    tournament: Name


class NextRound(Request[TournamentInfo]):
    """Lets a paced tournament go on, cutting short any broadcast of this round. It is for the same people.

    With `after`, nothing happens unless that is the present round, so a repeat skips nothing.
    """

    facts = Facts(Access.PLAYER, retry_safe=False, retry_safe_with="after")

    tournament: Name
    after: Id | None = None


class SetPace(Request[TournamentInfo]):
    """Changes a paced tournament's `led_by`. It is for the same people."""

    facts = Facts(Access.PLAYER, retry_safe=False)

    tournament: Name
    led_by: Literal["organiser", "broadcast"]


class CancelTournament(Request[TournamentInfo]):
    """Calls off a tournament. Its organiser may until the start, and a host until the end."""

    facts = Facts(Access.PLAYER, retry_safe=False)

    tournament: Name


class ListTournaments(Request[list[TournamentInfo]]):
    """Tournaments, newest first, with ids below `before`."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["tournaments"])

    status: Name | None = None
    league: Name | None = None
    before: Id | None = None
    limit: PageSize = 50


class GetTournament(Request[Tournament]):
    """One tournament with its standings. A recurring one's own name stands for its latest edition."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["tournaments/{tournament}"])

    tournament: Name


class ListPairings(Request[list[Pairing]]):
    """A tournament's games whose `revision` is above `since`, lowest first.

    Pass the last revision seen as `since`, both for the next page and after a `changed`, and merge by id.
    `round` keeps one round, `seed` one entrant's games, and `among` the games between the seeds listed
    (a window on a large cross-table). `match` keeps the game that is played in that match.
    """

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["tournaments/{tournament}/pairings"])

    tournament: Name
    since: Id = 0
    round: Id | None = None
    seed: Seed | None = None
    among: Annotated[list[Seed], Meta(max_length=MAX_ENTRANTS)] = field(default_factory=list)
    limit: Annotated[int, Meta(ge=1, le=MAX_PAIRINGS_PAGE)] = MAX_PAIRINGS_PAGE
    match: Id | None = None
