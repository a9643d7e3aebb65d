"""The conversation over a byte stream, each message behind its length."""

import socket
from contextlib import suppress
from typing import Any

from twisted.internet.error import ConnectionDone
from twisted.internet.protocol import Factory, Protocol
from twisted.python.failure import Failure

from corehill_arena.protocol import framing
from corehill_arena.protocol.messages import Refusal
from corehill_server.edge.net.connection import Connection
from corehill_server.edge.services import Services

KERNEL_BACKLOG_BYTES = 64 * 1024

_CLOSED = Failure(ConnectionDone())


def notice_slow_reading(transport: Any) -> None:
    """Left alone, the kernel takes megabytes for a slow spectator, who then watches minutes behind."""
    with suppress(AttributeError, OSError):  # Not every system has the option.
        transport.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NOTSENT_LOWAT, KERNEL_BACKLOG_BYTES)


class _FramedProtocol(Protocol):
    transport: Any

    def __init__(self, services: Services) -> None:
        self._services = services
        self._frames = framing.Splitter(framing.MAX_REQUEST_BYTES)

    def connectionMade(self) -> None:
        self.transport.setTcpNoDelay(True)
        notice_slow_reading(self.transport)
        self._connection = Connection(self._services, self.transport.getPeer().host, self)
        self.transport.registerProducer(self._connection, True)
        self._connection.opened()

    def dataReceived(self, data: bytes) -> None:
        if self._connection.closed:
            return
        self._frames.feed(data)
        try:
            while not self._connection.closed and (payload := self._frames.pop()) is not None:
                self._connection.received(payload)
        except Refusal as refusal:
            self._connection.refuse(refusal)
        self._connection.receiving(self._frames.pending)

    def connectionLost(self, reason: Failure = _CLOSED) -> None:
        self._connection.lost()

    def send(self, payload: bytes) -> None:
        self.transport.write(framing.prefixed(payload))

    def close(self) -> None:
        self.transport.unregisterProducer()
        self.transport.loseConnection()

    def abort(self) -> None:
        self.transport.abortConnection()


class FramedFactory(Factory):
    noisy = False

    def __init__(self, services: Services) -> None:
        self._services = services

    def buildProtocol(self, addr: object) -> Protocol:
        return _FramedProtocol(self._services)
