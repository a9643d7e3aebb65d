"""A conversation with a server that outlives any one connection."""

import random
import sys
import threading
import time
from collections.abc import Callable
from typing import Any, Self, TypeVar

import msgspec

from corehill.network.address import CONNECT_SECONDS, Address, ServerUnreachable, UntrustedServer, WebAddress
from corehill.network.connection import Connection, ConnectionLost, OnProgress, OnUpdate
from corehill.network.inbox import Inbox
from corehill.network.links import WEB_PORT
from corehill_arena.protocol import requests
from corehill_arena.protocol.messages import (
    PROTOCOL_VERSION,
    Access,
    Changed,
    ErrorCode,
    Event,
    Progress,
    Refusal,
    Request,
)
from corehill_arena.protocol.records import Login, Welcome
from corehill_arena.support.arguments import checks_arguments
from corehill_arena.support.contact import OPERATOR, with_contact

R = TypeVar("R")

PATIENCE_SECONDS = 20.0
MAX_SENDS = 5

_FIRST_PAUSE_SECONDS = 0.1
_LONGEST_PAUSE_SECONDS = 2.0
_PASSING_REFUSALS = (ErrorCode.LIMIT, ErrorCode.UNAVAILABLE, ErrorCode.INTERNAL)


class Session:
    """Any number of threads may use one at the same time."""

    welcome: Welcome

    @checks_arguments
    def __init__(
        self, server: str | None = None, token: str | None = None, *, patience: float = PATIENCE_SECONDS
    ) -> None:
        self.address = Address.parse(server)
        self.token = token
        self.player: str | None = None
        self.unread = 0
        """How much news waited for the player at the latest login."""
        self.awaiting_approval = False
        """Whether, at the latest login, a host had yet to approve the account."""
        self.patience = patience
        self._inbox = Inbox()
        self._topics: set[str] = set()
        self._token_refusal: Refusal | None = None
        self._warned = False
        self._closed = threading.Event()
        self._reconnecting = threading.Lock()
        try:
            self._connection = self._connect()
        except ConnectionLost as lost:
            cause = f"No Corehill server answers at {self.address} ({lost})."
            raise ServerUnreachable(cause, _fix_for(self.address, lost)) from lost

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def connected(self) -> bool:
        """False from the loss of a connection until a call has made a new one."""
        return self._connection.alive

    @property
    def ban(self) -> Refusal | None:
        """Why the token did not log this client in, if that was a ban."""
        refusal = self._token_refusal
        return refusal if refusal and refusal.code == ErrorCode.FORBIDDEN else None

    def close(self) -> None:
        """Hang up. Calls that are waiting in other threads raise `ServerUnreachable`."""
        self._closed.set()
        self._connection.close()

    @checks_arguments
    def call(
        self, request: Request[R], on_progress: OnProgress | None = None, on_update: OnUpdate | None = None
    ) -> R:
        """Send a request and wait for its result. Raises `Refusal` or `ServerUnreachable`.

        `on_progress` is given the two counts of each `Progress`, and `on_update` the whole message.
        """

        def tell(progress: Progress) -> None:
            if on_progress and not progress.seeding:
                on_progress(progress.done, progress.total)
            if on_update:
                on_update(progress)

        return self._call(request, tell)[0]

    @checks_arguments
    def next_event(self, timeout: float | None = None) -> Event | None:
        """The next unasked message, or None after `timeout` seconds. A reconnection changes every topic."""
        return self._wait_for(self._inbox.take, timeout)

    def warn_if_in_the_clear(self) -> None:
        """Say, once, on standard error, that a password sent to this server could be read on the way."""
        try:
            private = self.address.is_private(self._live().peer)
        except ConnectionLost:
            private = self.address.tls
        if not private and not self._warned:
            self._warned = True
            print(
                f"Warning: the connection to {self.address} is not encrypted, so others could read your "
                "password. Use an https:// or tls:// address if the server has one.",
                file=sys.stderr,
            )

    def _call(self, request: Request[R], on_update: OnUpdate | None = None) -> tuple[R, Connection]:
        if request.facts.sends_password:
            self.warn_if_in_the_clear()
        for sent in range(MAX_SENDS):
            try:
                connection = self._live()
            except ServerUnreachable as error:
                if sent:
                    _note_unanswered(error, request)
                raise
            try:
                result = self._ask(connection, request, on_update)
            except ConnectionLost as lost:
                if request.is_retry_safe():
                    continue
                cause = f"Lost the server at {self.address} ({lost}) before it answered."
                raise _note_unanswered(ServerUnreachable(cause), request) from lost
            except Refusal as refusal:
                is_resume = isinstance(request, requests.Resume)
                if refusal.code != ErrorCode.LOGIN_REQUIRED or not self._token_refusal or is_resume:
                    raise
                if self.token and self.ban:
                    self.call(requests.Resume(token=self.token))  # Refused, unless the ban has ended.
                    continue
                raise Refusal(refusal.code, self._token_refusal.message) from refusal
            self._remember(request, result)
            return result, connection
        raise _note_unanswered(self._keeps_hanging_up(), request)

    def _keeps_hanging_up(self) -> ServerUnreachable:
        cause = f"The server at {self.address} keeps hanging up. Tell {OPERATOR}."
        return ServerUnreachable(with_contact(cause, self.welcome.site.contact))

    def _ask(
        self,
        connection: Connection,
        request: Request[R],
        on_update: OnUpdate | None = None,
        timeout: float | None = None,
    ) -> R:
        answer = connection.ask(request, on_update, timeout)
        try:
            result: R = msgspec.convert(answer, request.result_type())
        except msgspec.ValidationError as error:
            raise Refusal(
                ErrorCode.UNSUPPORTED_VERSION,
                f"The server's answer to `{request.tag()}` is not understood ({error}). Upgrade Corehill.",
            ) from error
        return result

    def _remember(self, request: Request[Any], result: object) -> None:
        """Keep what a new connection must be told."""
        if isinstance(result, Login):
            self.player, self.token, self._token_refusal = result.player, result.token, None
            self.unread, self.awaiting_approval = result.unread, result.awaiting_approval
        elif isinstance(request, requests.LogOut | requests.LogOutEverywhere | requests.DeleteAccount):
            self.player = self.token = self._token_refusal = None
        elif isinstance(request, requests.Subscribe):
            self._topics.add(request.topic)
        elif isinstance(request, requests.Unsubscribe):
            self._topics.discard(request.topic)

    def _wait_for(self, take: Callable[[], R | None], timeout: float | None) -> R | None:
        deadline = None if timeout is None else time.monotonic() + timeout
        while True:
            with self._inbox.arrived:
                if (found := take()) is not None:
                    return found
                if self._connection.alive:
                    left = None if deadline is None else deadline - time.monotonic()
                    if left is not None and left <= 0:
                        return None
                    self._inbox.arrived.wait(left)
                    continue
            self._live()

    def _live(self) -> Connection:
        with self._reconnecting:
            deadline = time.monotonic() + self.patience
            pause = _FIRST_PAUSE_SECONDS
            while not self._closed.is_set():
                if self._connection.alive:
                    return self._connection
                try:
                    self._connection = self._connect()
                except UntrustedServer:
                    raise
                except (ServerUnreachable, ConnectionLost, Refusal) as error:
                    if isinstance(error, Refusal) and error.code not in _PASSING_REFUSALS:
                        raise
                    if time.monotonic() >= deadline:
                        raise ServerUnreachable(
                            f"Lost the server at {self.address}, and it was not back within "
                            f"{self.patience:g} seconds.",
                            "Try again once it is running.",
                        ) from error
                    # The jitter keeps a restarted server's spectators from returning all at once.
                    self._closed.wait(pause * random.uniform(0.5, 1))
                    pause = min(2 * pause, _LONGEST_PAUSE_SECONDS)
            self._connection.close()
            raise ServerUnreachable(f"This client of {self.address} is closed. Make a new one.")

    def _connect(self) -> Connection:
        self._inbox.forget_streams()
        connection = Connection(self.address, self._inbox.put, self._inbox.wake)
        self.address = connection.address
        try:
            hello = requests.Hello(protocol=PROTOCOL_VERSION, sources_as_written=True)
            self.welcome = self._ask(connection, hello, timeout=3 * CONNECT_SECONDS)
            if self.token:
                self._resume(connection, requests.Resume(token=self.token))
            for topic in list(self._topics):
                self._ask(connection, requests.Subscribe(topic=topic))
                self._inbox.put(Changed(topic=topic))
        except BaseException:
            connection.close()
            raise
        return connection

    def _resume(self, connection: Connection, request: requests.Resume) -> None:
        """A token that no longer works leaves the client a spectator, until a request needs an account."""
        try:
            self._remember(request, self._ask(connection, request))
        except Refusal as refusal:
            if refusal.code in (ErrorCode.UNAVAILABLE, ErrorCode.INTERNAL):
                raise
            self.player, self._token_refusal = None, refusal


def _fix_for(address: Address, lost: ConnectionLost) -> str:
    if address.web:
        return "Check that this address opens Corehill in a browser."
    if str(lost) == WEB_PORT:
        page = WebAddress(address.host, address.port, address.tls or address.port == 443)
        return f"Write it as a browser does, such as {page}."
    return "Check the port, and whether the address needs tls:// or https://."


def _note_unanswered(error: ServerUnreachable, request: Request[Any]) -> ServerUnreachable:
    error.unanswered = True
    only_reads = request.facts.access is Access.ANYONE or request.tag().startswith(("get_", "list_"))
    if not (only_reads and request.is_retry_safe()):
        error.advise("It may have done what you asked: check before you try again.")
    return error
