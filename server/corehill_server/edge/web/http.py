"""HTTP within bounds: so many connections, so long for a request, no bodies, and our own headers."""

# Twisted's HTTP classes, which these extend, have no annotations.
# mypy: allow-untyped-calls

from http import HTTPStatus
from typing import Any

from twisted.python.failure import Failure
from twisted.web import http, server
from twisted.web.resource import Resource

from corehill_server.edge.web.origins import Proxies
from corehill_server.support.limits import Holdings, Limits, address_group, allowance

CONTENT_SECURITY_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; img-src 'self'; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'; trusted-types 'none'"
)
HEADERS = {
    "Content-Security-Policy": CONTENT_SECURITY_POLICY,
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
    "Server": "Corehill",
}

_EVERYONE = "*"
# How one of our own frames starts, and how TLS does.
_NOT_HTTP = (b"\x00", b"\x16")


def header(request: Any, name: str) -> str | None:
    """Every line of that name, joined. Bytes that are not UTF-8 are no error."""
    lines = request.requestHeaders.getRawHeaders(name.encode())
    return b",".join(lines).decode("latin-1") if lines else None


def client_of(request: Any, proxies: Proxies) -> str:
    return proxies.client(request.getClientAddress().host, header(request, "X-Forwarded-For") or "")


def named_parts(route: str, path: list[str]) -> dict[str, str] | None:
    """What `path` has for each `{name}` of a route, or None if it is not of that route."""
    parts = route.split("/")
    pairs = list(zip(parts, path, strict=False))
    if len(parts) == len(path) and all(part == given or part[0] == "{" for part, given in pairs):
        return {part.strip("{}"): given for part, given in pairs if part[0] == "{"}
    return None


def allow_frames(request: Any) -> None:
    request.responseHeaders.removeHeader("X-Frame-Options")
    request.setHeader(
        "Content-Security-Policy", CONTENT_SECURITY_POLICY.replace("frame-ancestors 'none'; ", "")
    )


def plain(request: Any, status: int, text: str) -> bytes:
    request.setResponseCode(status)
    request.setHeader("Content-Type", "text/plain; charset=utf-8")
    return f"{text}\n".encode()


class _Request(server.Request):
    def render(self, resrc: Resource) -> None:
        for name, value in HEADERS.items():
            self.setHeader(name, value)
        super().render(resrc)


class BoundedChannel(http.HTTPChannel):
    site: "BoundedSite"
    transport: Any

    def connectionMade(self) -> None:
        super().connectionMade()
        self._congested = self._refused = self._heard = False
        site, host = self.site, self.transport.getPeer().host
        address = address_group(host)
        self._held = [_EVERYONE, address]
        in_all, from_here = map(site.connections.take, self._held)
        most = site.limits.connections_per_address * allowance(site.limits, address)
        if in_all > site.limits.connections:
            self._refuse(503, "This server has too many connections. Try again later.")
        elif from_here > most and host not in site.proxies:
            self._refuse(429, f"Too many connections from your address: the limit is {most}. Close some.")

    def connectionLost(self, reason: Failure | None = None) -> None:
        self._release()
        super().connectionLost(reason)

    def hand_over(self) -> None:
        """A WebSocket takes the transport, counts itself as a connection, and never tells us of its end."""
        self._release()
        self.transport.unregisterProducer()

    def dataReceived(self, data: bytes) -> None:
        # Twisted would wait for the end of a line, and leave a client with the wrong port waiting too.
        if not self._heard and not self._refused and data[:1] in _NOT_HTTP:
            self._refuse(400, "This port speaks HTTP. Connect to it as a browser does.")
        self._heard = True
        if not self._refused:
            super().dataReceived(data)

    def allHeadersReceived(self) -> None:
        if self.length != 0:
            self._refuse(413, "No request here takes a body. Send it without one.")
        else:
            super().allHeadersReceived()

    def allContentReceived(self) -> None:
        if self._congested:
            # It asks for more without reading what it has been sent, which would pile up here.
            self.transport.abortConnection()
        else:
            super().allContentReceived()

    def pauseProducing(self) -> None:
        self._congested = True
        super().pauseProducing()

    def resumeProducing(self) -> None:
        self._congested = False
        super().resumeProducing()

    def resetTimeout(self) -> None:
        """Trickling a request in earns no more time."""

    def timeoutConnection(self) -> None:
        """As Twisted's own, without a log line for every idle browser."""
        self._abortingCall = self.callLater(self.abortTimeout, self.forceAbortClient)
        self.loseConnection()

    def _refuse(self, status: int, text: str) -> None:
        self._refused = True
        self.transport.write(
            f"HTTP/1.1 {status} {HTTPStatus(status).phrase}\r\nConnection: close\r\n"
            f"Content-Type: text/plain\r\nContent-Length: {len(text)}\r\n\r\n{text}".encode()
        )
        self.loseConnection()

    def _release(self) -> None:
        while self._held:
            self.site.connections.release(self._held.pop())


class BoundedSite(server.Site):
    noisy = False
    protocol = BoundedChannel  # type: ignore[assignment]

    def __init__(self, root: Resource, limits: Limits, proxies: Proxies) -> None:
        super().__init__(root, _Request, timeout=limits.partial_frame_seconds)
        self.limits = limits
        self.proxies = proxies
        self.connections = Holdings()

    def acceptableProtocols(self) -> list[bytes]:
        return [b"http/1.1"]

    def log(self, request: object) -> None:
        """There is no access log. A reverse proxy can keep one."""
