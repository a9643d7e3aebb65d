"""Requests about accounts, leagues, entries, matches and streams. Each names the type of its result."""

from typing import Annotated

from msgspec import Meta, field

from corehill_arena.game import Panel
from corehill_arena.protocol.messages import Access, Facts, Id, Name, PageSize, Request
from corehill_arena.protocol.records import (
    ChallengeHistory,
    Checked,
    EntryDetail,
    EntryInfo,
    Example,
    GameInfo,
    HillEvent,
    LeagueInfo,
    Login,
    MatchDetail,
    MatchInfo,
    Matrix,
    QueueInfo,
    Receipt,
    Report,
    Standing,
    TaskInfo,
    TokenInfo,
    Welcome,
)

MAX_MATRIX_PART = 100

MIN_SPEED = 1 / 1024
MAX_SPEED = 64.0

Secret = Annotated[str, Meta(max_length=1024)]
Speed = Annotated[float, Meta(ge=MIN_SPEED, le=MAX_SPEED)]
Tick = Annotated[int, Meta(ge=0, lt=2**53)]
CaseInput = Annotated[str, Meta(max_length=4096)]


class Hello(Request[Welcome], forbid_unknown_fields=False):
    """The first request of a connection. `protocol` is the newest version that the client speaks.

    Without `sources_as_written`, `get_entry` gives sources in the syntax that 0.2.0 can assemble.
    """

    facts = Facts(Access.ANYONE, retry_safe=True)

    protocol: int
    sources_as_written: bool = False


class Ping(Request[None]):
    """Keeps an idle connection open."""

    facts = Facts(Access.ANYONE, retry_safe=True)


class Register(Request[Login]):
    """Creates an account and logs this connection in. `label` names the token, such as `laptop`.

    Some servers ask for a `join_code`. The key of the first host's link is one too, and makes a host.
    With `as_host`, any other code is refused, even where registration is open.
    """

    facts = Facts(Access.ANYONE, retry_safe=False, sends_password=True)

    name: Name
    password: Secret
    label: Name = ""
    join_code: Name = ""
    as_host: bool = False


class LogIn(Request[Login]):
    """Makes a new token and logs this connection in."""

    facts = Facts(Access.ANYONE, retry_safe=True, sends_password=True)

    name: Name
    password: Secret
    label: Name = ""


class Resume(Request[Login]):
    """Logs this connection in with a token."""

    facts = Facts(Access.ANYONE, retry_safe=True)

    token: Secret


class LogOut(Request[None]):
    """Revokes this connection's token."""

    facts = Facts(Access.ANYONE, retry_safe=True)


class LogOutEverywhere(Request[None]):
    """Revokes all of the asker's tokens, including this connection's."""

    facts = Facts(Access.PLAYER, retry_safe=False)


class ChangePassword(Request[None]):
    """Also revokes every token but this connection's."""

    facts = Facts(Access.PLAYER, retry_safe=False, sends_password=True)

    old: Secret
    new: Secret


class DeleteAccount(Request[None]):
    """Erases the asker's name, password and programs, for good. Others' results against them stay."""

    facts = Facts(Access.PLAYER, retry_safe=False, sends_password=True)

    password: Secret


class ListTokens(Request[list[TokenInfo]]):
    """The asker's tokens."""

    facts = Facts(Access.PLAYER, retry_safe=True)


class RevokeToken(Request[None]):
    """Revokes one of the asker's tokens, at once, on every connection."""

    facts = Facts(Access.PLAYER, retry_safe=False)

    token_id: Id


class ListGames(Request[list[GameInfo]]):
    """The machines, with their instruction tables."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["games"])


class ListExamples(Request[list[Example]]):
    """Programs to start from."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["games/{game}/examples"])

    game: Name


class Check(Request[Checked]):
    """Assembles a source and stores nothing. With `league` it does so under that league's settings."""

    facts = Facts(Access.ANYONE, retry_safe=True)

    game: Name
    source: str
    league: Name | None = None
    task: Name | None = None


class ListLeagues(Request[list[LeagueInfo]]):
    """The open leagues. Those of a contest are listed only under its name, once it has begun."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["leagues"])

    contest: Name | None = None


class GetLeague(Request[LeagueInfo]):
    """One league, in its latest season unless another is named."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["leagues/{league}"])

    league: Name
    season: Id | None = None


class GetLeaderboard(Request[list[Standing]]):
    """A hill, a league's points, or with `task` one of its boards (by default the first). Best first."""

    facts = Facts(
        Access.ANYONE,
        retry_safe=True,
        routes=["leagues/{league}/leaderboard", "leagues/{league}/tasks/{task}/leaderboard"],
    )

    league: Name
    task: Name | None = None
    metric: Name | None = None
    """One of the league's `metrics`, or of a hill's `rankings`."""
    season: Id | None = None
    offset: Id = 0
    limit: PageSize = 200
    search: Name = ""
    """Only lines with each of these words in their name, author or player. Case and accents are ignored."""
    player: Name | None = None
    """Only this player's lines. `offset` counts the lines that are found."""


class GetMatrix(Request[Matrix]):
    """A hill's results, pair by pair."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["leagues/{league}/matrix"])

    league: Name
    season: Id | None = None
    entries: Annotated[list[Id], Meta(max_length=MAX_MATRIX_PART)] | None = None
    """Only these of its members, however large the hill is."""


class GetChallengeHistory(Request[ChallengeHistory]):
    """What a client needs, beside the matrix, to work out what the asker's next challenge would do."""

    facts = Facts(Access.ANYONE, retry_safe=True)

    league: Name


class ListHistory(Request[list[HillEvent]]):
    """A hill's challenges and retirements, or every hill's, newest first, with ids below `before`.

    With `after` they are the next ones after that id, oldest first, from any season unless one is given.
    """

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["leagues/{league}/history", "history"])

    league: Name | None = None
    season: Id | None = None
    before: Id | None = None
    limit: PageSize = 50
    after: Id | None = None


class ListTasks(Request[list[TaskInfo]]):
    """The holes and missions of one league, or of all."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["leagues/{league}/tasks"])

    league: Name | None = None


class GetTask(Request[TaskInfo]):
    """One hole or mission. The league is needed only where two have a task of that name."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["leagues/{league}/tasks/{task}"])

    task: Name
    league: Name | None = None


class Submit(Request[Receipt]):
    """Enters a program, answering once it is committed. A repeat of the same `key` enters nothing new.

    `name` is used where the source names no name itself.
    """

    facts = Facts(Access.PLAYER, retry_safe=True)

    league: Name
    source: str
    key: Annotated[str, Meta(min_length=1, max_length=64, pattern=r"^[!-~]+$")]
    task: Name | None = None
    name: Name = ""


class Trial(Request[Report]):
    """Plays a program as `submit` would, or against the entries in `opponents` alone, and stores nothing.

    `progress` messages come before the answer. Those of a `live` trial carry results as they come, a few
    rounds of each match first. One that `replaces` ends the connection's last such trial.
    """

    facts = Facts(Access.ANYONE, retry_safe=True)

    league: Name
    source: str
    task: Name | None = None
    name: Name = ""
    opponents: Annotated[list[Id], Meta(max_length=7)] = field(default_factory=list)
    live: bool = False
    replaces: bool = False


class Retire(Request[None]):
    """Takes one of the asker's warriors off its hill."""

    facts = Facts(Access.PLAYER, retry_safe=True)

    entry: Id


class OpenSource(Request[None]):
    """Lets everyone read a private source of the asker's, for good."""

    facts = Facts(Access.PLAYER, retry_safe=True)

    entry: Id


class GetEntry(Request[EntryDetail]):
    """One submission: its source, its place in the queue or its report, and its rank history."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["entries/{entry}"])

    entry: Id


class ListEntries(Request[list[EntryInfo]]):
    """Submissions, newest first, with ids below `before`."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["entries"])

    player: Name | None = None
    league: Name | None = None
    before: Id | None = None
    limit: PageSize = 50


class PlayFriendly(Request[MatchInfo]):
    """Stores an unranked match between public warriors under a hill's settings. It starts as `pending`."""

    facts = Facts(Access.PLAYER, retry_safe=True)

    league: Name
    entries: Annotated[list[Id], Meta(min_length=2, max_length=8)]


class ListMatches(Request[list[MatchInfo]]):
    """Finished battles, newest first, with ids below `before`. Give at most one filter."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["matches"])

    league: Name | None = None
    entry: Id | None = None
    player: Name | None = None
    tournament: Name | None = None
    before: Id | None = None
    limit: PageSize = 50


class GetMatch(Request[MatchDetail]):
    """One match, round by round. With `trial`, the id is that of a trial on this connection.

    A stored match keeps only its own hash, so each round's `state_sha256` is empty.
    """

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["matches/{match}"])

    match: Id
    trial: bool = False


class GetQueue(Request[QueueInfo]):
    """Who is using the workers, and which submissions wait."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["queue"])


class ListCompiling(Request[list[str]]):
    """The machines that the server is compiling now. Whatever needs one waits, and may do so for a minute."""

    facts = Facts(Access.ANYONE, retry_safe=True, routes=["compiling"])


class Subscribe(Request[None]):
    """Asks for `changed` messages about a topic.

    The topics are `leagues`, `league:NAME`, `entry:ID`, `match:ID`, `tournaments`, `tournament:NAME`,
    `contests`, `player:NAME` (their news), `players`, `queue`, `compiling` and `site`. A player may also
    subscribe to `account:ID`, with their login's `player_id`, and `resume` at each change to learn of a
    rename or a revoked token. A NAME need not exist yet, but must be a possible one.
    """

    facts = Facts(Access.ANYONE, retry_safe=True)

    topic: Name


class Unsubscribe(Request[None]):
    """Ends a subscription."""

    facts = Facts(Access.ANYONE, retry_safe=True)

    topic: Name


class WatchChannel(Request[int]):
    """Joins a shared live stream and gives its id: `main`, `league:NAME` (a hill) or `tournament:NAME`."""

    facts = Facts(Access.ANYONE, retry_safe=True)

    channel: Name = "main"


class WatchMatch(Request[int]):
    """Starts a replay of one's own and gives its stream id. Rounds count from 0.

    With `input`, a hole's solution runs on that in place of the examples, drawing from `seed`.
    """

    facts = Facts(Access.ANYONE, retry_safe=True)

    match: Id
    trial: bool = False
    round: Id = 0
    tick: Tick = 0
    paused: bool = False
    speed: Speed = 1.0
    input: CaseInput | None = None
    seed: Tick | None = None


class Control(Request[None]):
    """Pauses, speeds or seeks a replay. A new `round` without a `tick` starts at its beginning."""

    facts = Facts(Access.ANYONE, retry_safe=False)

    stream: Id
    paused: bool | None = None
    speed: Speed | None = None
    round: Id | None = None
    tick: Tick | None = None


class Inspect(Request[list[Panel]]):
    """One core or cell of a stream, as it is now. Places count in row order."""

    facts = Facts(Access.ANYONE, retry_safe=False)

    stream: Id
    place: Id = 0


class Unwatch(Request[None]):
    """Leaves a stream."""

    facts = Facts(Access.ANYONE, retry_safe=False)

    stream: Id
