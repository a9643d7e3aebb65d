"""One socket to a server. A thread reads it, hands out what arrives, and pings while nothing is asked."""

import contextlib
import itertools
import selectors
import socket
import threading
import time
from collections.abc import Callable
from queue import SimpleQueue
from typing import Any

import msgspec

from corehill.network.address import Address, cause_of
from corehill.network.links import NOT_COREHILL, open_link
from corehill_arena.protocol import framing
from corehill_arena.protocol.messages import Error, ErrorCode, Event, Progress, Refusal, Reply, Request
from corehill_arena.protocol.requests import Ping
from corehill_arena.support.arguments import plain, wrong_type

PING_SECONDS = 30.0
SILENCE_SECONDS = 120.0
SEND_SECONDS = 30.0

OnProgress = Callable[[int, int], None]
OnUpdate = Callable[[Progress], None]
"""Called with the number of matches played and the number in all."""

_READ_BYTES = 256 * 1024


class ConnectionLost(Exception):
    """The message is the cause, as a phrase."""


class Connection:
    def __init__(self, address: Address, on_event: Callable[[Event], None], on_end: Callable[[], None]):
        self.address, self._socket, self._framing, self._proxied = open_link(address)
        self._not_ready: tuple[type[OSError], ...] = (BlockingIOError,)
        if self.address.tls:
            import ssl

            self._not_ready += (ssl.SSLWantReadError, ssl.SSLWantWriteError)
        self._on_event = on_event
        self._on_end = on_end
        # Neither a TLS socket nor the framing may be used by two threads at the same moment.
        self._socket_lock = threading.Lock()
        self._ids = itertools.count(1)
        self._waiting: dict[int, SimpleQueue[Reply | Error | Progress | None]] = {}
        self._ending: Refusal | ConnectionLost | None = None
        self._sent_at = self._heard_at = time.monotonic()
        threading.Thread(target=self._read_until_end, name="corehill-client", daemon=True).start()

    @property
    def alive(self) -> bool:
        return self._ending is None

    @property
    def peer(self) -> str:
        """The server's IP address. It is empty if a proxy hides that."""
        try:
            return "" if self._proxied else str(self._socket.getpeername()[0])
        except OSError as error:
            raise ConnectionLost(cause_of(error)) from error

    def ask(
        self, request: Request[Any], on_update: OnUpdate | None = None, timeout: float | None = None
    ) -> Any:
        """The undecoded result of `request`. Raises `Refusal` or `ConnectionLost`."""
        request_id = next(self._ids)
        answers = self._waiting[request_id] = SimpleQueue()
        timer = threading.Timer(timeout, self.close, ["it did not answer"]) if timeout else None
        try:
            if timer:
                timer.start()
            if self.alive:
                self._send(msgspec.structs.replace(request, id=request_id))
            else:
                answers.put(None)
            while isinstance(answer := answers.get(), Progress):
                if on_update:
                    on_update(answer)
        finally:
            del self._waiting[request_id]
            if timer:
                timer.cancel()
        if answer is None:
            assert self._ending
            raise self._ending
        if isinstance(answer, Error):
            raise _refusal(answer)
        return answer.result

    def close(self, cause: str = "it was closed") -> None:
        self._end(ConnectionLost(cause))

    def _end(self, ending: Refusal | ConnectionLost) -> None:
        self._ending = self._ending or ending
        with contextlib.suppress(OSError):
            # The plain method, since the TLS one would drop its session under the reading thread.
            socket.socket.shutdown(self._socket, socket.SHUT_RDWR)
        for answers in list(self._waiting.values()):
            answers.put(None)

    def _send(self, request: Request[Any]) -> None:
        payload = _payload_of(request)
        try:
            with self._socket_lock:
                self._write(self._framing.wrap(payload))
            self._sent_at = time.monotonic()
        except OSError as error:
            self.close(cause_of(error))

    def _write(self, data: bytes) -> None:
        if data:
            self._socket.settimeout(SEND_SECONDS)
            self._socket.sendall(data)

    def _read_until_end(self) -> None:
        try:
            self._read()
        except OSError as error:
            self.close(cause_of(error))
        except (Refusal, msgspec.DecodeError):
            self.close(NOT_COREHILL)
        finally:
            self.close("it sent something unreadable")
            with self._socket_lock:
                self._socket.close()
            self._on_end()

    def _read(self) -> None:
        with selectors.DefaultSelector() as selector:
            selector.register(self._socket, selectors.EVENT_READ)
            while self.alive:
                while (payload := self._framing.pop()) is not None:
                    self._deliver(payload)
                if selector.select(self._sent_at + PING_SECONDS - time.monotonic()):
                    self._receive()
                if time.monotonic() - self._heard_at > SILENCE_SECONDS:
                    self.close("it fell silent")
                elif time.monotonic() - self._sent_at >= PING_SECONDS:
                    self._send(Ping())

    def _receive(self) -> None:
        with self._socket_lock:
            self._socket.setblocking(False)
            try:
                data = self._socket.recv(_READ_BYTES)
            except self._not_ready:
                return
            if not data:
                raise ConnectionError("it closed the connection")
            answer = self._framing.feed(data)
            # If the server has gone, what it said last must still be delivered.
            with contextlib.suppress(ConnectionError):
                self._write(answer)
        self._heard_at = time.monotonic()

    def _deliver(self, payload: bytes) -> None:
        message = framing.decode_from_server(payload)
        if isinstance(message, Error) and message.id is None:
            stopping = message.code == ErrorCode.UNAVAILABLE
            self._end(ConnectionLost("it is stopping") if stopping else _refusal(message))
        elif isinstance(message, Reply | Error | Progress):
            if answers := self._waiting.get(message.id or 0):
                answers.put(message)
        elif message is not None:
            self._on_event(message)


def _payload_of(request: Request[Any]) -> bytes:
    try:
        payload = msgspec.msgpack.encode(request, enc_hook=_sendable)
    except (UnicodeError, OverflowError) as error:
        raise Refusal(
            ErrorCode.BAD_REQUEST, "The request holds broken text or a number that is too large. Fix it."
        ) from error
    if len(payload) > framing.MAX_REQUEST_BYTES:
        raise Refusal(
            ErrorCode.LIMIT,
            f"The request is {len(payload):,} bytes, over the limit of {framing.MAX_REQUEST_BYTES:,}. "
            "Shorten it.",
        )
    return payload


def _sendable(value: object) -> object:
    if (converted := plain(value)) is value:
        fault = wrong_type("A field of a request", value, "text, a number or a list")
        raise Refusal(ErrorCode.BAD_REQUEST, str(fault))
    return converted


def _refusal(error: Error) -> Refusal:
    return Refusal(error.code, error.message, error.diagnostics, error.retry_after, error.invalid)
