"""The dish beside the last release: duels, hostile genomes, a large dish, and the evolver's pace."""

from collections.abc import Iterator
from typing import Any

from benchmarks import Row
from benchmarks.bench_genes import DISH_DUELS, hostile_sources
from benchmarks.released import VERSION, released
from benchmarks.timed_calls import Version, version
from corehill_arena.support.bundled import EXAMPLES

REPEATS = 5
SEARCH_SECONDS = 45


def measure() -> Iterator[Row]:
    with released() as release, version(release.environment) as old, version() as new:
        yield from duel_rows(old, new)
        before, after = (one.search("dish", 1, SEARCH_SECONDS)[-1] for one in (old, new))
    slow, fast = (60 * tried / seconds for seconds, tried, _ in (before, after))
    yield Row(
        f"genomes that the evolver tries on `dish`, against {VERSION}",
        f"{fast / slow:.1f}x",
        f"{fast:.0f} and {slow:.0f} in a minute of processor time. "
        f"Most of ours play only short rounds, where each of {VERSION}'s plays a whole one",
    )


def duel_rows(old: Version, new: Version) -> Iterator[Row]:
    def row(work: str, duels: list[list[str]], repeats: int = 2, **settings: Any) -> Row:
        before = after = 0.0
        hashes = set()
        for index, duel in enumerate(duels):
            runs = [one.battle(duel, "dish", **settings) for _ in range(repeats) for one in (old, new)]
            before, after = before + min(runs[::2])[0], after + min(runs[1::2])[0]
            hashes |= {(index, digest) for _, digest in runs}
        return Row(
            f"{work}, against {VERSION}",
            f"{before / after:.2f}x as fast",
            f"{after / len(duels) * 1000:.0f} ms and {before / len(duels) * 1000:.0f} ms",
            wrong=len(hashes) != len(duels),
        )

    house = [[(EXAMPLES / "dish" / f"{name}.genes").read_text() for name in duel] for duel in DISH_DUELS]
    yield row("dish duels of 2 rounds", house, REPEATS, rounds=2)
    yield row("a dish with ten times the sites", house[-1:], width=51, height=51, places=[[0, 0], [25, 25]])
    for name, source in hostile_sources().items():
        yield row(f"dish: {name}", [[source, source]], places=[[0, 0], [8, 8]])
