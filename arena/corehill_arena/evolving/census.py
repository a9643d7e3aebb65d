"""A culture's genotypes over time, in bounded room: when it is full, every other sample goes."""

import struct
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Annotated, NamedTuple

from msgspec import Meta, Struct

from corehill_arena.evolving.phylogeny import NO_GENOTYPE, Number, Phylogeny

FIRST_INTERVAL = 10
MOST_SAMPLES = 500
MOST_ROWS = 250_000

_ROW = struct.Struct("<4Q4I")


class Row(NamedTuple):
    genotype: int
    parent: int
    ancestor: int
    """The nearest that is in the census. The parent may have come and gone between two samples."""
    depth: int
    founder: int
    born: int
    size: int
    cells: int


class Sample(Struct, array_like=True):
    tick: Number
    packed: bytes

    @classmethod
    def of(cls, tick: int, rows: Iterable[Row]) -> "Sample":
        return cls(tick, b"".join(_ROW.pack(*row) for row in rows))

    def rows(self) -> Iterator[Row]:
        return map(Row._make, _ROW.iter_unpack(self.packed))


class Census(Struct):
    """What it holds depends on the tick alone, and not on how long the culture was meant to run."""

    interval: Annotated[int, Meta(ge=FIRST_INTERVAL)] = FIRST_INTERVAL
    samples: list[Sample] = []

    def add(self, sample: Sample) -> None:
        self.samples.append(sample)
        rows = sum(len(one.packed) for one in self.samples) // _ROW.size
        if len(self.samples) > MOST_SAMPLES or rows > MOST_ROWS:
            self.interval *= 2
            kept = [one for one in self.samples if one.tick % self.interval == 0]
            self.samples = _relinked(kept, self.samples)

    def ending_with(self, last: Sample) -> list[Sample]:
        samples = [*(one for one in self.samples if one.tick < last.tick), last]
        return _relinked(samples, samples)

    def is_sound(self, founders: int) -> bool:
        """A saved census may have come from anywhere."""
        ticks = [one.tick for one in self.samples]
        return (
            ticks[:1] == [0]
            and ticks == sorted(set(ticks))
            and all(len(one.packed) % _ROW.size == 0 for one in self.samples)
            and all(
                row.ancestor < row.genotype and 1 <= row.founder <= founders and row.cells > 0
                for one in self.samples
                for row in one.rows()
            )
        )


def sample_of(
    tick: int, counts: Mapping[int, int], tree: Phylogeny, counted: set[int], size_of: Callable[[bytes], int]
) -> Sample:
    """`counted` are the genotypes of the tree that earlier samples have."""

    def row(genotype: int) -> Row:
        one = tree.genotypes[genotype]
        elders = (elder.id for elder in tree.line_of(one.kept_ancestor))
        ancestor = next((elder for elder in elders if elder in counted or elder in counts), NO_GENOTYPE)
        return Row(
            genotype,
            one.parent,
            ancestor,
            one.depth,
            one.founder,
            one.born,
            size_of(one.code),
            counts[genotype],
        )

    return Sample.of(tick, map(row, sorted(counts)))


def _relinked(kept: list[Sample], every: list[Sample]) -> list[Sample]:
    """`kept`, in which each genotype has one ancestor throughout, and that is in `kept` too."""
    present = {row.genotype for sample in kept for row in sample.rows()}
    ancestors: dict[int, int] = {}
    for sample in every:
        for row in sample.rows():
            if row.genotype not in ancestors:
                found = row.ancestor in present
                ancestors[row.genotype] = row.ancestor if found else ancestors.get(row.ancestor, NO_GENOTYPE)
    return [
        Sample.of(sample.tick, (row._replace(ancestor=ancestors[row.genotype]) for row in sample.rows()))
        for sample in kept
    ]
