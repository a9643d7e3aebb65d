"""The conversation over WebSocket: one binary message for each msgpack message."""

from functools import lru_cache
from typing import Any

from autobahn.twisted.resource import WebSocketResource
from autobahn.twisted.websocket import WebSocketServerFactory, WebSocketServerProtocol
from autobahn.websocket.protocol import PreparedMessage
from twisted.web.resource import Resource

from corehill_arena.protocol.framing import MAX_REQUEST_BYTES
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_server.edge.net.connection import Connection
from corehill_server.edge.net.tcp import notice_slow_reading
from corehill_server.edge.services import Services
from corehill_server.edge.web.http import header, plain
from corehill_server.edge.web.origins import Origins, Proxies


@lru_cache(maxsize=2)
def _framed(payload: bytes) -> bytes:
    """A broadcast gives every spectator the same payload, which is so framed once."""
    framed: bytes = PreparedMessage(payload, isBinary=True, applyMask=False, doNotCompress=True).payloadHybi
    return framed


class _Protocol(WebSocketServerProtocol):  # type: ignore[misc]
    """It gathers messages itself, so that an oversized one is refused from its length, in TCP's words."""

    _connection: Connection

    def onConnect(self, request: Any) -> None:
        forwarded_for = request.headers.get("x-forwarded-for", "")
        host = self.factory.proxies.client(self.transport.getPeer().host, forwarded_for)
        self._connection = Connection(self.factory.services, host, self)
        self._message = bytearray()

    def onOpen(self) -> None:
        notice_slow_reading(self.transport)
        self.transport.registerProducer(self._connection, True)
        self._connection.opened()

    def dataReceived(self, data: bytes) -> None:
        super().dataReceived(data)
        if self.state == self.STATE_OPEN:
            self._connection.receiving(bool(self.data or self.current_frame or self.inside_message))

    def onMessageBegin(self, isBinary: bool) -> None:
        if not isBinary:
            self._refuse("A text message came. Send each message as binary msgpack.")

    def onMessageFrameBegin(self, length: int) -> None:
        if not self.current_frame.fin:
            self._connection.received_filler()
        if (total := len(self._message) + length) > MAX_REQUEST_BYTES:
            self._refuse(
                f"A message of {total:,} bytes is over the limit of {MAX_REQUEST_BYTES:,}. Send less."
            )

    def onMessageFrameData(self, payload: bytes) -> None:
        if not self._connection.closed:
            self._message += payload

    def onMessageFrameEnd(self) -> None:
        pass

    def onMessageEnd(self) -> None:
        message, self._message = bytes(self._message), bytearray()
        self._connection.received(message)

    def onPing(self, payload: bytes) -> None:
        self._connection.received_filler()
        if not self._connection.congested:
            super().onPing(payload)

    def onPong(self, payload: bytes) -> None:
        self._connection.received_filler()

    def onClose(self, wasClean: bool, code: int | None, reason: str | None) -> None:
        if hasattr(self, "_connection"):
            self._connection.lost()

    def send(self, payload: bytes) -> None:
        if self.state == self.STATE_OPEN:
            self.transport.write(_framed(payload))

    def close(self) -> None:
        self.sendClose(self.CLOSE_STATUS_CODE_NORMAL)

    def abort(self) -> None:
        self.transport.abortConnection()

    def _refuse(self, message: str) -> None:
        self._connection.refuse(Refusal(ErrorCode.BAD_FRAME, message))


class Socket(Resource):
    isLeaf = True

    def __init__(self, services: Services, proxies: Proxies, origins: Origins) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        factory = WebSocketServerFactory(server="Corehill")
        factory.protocol, factory.services, factory.proxies = _Protocol, services, proxies
        factory.setProtocolOptions(webStatus=False, serveFlashSocketPolicy=False)
        self._upgrade = WebSocketResource(factory)
        self._origins = origins

    def render_GET(self, request: Any) -> Any:
        if (header(request, "Upgrade") or "").lower() != "websocket":
            request.setHeader("Upgrade", "websocket")
            return plain(
                request, 426, "This is a WebSocket. A reverse proxy must pass on the Upgrade header."
            )
        if not self._origins.allow(header(request, "Origin"), header(request, "Host") or ""):
            return plain(
                request, 403, "Pages of that origin may not connect. List it in the server's `origins`."
            )
        request.channel.hand_over()
        return self._upgrade.render(request)
