"""What the machines that explain themselves share: the figures that they keep for each listed word."""

from collections.abc import Iterable, Sequence

from corehill_arena.game import LineCost

ENERGY, RUNS, PASSED_ON = range(3)


def line_costs(words: Iterable[tuple[int, Sequence[int]]]) -> list[LineCost]:
    """Adds up figures, each given with its source line."""
    sums: dict[int, list[int]] = {}
    for line, figures in words:
        sums[line] = [a + b for a, b in zip(sums.get(line, (0, 0, 0)), figures, strict=True)]
    return [
        LineCost(line=line, energy=figures[ENERGY], runs=figures[RUNS], passed_on=figures[PASSED_ON])
        for line, figures in sorted(sums.items())
    ]
