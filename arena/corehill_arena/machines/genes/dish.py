"""One round in the dish."""

from collections.abc import Callable

import numpy as np

from corehill_arena.game import NOBODY, Panel, Round, Snapshot
from corehill_arena.machines.genes.biology import BALANCE, CHEMICALS, ENERGY, KINDS_OF_MATTER, Balance
from corehill_arena.machines.genes.chance import DRAW_RANGE
from corehill_arena.machines.genes.life import live
from corehill_arena.machines.genes.panels import Naming, cell_panels, next_processor, site_panel
from corehill_arena.machines.genes.settings import Battle, layout_of
from corehill_arena.machines.genes.state import Record, Records
from corehill_arena.machines.genes.world import new_world
from corehill_arena.support.diagnostics import InputError

SECONDS_TO_WATCH = 25
SHADES = 16
"""Distinct values in a scaled plane. More would not show, and would make every frame longer."""
FULL_SITE = (4096, 1024, 256, 64)
"""The amount of each kind of matter that is drawn at full strength."""


class DishRun:
    def __init__(
        self, battle: Battle, programs: list[bytes], seed: int, round_index: int, balance: Balance = BALANCE
    ) -> None:
        self.battle = battle
        self._balance = balance
        self._players = len(programs)
        self._places, dish_seed = layout_of(battle, self._players, seed, round_index)
        self.world = new_world(battle.width, battle.height, balance, battle.stack_limit, dish_seed)
        self.world.dish["mutation_odds"] = round(battle.mutation_rate * DRAW_RANGE)
        # Founding in the order of the sites makes gene ids the same whoever takes which seat.
        for place, owner in sorted(
            (y * battle.width + x, owner) for owner, (x, y) in enumerate(self._places)
        ):
            self.world.add_founder(place, owner, programs[owner])

    @property
    def tick(self) -> int:
        return int(self.world.dish["tick"])

    @property
    def done(self) -> bool:
        return self.tick >= self.battle.budget

    @property
    def pace(self) -> float:
        return max(1.0, self.battle.budget / SECONDS_TO_WATCH)

    def step(self, ticks: int) -> None:
        live(*self.world, int(max(0, min(ticks, self.battle.budget - self.tick))))

    def measures(self) -> dict[str, list[int]]:
        dish = self.world.dish
        return {
            "score": dish["scores"][: self._players].tolist(),
            "population": dish["population"][: self._players].tolist(),
        }

    def result(self) -> Round:
        return Round(scores=self.measures()["score"], places=self._places, state_sha256=self.world.sha256())

    def snapshot(self) -> Snapshot:
        _, sites, cells = self.world
        alive = sites["alive"] != 0
        planes = {
            "owner": np.where(alive, cells["owner"], NOBODY).astype(np.uint8).tobytes(),
            "wall": _shades(cells["wall"] * alive, self._balance.max_wall),
            "energy": _shades(cells["chemicals"][:, ENERGY] * alive, self._balance.capacity[ENERGY] // 2),
            "light": _shades(sites["light"], self._balance.brightest_light),
            "activity": sites["activity"].tobytes(),
        }
        for chemical, full in enumerate(FULL_SITE):
            planes[f"site_{CHEMICALS[chemical]}"] = _shades(sites["matter"][:, chemical], full)
        sites["activity"] = 0
        measures = self.measures()
        values = {
            "width": self.battle.width,
            "height": self.battle.height,
            "budget": self.battle.budget,
            "scores": measures["score"],
            "population": measures["population"],
            "chemicals": list(CHEMICALS[:KINDS_OF_MATTER]),
        }
        return Snapshot(planes, values)

    def inspect(
        self, place: int, naming_of: Callable[[Record], Naming | None] = lambda _: None
    ) -> list[Panel]:
        _, sites, cells = self.world
        if not 0 <= place < len(sites):
            raise InputError(f"There is no site {place}. Sites count from 0 to {len(sites) - 1}.")
        y, x = divmod(place, self.battle.width)
        ground = site_panel(sites[place], f"Site {x},{y}")
        if not sites[place]["alive"]:
            return [ground]
        cell = cells[place]
        slots = np.flatnonzero(cell["gene_ids"])
        namings = {
            int(cell["gene_ids"][at]): found for at in slots if (found := naming_of(cell["genes"][at]))
        }
        body, processors, *genes = cell_panels(cell, namings, next_processor(cell))
        return [body, ground, processors, *genes]


def _shades(amounts: Records, full: int) -> bytes:
    """From 0 to 255, rounded up so that only nothing is 0."""
    levels = -(-np.clip(amounts.astype(np.int64), 0, full) * (SHADES - 1) // full)
    return bytes((levels * (255 // (SHADES - 1))).astype(np.uint8))
