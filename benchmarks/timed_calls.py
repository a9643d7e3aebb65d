"""Times calls of the public API, in a process that runs this version or a release."""

import json
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import IO, Any, cast

import corehill


class Version:
    def __init__(self, process: "subprocess.Popen[str]") -> None:
        self._requests, self._answers = cast(IO[str], process.stdin), cast(IO[str], process.stdout)

    def battle(self, sources: list[str], league: str, **settings: Any) -> tuple[float, str]:
        """The processor time on one thread, and the result's hash."""
        seconds, digest = self._call("battle", sources, league, settings)
        return seconds, digest

    def search(self, league: str, seed: int, seconds: float) -> list[tuple[float, int, int]]:
        """After each brood: the processor time, the candidates tried and the champion's score.

        It stops with the first brood to end after so much processor time.
        """
        return [tuple(one) for one in self._call("search", league, seed, seconds)]

    def _call(self, *request: Any) -> Any:
        print(json.dumps(request), file=self._requests, flush=True)
        return json.loads(self._answers.readline())


@contextmanager
def version(environment: Mapping[str, str] | None = None) -> Iterator[Version]:
    """Ours, unless given a release's environment."""
    command, pipe = [sys.executable, "-P", __file__], subprocess.PIPE
    with subprocess.Popen(command, env=environment, stdin=pipe, stdout=pipe, text=True) as process:
        yield Version(process)


class _Enough(Exception):
    pass


def _battle(sources: list[str], league: str, settings: dict[str, Any]) -> tuple[float, str]:
    match = corehill.new_match(sources, league, **settings)
    start = time.process_time()
    [result] = corehill.play_many([match], 1)
    return time.process_time() - start, result.state_sha256


def _search(league: str, seed: int, seconds: float) -> list[tuple[float, int, int]]:
    def broods(seconds: float, candidates: int) -> list[tuple[float, int, int]]:
        start, noted = time.process_time(), []

        def note(news: Any) -> None:
            noted.append((time.process_time() - start, news.tried, news.score or 0))
            if noted[-1][0] >= seconds:
                raise _Enough  # This skips the pruning and the last challenge, which try no candidates.

        with suppress(_Enough):
            corehill.evolve(league=league, seed=seed, candidates=candidates, on_update=note)
        return noted

    if league not in _warm:
        _warm.add(league)
        broods(0, 1)  # It compiles the machine, and caches the house's own duels.
    return broods(seconds, sys.maxsize)


_warm: set[str] = set()

if __name__ == "__main__":
    for name, *arguments in map(json.loads, sys.stdin):
        print(json.dumps((_battle if name == "battle" else _search)(*arguments)), flush=True)
