"""A dish's arrays as Python sees them: setting them up, weighing them and hashing them."""

import hashlib
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from corehill_arena.machines.genes import genome
from corehill_arena.machines.genes.biology import KINDS_OF_MATTER, ORGANELLES, Balance
from corehill_arena.machines.genes.life import found
from corehill_arena.machines.genes.state import CELL, DISH, HEAD_BYTES, SITE, Record, Records


class World(NamedTuple):
    """The first three arguments of every kernel."""

    dishes: Records
    sites: Records
    cells: Records

    @property
    def dish(self) -> Record:
        return self.dishes[0]

    def add_founder(self, place: int, owner: int, code: bytes) -> None:
        found(*self, place, owner, checked_words(code))

    def copy(self) -> "World":
        return World(self.dishes.copy(), self.sites.copy(), self.cells.copy())

    def sha256(self) -> str:
        """Covers what can affect the future, and nothing that is left over in unused memory."""
        dish, cells = self.dish, self.cells
        living = np.flatnonzero(self.sites["alive"])
        parts = [dish[name] for name in ("tick", "steps", "random", "genes_made", "scores")]
        parts += [self.sites["matter"], living, dish["task"]["outputs"][: dish["task"]["output_count"]]]
        parts += [cells[name][living] for name in _PLAIN_CELL_FIELDS]
        problems = cells["problems"][living]
        parts += [problems["read"], problems["operands"][problems["read"] > 0]]
        parts += _filled(cells["outboxes"], (living,), "count", "values")

        places, slots = np.nonzero(cells["gene_ids"][living])
        genes, used = cells["genes"], (living[places], slots)
        parts += [genes["owner"][used], genes["stage"][used], *_filled(genes, used, "length", "words")]

        counts = cells["processor_count"][living]
        places, indexes = np.nonzero(np.arange(counts.max(initial=0)) < counts[:, None])
        processors, used = cells["processors"], (living[places], indexes)
        parts += [processors[name][used] for name in ("slot", "pc", "failures")]
        parts += _filled(processors, used, "depth", "stack")
        call_depths, callers = _filled(processors, used, "call_depth", "callers")
        parts += [call_depths, callers["gene_id"], callers["pc"]]

        digest = hashlib.sha256()
        for part in map(np.asarray, parts):
            wide = part.astype("<u8") if part.itemsize == 8 else part.astype(part.dtype.newbyteorder("<"))
            digest.update(wide.tobytes())
        return digest.hexdigest()


_PLAIN_CELL_FIELDS = (
    *("chemicals", "wall", "owner", "processor_count", "running", "turn_left"),
    *("open_to_chemicals", "open_to_genes", "gene_ids"),
)


def new_world(width: int, height: int, balance: Balance, stack_limit: int, seed: int = 0) -> World:
    # Clearing whole cells would take a twentieth of a round. Past its head, a cell reads only what it wrote.
    cells = np.empty(width * height, CELL)
    cells.view(np.uint8).reshape(len(cells), -1)[:, :HEAD_BYTES] = 0
    world = World(np.zeros(1, DISH), _first_sites(width, height, balance).copy(), cells)
    dish = world.dish
    dish["balance"] = tuple(balance)
    dish["random"], dish["stack_limit"], dish["organelle_count"] = seed, stack_limit, len(ORGANELLES)
    return world


@lru_cache(maxsize=4)
def _first_sites(width: int, height: int, balance: Balance) -> Records:
    sites = np.zeros(width * height, SITE)
    places = np.arange(width * height).reshape(height, width)
    north, east, south, west = (np.roll(places, *roll) for roll in ((1, 0), (-1, 1), (-1, 0), (1, 1)))
    sites["neighbours"] = np.stack([north, east, south, west], axis=-1).reshape(-1, 4)
    sites["matter"] = balance.site_stock[:KINDS_OF_MATTER]
    brightness = _ridges(height)[:, None] * width + _ridges(width) * height
    span = balance.brightest_light - balance.dimmest_light
    sites["light"] = (
        balance.dimmest_light + (brightness * span + width * height) // (2 * width * height)
    ).ravel()
    return sites


def checked_words(code: bytes) -> Records:
    genome.decode(code)
    return np.frombuffer(code, "<u4").astype(np.uint32)


def _ridges(length: int) -> Records:
    """Rises from 0 to `length` and falls again, twice across the dish."""
    return length - np.abs(4 * np.arange(length) % (2 * length) - length)


def _filled(records: Records, chosen: tuple[Records, ...], count: str, values: str) -> list[Records]:
    """The chosen records' counts, and that many of each one's values."""
    counts = records[count][chosen]
    most = counts.max(initial=0)
    return [counts, records[values][..., :most][chosen][np.arange(most) < counts[..., None]]]
