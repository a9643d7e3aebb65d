"""Messages over the web port's WebSocket. Import this only for a web address: its library is slow to load.

The library only turns bytes into messages and back, so a `Connection` runs both kinds of socket alike.
"""

import socket
import time
from collections import deque
from contextlib import ExitStack, suppress
from http import HTTPStatus
from urllib.parse import urljoin, urlsplit

from websockets.client import ClientProtocol
from websockets.frames import Frame, Opcode
from websockets.http11 import Response
from websockets.protocol import State
from websockets.uri import parse_uri

from corehill.network.address import CONNECT_SECONDS, Address, ServerUnreachable, WebAddress, cause_of
from corehill.network.links import NOT_COREHILL, Link
from corehill.network.sockets import open_socket, proxy_for
from corehill_arena.protocol.framing import MAX_SERVER_MESSAGE_BYTES
from corehill_arena.support.contact import OPERATOR
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.text import one_line

_PATH = "/ws"
_LONGEST_QUOTE = 160
_CHECK = "Check the address and its port."
_NO_UPGRADE = f"If it is a Corehill server, tell {OPERATOR} that its proxy must pass on the Upgrade header."


class WebSocketFraming:
    def __init__(self, address: Address) -> None:
        uri = parse_uri(f"{'wss' if address.tls else 'ws'}://{address.authority}{_PATH}")
        self._protocol = ClientProtocol(uri, max_size=MAX_SERVER_MESSAGE_BYTES)
        self._frames: deque[Frame] = deque()
        self._parts: list[bytes] = []
        self._response: Response | None = None

    @property
    def open(self) -> bool:
        return self._protocol.state is State.OPEN and self._protocol.parser_exc is None

    def shake_hands(self, connected: socket.socket) -> Response:
        """Raises `OSError` if no HTTP comes back."""
        request = self._protocol.connect()
        request.headers["User-Agent"] = "Corehill"
        self._protocol.send_request(request)
        connected.sendall(self._outgoing())
        deadline, start = time.monotonic() + CONNECT_SECONDS, b""
        while self._response is None:
            connected.settimeout(max(0.001, deadline - time.monotonic()))
            data = connected.recv(65536)
            start = (start + data)[:5]
            if start.startswith(b"\0"):  # The length of a short message.
                raise _TerminalPort
            if data:
                self._protocol.receive_data(data)
            else:
                self._protocol.receive_eof()
            self._collect()
            if self._response is None and (self._protocol.handshake_exc or not b"HTTP/".startswith(start)):
                raise ConnectionError(NOT_COREHILL if start else "it closed the connection")
        return self._response

    def wrap(self, payload: bytes) -> bytes:
        """Nothing once the server has said goodbye, since the reader has still to pass on its reason."""
        if self.open:
            self._protocol.send_binary(payload)
        return self._outgoing()

    def feed(self, data: bytes) -> bytes:
        self._protocol.receive_data(data)
        self._collect()
        return self._outgoing()

    def pop(self) -> bytes | None:
        while self._frames:
            frame = self._frames.popleft()
            if frame.opcode is Opcode.TEXT:
                raise ConnectionError(NOT_COREHILL)
            self._parts.append(bytes(frame.data))
            if frame.fin:
                parts, self._parts = self._parts, []
                return b"".join(parts)
        if not self.open:
            raise ConnectionError(NOT_COREHILL if self._protocol.parser_exc else "it closed the connection")
        return None

    def _collect(self) -> None:
        for event in self._protocol.events_received():
            if isinstance(event, Response):
                self._response = event
            elif isinstance(event, Frame) and event.opcode in (Opcode.BINARY, Opcode.TEXT, Opcode.CONT):
                self._frames.append(event)

    def _outgoing(self) -> bytes:
        return b"".join(self._protocol.data_to_send())


class _TerminalPort(Exception):
    pass


def open_websocket(address: Address) -> Link:
    """It follows one kind of redirect, to HTTPS on the same host. Any other could take a login elsewhere."""
    proxy, framing = proxy_for(address), WebSocketFraming(address)
    with ExitStack() as unless_open:
        connected = unless_open.enter_context(open_socket(address, proxy))
        try:
            response = framing.shake_hands(connected)
        except _TerminalPort:
            raise ServerUnreachable(
                f"{address} is not a web port.",
                f"If it is the port for the command, write {Address(*address)}.",
            ) from None
        except OSError as error:
            fix = _CHECK if address.tls else "Check the port, and whether the address needs https://."
            raise ServerUnreachable(
                f"No Corehill server answers at {address} ({cause_of(error)}).", fix
            ) from error
        if response.status_code == HTTPStatus.SWITCHING_PROTOCOLS:
            unless_open.pop_all()
            return Link(address, connected, framing, proxied=proxy is not None)
    moved = _moved_to(address, response)
    if moved is None:
        raise ServerUnreachable(f"{address} answered {_summary(response)}.", _fix_for(address, response))
    if moved.host == address.host and moved.tls and not address.tls:
        return open_websocket(moved)
    raise ServerUnreachable(f"{address} redirects to {moved}.", "If you trust that address, use it instead.")


def _moved_to(address: Address, response: Response) -> Address | None:
    """None unless a whole server has moved, so not for a redirect to a login page."""
    for location in response.headers.get_all("Location") if 300 <= response.status_code < 400 else []:
        with suppress(InputError, ValueError):
            url = urljoin(f"{address}{_PATH}", location)
            moved = Address.parse(url)
            if isinstance(moved, WebAddress) and moved != address and urlsplit(url).path in (_PATH, "/", ""):
                return moved
    return None


def _summary(response: Response) -> str:
    if response.status_code == HTTPStatus.UPGRADE_REQUIRED:
        return "426 Upgrade Required"  # Its text is for the operator, and our fix repeats it.
    summary = one_line(f"{response.status_code} {response.reason_phrase}", _LONGEST_QUOTE)
    if any(kind.startswith("text/plain") for kind in response.headers.get_all("Content-Type")):
        text = one_line((response.body or b"").decode(errors="replace"), _LONGEST_QUOTE).rstrip(".")
        return f"{summary} ({text})" if text else summary
    return summary


def _fix_for(address: Address, response: Response) -> str:
    status = response.status_code
    if status == HTTPStatus.TOO_MANY_REQUESTS:
        return "Try again later."
    if status >= HTTPStatus.INTERNAL_SERVER_ERROR:
        return f"The server may be down, restarting or full. Try again shortly, or tell {OPERATOR}."
    if status in (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN) or 300 <= status < 400:
        return f"Something in front of it refuses you, or wants a login of its own. Ask {OPERATOR}."
    if status == HTTPStatus.UPGRADE_REQUIRED:
        return _NO_UPGRADE
    if status == HTTPStatus.BAD_REQUEST:
        return _NO_UPGRADE if address.tls else "Check whether the address needs https://."
    return f"That is a web site, but not a Corehill server. {_CHECK}"
