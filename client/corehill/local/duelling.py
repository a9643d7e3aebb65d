"""Playing every pair of a list of programs on all cores, but for the pairs that the cache has."""

import hashlib
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import islice
from threading import Event
from typing import NamedTuple

import numpy as np
from msgspec import structs
from numpy.typing import NDArray

from corehill.local import cache
from corehill_arena.competition.hills.ranking.field import Duels
from corehill_arena.competition.tallies import tally_against
from corehill_arena.game import Match
from corehill_arena.game.batch import job_count
from corehill_arena.game.registry import play
from corehill_arena.game.sampling import digest_of
from corehill_arena.support.diagnostics import InputError

MAX_WARRIORS = 5_000
"""Their 12.5 million duels fit in the cache."""

_SECONDS_A_BLOCK = 0.2
_SECONDS_BETWEEN_SAVES = 2
_STORED = np.dtype([("second", "<u8"), ("tally", "<i4", 3)])
"""A duel in the cache, which files it under the terms and the first seat's code."""


class _Block(NamedTuple):
    """Duels with one program in the first seat. Programs are numbered, and copies share a number."""

    first: int
    seconds: NDArray[np.int32]


class _Stopped(Exception):
    pass


def all_duels(
    template: Match,
    codes: Sequence[bytes],
    jobs: int | None = None,
    on_progress: Callable[[int, int], None] | None = None,
) -> Duels:
    """With a row for each of `codes`. The earlier of two has the first seat.

    `on_progress` is told how many of the duels that the cache lacked are played, and how many those are.
    """
    threads = job_count(jobs)
    if len(codes) > MAX_WARRIORS:
        raise InputError(
            f"That is {len(codes):,} warriors, and the limit of a round robin is {MAX_WARRIORS:,}.",
            "Name fewer.",
        )
    table = _Table(template, codes)
    unplayed = [table.recall(first) for first in range(len(table.programs))]
    done, total = 0, sum(len(block.seconds) for block in unplayed)
    if not total:
        return table.duels
    tell = on_progress or (lambda done, total: None)
    tell(done, total)
    playing, saved_at = _played(template, table.programs, unplayed, threads), time.monotonic()
    try:
        for block, tallies in playing:
            table.add(block, tallies)
            if time.monotonic() - saved_at > _SECONDS_BETWEEN_SAVES:
                table.save()
                saved_at = time.monotonic()
            done += len(tallies)
            tell(done, total)
    finally:
        table.save()
        playing.close()
    return table.duels


class _Table:
    """The results so far, and their place in the cache."""

    def __init__(self, template: Match, codes: Sequence[bytes]) -> None:
        self.duels = Duels.unplayed(len(codes))
        self.programs = list(dict.fromkeys(codes))
        numbers = {code: number for number, code in enumerate(self.programs)}
        self._program_at = np.array([numbers[code] for code in codes], np.int32)
        digests = [hashlib.sha256(code).digest() for code in self.programs]
        terms = digest_of(template)
        self._prefixes = [hashlib.sha256(terms + digest).digest()[:16] for digest in digests]
        self._ids = np.frombuffer(b"".join(digest[:8] for digest in digests), "<u8")
        self._unsaved: dict[bytes, bytes] = {}

    def recall(self, first: int) -> _Block:
        """Fills in the duels of a first seat that the cache has, and gives those that it lacks."""
        wanted = np.unique(self._program_at[self._rows_of(first)[0] + 1 :])
        stored = np.frombuffer(b"".join(cache.recall_all(self._prefixes[first], bytes)), _STORED)
        _, found, places = np.intersect1d(self._ids[wanted], stored["second"], return_indices=True)
        self._fill(_Block(first, wanted[found]), stored["tally"][places])
        return _Block(first, np.delete(wanted, found))

    def add(self, block: _Block, tallies: NDArray[np.int32]) -> None:
        self._fill(block, tallies)
        stored = np.empty(len(tallies), _STORED)
        stored["second"], stored["tally"] = self._ids[block.seconds], tallies
        value = stored.tobytes()
        self._unsaved[self._prefixes[block.first] + hashlib.sha256(value).digest()[:8]] = value

    def save(self) -> None:
        cache.keep_all(self._unsaved)
        self._unsaved = {}

    def _fill(self, block: _Block, tallies: NDArray[np.int32]) -> None:
        places = np.full(len(self.programs), -1)
        places[block.seconds] = np.arange(len(tallies))
        for row in self._rows_of(block.first):
            later = places[self._program_at[row + 1 :]]
            self.duels.note(row, row + 1 + np.flatnonzero(later >= 0), tallies[later[later >= 0]])

    def _rows_of(self, program: int) -> NDArray[np.intp]:
        return np.flatnonzero(self._program_at == program)


def _played(
    template: Match, programs: Sequence[bytes], unplayed: Sequence[_Block], threads: int
) -> Generator[tuple[_Block, NDArray[np.int32]], None, None]:
    """In blocks of about `_SECONDS_A_BLOCK`. Closing it stops each thread at the end of a round."""
    stopped, size = Event(), 1

    def check() -> None:
        if stopped.is_set():
            raise _Stopped

    def blocks() -> Iterator[_Block]:
        for first, seconds in unplayed:
            while len(seconds):
                some, seconds = np.split(seconds, [size])
                yield _Block(first, some)

    def play_block(block: _Block) -> tuple[_Block, NDArray[np.int32]]:
        nonlocal size
        began, tallies = time.monotonic(), []
        for second in block.seconds:
            check()
            duel = structs.replace(template, programs=[programs[block.first], programs[second]])
            tallies.append(tally_against(play(duel, check).rounds, 0, [1]))
        fitting = len(tallies) * _SECONDS_A_BLOCK / max(time.monotonic() - began, 1e-6)
        size = max(1, min(2 * size, int(fitting)))
        return block, np.array(tallies, np.int32)

    waiting = blocks()
    running: set[Future[tuple[_Block, NDArray[np.int32]]]] = set()
    with ThreadPoolExecutor(threads) as pool:
        try:
            while running := running | {
                pool.submit(play_block, one) for one in islice(waiting, 2 * threads - len(running))
            }:
                finished, running = wait(running, return_when=FIRST_COMPLETED)
                yield from (future.result() for future in finished)
        finally:
            stopped.set()
