"""Many short duels as one job.

A worker plays a block's duels in order until its time is up, and answers with those that it has played. So no
job holds a worker for long, whatever the machine. A worker of 0.2.0 sees only the first duel, and plays that.
"""

import time
from collections.abc import Callable

from msgspec import structs

from corehill_arena.competition.tallies import Tally, tally_against
from corehill_arena.game import Match, Result
from corehill_arena.game.registry import play
from corehill_arena.game.sampling import Part

BLOCK_SECONDS, LONGEST_SECONDS = 0.25, 2.0
"""Of processor time, and by the clock. A busy computer would otherwise get many small jobs."""


class Block(Part, frozen=True, kw_only=True):
    """A match, which is its first duel. Without `later`, it is only that match."""

    later: list[tuple[list[bytes], int]] | None = None
    """The programs and the seed of each further duel."""


class BlockResult(Result, frozen=True, kw_only=True):
    """It has no rounds."""

    duels: list[tuple[Tally, str]] | None = None
    """Of each played, the first seat's tally and the `state_sha256`. None from a worker of 0.2.0."""
    seconds: float = 0
    """Of processor time."""


def play_block(block: Block, between_rounds: Callable[[], None]) -> BlockResult:
    worked, started, duels = time.process_time(), time.monotonic(), []
    template = Match(**{field: getattr(block, field) for field in Match.__struct_fields__})
    for programs, seed in [(block.programs, block.seed), *(block.later or [])]:
        duels.append(summary(play(structs.replace(template, programs=programs, seed=seed), between_rounds)))
        between_rounds()
        if time.process_time() - worked > BLOCK_SECONDS or time.monotonic() - started > LONGEST_SECONDS:
            break
    return BlockResult(rounds=[], state_sha256="", duels=duels, seconds=time.process_time() - worked)


def summary(result: Result) -> tuple[Tally, str]:
    return tally_against(result.rounds, 0, [1]), result.state_sha256
