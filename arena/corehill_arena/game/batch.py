"""Playing many matches at once, on all of this computer's cores."""

import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import chain
from queue import Empty, SimpleQueue
from threading import Event
from typing import TypeVar

from corehill_arena.game import Match, Result, Round
from corehill_arena.game.registry import mode_of, play
from corehill_arena.game.sampling import Part
from corehill_arena.support.arguments import checks_arguments
from corehill_arena.support.diagnostics import InputError

MAX_JOBS = 1024

T = TypeVar("T")

Played = list[Round] | Result
Piece = Callable[[], Played]


@checks_arguments
def play_many(matches: Iterable[Match], jobs: int | None = None) -> list[Result]:
    """The results of `matches`, in order, played by `jobs` threads: by default one a core.

    A battle's rounds are shared out too, unless they depend on one another. Threads never change a result.
    """
    threads = job_count(jobs)
    pieces = [_pieces_of(match) for match in matches]
    played = iter(share_out([piece for match in pieces for piece in match], threads))
    return [_joined([next(played) for _ in match]) for match in pieces]


def _pieces_of(match: Match) -> list[Piece]:
    mode = mode_of(match)
    if not mode.can_split(match):
        return [partial(play, match)]
    return [partial(mode.play_rounds, match, some) for some in shares_of_rounds(match)]


def shares_of_rounds(match: Match) -> list[Sequence[int]]:
    """The indexes of the rounds that a thread takes at a time."""
    mode = mode_of(match)
    rounds = match.rounds if isinstance(match, Part) and match.rounds else range(mode.round_count(match))
    step = mode.rounds_at_once(match) if mode.can_split(match) else len(rounds)
    return [rounds[at : at + step] for at in range(0, len(rounds), step)]


def _joined(parts: list[Played]) -> Result:
    if isinstance(parts[0], Result):
        return parts[0]
    return Result.of_rounds(chain.from_iterable(part for part in parts if isinstance(part, list)))


def share_out(pieces: Sequence[Callable[[], T]], jobs: int) -> list[T]:
    """Each thread takes the next piece itself: a future for each would cost a tenth of a short round."""
    waiting: SimpleQueue[int] = SimpleQueue()
    for index in range(len(pieces)):
        waiting.put(index)
    done: dict[int, T] = {}
    stopped = Event()

    def work() -> None:
        try:
            while not stopped.is_set():
                index = waiting.get_nowait()
                done[index] = pieces[index]()
        except Empty:
            pass
        finally:
            stopped.set()  # After a failure or Ctrl-C, the others finish only the piece in hand.

    with ThreadPoolExecutor(jobs) as pool:
        others = [pool.submit(work) for _ in range(min(jobs, len(pieces)) - 1)]
        work()
        for other in others:
            other.result()
    return [done[index] for index in range(len(pieces))]


def job_count(jobs: int | None) -> int:
    if jobs is not None and not 1 <= jobs <= MAX_JOBS:
        raise InputError(f"Cannot play with {jobs} jobs. Give a number from 1 to {MAX_JOBS}.")
    return jobs or usable_cores()


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
