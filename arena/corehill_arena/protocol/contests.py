"""Contests. The topic `contests` changes with their state, and `leagues` with their boards."""

from typing import Annotated, Any, Literal

from msgspec import Meta, Struct, field

from corehill_arena.game import Verdict
from corehill_arena.protocol.messages import Access, Description, Facts, Id, Name, PageSize, Request
from corehill_arena.protocol.statuses import ContestStatus
from corehill_arena.protocol.tournaments import Pace

MAX_TASKS = 32
MAX_SECONDS = 366 * 24 * 60 * 60

Points = Annotated[int, Meta(ge=1, le=100_000)]
HolePath = Annotated[str, Meta(max_length=200)]


STATUSES = tuple(status.value for status in ContestStatus)


class ContestHill(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """A fresh hill with the settings of `like`, on which each player holds one place."""

    like: Name
    house: bool = True
    refuse_copies: bool = True
    points: Points = 1000


class ContestFinal(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """A closing tournament of the players' warriors on the hill, seeded by their ranks."""

    format: Name = "single-elimination"
    pace: Pace = Pace(led_by="broadcast")
    points: Points = 1000


class ContestPlan(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    title: Name
    description: Description = ""
    starts_at: float | None = None
    """None waits for a host."""
    seconds: Annotated[float, Meta(ge=1, le=MAX_SECONDS)]
    private: bool = True
    tasks: Annotated[list[Name], Meta(max_length=MAX_TASKS)] = field(default_factory=list)
    """Holes and missions of this server, each as `LEAGUE/NAME`."""
    hill: ContestHill | None = None
    final: ContestFinal | None = None


class Phase(Struct, frozen=True, kw_only=True):
    """What is happening in a contest, in words."""

    text: str
    until: float | None = None
    """With this, a countdown to that moment completes the text: `Time left` and then `12:30`."""


class ContestInfo(Struct, frozen=True, kw_only=True):
    """`status` goes from `planned` to `running`, `judging` (what came in time), `ended` (it waits for its
    host, the reveal or the closing tournament), `final` (that tournament) and `finished`.
    """

    id: int
    name: str
    title: str
    description: str
    status: str
    starts_at: float | None
    ends_at: float | None
    seconds: float
    frozen_at: float | None
    private: bool
    """False once its sources have been opened."""
    has_final: bool
    final_at: float | None
    """When its closing tournament starts by itself."""
    tournament: str | None
    note: str
    phase: Phase | None = None
    finished_at: float | None = None


class ContestPart(Struct, frozen=True, kw_only=True):
    """Something that earns points. `kind` is `hole`, `mission`, `hill` or `tournament`."""

    kind: str
    title: str
    game: str
    league: str
    task: str | None = None
    points: int
    written: bool = False
    """Whether a host wrote it for this contest."""


class ContestStanding(Struct, frozen=True, kw_only=True):
    rank: int
    player: str
    score: float
    points: list[float | None]
    """By part. None is a part with no result."""
    figures: list[int | None]
    """What earned them: a size, a score, or a rank in the tournament."""
    host: bool
    medal: str | None
    reasons: list[str | None] = []
    """By part, why the player has no result though they entered it."""


class Contest(ContestInfo, frozen=True, kw_only=True):
    parts: list[ContestPart]
    """Before the start, hosts alone are told them."""
    formula: list[str]
    """How the overall ranking is worked out, in sentences."""
    standings: list[ContestStanding]
    """Best first."""
    plan: ContestPlan | None
    """For hosts."""
    actions: list[str] = []
    """What the asker may do now, as a host: the actions of `run_contest`, `extend`, and `replan` (change its
    parts, write a hole or delete it).
    """
    live: bool = False
    """Whether the boards are frozen, and `standings` shows what the freeze hides."""


class WrittenHole(Struct, frozen=True, kw_only=True):
    game: str
    title: str
    statement: str
    settings: dict[str, Any]
    """With the defaults filled in."""
    solution: str


class ListContests(Request[list[ContestInfo]]):
    """Contests, newest first, with ids below `before`."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["contests"])

    before: Id | None = None
    limit: PageSize = 50


class GetContest(Request[Contest]):
    """One contest with its overall ranking. With `live`, a host sees past a freeze."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["contests/{contest}"])

    contest: Name
    live: bool = False


class SaveContest(Request[ContestInfo]):
    """Makes a contest, or changes `contest`.

    After the start, only the title and the description change.
    """

    facts = Facts(Access.HOST, retry_safe=False)

    plan: ContestPlan
    contest: Name | None = None
    whole: bool = False
    """Refuse it after the start, rather than leave the rest of the plan out."""


class WriteHole(Request[Verdict]):
    """Judges `solution` at a new hole, and adds the hole to a planned contest if it passes.

    `settings` are as in a hole's file, and `more` adds to them in TOML.
    """

    facts = Facts(Access.HOST, retry_safe=False)

    contest: Name
    game: Name
    title: Name
    statement: Annotated[str, Meta(max_length=8000)]
    settings: dict[str, Any]
    solution: str
    more: Annotated[str, Meta(max_length=16_000)] = ""
    editing: HolePath | None = None
    """The written hole that it replaces, as `LEAGUE/NAME`."""
    overwrite: bool = True
    """Whether it replaces a written hole of the same title and machine. Otherwise that refuses it."""
    keep: bool = True
    """False only judges the solution."""


class GetWrittenHole(Request[WrittenHole]):
    """A hole that a host wrote for a planned contest, with its solution. `hole` is `LEAGUE/NAME`."""

    facts = Facts(Access.HOST, retry_safe=True)

    contest: Name
    hole: HolePath


class DropHole(Request[None]):
    """Takes a hole that a host wrote out of a planned contest."""

    facts = Facts(Access.HOST, retry_safe=False)

    contest: Name
    league: Name
    task: Name


class RunContest(Request[ContestInfo]):
    """Acts on a contest, now.

    `reveal` lifts a freeze. `proceed` goes on after an outage without adding time. `final` starts the closing
    tournament, or runs a cancelled one again, and `skip_final` finishes the contest without it.
    """

    facts = Facts(Access.HOST, retry_safe=False)

    contest: Name
    action: Literal["start", "freeze", "reveal", "end", "proceed", "final", "skip_final", "open_sources"]


class ExtendContest(Request[ContestInfo]):
    """Moves the end. Until its closing tournament starts or its sources are opened, it can so be reopened."""

    facts = Facts(Access.HOST, retry_safe=False)

    contest: Name
    ends_at: float


class DeleteContest(Request[None]):
    """Deletes a contest that has not begun."""

    facts = Facts(Access.HOST, retry_safe=False)

    contest: Name
