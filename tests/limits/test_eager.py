import random
import socket
from contextlib import suppress

import pytest
from twisted.internet.protocol import Protocol
from twisted.internet.testing import MemoryReactor

from corehill_server.edge.net.eager import EagerTransport


class Line:
    """A real socket, whose transport is asked to write only when the test says so."""

    def __init__(self, near, far):
        self.far, self.reactor = far, MemoryReactor()
        self.reactor.callLater = lambda *_: None
        near.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 4096)
        far.setblocking(False)
        self.transport = EagerTransport(near, Protocol(), ("127.0.0.1", 0), None, 0, self.reactor)

    def read(self):
        data = b""
        with suppress(BlockingIOError):
            while True:
                data += self.far.recv(1 << 20)
        return data


@pytest.fixture
def line():
    near, far = socket.socketpair()
    with near, far:
        yield Line(near, far)


def test_writes_go_at_once_when_nothing_is_held_and_never_overtake(line):
    chance, sent, received = random.Random(1), b"", b""
    for _ in range(20):
        line.transport.write(b"at once")
        assert (line.read(), line.reactor.getWriters()) == (b"at once", [])
        for _ in range(10):
            sent += (data := chance.randbytes(chance.choice([1, 100, 50_000])))
            chance.choice([line.transport.write, lambda one: line.transport.writeSequence([one])])(data)
            received += line.read()
        while line.reactor.getWriters():
            line.transport.doWrite()
            received += line.read()
        assert received == sent


def test_nothing_follows_the_bytes_that_an_abort_drops(line):
    line.transport.write(bytes(100_000))
    line.transport.abortConnection()
    line.read()
    line.transport.write(b"late")
    assert line.read() == b""
