"""Playing a block of duels for their tallies alone. Import it late: it needs NumPy."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from msgspec import structs
from numpy.typing import NDArray

from corehill_arena.competition.tallies import tally_against
from corehill_arena.game import Match
from corehill_arena.game.registry import play

HASH_BYTES = 8


class PlayedPairs(NamedTuple):
    tallies: NDArray[np.int32]
    """A row for each duel: the wins, ties and losses of its first seat."""
    hashes: bytes
    """The first `HASH_BYTES` of each duel's `state_sha256`."""


def play_pairs(
    template: Match,
    pairs: Iterable[tuple[bytes, bytes]],
    seed_of: Callable[[Sequence[bytes]], int] | None = None,
    between_rounds: Callable[[], None] = lambda: None,
) -> PlayedPairs:
    """Plays each pair of codes, in seat order, on this thread. `between_rounds` may raise, to stop.

    `seed_of` gives a duel's seed from its programs, in place of the template's.
    """
    tallies, hashes = [], bytearray()
    for pair in pairs:
        between_rounds()
        seed = seed_of(pair) if seed_of else template.seed
        result = play(structs.replace(template, programs=list(pair), seed=seed), between_rounds)
        tallies.append(tally_against(result.rounds, 0, [1]))
        hashes += bytes.fromhex(result.state_sha256[: 2 * HASH_BYTES])
    return PlayedPairs(np.array(tallies, np.int32).reshape(-1, 3), bytes(hashes))
