"""Looking into a fight: debugging it, and explaining its result."""

from typing import Annotated, Any, Literal

from msgspec import Meta, Struct, field

from corehill_arena.game import Cursor, LineCost, Panel
from corehill_arena.game.watchpoints import Watchpoint
from corehill_arena.protocol.messages import Access, Facts, Id, Name, Request
from corehill_arena.protocol.requests import CaseInput, Tick

MAX_TAKEOVERS = 500
MAX_WATCHPOINTS = 16

Opponents = Annotated[list[Id], Meta(max_length=7)]


class Spending(Struct, frozen=True, kw_only=True):
    """One warrior's side of an explanation. Its figures are sums over the rounds explained."""

    name: str
    wins: int
    mean_score: float
    energy: dict[str, int]
    """By kind."""
    lines: list[LineCost]
    """What each source line cost, wherever it ran."""
    settled: int
    """Places that it was the first to hold."""
    taken: int
    """Places that it took from a rival."""
    source: str
    """Empty, as are `lines`, where it is private."""
    label: str = ""
    """What the findings call it: its name, with its player or a number if a rival has the same."""


class Period(Struct, frozen=True, kw_only=True):
    """A twentieth of a round, averaged over the rounds explained. Lists are by warrior."""

    tick: int
    """Its end."""
    held: list[float]
    taken: list[float]


class Takeover(Struct, frozen=True, kw_only=True):
    """The warrior in the seat `by` takes a place that `lost_by` held last."""

    tick: int
    place: int
    by: int
    lost_by: int


class Ground(Struct, frozen=True, kw_only=True):
    """Where places changed hands in a typical round, and a lost one if there is any.

    Places count in row order, and 255 is nobody.
    """

    round: int
    scores: list[int]
    width: int
    height: int
    settlers: list[int]
    """Each place's first holder."""
    holders: list[int]
    """Each place's holder at the end."""
    changes: list[int]
    takeovers: list[Takeover]
    """The first 500."""


class Moment(Struct, frozen=True, kw_only=True):
    """The warrior in `seat` first runs damaged code, or dies. `text` says where, when and by whose doing."""

    round: int
    tick: int
    place: int
    seat: int
    fatal: bool
    text: str


class Explanation(Struct, frozen=True, kw_only=True):
    rounds: list[int]
    """Those explained, counting from 0."""
    round_count: int
    findings: list[str]
    """What stands out, in sentences."""
    kinds: dict[str, str]
    """What counts as each kind of energy."""
    warriors: list[Spending]
    unheld: int
    """Energy that went to nobody."""
    periods: list[Period]
    ground: Ground
    """Its `width` is 0 on a machine that is not fought for ground."""
    moments: list[Moment] = []
    """Those of the round of `ground`."""
    effort: str = "energy"
    """The machine's word for what is spent."""

    def _repr_html_(self) -> str:
        from corehill_arena.protocol.display import explanation_html

        return explanation_html(self)


class DebugView(Struct, frozen=True, kw_only=True):
    step: int
    busy: bool
    """The move is not over. Go on with the move `on`, or stop it with any other."""
    cursor: Cursor | None
    """The instruction that runs next. None is the end."""
    own: int
    """The listing, and the owner, that is the asker's program."""
    names: list[str]
    rounds: int
    """How many a battle has, to choose `round` from."""
    place: int
    panels: list[Panel]
    """Of `place`, with the source's labels."""
    planes: dict[str, bytes]
    """As in a keyframe."""
    values: dict[str, Any]
    registers: dict[str, Any]
    """At the end, the run's report."""
    watchpoints: list[Watchpoint] = []
    """Those asked for, each in the machine's own spelling."""
    offers: list[Watchpoint] = []
    """Some that suit `place`. A row of a panel may offer another."""
    watch_kinds: list[str] = []
    """How each kind that this run has is written."""
    triggered: list[str] = []
    """For each watchpoint that the latest step set off: what happened, and who did it."""


class ExplainMatch(Request[Explanation]):
    """Where each side's energy went in a stored battle, in a few of its rounds or in `round` alone.

    The findings compare the warrior in `seat` with its strongest rival.
    """

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["matches/{match}/explanation"])

    match: Id
    seat: Id = 0
    round: Id | None = None


class Explain(Request[Explanation]):
    """As `explain_match`, for a source against public warriors.

    It sits in `seat`: by default the last, as a challenger does.
    """

    facts = Facts(Access.ANYONE, retry_safe=True)

    league: Name
    source: str
    opponents: Opponents
    name: Name = ""
    seat: Id | None = None
    round: Id | None = None


class Debug(Request[DebugView]):
    """Makes one move from `step` in a run of a source.

    The run is a round against `opponents`, a mission, or a hole's `input`. Each request describes all of it,
    so there is nothing to open or close. `breakpoints` are lines of the source.
    `watchpoints` are events to stop at, such as `write:1F`.
    With `follow`, only the instructions that run in `place` count.
    """

    facts = Facts(Access.ANYONE, retry_safe=True)

    league: Name
    source: str
    task: Name | None = None
    opponents: Opponents = field(default_factory=list)
    seat: Id | None = None
    round: Id = 0
    input: CaseInput = ""
    seed: Tick = 0
    step: Tick = 0
    move: Literal["start", "look", "on", "step", "back", "line", "run", "run_back", "end"] = "start"
    breakpoints: Annotated[list[Id], Meta(max_length=256)] = field(default_factory=list)
    place: Id | None = None
    follow: bool = False
    watchpoints: Annotated[list[Annotated[str, Meta(max_length=100)]], Meta(max_length=MAX_WATCHPOINTS)] = (
        field(default_factory=list)
    )
