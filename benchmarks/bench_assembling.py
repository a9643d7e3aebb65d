"""The processor time that the costliest sources take to assemble, and to compare with other warriors."""

import random
from collections.abc import Iterator
from functools import partial

from benchmarks import Row, best_seconds
from benchmarks.costly_sources import COSTLY, COUNTING_LOOP
from corehill_arena.competition.hills.similarity import Text, near_shares
from corehill_arena.game.registry import game_named
from corehill_arena.machines.redcode.settings import MAX_CORE_SIZE, MAX_LENGTH
from corehill_arena.support.source import MAX_SOURCE_BYTES
from corehill_server.domain.leagues.originality import LATEST_OWN, MOST_COMPARED

LARGEST = {"core_size": MAX_CORE_SIZE, "max_length": MAX_LENGTH}


def measure() -> Iterator[Row]:
    redcode = game_named("redcode")
    [seconds] = best_seconds(partial(redcode.assemble, COUNTING_LOOP, {}))
    counted = redcode.disassemble(redcode.assemble(COUNTING_LOOP, {}).checked().code, {})
    yield Row(
        "a Redcode FOR that counts through the core", f"{seconds:.2f} s", wrong="#500, #250" not in counted
    )

    for name, sources in COSTLY.items():
        game, settings = game_named(name), LARGEST if name == "redcode" else {}
        works = (partial(game.assemble, source, settings) for source in sources.values())
        times = sorted(zip(best_seconds(*works, repeats=2), sources, strict=True), reverse=True)
        detail = "; ".join(f"{what}: {seconds:.2f} s" for seconds, what in times[:3])
        yield Row(
            f"the slowest of {len(sources)} costly sources for {game.title}", f"{times[0][0]:.2f} s", detail
        )
    yield _comparing()


def _comparing() -> Row:
    """As a check of originality does, where every warrior is as long as it may be, and new to the cache."""
    chance, game = random.Random(0), game_named("redcode")
    digits = " ".join(chance.choices("0123456789", k=MAX_SOURCE_BYTES // 2 - 4))
    count = 2 * MOST_COMPARED + LATEST_OWN
    own, *others = (Text(f"{n} {digits}", chance.randbytes(6 * MAX_LENGTH)) for n in range(count + 1))
    [seconds] = best_seconds(partial(near_shares, own, dict(enumerate(others)), game), repeats=1)
    return Row(f"comparing a source with {count} warriors of the largest size", f"{seconds:.2f} s")
