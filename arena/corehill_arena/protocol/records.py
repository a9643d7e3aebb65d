"""What replies carry. Times are seconds since 1970 UTC. Fields may be added, but never removed."""

from typing import Any

from msgspec import Struct

from corehill_arena.game import Language, Match, Round, Settings, Verdict, Vocabulary
from corehill_arena.support.diagnostics import Diagnostic


class SiteInfo(Struct, frozen=True, kw_only=True):
    """What the operator has not set is empty."""

    name: str = ""
    contact: str = ""
    """How to reach the operator."""
    pages: list[str] = []
    """Which of `welcome`, `rules` and `privacy` it has."""


class Welcome(Struct, frozen=True, kw_only=True):
    protocol: int
    version: str
    port: int | None = None
    """Where the terminal client connects."""
    tls: bool = False
    """Whether that port speaks TLS. A proxy can give the web port TLS without it."""
    workbench: bool = False
    """Whether it has live trials, chosen inputs, the debugger, explanations, drafts and news."""
    now: float = 0
    """The server's time, for countdowns."""
    site: SiteInfo = SiteInfo()
    web_port: int | None = None
    public_url: str | None = None
    """Where its pages are, if the operator has said. Otherwise they are on `web_port`."""


class Login(Struct, frozen=True, kw_only=True):
    player: str
    token: str
    unread: int = 0
    """How much news waits for this player."""
    host: bool = False
    player_id: int = 0
    """It stays the same when the player is renamed."""
    awaiting_approval: bool = False
    """Whether a host has yet to approve the account, so that it cannot submit."""


class TokenInfo(Struct, frozen=True, kw_only=True):
    id: int
    label: str
    created_at: float
    current: bool


class GameInfo(Struct, frozen=True, kw_only=True):
    name: str
    title: str
    extensions: list[str]
    rules: int
    size_unit: str
    language: Language
    modes: list[str] = []
    starter: str = ""
    """A first program, for an empty editor."""
    vocabulary: Vocabulary = Vocabulary()
    scenario_extensions: list[str] = []
    """Those of `extensions` whose files cannot compete."""
    package: str = "corehill"
    """What to install in order to play it at home."""
    starters: dict[str, str] = {}
    """By mode, where one has a first program of its own."""
    guide: str = ""
    """The page of the manual to start with."""
    debugs: bool = False
    explains: bool = False
    follows_places: bool = True
    """Whether its debugger can step in one place alone."""


class Example(Struct, frozen=True, kw_only=True):
    file: str
    name: str
    strategy: str
    source: str


class Checked(Struct, frozen=True, kw_only=True):
    size: int
    diagnostics: list[Diagnostic]
    asks_for: str | None = None
    """The open hill that the source names for itself, in a line such as `;redcode-94nop`."""
    name: str = ""
    """The name that the source gives itself, if any."""
    has_starters_name: bool = False
    asks_for_trial: bool = False
    """Whether it has a line such as `;redcode-94 test`. Then `submit` refuses it."""


class Standing(Struct, frozen=True, kw_only=True):
    """A line of a board. On a league's points board `name` is the player's, and there is no `entry`."""

    rank: int
    name: str
    player: str
    score: int | float
    entry: int | None = None
    size: int | None = None
    wins: int | None = None
    ties: int | None = None
    losses: int | None = None
    age: int | None = None
    solved: int | None = None
    medal: str | None = None
    """`gold`, `silver` or `bronze`, on the board of a hole or mission."""
    exact_score: float | None = None
    """On a league's points board, the points that it is ranked by. `score` is these, rounded."""
    author: str = ""
    """Of an imported warrior, which the house holds for them. It is a file's text, and names no account."""
    match: int | None = None
    """From `get_leaderboard`: one of the entry's matches, if the asker may watch one."""


class Seeding(Struct, frozen=True, kw_only=True):
    """How many of a new hill's house warriors have made their challenges."""

    done: int
    total: int


class LeagueInfo(Struct, frozen=True, kw_only=True):
    name: str
    game: str
    format: str
    title: str
    description: str
    season: int
    """The season shown. Seasons count from 1."""
    seasons: int
    open: bool
    """False for a past season, and for a league that the operator has taken away."""
    leader: Standing | None
    settings: Settings
    hill: dict[str, Any] | None
    """The `[hill]` table of its league file, such as `places` and `seats`, with the defaults filled in."""
    rules: int | None = None
    """The version of its machine's rules that a hill plays by."""
    how_to_win: list[str] = []
    """Paragraphs, with code between backticks."""
    seeding: Seeding | None = None
    leads_to: str | None = None
    """The league to go on to after its last task."""
    contest: str | None = None
    """The contest that it is a part of."""
    private: bool = False
    """Whether a source is shown to its author alone."""
    frozen_at: float | None = None
    """While a contest's boards are frozen, the moment that they show."""
    metrics: list[str] = []
    """What its tasks and its points are ranked by, with the main board first. A hill has none."""
    for_newcomers: bool = False
    """Whether it is the hill that this server suggests for a first warrior on its machine."""
    rankings: dict[str, str] = {}
    """The methods by which a hill's board can be viewed, each with a description. `hill` names its own."""
    members: int = 0
    """How many warriors a hill has."""


class TaskInfo(Struct, frozen=True, kw_only=True):
    """A hole or a mission."""

    league: str
    game: str
    format: str
    name: str
    title: str
    statement: str
    examples: list[dict[str, str]]
    """Each has `input` and `output`."""
    step_limit: int | None
    goal: int | None
    metrics: list[str]
    """Its boards: `size` and `steps`, or `score`."""
    par: dict[str, int]
    """The house solution's metrics, once it has been judged."""
    best: dict[str, int]
    mine: dict[str, int]
    """The asker's bests."""
    solvers: int
    passed: bool = False
    """Whether the asker has a best here, or has saved a pass with `save_passes`."""


class EntryInfo(Struct, frozen=True, kw_only=True):
    """A submitted program.

    `status` is `waiting` until it has been played. Then, on a hill: `ranked`, `missed` (never placed),
    `fallen`, `aged` or `retired`; at a hole or mission: `passed` or `failed`; in a tournament: `entered`.
    `set_aside` means that one of its matches could not be played, and `removed` that an operator took it out.
    On a frozen hill there is no `rank`, `score` or `age`, and another player's status is `entered`.
    """

    id: int
    league: str
    season: int
    game: str
    task: str | None
    name: str
    player: str
    author: str
    strategy: str
    size: int
    status: str
    submitted_at: float
    rank: int | None = None
    score: int | None = None
    age: int | None = None
    private: bool = False
    """Whether its source is shown to its author alone, until they or a contest's host open it."""
    season_ended: bool = False
    """Whether its league has begun a later season. `status` and `rank` are then those that it ended with."""
    imported: bool = False
    """Whether the house holds it for its `author`."""


class Seat(Struct, frozen=True, kw_only=True):
    entry: int | None
    name: str
    player: str
    wins: int = 0
    ties: int = 0
    losses: int = 0
    points: int = 0
    mean_score: float | None = None
    """Of a round. Reports have it, and lists do not."""
    margin: float | None = None
    """Of `points`: half the width of their 95% interval. Only reports have it."""
    exact_mean_score: float | None = None
    """`mean_score` is this, rounded to one decimal."""
    author: str = ""
    """As in `Standing`."""


class MatchInfo(Struct, frozen=True, kw_only=True):
    """`kind` is `challenge`, `judging`, `tournament`, `friendly` or `trial`.

    `status` is `pending`, `finished` or `set_aside`. A trial's `id` is good on its own connection only.
    """

    id: int
    kind: str
    status: str = "finished"
    league: str
    game: str
    mode: str
    task: str | None = None
    tournament: str | None = None
    seats: list[Seat]
    rounds: int = 0
    finished_at: float | None = None
    state_sha256: str | None = None
    provisional: bool = False
    """Whether its figures are from only its first `rounds` to be played."""


class MatchDetail(Struct, frozen=True, kw_only=True):
    info: MatchInfo
    rounds: list[Round]
    verdict: Verdict | None
    definition: Match | None
    """All that is needed to play it again. Withheld for secret cases, and for code that is not shown."""
    private: bool = False
    """Whether it is withheld only until a private source is opened. It can be watched meanwhile."""


class WarriorName(Struct, frozen=True, kw_only=True):
    entry: int | None
    name: str
    player: str
    author: str = ""
    """As in `Standing`."""


class Departure(Struct, frozen=True, kw_only=True):
    entry: int | None
    name: str
    player: str
    reason: str
    """`lowest`, `player_limit`, `age`, `retired`, `removed` or `duplicate`."""
    author: str = ""
    """As in `Standing`."""


class Original(Struct, frozen=True, kw_only=True):
    """The member of a hill that a challenger comes from."""

    entry: int
    name: str
    player: str
    exact: bool
    """Whether the challenger plays exactly as it does. Otherwise it only has most of its code."""
    author: str = ""
    """As in `Standing`."""


class Percentages(Struct, frozen=True, kw_only=True):
    wins: float
    losses: float
    ties: float
    score: float
    """The points in 100 rounds, out of 300."""
    margin: float | None
    """Of `score`."""


class Total(Struct, frozen=True, kw_only=True):
    """A program's results in some matches, added up."""

    folder: str = ""
    """The one that the opponents' files are in, for a subtotal of `spar`."""
    matches: int
    wins: int
    ties: int
    losses: int
    points: int
    margin: float | None
    """Of `points`, as in `Seat`."""
    percent: Percentages | None = None
    """On a machine whose players quote these."""


class Report(Struct, frozen=True, kw_only=True):
    """How a submission did, or how a trial would do."""

    rank: int | None
    """None where it did not place. At a hole or mission it is the rank on the first board."""
    score: int | None
    matches: list[MatchInfo]
    """On a hill, the program's seat is the one with its entry id, which for a trial is None."""
    departures: list[Departure] = []
    standings: list[Standing] = []
    """The hill right after the challenge."""
    verdict: Verdict | None = None
    ranks: dict[str, int] = {}
    """Its rank on each board of its hole or mission."""
    warnings: list[Diagnostic] = []
    original: Original | None = None
    notes: list[str] = []
    """Sentences for the player, on whatever the figures do not explain."""
    provisional: bool = False
    """Whether the rank and score are guessed from a few rounds of each match."""
    frozen: bool = False
    """Whether the rank and score are missing because a contest's board is frozen."""
    took_crown: bool = False
    """Whether it became the hill's king. Rank 1 does not say so, since equals share a rank."""
    tied_with: WarriorName | None = None
    """The king, where it only tied with the king for first place."""
    best_match: int | None = None
    """Of a submission to a hill, the match to watch: the closest that it won, or else its closest."""
    ranking: str = "points"
    """On a hill, the method that gave its scores."""
    margin: float | None = None
    """Of `score`, where that is the `total`'s points."""
    total: Total | None = None
    """Of its battles, once they are all played."""
    folders: list[Total] = []
    """From `spar`, if its opponents are in several folders."""
    would_be_refused: bool = False
    """From `spar`: a member has the same code. A server refuses the trial itself."""
    members: int = 0
    """How many warriors the hill then had. On a large one, `standings` lists only some."""


class Difference(Struct, frozen=True, kw_only=True):
    """The part of a `Comparison` that concerns one opponent, or one folder of them."""

    name: str
    player: str
    old_score: float
    new_score: float
    difference: float
    low: float | None
    high: float | None
    """A melee gives no interval for one opponent."""
    share: float
    """What it adds to the whole difference."""


class Comparison(Struct, frozen=True, kw_only=True):
    """How a new version of a warrior does beside an old one. A score is the points in 100 rounds."""

    verdict: str
    """`better` if `low` is above 0, `worse` if `high` is below 0, and otherwise `unclear`."""
    difference: float
    """The new score less the old."""
    low: float
    high: float
    """The ends of the difference's 95% interval."""
    old_score: float | None
    new_score: float | None
    """None if nothing was played."""
    exact: bool
    """Whether chance has no part in the difference."""
    spent: bool
    """Whether `max_matches` leaves no room for another match of each against every opponent."""
    league: str
    seed: int
    """With the same seed, limit and opponents, a comparison comes out the same."""
    matches: int
    max_matches: int
    rounds: int
    """These three count both versions'."""
    opponents: list[Difference] = []
    """Those that account for most of the difference come first."""
    folders: list[Difference] = []
    notes: list[str] = []


class Receipt(Struct, frozen=True, kw_only=True):
    id: int
    name: str
    warnings: list[Diagnostic]
    retired: list[str] = []
    """The player's warriors that the source retired, as with `;kill`."""


class Waiting(Struct, frozen=True, kw_only=True):
    position: int
    """How many submissions must be ranked before this one."""
    done: int
    total: int


class RankPoint(Struct, frozen=True, kw_only=True):
    at: float
    rank: int
    score: int


class Fall(Struct, frozen=True, kw_only=True):
    """How a warrior lost its place on a hill."""

    reason: str
    """As in `Departure`, or `size` (new rules) or `recount` (after a disqualification in a contest)."""
    at: float
    by: WarriorName | None
    """The challenger that caused it, or for `retired` the submission that replaced it, as with `;kill`."""


class Appearance(Struct, frozen=True, kw_only=True):
    """An entry's part in a tournament."""

    tournament: str
    title: str
    status: str
    """The tournament's."""
    entrants: int
    place: int | None = None
    """Once it has finished, unless the entry is barred."""
    withdrawn: bool = False
    """Whether its player withdrew or replaced it."""
    is_final: bool = False
    """Whether it closes the contest of that title. `place` is then in the final alone."""


class EntryDetail(Struct, frozen=True, kw_only=True):
    info: EntryInfo
    source: str | None
    """None where the asker may not read it."""
    waiting: Waiting | None
    report: Report | None
    history: list[RankPoint]
    """Its latest 200 places on its hill, oldest first."""
    fall: Fall | None = None
    """Not while a freeze hides it."""
    tournaments: list[Appearance] = []
    """Newest first. Only a contest's warrior can have several, if a final was run again."""


class HillEvent(Struct, frozen=True, kw_only=True):
    """`kind` is `challenge`, `retirement` or `removal`."""

    id: int
    league: str
    kind: str
    at: float
    entry: int
    name: str
    player: str
    rank: int | None
    score: int | None
    departures: list[Departure]
    took_crown: bool = False
    tied_with: WarriorName | None = None
    """Both as in `Report`."""
    season: int | None = None
    author: str = ""
    """As in `Standing`."""


class MatrixCell(Struct, frozen=True, kw_only=True):
    """Rounds in which the row's warrior scored above, level with and below the column's."""

    match: int
    wins: int
    ties: int
    losses: int


class Matrix(Struct, frozen=True, kw_only=True):
    standings: list[Standing]
    cells: list[list[MatrixCell | None]]


class ChallengeHistory(Struct, frozen=True, kw_only=True):
    """The earlier challenges that decide whether a player's next one counts, and so ages the hill."""

    established: list[int]
    """The members whose own challenges were serious."""
    counted_today: int = 0
    """How many of the player's challenges have counted in the last 24 hours."""
    counted_programs: list[str] = []
    """The player's programs that have ever counted, as 16 hex digits of the SHA-256 of the code."""


class Lane(Struct, frozen=True, kw_only=True):
    """One claimant of the workers' time. `kind` is `player`, `tournament`, `house` or `resident`."""

    kind: str
    name: str
    running: int
    queued: int


class QueueInfo(Struct, frozen=True, kw_only=True):
    workers: int
    lanes: list[Lane]
    submissions: list[EntryInfo]
    """The first 200 that wait, oldest first. Imported warriors are listed only if there is room."""
    pending: int
    """Stored matches whose results are not in yet."""
    set_aside: int
