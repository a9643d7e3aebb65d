"""What `measure` costs beside `battle`, on one thread."""

from collections.abc import Iterator
from functools import partial

import corehill
from benchmarks import Row, best_seconds
from corehill.local.bundled import find_hill

DUELS = {
    "94nano": (["fleck", "grit"], 142),
    "94nop": (["confetti", "mortar"], 20),
    "standard": (["leech", "nurse"], 8),
    "dish": (["sprout", "hermit"], 2),
}


def measure() -> Iterator[Row]:
    for league, (names, rounds) in DUELS.items():
        hill = find_hill(league)
        warriors = [corehill.assemble(name, hill.game, hill.settings) for name in names]
        battle, measuring = (
            partial(function, warriors, league, rounds=rounds, jobs=1)
            for function in (corehill.battle, corehill.measure)
        )
        wrong = measuring().result != battle()
        played, measured = best_seconds(battle, measuring)
        yield Row(
            f"measure {' against '.join(names)} on `{league}`",
            f"{measured / played:.1f}x the time of `battle`",
            f"{measured * 1000:.1f} ms for {rounds} rounds",
            wrong,
        )
