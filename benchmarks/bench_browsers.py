"""Browsers on the Watch page, over WebSocket and TLS, with the server on each database and behind nginx."""

import base64
import os
import shutil
import socket
import ssl
import struct
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any
from unittest import mock

from benchmarks import Row, crowds, nginx
from benchmarks.full_hill import full_hill
from corehill import requests
from corehill_arena.protocol import framing
from corehill_arena.protocol.messages import PROTOCOL_VERSION, Changed, Frame, Reply, Request
from tests.support import certificates, postgres

SPECTATORS = min(int(os.environ.get("COREHILL_BENCH_SPECTATORS", 2000)), 10_000)
DATABASES = os.environ.get("COREHILL_BENCH_DATABASES", "SQLite PostgreSQL").split()
FRONTS = os.environ.get("COREHILL_BENCH_FRONTS", "direct nginx").split()
INSPECTING = 50
"""One in so many has picked a core, and looks into it five times a second."""
REFETCH_SECONDS = 1.0

_LATEST = requests.ListMatches(id=1, limit=10)
_LOOK = 2
_ON_OPENING = [
    requests.Hello(protocol=PROTOCOL_VERSION),
    requests.ListGames(),
    requests.ListLeagues(),
    requests.ListContests(),
    *(requests.Subscribe(topic=topic) for topic in ("leagues", "contests")),
    _LATEST,
    requests.WatchChannel(),
]
_BINARY, _MASKED, _TWO_BYTES = 0x82, 0x80, 126


class Browser(crowds.Spectator):
    """It asks what the page asks, and fetches the latest matches again when it hears of a change."""

    def __init__(self, port: int, trust: ssl.SSLContext, index: int) -> None:
        super().__init__(index)
        plain = socket.create_connection(("127.0.0.1", port))
        plain.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
        self.socket = trust.wrap_socket(plain, server_hostname="localhost")
        self.socket.sendall(
            f"GET /ws HTTP/1.1\r\nHost: localhost:{port}\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
            f"Sec-WebSocket-Key: {base64.b64encode(os.urandom(16)).decode()}\r\n"
            "Sec-WebSocket-Version: 13\r\n\r\n".encode()
        )
        assert self.socket.recv(4096).startswith(b"HTTP/1.1 101")
        self._unanswered: set[int] = set()
        self._send(*_ON_OPENING)
        self.socket.setblocking(False)
        self._unread = b""
        self._stale, self._may_fetch_at = False, 0.0

    def payloads_in(self, data: bytes) -> Iterator[bytes]:
        data = self._unread + data
        while len(data) >= 4:
            start, length = 2, data[1]
            if length >= _TWO_BYTES:
                start = 4 if length == _TWO_BYTES else 10
                length = int.from_bytes(data[2:start])
            if len(data) < start + length:
                break
            if data[0] == _BINARY:
                yield data[start : start + length]
            data = data[start + length :]
        self._unread = data

    def react(self, message: object) -> None:
        """As on the page, neither question is asked again before its answer."""
        if isinstance(message, Reply):
            self._unanswered.discard(message.id)
        self._stale |= isinstance(message, Changed)
        if (
            self._stale
            and _LATEST.id not in self._unanswered
            and (now := time.monotonic()) >= self._may_fetch_at
        ):
            self._stale, self._may_fetch_at = False, now + REFETCH_SECONDS
            self._send(_LATEST)
        is_looking = self.index % INSPECTING == 0 and self.frames % 2 and _LOOK not in self._unanswered
        if is_looking and isinstance(message, Frame):
            self._send(requests.Inspect(id=_LOOK, stream=message.stream, place=self.index // INSPECTING % 64))

    def _send(self, *messages: Request[Any]) -> None:
        """The mask is four zeros, which leaves a payload as it is."""
        self._unanswered.update(message.id for message in messages)
        for payload in map(framing.encode, messages):
            assert len(payload) < _TWO_BYTES
            self.socket.sendall(struct.pack("BB4x", _BINARY, _MASKED | len(payload)) + payload)


def measure() -> Iterator[Row]:
    for database, front in product(DATABASES, FRONTS):
        who = f"browsers over TLS, on {database}{', behind nginx' * (front == 'nginx')}"
        if database == "PostgreSQL" and postgres.binaries() is None:
            yield Row(who, "not measured", "PostgreSQL's server is not installed")
        elif front == "nginx" and not shutil.which("nginx"):
            yield Row(who, "not measured", "nginx is not on PATH")
        else:
            yield from _on(database, front == "nginx", who)


def _on(database: str, behind_nginx: bool, who: str) -> Iterator[Row]:
    with ExitStack() as stack:
        folder, root = Path(stack.enter_context(tempfile.TemporaryDirectory())), certificates.issue("root")
        certificates.write_pair(folder, root)
        (folder / "root.pem").write_bytes(root[0].public_bytes(certificates.PEM))
        stack.enter_context(mock.patch.dict(os.environ, COREHILL_CA=str(folder / "root.pem")))
        url = (
            stack.enter_context(closing(postgres.Postgres())).new_database()
            if database == "PostgreSQL"
            else None
        )
        tls = {"tls_certificate": str(folder / "chain.pem"), "tls_key": str(folder / "key.pem")}
        config = {"trusted_proxies": ["127.0.0.1"]} if behind_nginx else tls
        server = stack.enter_context(
            full_hill(limits=crowds.limits_for(SPECTATORS), config=config, database=url)
        )
        port = server.web_port
        if behind_nginx:
            port = stack.enter_context(nginx.proxying(folder, port, SPECTATORS))
        arrive = partial(Browser, port, ssl.create_default_context(cafile=folder / "root.pem"))
        yield from crowds.watch(server, SPECTATORS, arrive, who)
