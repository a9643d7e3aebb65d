"""A crowd on one channel while the workers are busy. It stays on loopback, and stops by itself."""

import os
import re
import resource
import selectors
import socket
import statistics
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from pathlib import Path

from benchmarks import Row
from benchmarks.full_hill import full_hill, start_round_robin
from corehill import Client
from corehill_arena.protocol import framing, requests
from corehill_arena.protocol.messages import PROTOCOL_VERSION, Error, Frame, Showing

SPECTATORS = min(int(os.environ.get("COREHILL_BENCH_SPECTATORS", 1000)), 10_000)
SECONDS = 45
PROBE_PAUSE_SECONDS = 0.03
BUSY_ENTRANTS = 128
INSPECTING = 3
"""One in so many looks into a core twice a second, as the terminal viewer does."""


class Spectator:
    def __init__(self, port: int, index: int) -> None:
        self._index = index
        self.socket = socket.create_connection(("127.0.0.1", port))
        for request in (requests.Hello(protocol=PROTOCOL_VERSION), requests.WatchChannel(id=1)):
            self._send(request)
        self.frames = self.skips = self.bytes = 0
        self.dropped = False
        self._splitter = framing.Splitter(framing.MAX_SERVER_MESSAGE_BYTES)
        self._expects_keyframe = True

    def read(self) -> None:
        data = self.socket.recv(1 << 20)
        self.dropped = not data
        self.bytes += len(data)
        self._splitter.feed(data)
        while (payload := self._splitter.pop()) is not None:
            message = framing.decode_from_server(payload)
            if isinstance(message, Frame):
                self.frames += 1
                self.skips += message.key and not self._expects_keyframe
                self._expects_keyframe = False
                if self._index % INSPECTING == 0 and (self.frames + self._index // INSPECTING) % 5 == 0:
                    self._send(requests.Inspect(stream=message.stream, place=self._index % 64))
            self._expects_keyframe |= isinstance(message, Showing)
            assert not isinstance(message, Error), message

    def _send(self, request: object) -> None:
        self.socket.sendall(framing.prefixed(framing.encode(request)))


def measure() -> Iterator[Row]:
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(most_files, 2 * SPECTATORS + 1000), most_files))
    limits = {"connections": SPECTATORS + 1000, "loopback_allowance": SPECTATORS}
    with full_hill(limits=limits) as server, ExitStack() as stack:
        start_round_robin(server, BUSY_ENTRANTS)
        # Requests are timed from another process, so that reading for the crowd does not delay them.
        prober = stack.enter_context(ProcessPoolExecutor(1))
        prober.submit(int).result()
        selector = stack.enter_context(selectors.DefaultSelector())
        crowd = [Spectator(server.port, index) for index in range(SPECTATORS)]
        for spectator in crowd:
            selector.register(stack.enter_context(spectator.socket), selectors.EVENT_READ, spectator)
        _watch(selector, 5)
        for spectator in crowd:
            spectator.frames = spectator.bytes = 0
        probing = prober.submit(_latencies, server.address)
        _watch(selector, SECONDS)
        latencies = probing.result()
        assert server.client().call(requests.GetQueue()).pending, "the workers fell idle"
        status = Path(f"/proc/{server.process.pid}/status").read_text()

    dropped, skips = sum(one.dropped for one in crowd), sum(one.skips for one in crowd)
    rate = min(one.frames for one in crowd) / SECONDS
    yield Row(
        f"{SPECTATORS:,} spectators of one channel, workers busy",
        f"{dropped} dropped, {rate:.2f} frames a second",
        f"the slowest spectator over {SECONDS} s; {skips} skips to a keyframe; "
        f"one in {INSPECTING} inspects a core twice a second",
    )
    p99 = 1000 * statistics.quantiles(latencies, n=100)[-1]
    yield Row(
        "meanwhile, a leaderboard request",
        f"p99 {p99:.0f} ms",
        f"median {1000 * statistics.median(latencies):.0f} ms of {len(latencies)}",
    )
    megabytes = int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) * 1024 / 1e6
    yield Row(
        "meanwhile, the server process",
        f"{megabytes:.0f} MB",
        "peak resident size",
    )
    kilobytes = max(one.bytes for one in crowd) / SECONDS / 1000
    yield Row(
        "bytes a spectator, standard battle",
        f"{kilobytes:.1f} KB/s",
        "the hill's leaders, with keyframes and inspections",
    )


def _watch(selector: selectors.BaseSelector, seconds: float) -> None:
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        for key, _ in selector.select(0.1):
            key.data.read()
            if key.data.dropped:
                selector.unregister(key.fileobj)


def _latencies(address: str) -> list[float]:
    latencies = []
    end = time.monotonic() + SECONDS
    with Client(address) as client:
        while (start := time.monotonic()) < end:
            client.leaderboard("standard")
            latencies.append(time.monotonic() - start)
            time.sleep(PROBE_PAUSE_SECONDS)
    return latencies
