"""One culture: a population, with its family tree and its census."""

from typing import NamedTuple

import msgspec
from msgspec import Struct

from corehill_arena.evolving.census import FIRST_INTERVAL, Census, Sample, sample_of
from corehill_arena.evolving.phylogeny import Genotype, Phylogeny
from corehill_arena.game import Population, Settings
from corehill_arena.game.registry import game_named

MAX_TICKS = 1_000_000_000


class Plan(Struct, frozen=True, kw_only=True):
    """All that decides what happens."""

    game: str
    rules: int
    names: list[str]
    programs: list[bytes]
    settings: Settings
    seed: int


class Saved(Struct, kw_only=True):
    plan: Plan
    population: bytes
    tree: Phylogeny
    census: Census


class Survivor(NamedTuple):
    cells: int
    line: list[Genotype]
    """From its founder to itself."""


class Culture:
    def __init__(self, plan: Plan, population: Population, tree: Phylogeny, census: Census) -> None:
        self.plan, self.population, self.tree, self._census = plan, population, tree, census
        self._culturer = game_named(plan.game).culturing()
        self._counted = self._in_census()

    @classmethod
    def founded(cls, plan: Plan) -> "Culture":
        population = game_named(plan.game).culturing().start(plan.programs, plan.settings, plan.seed)
        culture = cls(plan, population, Phylogeny.of(plan.programs), Census())
        culture._take_census()
        return culture

    @classmethod
    def restored(cls, saved: Saved) -> "Culture":
        """Raises `ValueError` if it is not sound."""
        plan, founders = saved.plan, len(saved.plan.programs)
        population = game_named(plan.game).culturing().restore(saved.population, plan.settings, founders)
        whole = len(plan.names) == founders and population.in_use() <= saved.tree.genotypes.keys()
        if not (whole and saved.tree.is_sound(founders) and saved.census.is_sound(founders)):
            raise ValueError("its records do not agree")
        return cls(plan, population, saved.tree, saved.census)

    def save(self) -> bytes:
        saved = Saved(plan=self.plan, population=self.population.save(), tree=self.tree, census=self._census)
        return msgspec.msgpack.encode(saved)

    def advance(self, until: int) -> None:
        """A few ticks towards `until`. The records change at fixed ticks, so a pause leaves no trace."""
        population = self.population
        population.step(
            min(until - population.tick, FIRST_INTERVAL - population.tick % FIRST_INTERVAL), self.tree
        )
        if population.tick % FIRST_INTERVAL == 0 and self.tree.overgrown:
            self.tree.prune(population.in_use())
            self._counted &= self.tree.genotypes.keys()
        if population.tick % self._census.interval == 0:
            self._take_census()

    def samples(self) -> list[Sample]:
        """Up to this very tick."""
        return self._census.ending_with(self._sample())

    def commonest(self, most: int) -> list[Survivor]:
        """Each has a different code. The older goes first on a tie."""
        counts, by_code = self.population.counts(), dict[bytes, int]()
        for genotype in sorted(counts, key=lambda one: (-counts[one], one)):
            by_code.setdefault(self.tree.code_of(genotype), genotype)
        chosen = list(by_code.values())[:most]
        return [Survivor(counts[one], list(self.tree.line_of(one))[::-1]) for one in chosen]

    def _sample(self) -> Sample:
        population = self.population
        return sample_of(population.tick, population.counts(), self.tree, self._counted, self._culturer.size)

    def _take_census(self) -> None:
        sample, interval = self._sample(), self._census.interval
        self._census.add(sample)
        self._counted.update(row.genotype for row in sample.rows())
        if self._census.interval != interval:
            self._counted = self._in_census()

    def _in_census(self) -> set[int]:
        every = (row.genotype for sample in self._census.samples for row in sample.rows())
        return {genotype for genotype in every if genotype in self.tree.genotypes}
