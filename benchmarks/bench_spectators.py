"""Terminals that watch one channel, over TCP."""

import os
import socket
from collections.abc import Iterator

from benchmarks import Row, crowds
from benchmarks.full_hill import full_hill
from corehill import requests
from corehill_arena.protocol import framing
from corehill_arena.protocol.messages import PROTOCOL_VERSION, Frame

SPECTATORS = min(int(os.environ.get("COREHILL_BENCH_SPECTATORS", 1000)), 10_000)
INSPECTING = 3
"""One in so many looks into a core twice a second, as the terminal viewer does."""


class Terminal(crowds.Spectator):
    def __init__(self, port: int, index: int) -> None:
        super().__init__(index)
        self.socket = socket.create_connection(("127.0.0.1", port))
        self._splitter = framing.Splitter(framing.MAX_SERVER_MESSAGE_BYTES)
        for request in (requests.Hello(protocol=PROTOCOL_VERSION), requests.WatchChannel(id=1)):
            self._send(request)

    def payloads_in(self, data: bytes) -> Iterator[bytes]:
        self._splitter.feed(data)
        return iter(self._splitter.pop, None)

    def react(self, message: object) -> None:
        is_its_turn = self.index % INSPECTING == 0 and (self.frames + self.index // INSPECTING) % 5 == 0
        if isinstance(message, Frame) and is_its_turn:
            self._send(requests.Inspect(stream=message.stream, place=self.index % 64))

    def _send(self, request: object) -> None:
        self.socket.sendall(framing.prefixed(framing.encode(request)))


def measure() -> Iterator[Row]:
    with full_hill(limits=crowds.limits_for(SPECTATORS)) as server:
        yield from crowds.watch(
            server, SPECTATORS, lambda index: Terminal(server.port, index), "terminals over TCP"
        )
