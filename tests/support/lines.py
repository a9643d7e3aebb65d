"""Bare connections to a test's server, which send whatever they are told to, over TCP or WebSocket."""

import itertools
import socket
import struct
from collections import deque

import msgpack
import pytest

from tests.support.servers import PASSWORD, PATIENCE

CONTINUATION, TEXT, BINARY, CLOSE, PING, PONG = 0, 1, 2, 8, 9, 10
_FINAL = _MASKED = 0x80

_serial = itertools.count(2)


def new_address():
    """A loopback address that no test has used, so that tests can share a server and not its counters."""
    high, low = divmod(next(_serial), 250)
    return f"127.1.{high}.{low + 1}"


def connect(port, address, small_buffer=False):
    peer = socket.socket()
    peer.settimeout(PATIENCE)
    if small_buffer:
        peer.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
    try:
        peer.bind((address, 0))
    except OSError:
        peer.close()
        pytest.skip("this system has only one loopback address")
    peer.connect(("127.0.0.1", port))
    return peer


def packed(kind, **fields):
    return msgpack.packb({"type": kind, **fields})


class Tcp:
    def __init__(self, server, address=None, small_buffer=False):
        self.address = address or new_address()
        self.socket = connect(self._port(server), self.address, small_buffer)
        self.events = deque()
        self._incoming = self.socket.makefile("rb")
        self._ids = itertools.count(1)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        self._incoming.close()
        self.socket.close()

    def framed(self, payload):
        return struct.pack(">I", len(payload)) + payload

    def send(self, *payloads):
        """In one write, so that the server meets them all before it has answered any."""
        self.socket.sendall(b"".join(map(self.framed, payloads)))

    def read(self):
        """The next message, or None once the server has closed the connection."""
        try:
            payload = self._read_payload()
        except (ConnectionError, EOFError):
            return None
        return msgpack.unpackb(payload)

    def answer(self):
        while (message := self.read()) and message["type"] not in ("reply", "error"):
            self.events.append(message)
        return message

    def ask(self, kind, /, **fields):
        self.send(packed(kind, id=next(self._ids), **fields))
        return self.answer()

    def call(self, kind, /, **fields):
        answer = self.ask(kind, **fields)
        assert answer, f"the connection closed at {kind}"
        assert answer["type"] == "reply", answer
        return answer["result"]

    def refused(self, code, words, kind, /, **fields):
        return assert_error(self.ask(kind, **fields), code, words)

    def next_frame(self):
        while (message := self.events.popleft() if self.events else self.read())["type"] != "frame":
            pass
        return message

    def hello(self):
        self.call("hello", protocol=1)
        return self

    def register(self):
        """Logs in as a new player, named after its address."""
        self.name = f"p{self.address}"
        self.token = self.call("register", name=self.name, password=PASSWORD)["token"]
        return self

    def assert_ends_with(self, code, words):
        assert_error(self.answer(), code, words)
        assert self.read() is None

    def _port(self, server):
        return server.port

    def _read_payload(self):
        return self._take(int.from_bytes(self._take(4)))

    def _take(self, count):
        data = self._incoming.read(count)
        if len(data) < count:
            raise EOFError
        return data


class WebSocket(Tcp):
    def __init__(self, server, address=None, small_buffer=False, forwarded_for=None):
        super().__init__(server, address, small_buffer)
        forwarded = f"X-Forwarded-For: {forwarded_for}\r\n".encode() if forwarded_for else b""
        self.socket.sendall(
            b"GET /ws HTTP/1.1\r\nHost: localhost\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
            b"Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\nSec-WebSocket-Version: 13\r\n%b\r\n" % forwarded
        )
        status = self._incoming.readline()
        assert b" 101 " in status, status
        while self._incoming.readline().strip():
            pass

    def framed(self, payload, opcode=BINARY, final=True):
        """With a mask of zeros, which leaves the payload as it is."""
        size = len(payload)
        if size < 126:
            length = bytes([_MASKED | size])
        elif size < 2**16:
            length = bytes([_MASKED | 126]) + size.to_bytes(2)
        else:
            length = bytes([_MASKED | 127]) + size.to_bytes(8)
        return bytes([opcode | (_FINAL if final else 0)]) + length + bytes(4) + payload

    def _port(self, server):
        return server.web_port

    def _read_payload(self):
        while True:
            first, size = self._take(2)
            if size >= 126:
                size = int.from_bytes(self._take(2 if size == 126 else 8))
            payload = self._take(size)
            if first == _FINAL | CLOSE:
                raise EOFError
            if first == _FINAL | BINARY:
                return payload


def assert_error(answer, code, words=""):
    assert answer, "the connection closed without an error"
    assert (answer["type"], answer.get("code")) == ("error", code), answer
    assert words in answer["message"]
    return answer
