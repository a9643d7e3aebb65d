"""An open socket to a server, and how messages are marked off on it."""

import socket
from typing import NamedTuple, Protocol

from corehill.network.address import Address
from corehill.network.sockets import open_socket
from corehill_arena.protocol import framing

NOT_COREHILL = "it does not speak Corehill's protocol"
WEB_PORT = "that is a web port"


class Framing(Protocol):
    def wrap(self, payload: bytes) -> bytes:
        """What to send for one message."""

    def feed(self, data: bytes) -> bytes:
        """Takes what came. Returns what must be sent back, such as the answer to a ping."""

    def pop(self) -> bytes | None:
        """The next whole message. Raises `OSError` or `Refusal` if no more can come."""


class Link(NamedTuple):
    address: Address
    """After any redirect."""
    socket: socket.socket
    framing: Framing
    proxied: bool = False


class PrefixFraming:
    def __init__(self) -> None:
        self._splitter = framing.Splitter(framing.MAX_SERVER_MESSAGE_BYTES)
        self._first = True

    def wrap(self, payload: bytes) -> bytes:
        return framing.prefixed(payload)

    def feed(self, data: bytes) -> bytes:
        if self._first and data.startswith(b"HTTP/"):
            raise ConnectionError(WEB_PORT)
        self._first = False
        self._splitter.feed(data)
        return b""

    def pop(self) -> bytes | None:
        return self._splitter.pop()


def open_link(address: Address) -> Link:
    if address.web:
        from corehill.network.websocket import open_websocket

        return open_websocket(address)
    return Link(address, open_socket(address), PrefixFraming())
