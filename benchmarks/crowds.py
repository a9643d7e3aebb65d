"""A crowd on one channel while the workers are busy. It stays on loopback, and stops by itself."""

import re
import resource
import selectors
import socket
import ssl
import statistics
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from functools import lru_cache
from pathlib import Path

from benchmarks import Row
from benchmarks.full_hill import CHALLENGER, distinct, start_round_robin
from corehill import Client, requests
from corehill_arena.protocol import framing
from corehill_arena.protocol.messages import Error, Frame, Showing
from tests.support.servers import PASSWORD, ServerProcess

SECONDS = 45
PROBE_PAUSE_SECONDS = 0.03
CHALLENGE_SECONDS = 5
BUSY_ENTRANTS = 128
ARRIVING_TOGETHER = 50

# Everyone is sent the same bytes, and the crowd shares its cores with the server.
_decoded = lru_cache(maxsize=256)(framing.decode_from_server)


class Spectator:
    """Counts what it is sent. A subclass speaks one transport, and asks what its kind of client asks."""

    socket: socket.socket

    def __init__(self, index: int) -> None:
        self.index = index
        self.frames = self.skips = self.bytes = 0
        self.dropped = False
        self._expects_keyframe = True

    def payloads_in(self, data: bytes) -> Iterator[bytes]:
        raise NotImplementedError

    def react(self, message: object) -> None:
        raise NotImplementedError

    def read(self) -> None:
        try:
            data = self.socket.recv(1 << 16)
        except ssl.SSLWantReadError:
            return
        except ConnectionError:
            data = b""
        self.dropped = not data
        self.bytes += len(data)
        for payload in self.payloads_in(data):
            message = _decoded(payload)
            if isinstance(message, Frame):
                self.frames += 1
                self.skips += message.key and not self._expects_keyframe
                self._expects_keyframe = False
            self._expects_keyframe |= isinstance(message, Showing)
            assert not isinstance(message, Error), message
            self.react(message)


def limits_for(size: int) -> dict[str, int]:
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(most_files, 2 * size + 1000), most_files))
    return {"connections": size + 1000, "loopback_allowance": size}


def watch(server: ServerProcess, size: int, arrive: Callable[[int], Spectator], who: str) -> Iterator[Row]:
    with ExitStack() as stack:
        start_round_robin(server, BUSY_ENTRANTS)
        # Requests are timed from another process, so that reading for the crowd does not delay them.
        prober = stack.enter_context(ProcessPoolExecutor(1))
        prober.submit(int).result()
        selector = stack.enter_context(selectors.DefaultSelector())
        crowd = []
        for index in range(size):
            crowd.append(arrive(index))
            selector.register(stack.enter_context(crowd[-1].socket), selectors.EVENT_READ, crowd[-1])
            if index % ARRIVING_TOGETHER == 0:
                _read(selector, 0.2)
        _read(selector, 5)
        for spectator in crowd:
            spectator.frames = spectator.bytes = spectator.skips = 0
        probing = prober.submit(_latencies, server.address)
        _read(selector, SECONDS)
        latencies = probing.result()
        assert server.client().call(requests.GetQueue()).pending, "the workers fell idle"
        status = Path(f"/proc/{server.process.pid}/status").read_text()

    dropped, skips = sum(one.dropped for one in crowd), sum(one.skips for one in crowd)
    yield Row(
        f"{size:,} {who}, workers busy",
        f"{dropped} dropped, {min(one.frames for one in crowd) / SECONDS:.2f} frames a second",
        f"the slowest spectator over {SECONDS} s; {skips} skips to a keyframe",
    )
    yield Row(
        "meanwhile, a leaderboard request",
        f"p99 {1000 * statistics.quantiles(latencies, n=100)[-1]:.0f} ms",
        f"median {1000 * statistics.median(latencies):.0f} ms of {len(latencies)}",
    )
    megabytes = int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) * 1024 / 1e6
    yield Row("meanwhile, the server process", f"{megabytes:.0f} MB", "peak resident size")
    kilobytes = statistics.mean(one.bytes for one in crowd) / SECONDS / 1000
    yield Row("bytes a spectator", f"{kilobytes:.1f} KB/s", "the mean, with keyframes and answers")


def _read(selector: selectors.BaseSelector, seconds: float) -> None:
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        for key, _ in selector.select(0.1):
            key.data.read()
            if key.data.dropped:
                selector.unregister(key.fileobj)
        time.sleep(0.005)  # Waking for each frame would cost the server a switch for each.


def _latencies(address: str) -> list[float]:
    """It also challenges the hill now and then, so that the crowd hears of changes."""
    latencies: list[float] = []
    end, challenged = time.monotonic() + SECONDS, 0.0
    with Client(address) as client:
        client.register("prober", PASSWORD)
        while (start := time.monotonic()) < end:
            client.leaderboard("standard")
            latencies.append(time.monotonic() - start)
            if start - challenged > CHALLENGE_SECONDS:
                challenged = start
                client.submit(f"{distinct(CHALLENGER)}[FE]\n1\n")
            time.sleep(PROBE_PAUSE_SECONDS)
    return latencies
