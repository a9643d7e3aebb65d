"""The envelopes: what every request looks like, and everything that a server sends."""

import re
from collections.abc import Sequence
from enum import StrEnum
from functools import cache
from typing import Annotated, Any, ClassVar, Generic, TypeVar, get_args

from msgspec import Meta, Struct

from corehill_arena.protocol.records import Comparison, MatchInfo, Report
from corehill_arena.support.diagnostics import Diagnostic, Invalid

PROTOCOL_VERSION = 1
DEFAULT_PORT = 7450
DEFAULT_WEB_PORT = 7451
MAX_PAGE = 200

Id = Annotated[int, Meta(ge=0, lt=2**31)]
Name = Annotated[str, Meta(max_length=80, pattern=r"^[^\x00]*$")]
Description = Annotated[str, Meta(max_length=2000)]
PageSize = Annotated[int, Meta(ge=1, le=MAX_PAGE)]

R = TypeVar("R")


@cache
def _snake_case(class_name: str) -> str:
    return re.sub(r"(?<!^)(?=[A-Z])", "_", class_name).lower()


class Access(StrEnum):
    """Who may send a request. Its handler may ask for more, such as that the player owns the entry."""

    ANYONE = "anyone"
    PLAYER = "player"
    HOST = "host"


class Facts(Struct, frozen=True):
    """What the server, the clients and the manual need to know about a type of request. It is not sent."""

    access: Access
    retry_safe: bool
    """Whether a client may send it again on a new connection if the answer is lost.

    That needs a repeat to do no harm, and to succeed if the first one did.
    """
    retry_safe_with: str | None = None
    """An optional field that makes it safe to retry, when it is given."""
    sends_password: bool = False
    routes: Sequence[str] = ()
    """Its paths under `/api/`. A `{field}` of a path, or a query parameter, fills the field of that name."""


class Request(
    Struct, Generic[R], tag=_snake_case, kw_only=True, omit_defaults=True, forbid_unknown_fields=True
):
    """A question to the server, which answers with an `R` in a `Reply`, or an `Error`, of the same `id`.

    Each type declares its own `facts`. The server refuses to start with one that does not.
    """

    # The cautious values, for a type that a user's program defines.
    facts: ClassVar[Facts] = Facts(Access.HOST, retry_safe=False)

    id: Id = 0

    @classmethod
    def tag(cls) -> str:
        return _snake_case(cls.__name__)

    @classmethod
    def result_type(cls) -> Any:
        return get_args(cls.__orig_bases__[0])[0]  # type: ignore[attr-defined]

    def is_retry_safe(self) -> bool:
        field = self.facts.retry_safe_with
        return self.facts.retry_safe or (field is not None and getattr(self, field) is not None)


class ErrorCode(StrEnum):
    BAD_FRAME = "bad_frame"
    BAD_REQUEST = "bad_request"
    UNSUPPORTED_VERSION = "unsupported_version"
    LOGIN_REQUIRED = "login_required"
    BAD_CREDENTIALS = "bad_credentials"
    FORBIDDEN = "forbidden"
    NOT_FOUND = "not_found"
    BAD_SOURCE = "bad_source"
    CONFLICT = "conflict"
    LIMIT = "limit"
    UNAVAILABLE = "unavailable"
    INTERNAL = "internal"


class Refusal(Exception):
    """The server will not do what was asked. The message names the cause and the fix."""

    def __init__(
        self,
        code: str,
        message: str,
        diagnostics: list[Diagnostic] | None = None,
        retry_after: float | None = None,
        invalid: Invalid | None = None,
    ) -> None:
        super().__init__(message)
        self.code = code
        self.message = message
        self.diagnostics = diagnostics or []
        self.retry_after = retry_after
        self.invalid = invalid


class ServerMessage(Struct, tag=_snake_case, kw_only=True):
    pass


class Reply(ServerMessage):
    id: int
    result: Any


class Error(ServerMessage):
    """With no `id` it concerns the connection, which then closes."""

    id: int | None
    code: str
    message: str
    diagnostics: list[Diagnostic] = []
    retry_after: float | None = None
    invalid: Invalid | None = None


class Progress(ServerMessage):
    """How many matches of the unanswered request `id` are played."""

    id: int
    done: int
    total: int
    seeding: bool = False
    """The trial waits for a new hill, and the counts are of its house warriors."""
    match: MatchInfo | None = None
    """One of a `live` trial's matches: first provisional, and later exact under the same id."""
    report: Report | None = None
    """A `live` trial's provisional report, once every match has a result of some kind."""
    comparison: Comparison | None = None
    """What a `compare` has found so far, without the opponents. Its `total` is the most that it may play."""


class Changed(ServerMessage):
    """Something under a subscribed topic changed: ask again. Changes close together are sent as one."""

    topic: str


class Showing(ServerMessage):
    """What a stream's next frames are of. A keyframe follows."""

    stream: int
    match: MatchInfo
    caption: str = ""
    repeat: bool = False
    """Whether a channel's tournament or hill is over, so that it has only old matches to show."""


class Sample(Struct, frozen=True):
    tick: int
    measures: dict[str, list[int]]


class MatchTally(Struct, frozen=True):
    """Of a battle's first `rounds`: how many each seat won outright, and how many had no single winner."""

    rounds: int
    wins: list[int]
    ties: int


class Frame(ServerMessage):
    """One picture of a stream. A keyframe is whole; any other holds what changed since the frame before.

    A plane is zlib-compressed; in a delta it is the XOR of the new bytes with the old.
    """

    stream: int
    key: bool
    round: int
    rounds: int
    tick: int
    length: int
    paused: bool
    speed: float
    planes: dict[str, bytes]
    values: dict[str, Any]
    history: list[Sample]
    tally: MatchTally | None = None
    """The battle so far, with this round once it has ended. A paced tournament withholds it until the end."""


class Ended(ServerMessage):
    """The server gave up a stream, for the reason in `message`."""

    stream: int
    message: str


Event = Changed | Showing | Frame | Ended
FromServer = Reply | Error | Progress | Event
