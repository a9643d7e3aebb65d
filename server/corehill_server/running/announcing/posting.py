"""One request to a webhook, and what its answer means. No outcome quotes the URL or the reply's text."""

import json
import time
from contextlib import suppress
from email.utils import mktime_tz, parsedate_tz
from enum import Enum, auto
from functools import cache
from http.client import responses
from io import BytesIO
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, urlencode, urlsplit

from OpenSSL import SSL
from service_identity import CertificateError, VerificationError
from twisted.internet import defer, error
from twisted.internet.endpoints import HostnameEndpoint, wrapClientTLS
from twisted.internet.protocol import Protocol
from twisted.internet.ssl import optionsForClientTLS
from twisted.protocols.policies import ProtocolWrapper, WrappingFactory
from twisted.web.client import Agent, FileBodyProducer
from twisted.web.http_headers import Headers

from corehill_server.domain.announcements import Message
from corehill_server.domain.outbox import MAX_AGE
from corehill_server.running.announcing.services import SERVICES, Service
from corehill_server.support.threads import reactor
from corehill_server.support.webhooks import Webhook

TIMEOUT_SECONDS = 10
MAX_REPLY_BYTES = 64 * 1024

_BAD_MESSAGE = (400, 413, 422)
_BAD_URL = (401, 403, 404, 410)
_CAUSES: list[tuple[Any, str]] = [
    (error.DNSLookupError, "its host's name was not found"),
    (error.ConnectionRefusedError, "the connection was refused"),
    ((SSL.Error, VerificationError, CertificateError), "TLS failed, or its certificate is not trusted"),
    (error.ConnectError, "its host cannot be reached"),
]

_tls_options = cache(optionsForClientTLS)  # Reading the system's certificates is slow.


class Verdict(Enum):
    DELIVERED = auto()
    TRY_AGAIN = auto()
    BAD_MESSAGE = auto()
    REVOKED = auto()


class Outcome(NamedTuple):
    verdict: Verdict
    cause: str
    pause: float = 0
    """How long the service wants before the next request."""


async def post(webhook: Webhook, message: Message, site: str) -> Outcome:
    """`site` is the address that the message's link starts with. Redirects are not followed."""
    service, connection = SERVICES[webhook.format], _Connection()
    body = json.dumps(service.body(message, site + message.path)).encode()
    exchange = defer.Deferred.fromCoroutine(_exchange(connection, service, webhook.url, body))
    deadline = reactor.callLater(TIMEOUT_SECONDS, exchange.cancel)
    try:
        return await exchange
    except Exception as failure:
        cause = _cause_of(failure) if deadline.active() else f"it gave no answer in {TIMEOUT_SECONDS} seconds"
        return Outcome(Verdict.TRY_AGAIN, cause)
    finally:
        if deadline.active():
            deadline.cancel()
        connection.close()


async def _exchange(connection: "_Connection", service: Service, url: str, body: bytes) -> Outcome:
    parts = urlsplit(url)
    given = dict(parse_qsl(parts.query))
    query = [parts.query, urlencode([pair for pair in service.query if pair[0] not in given])]
    target = parts._replace(path=parts.path or "/", query="&".join(filter(None, query)), fragment="")
    headers = Headers({"Content-Type": ["application/json"], "User-Agent": [service.user_agent]})
    agent: Any = Agent.usingEndpointFactory(reactor, connection)
    response = await agent.request(
        b"POST", target.geturl().encode(), headers, FileBodyProducer(BytesIO(body))
    )
    status, reader = response.code, _Body()
    response.deliverBody(reader)
    pause = _pause_asked(response.headers, await reader.read if status == 429 else b"")
    cause = f"it answered {status} {responses.get(status, '')}".strip()
    if 200 <= status < 300:
        verdict = Verdict.DELIVERED
    elif status in _BAD_MESSAGE:
        verdict = Verdict.BAD_MESSAGE
    else:
        verdict = Verdict.REVOKED if service.revokes and status in _BAD_URL else Verdict.TRY_AGAIN
    return Outcome(verdict, cause + ", and redirects are not followed" * (300 <= status < 400), pause)


def _pause_asked(headers: Headers, body: bytes) -> float:
    def header(name: str) -> str:
        return headers.getRawHeaders(name, [""])[0]

    asked: list[Any] = [header("Retry-After")]
    with suppress(ValueError, OverflowError):
        if date := parsedate_tz(header("Retry-After")):
            asked.append(mktime_tz(date) - time.time())
    # Discord also says when its allowance is used up, and repeats the wait in its body.
    if header("X-RateLimit-Remaining") == "0":
        asked.append(header("X-RateLimit-Reset-After"))
    with suppress(ValueError, TypeError, KeyError, RecursionError):
        asked.append(json.loads(body)["retry_after"])
    longest = 0.0
    for seconds in asked:
        with suppress(ValueError, TypeError, OverflowError):
            longest = max(longest, float(seconds))
    return min(longest, MAX_AGE)


def _cause_of(failure: Exception) -> str:
    causes = [failure, *(one.value for one in getattr(failure, "reasons", []))]
    known = (text for kind, text in _CAUSES if any(isinstance(one, kind) for one in causes))
    return next(known, "the connection ended without a proper answer")


class _Body(Protocol):
    def __init__(self) -> None:
        self.read: defer.Deferred[bytes] = defer.Deferred()
        self._received = b""

    def dataReceived(self, data: bytes) -> None:
        self._received += data

    def connectionLost(self, reason: object = None) -> None:
        if not self.read.called:
            self.read.callback(self._received)


class _Limited(ProtocolWrapper):
    """Counts headers too, which Twisted's client would take without end."""

    received = 0

    def dataReceived(self, data: bytes) -> None:
        room, self.received = MAX_REPLY_BYTES - self.received, self.received + len(data)
        if room > 0:
            super().dataReceived(data[:room])  # type: ignore[no-untyped-call]
        if self.received > MAX_REPLY_BYTES:
            self.transport.abortConnection()  # type: ignore[union-attr]


class _Connection:
    """An `Agent`'s endpoint for one request. The agent alone cannot drop a peer that will not hang up."""

    _endpoint: Any = None
    _limited: Any = None

    def endpointForURI(self, uri: Any) -> "_Connection":
        host = uri.host.decode()
        plain: Any = HostnameEndpoint(reactor, host, uri.port, timeout=TIMEOUT_SECONDS)
        self._endpoint = wrapClientTLS(_tls_options(host), plain) if uri.scheme == b"https" else plain
        return self

    def connect(self, factory: Any) -> Any:
        def connected(limited: Any) -> Any:
            self._limited = limited
            return limited.wrappedProtocol

        limiting: Any = WrappingFactory(factory)
        limiting.protocol, limiting.noisy, factory.noisy = _Limited, False, False
        return self._endpoint.connect(limiting).addCallback(connected)

    def close(self) -> None:
        if self._limited and self._limited.wrappedProtocol:
            self._limited.transport.abortConnection()
