"""From a request to its handler, and from any error to one `Refusal`."""

from collections.abc import Awaitable, Callable
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar

import msgspec
from sqlalchemy.orm import Session
from twisted.internet.defer import CancelledError
from twisted.logger import Logger

from corehill_arena.diagnostics import InputError, SourceError, suggest
from corehill_arena.protocol import framing
from corehill_arena.protocol.messages import ErrorCode, Refusal, Request
from corehill_arena.settings import describe_invalid
from corehill_server.domain import accounts, door
from corehill_server.edge.caller import Caller, Peer
from corehill_server.store.database import Change, cause_of
from corehill_server.store.models import Player
from corehill_server.store.threaded import OUTAGES
from corehill_server.support.metrics import REQUEST_ERRORS, REQUEST_SECONDS
from corehill_server.support.threads import PAYER

P = ParamSpec("P")
Q = TypeVar("Q", bound=Request[Any])
R = TypeVar("R")

log = Logger()


class Route(NamedTuple):
    request: type[Request[Any]]
    handler: Callable[[Any, Any], Awaitable[Any]]
    needs_connection: bool


ROUTES: dict[str, Route] = {}

Handler = Callable[[Peer, Q], Awaitable[R]]
Reader = Callable[[Caller, Q], Awaitable[R]]
Query = Callable[[Session, Player | None, Q], R]
Command = Callable[[Change, Player, Q], R]


def handles(request: type[Q]) -> Callable[[Handler[Q, R]], Handler[Q, R]]:
    """Registers a coroutine that runs on the reactor, for a connected peer."""

    def register(handler: Handler[Q, R]) -> Handler[Q, R]:
        ROUTES[request.tag()] = Route(request, handler, needs_connection=True)
        return handler

    return register


def reads(request: type[Q]) -> Callable[[Reader[Q, R]], Reader[Q, R]]:
    """As `handles`, for a coroutine that changes nothing and so may also be asked over plain HTTP."""

    def register(handler: Reader[Q, R]) -> Reader[Q, R]:
        ROUTES[request.tag()] = Route(request, handler, needs_connection=False)
        return handler

    return register


def query(
    request: type[Q], personal: Callable[[Q], bool] = lambda _: True
) -> Callable[[Query[Q, R]], Query[Q, R]]:
    """Registers a function that runs in a read transaction, for anyone. It is told who is looking.

    Guests share their answers. So does everyone, as a guest, for a request that is not `personal`.
    """

    def register(function: Query[Q, R]) -> Query[Q, R]:
        @reads(request)
        async def handler(caller: Caller, asked: Q) -> R:
            if caller.token_digest and personal(asked):
                return await read_as(caller, function, asked)
            services, question = caller.services, framing.encode(msgspec.structs.replace(asked, id=0))
            return await services.shared_reads.read(
                question, lambda: services.store.read(function, None, asked)
            )

        return function

    return register


def never(_: Request[Any]) -> bool:
    return False


def command(request: type[Q]) -> Callable[[Command[Q, R]], Command[Q, R]]:
    """Registers a function that runs in a write transaction, for a logged-in player."""

    def register(function: Command[Q, R]) -> Command[Q, R]:
        @handles(request)
        async def handler(peer: Peer, asked: Q) -> R:
            return await write_as(peer, lambda change, player: function(change, player, asked))

        return function

    return register


def host_query(request: type[Q]) -> Callable[[Callable[[Session, Q], R]], Callable[[Session, Q], R]]:
    """As `query`, for hosts only."""

    def register(function: Callable[[Session, Q], R]) -> Callable[[Session, Q], R]:
        @handles(request)
        async def handler(peer: Peer, asked: Q) -> R:
            await require_host(peer)
            return await peer.services.store.read(function, asked)

        return function

    return register


def host_command(request: type[Q]) -> Callable[[Callable[[Change, Q], R]], Callable[[Change, Q], R]]:
    """As `command`, for hosts only."""

    def register(function: Callable[[Change, Q], R]) -> Callable[[Change, Q], R]:
        @handles(request)
        async def handler(peer: Peer, asked: Q) -> R:
            return await write_as_host(peer, lambda change: function(change, asked))

        return function

    return register


async def read_as(
    caller: Caller,
    work: Callable[Concatenate[Session, Player | None, P], R],
    *args: P.args,
    **kwargs: P.kwargs,
) -> R:
    digest = caller.token_digest
    return await caller.services.store.read(
        lambda session: work(session, accounts.viewer(session, digest), *args, **kwargs)
    )


async def write_as(caller: Caller, work: Callable[[Change, Player], R]) -> R:
    digest = caller.token_digest
    return await caller.services.store.write(
        lambda change: work(change, accounts.actor(change.session, digest))
    )


async def require_host(caller: Caller) -> Player:
    player = await caller.services.store.read(accounts.actor, caller.token_digest)
    door.require_host(player)
    return player


async def write_as_host(caller: Caller, work: Callable[[Change], R]) -> R:
    def as_host(change: Change, player: Player) -> R:
        door.require_host(player)
        change.host_id = player.id
        return work(change)

    return await write_as(caller, as_host)


def parse_request(message: dict[str, Any], strict: bool = True) -> Request[Any]:
    """A typed request. Without `strict`, numbers may come as text, as they do in a URL."""
    tag = message["type"][:80]
    if tag not in ROUTES:
        fix = suggest(tag, ROUTES, "See the protocol page of the manual.")
        raise Refusal(ErrorCode.BAD_REQUEST, f"There is no request of type {tag!r}. {fix}")
    try:
        request: Request[Any] = msgspec.convert(message, ROUTES[tag].request, strict=strict)
    except msgspec.ValidationError as error:
        raise Refusal(ErrorCode.BAD_REQUEST, f"In `{tag}`: {describe_invalid(error)[:300]}") from error
    return request


async def answer(caller: Caller, request: Request[Any]) -> Any:
    try:
        with REQUEST_SECONDS.labels(request.tag()).time():
            return await _handle(caller, request)
    except Refusal as refusal:
        REQUEST_ERRORS.labels(request.tag(), refusal.code).inc()
        raise


async def _handle(caller: Caller, request: Request[Any]) -> Any:
    route = ROUTES[request.tag()]
    if route.needs_connection and not isinstance(caller, Peer):
        raise Refusal(ErrorCode.BAD_REQUEST, f"`{request.tag()}` needs a connection. Use TCP or WebSocket.")
    PAYER.set(caller)
    try:
        return await route.handler(caller, request)
    except (Refusal, CancelledError):
        raise
    except SourceError as error:
        raise Refusal(ErrorCode.BAD_SOURCE, str(error), error.diagnostics) from error
    except InputError as error:
        raise Refusal(ErrorCode.BAD_REQUEST, str(error)) from error
    except OUTAGES as error:
        log.warn("the database is unavailable: {error}", error=cause_of(error))
        raise Refusal(
            ErrorCode.UNAVAILABLE,
            "The server cannot use its database just now. Try again shortly.",
            retry_after=1,
        ) from error
    except Exception as error:
        log.failure("{request} failed", request=request.tag())
        raise Refusal(ErrorCode.INTERNAL, "The server failed at this request. Tell its operator.") from error
