"""Swiss pairing, as the cheapest perfect matching of the field."""

import random
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import combinations

import rustworkx

from corehill_arena.competition.tournaments.bouts import Bout, Line
from corehill_arena.competition.tournaments.points import Pair, PointsFormat

# The faults of a pair, worst first. One unit of each outweighs a whole round's worth of those below it.
_REPEAT = 1 << 100
_BYE_PLACE = 1 << 91
_SCORE_GAP = 1 << 72
_MISPLACED = 1 << 48
# Seeded noise leaves one cheapest matching, so the answer does not rest on how the library breaks ties.
_NOISE_BITS = 40
_CEILING = 1 << 106

_SMALL_FIELD = 32
_NEAR = 4


class Swiss(PointsFormat):
    tiebreaks = ("buchholz", "sonneborn_berger", "margin")
    points_for_a_bye = 1

    def _round_count(self, asked: int | None) -> int:
        """By default, enough to leave one unbeaten: few enough that a draw without repeats always exists."""
        return min(asked or (self.size - 1).bit_length(), self.rounds_for_all_to_meet)

    def draw(self, round_number: int, history: Sequence[Bout], absent: Collection[int]) -> list[Bout]:
        field = [line for line in self.standings(history) if line.seed not in absent]
        if round_number > self.rounds or len(field) < 2:
            return []
        field.sort(key=lambda line: (-line.score, line.seed))
        met = Counter(frozenset((bout.first, bout.second)) for bout in history)
        return self._bouts(round_number, _pair(field, met), absent)


def _pair(field: list[Line], met: Counter[frozenset[int | None]]) -> list[Pair]:
    """`field` is best first. In an odd one, whoever is matched with an extra last place has the bye."""
    seeds: list[int | None] = [*(line.seed for line in field), *[None] * (len(field) % 2)]
    group_sizes = Counter(line.score for line in field)
    noise = random.Random(0)

    def repeats(upper: int, lower: int) -> int:
        return met.get(frozenset((seeds[upper], seeds[lower])), 0)

    def cost(upper: int, lower: int) -> int:
        faults = _REPEAT * repeats(upper, lower) + noise.getrandbits(_NOISE_BITS)
        if seeds[lower] is None:
            return faults + _BYE_PLACE * (lower - upper)
        half_points = round(2 * (field[upper].score - field[lower].score))
        # The top half of a score group meets its bottom half; its last drops to the next group's first.
        ideal_distance = 1 if half_points else group_sizes[field[upper].score] // 2
        return faults + _SCORE_GAP * half_points**2 + _MISPLACED * (lower - upper - ideal_distance) ** 2

    def likely_pairs() -> Iterator[tuple[int, int]]:
        for upper, line in enumerate(field):
            half = group_sizes[line.score] // 2
            distances = {*range(1, _NEAR + 1), *range(max(1, half - 1), half + 2)}
            yield from ((upper, upper + far) for far in sorted(distances) if upper + far < len(field))
            if len(field) % 2:
                yield upper, len(field)

    def cheapest(pairs: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
        graph: rustworkx.PyGraph[int, int] = rustworkx.PyGraph()
        graph.add_nodes_from(range(len(seeds)))
        graph.add_edges_from([(upper, lower, _CEILING - cost(upper, lower)) for upper, lower in pairs])
        matching = rustworkx.max_weight_matching(graph, max_cardinality=True, weight_fn=int)
        return [(min(pair), max(pair)) for pair in matching]

    # In a large field a few candidates each nearly always do, and are matched many times faster.
    boards = cheapest(likely_pairs()) if len(field) > _SMALL_FIELD else []
    if not boards or any(repeats(*pair) for pair in boards):
        boards = cheapest(combinations(range(len(seeds)), 2))
    boards.sort(key=lambda pair: (seeds[pair[1]] is None, pair))
    return [(field[upper].seed, seeds[lower]) for upper, lower in boards]
