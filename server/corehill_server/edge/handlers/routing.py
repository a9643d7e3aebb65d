"""From a request to its handler, and from any error to one `Refusal`.

A handler's decorator follows from the access that its request declares, and from where the handler runs:

| runs | for anyone | for a player or host |
| --- | --- | --- |
| in a read transaction | `query` | `player_query` |
| in a write transaction | | `command` |
| on the reactor | `reads`, `handles` | `acts`, `submits` |
"""

from collections.abc import Awaitable, Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar

import msgspec
from sqlalchemy.orm import Session
from twisted.internet.defer import CancelledError
from twisted.logger import Logger

from corehill_arena.protocol import framing
from corehill_arena.protocol.messages import Access, ErrorCode, Refusal, Request
from corehill_arena.support.contact import OPERATOR
from corehill_arena.support.diagnostics import InputError, SourceError, suggest
from corehill_arena.support.settings import explain_invalid
from corehill_server.domain import accounts
from corehill_server.domain.audience import PUBLIC, Audience
from corehill_server.edge.actor import Actor
from corehill_server.edge.caller import Caller, Peer
from corehill_server.store.arrivals import MOST_PER_SENDER
from corehill_server.store.database import Change, cause_of
from corehill_server.store.models import Player
from corehill_server.store.threaded import OUTAGES
from corehill_server.support.limits import over_limit
from corehill_server.support.metrics import REQUEST_ERRORS, REQUEST_SECONDS
from corehill_server.support.threads import PAYER

P = ParamSpec("P")
Q = TypeVar("Q", bound=Request[Any])
R = TypeVar("R")

log = Logger()


class Route(NamedTuple):
    request: type[Request[Any]]
    handler: Callable[[Any, Any], Awaitable[Any]]


ROUTES: dict[str, Route] = {}

Reader = Callable[[Caller, Q], Awaitable[R]]
Handler = Callable[[Peer, Q], Awaitable[R]]
Action = Callable[[Peer, Actor, Q], Awaitable[R]]
Query = Callable[[Session, Audience, Q], R]
PlayerQuery = Callable[[Session, Player, Q], R]
Command = Callable[[Change, Player, Q], R]


def reads(request: type[Q]) -> Callable[[Reader[Q, R]], Reader[Q, R]]:
    """Registers a coroutine that changes nothing and needs no connection, so HTTP can serve it too."""

    def register(handler: Reader[Q, R]) -> Reader[Q, R]:
        _add(request, handler, for_account=False, over_http=True)
        return handler

    return register


def handles(request: type[Q]) -> Callable[[Handler[Q, R]], Handler[Q, R]]:
    """Registers a coroutine for a connected peer."""

    def register(handler: Handler[Q, R]) -> Handler[Q, R]:
        _add(request, handler, for_account=False)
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
            return await run_query(caller, function, asked, personal(asked))

        return function

    return register


async def run_query(caller: Caller, function: Query[Q, R], asked: Q, personal: bool = True) -> R:
    if caller.token_digest and personal:
        return await read_as(caller, function, asked)
    services, question = caller.services, framing.encode(msgspec.structs.replace(asked, id=0))
    return await services.shared_reads.read(question, lambda: services.store.read(function, PUBLIC, asked))


def never(_: Request[Any]) -> bool:
    return False


def acts(request: type[Q]) -> Callable[[Action[Q, R]], Action[Q, R]]:
    """Registers a coroutine for a player or host, which reads and writes through its `Actor`."""

    def register(function: Action[Q, R]) -> Action[Q, R]:
        async def handler(peer: Peer, asked: Q) -> R:
            actor = Actor(peer, request.facts.access)
            await actor.admit()
            return await function(peer, actor, asked)

        _add(request, handler, for_account=True)
        return function

    return register


def submits(request: type[Q], target: Callable[[Q], Hashable]) -> Callable[[Action[Q, R]], Action[Q, R]]:
    """As `acts`, for a submission. It is stamped before it waits for anything, and deadlines wait for it.

    One login's submissions to one target go in order, so a retry never overtakes its first sending.
    """

    def register(function: Action[Q, R]) -> Action[Q, R]:
        async def handler(peer: Peer, asked: Q) -> R:
            arrivals = peer.services.store.arrivals
            if arrivals.count_from(peer.token_digest) >= MOST_PER_SENDER:
                raise over_limit(
                    "submissions that are not yet stored", MOST_PER_SENDER, "Wait for their receipts."
                )
            arrival = arrivals.stamp(target(asked), peer.token_digest)
            try:
                actor = Actor(peer, request.facts.access, arrival.at)
                await arrivals.wait_for(arrivals.ahead_of(arrival))
                await actor.admit()
                return await function(peer, actor, asked)
            finally:
                arrivals.forget(arrival)

        _add(request, handler, for_account=True)
        return function

    return register


def player_query(request: type[Q]) -> Callable[[PlayerQuery[Q, R]], PlayerQuery[Q, R]]:
    """Registers a function that runs in a read transaction, for a player or host."""

    def register(function: PlayerQuery[Q, R]) -> PlayerQuery[Q, R]:
        async def handler(peer: Peer, asked: Q) -> R:
            actor = Actor(peer, request.facts.access)
            return await actor.read(lambda session, player: function(session, player, asked))

        _add(request, handler, for_account=True)
        return function

    return register


def command(request: type[Q]) -> Callable[[Command[Q, R]], Command[Q, R]]:
    """Registers a function that runs in a write transaction, for a player or host."""

    def register(function: Command[Q, R]) -> Command[Q, R]:
        async def handler(peer: Peer, asked: Q) -> R:
            actor = Actor(peer, request.facts.access)
            return await actor.write(lambda change, player: function(change, player, asked))

        _add(request, handler, for_account=True)
        return function

    return register


def _add(request: type[Q], handler: Handler[Q, Any], *, for_account: bool, over_http: bool = False) -> None:
    """Refuses a handler that would not keep to what its request declares."""
    name, facts = request.__name__, request.facts
    if "facts" not in vars(request):
        raise TypeError(f"{name} declares no facts. Add `facts = Facts(...)` to its class.")
    if for_account == (facts.access is Access.ANYONE):
        fitting = "`query`, `reads` or `handles`" if for_account else "`player_query`, `command` or `acts`"
        raise TypeError(f"The access of {name} is `{facts.access}`. Register its handler with {fitting}.")
    if facts.routes and not over_http:
        raise TypeError(f"{name} has HTTP routes. Register its handler with `query` or `reads`.")
    ROUTES[request.tag()] = Route(request, handler)


async def read_as(
    caller: Caller,
    work: Callable[Concatenate[Session, Audience, P], R],
    *args: P.args,
    **kwargs: P.kwargs,
) -> R:
    digest = caller.token_digest
    return await caller.services.store.read(
        lambda session: work(session, Audience(accounts.viewer(session, digest)), *args, **kwargs)
    )


def parse_request(message: dict[str, Any], strict: bool = True) -> Request[Any]:
    """A typed request. Without `strict`, numbers may come as text, as they do in a URL."""
    tag = message["type"][:80]
    if tag not in ROUTES:
        fix = suggest(tag, ROUTES, "See the protocol page of the manual.")
        raise Refusal(ErrorCode.BAD_REQUEST, f"There is no request of type {tag!r}. {fix}")
    try:
        request: Request[Any] = msgspec.convert(message, ROUTES[tag].request, strict=strict)
    except msgspec.ValidationError as error:
        fault = explain_invalid(error)
        raise Refusal(ErrorCode.BAD_REQUEST, f"In `{tag}`: {fault}", invalid=fault.invalid) from error
    return request


async def answer(caller: Caller, request: Request[Any]) -> Any:
    try:
        with REQUEST_SECONDS.labels(request.tag()).time():
            return await _handle(caller, request)
    except Refusal as refusal:
        REQUEST_ERRORS.labels(request.tag(), refusal.code).inc()
        raise


async def _handle(caller: Caller, request: Request[Any]) -> Any:
    PAYER.set(caller)
    with refusing(request.tag()):
        return await ROUTES[request.tag()].handler(caller, request)


@contextmanager
def refusing(request: str) -> Iterator[None]:
    """Turns any error into a `Refusal`. The name is for the log."""
    try:
        yield
    except (Refusal, CancelledError):
        raise
    except SourceError as error:
        raise Refusal(ErrorCode.BAD_SOURCE, str(error), error.diagnostics) from error
    except InputError as error:
        raise Refusal(ErrorCode.BAD_REQUEST, str(error), invalid=error.invalid) from error
    except OUTAGES as error:
        log.warn("the database is unavailable: {error}", error=cause_of(error))
        raise Refusal(
            ErrorCode.UNAVAILABLE,
            "The server cannot use its database just now. Try again shortly.",
            retry_after=1,
        ) from error
    except Exception as error:
        log.failure("{request} failed", request=request)
        raise Refusal(ErrorCode.INTERNAL, f"The server failed at this request. Tell {OPERATOR}.") from error
