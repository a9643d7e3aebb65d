"""A dish in culture: the ticks of a match, with deaths by chance and a record of who copied whom."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from corehill_arena.game import Genotypes
from corehill_arena.machines.genes import freezer
from corehill_arena.machines.genes.biology import MATERIAL, MINERAL
from corehill_arena.machines.genes.chance import DRAW_RANGE, draw
from corehill_arena.machines.genes.culture_settings import CultureSettings
from corehill_arena.machines.genes.dish import DishRun
from corehill_arena.machines.genes.heredity import Arrivals
from corehill_arena.machines.genes.life import die, live
from corehill_arena.machines.genes.nucleus import take_census
from corehill_arena.machines.genes.state import ARRIVED, NEWCOMER, Records
from corehill_arena.machines.genes.world import World, new_world
from corehill_arena.toolkit.compiled import kernel

SHELTERED_TICKS = 200
"""No cell dies by chance until then, so a founder is not lost before it can divide."""


class DishPopulation:
    def __init__(self, world: World, settings: CultureSettings) -> None:
        self.world = world
        self._death_odds = round(settings.death_rate * DRAW_RANGE)
        self._decay = round(settings.material_decay * DRAW_RANGE)
        self._receivers = np.zeros(len(world.sites), np.int64)
        world.dish["mutation_odds"] = round(settings.mutation_rate * DRAW_RANGE)

    @classmethod
    def founded(cls, programs: Sequence[bytes], settings: CultureSettings, seed: int) -> "DishPopulation":
        world = DishRun(settings.battle(len(programs)), list(programs), seed, 0, settings.balance()).world
        for place in np.flatnonzero(world.sites["alive"]):
            world.cells["pedigrees"][place] = int(world.cells["owner"][place]) + 1, 0, 0
        return cls(world, settings)

    @classmethod
    def restored(cls, saved: bytes, settings: CultureSettings, founders: int) -> "DishPopulation":
        world = new_world(settings.width, settings.height, settings.balance(), settings.stack_limit)
        freezer.thaw(saved, world, founders)
        return cls(world, settings)

    @property
    def tick(self) -> int:
        return int(self.world.dish["tick"])

    @property
    def extinct(self) -> bool:
        return not self.world.dish["population"].any()

    def step(self, ticks: int, genotypes: Genotypes) -> None:
        if self.extinct:
            return
        for tick in range(self.tick + 1, self.tick + 1 + ticks):
            live(*self.world, 1)
            odds = self._death_odds if tick > SHELTERED_TICKS else 0
            receivers, running = _tend(*self.world, odds, self._decay, self._receivers)
            for index in range(receivers):
                Arrivals(self.world.cells[self._receivers[index]], genotypes, tick).settle()
            if not running:
                return

    def counts(self) -> dict[int, int]:
        """A cell counts for the genotype that has most of its processors, or the oldest of them on a tie."""
        cells, living = self.world.cells, np.flatnonzero(self.world.sites["alive"])
        slots, genotypes = cells["processors"]["slot"][living], cells["pedigrees"]["genotype"][living]
        counts: Counter[int] = Counter()
        for count, running, of_slot in zip(
            cells["processor_count"][living].tolist(), slots.tolist(), genotypes.tolist(), strict=True
        ):
            if votes := [of_slot[slot] for slot in running[:count]]:
                counts[max(votes, key=votes.count)] += 1
        return counts

    def in_use(self) -> set[int]:
        cells, living = self.world.cells, np.flatnonzero(self.world.sites["alive"])
        return set(cells["pedigrees"]["genotype"][living][cells["gene_ids"][living] != 0].tolist())

    def save(self) -> bytes:
        return freezer.freeze(self.world)


@kernel
def _tend(
    dishes: Records, sites: Records, cells: Records, odds: int, decay: int, receivers: Records
) -> tuple[int, int]:
    """Decays material and kills cells, at rates out of `DRAW_RANGE`.

    Gives how many `receivers` of genes it has listed, and how many cells still run.
    """
    dish, listed, running = dishes[0], 0, 0
    for place in range(len(sites)):
        site, cell = sites[place], cells[place]
        decayed = (site.matter[MATERIAL] * decay + DRAW_RANGE - 1) // DRAW_RANGE
        site.matter[MATERIAL] -= decayed
        site.matter[MINERAL] += decayed
        if not site.alive:
            continue
        if odds > 0 and draw(dish) < odds:
            site.matter[MINERAL] += cell.wall
            cell.wall = 0
            die(dish, site, cell)
            take_census(dish, cell)
            continue
        running += cell.processor_count > 0
        for slot in range(cell.slots_used):
            if cell.gene_ids[slot] != 0 and cell.pedigrees[slot].marks & (ARRIVED | NEWCOMER):
                receivers[listed] = place
                listed += 1
                break
    return listed, running
