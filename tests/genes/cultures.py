"""Small dishes and lone cells for tests."""

from functools import cache

import numpy as np

from corehill_arena.game import RunOptions
from corehill_arena.machines.genes.biology import BALANCE, CHEMICALS, KINDS_OF_MATTER, MAX_GENES
from corehill_arena.machines.genes.dish import DishRun
from corehill_arena.machines.genes.game import GAME
from corehill_arena.machines.genes.settings import Battle
from corehill_arena.support.bundled import EXAMPLES

PAD = " 0xFF000000"
STEPS = 200
STILL = BALANCE._replace(steps_per_tick=STEPS, basal_energy=0, wall_decay=0, diffusion_shift=30)
"""Nothing changes by itself, and in one tick a cell runs a script exactly once."""
WEST_SITE, EAST_SITE = 6, 7


def code_of(source):
    return GAME.assemble(source).checked().code


def house(name):
    return (EXAMPLES / "dish" / f"{name}.genes").read_text()


def alone(source, steps, **options):
    """The report of `corehill run`. A source with no `gene` line is one gene."""
    source = source if "gene " in source else f"gene main\n{source}"
    solo = GAME.solo(source, ".genes", RunOptions(steps=steps, **options))
    solo.finish()
    return solo.report()


def dish(*sources, balance=BALANCE, seed=0, **settings):
    return DishRun(Battle(**settings), [code_of(source) for source in sources], seed, 0, balance)


def scripts(*bodies, ticks=1, genes="", **changes):
    """One or two cells side by side, each running its words once a tick. The western one goes first."""
    sources = []
    for body in bodies:
        words = GAME.assemble(f"gene main\nmain Drop {body}{PAD}\n{genes}").checked()
        others = GAME.assemble(genes).size if genes else 0
        sources.append(f"gene main\nmain Drop {body}{PAD * (STEPS + 1 + others - words.size)}\n{genes}")
    places = [[1, 1], [2, 1]][: len(bodies)]
    run = dish(*sources, balance=STILL._replace(**changes), width=5, height=5, places=places)
    run.step(ticks)
    return run


class CellView:
    def __init__(self, run, place=WEST_SITE):
        self.record, site = run.world.cells[place], run.world.sites[place]
        self.alive = bool(site["alive"])
        self.owner, self.wall = int(self.record["owner"]), int(self.record["wall"])
        self.held = dict(zip(CHEMICALS, self.record["chemicals"].tolist(), strict=True))
        self.ground = dict(zip(CHEMICALS, site["matter"].tolist(), strict=False))
        self.processors = int(self.record["processor_count"])
        first = self.record["processors"][0]
        self.stack, self.failures = first["stack"][: first["depth"]].tolist(), int(first["failures"])
        genes = [self.record["genes"][one % MAX_GENES] for one in sorted(self.record["gene_ids"]) if one]
        self.genes = [tuple(gene["words"][: gene["length"]].tolist()) for gene in genes]
        self.gene_owners = [int(gene["owner"]) for gene in genes]


def living(run):
    return [CellView(run, place) for place in np.flatnonzero(run.world.sites["alive"])]


def total_matter(run):
    _, sites, cells = run.world
    alive = sites["alive"] != 0
    held = cells["chemicals"][alive, :KINDS_OF_MATTER]
    assert sites["matter"].min() >= 0
    assert held.min(initial=0) >= 0
    words = (cells["genes"]["length"] * (cells["gene_ids"] != 0))[alive]
    return int(sites["matter"].sum() + held.sum() + cells["wall"][alive].sum() + words.sum())


@cache
def duel(first, second, seed=0):
    """The rounds that each source wins in a standard duel."""
    result = GAME.play(GAME.new_match("battle", [code_of(first), code_of(second)], {}, seed))
    return result.tally(0)[0], result.tally(1)[0]
