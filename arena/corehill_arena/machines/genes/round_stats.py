"""A round played recording statistics. Energy is counted for the owner of the cell that spent it."""

from collections.abc import Sequence

import numpy as np

from corehill_arena.game import NOBODY, Handover, RoundStats
from corehill_arena.game.explaining import MAX_HANDOVERS
from corehill_arena.machines.genes import biology
from corehill_arena.machines.genes.assembler import Listing
from corehill_arena.machines.genes.biology import (
    ENERGY,
    FIRST_PORT,
    FIRST_REACTION,
    LEVELS,
    MAX_PLAYERS,
    TOXIN,
    WALL,
)
from corehill_arena.machines.genes.dish import DishRun
from corehill_arena.machines.genes.organelles import is_port, nearest_chemical, organelle_of
from corehill_arena.machines.genes.phrases import OPERANDS
from corehill_arena.machines.genes.plain_steps import (
    NO_PLACE,
    PROGRESS,
    next_in_tick,
    next_processor,
    origin_of,
    run_word,
    sources_of,
)
from corehill_arena.machines.genes.spending import (
    ATTACKING,
    BUILDING,
    FEEDING,
    IDLE,
    KINDS,
    RIVAL,
    SHIELDING,
    SPREADING,
)
from corehill_arena.machines.genes.state import Record, Records, wide
from corehill_arena.machines.genes.words import Op
from corehill_arena.toolkit import line_costs as figures
from corehill_arena.toolkit.compiled import compiled, kernel

PATIENCE = 256
"""A word that only computes, looks or jumps counts with the next that acts, if that is this near."""

_HELPING = -1
_OF_REACTIONS = np.array([FEEDING, FEEDING, BUILDING, ATTACKING])
_OF_OPS = np.full(len(Op), _HELPING)
_OF_OPS[[Op.CELL, Op.GENE_CREATE, Op.GENE_WRITE, Op.GENE_COMPLETE, Op.PROC_CREATE]] = SPREADING
_OF_OPS[[Op.CLOSE_GENE, Op.CLOSE_CHEM]] = SHIELDING
_OF_OPS[Op.INGEST] = FEEDING

_LEDGER = np.dtype(
    [
        ("energy", np.int64, (MAX_PLAYERS, len(KINDS))),
        ("words", np.int64, (MAX_PLAYERS, biology.MAX_GENES, biology.MAX_GENE_WORDS, 3)),
        ("noted", np.int64),
        ("handovers", np.int64, (MAX_HANDOVERS, 3)),
    ]
)
_TENANCY = np.dtype([("holder", np.int64), ("owed", np.int64, MAX_PLAYERS)])


def audit(run: DishRun, listings: Sequence[Listing]) -> RoundStats:
    battle = run.battle
    ledgers, tenancies = np.zeros(1, _LEDGER), np.zeros(len(run.world.sites), _TENANCY)
    tenancies["holder"] = NOBODY
    _play(*run.world, np.zeros(1, PROGRESS), battle.budget, sources_of(listings), ledgers, tenancies)
    ledger = ledgers[0]
    ledger["energy"][:, IDLE] += tenancies["owed"].sum(axis=0)
    return RoundStats(
        width=battle.width,
        height=battle.height,
        length=battle.budget,
        scores=run.measures()["score"],
        energy=[dict(zip(KINDS, row, strict=True)) for row in ledger["energy"][: len(listings)].tolist()],
        lines=[
            figures.line_costs(
                pair
                for index, lines in enumerate(listing.lines)
                for pair in zip(lines, words[index].tolist(), strict=False)
            )
            for listing, words in zip(listings, ledger["words"], strict=False)
        ],
        handovers=[Handover(*row) for row in ledger["handovers"][: ledger["noted"]].tolist()],
    )


@kernel
def _play(
    dishes: Records,
    sites: Records,
    cells: Records,
    progresses: Records,
    until: int,
    sources: Records,
    ledgers: Records,
    tenancies: Records,
) -> None:
    dish, progress, ledger = dishes[0], progresses[0], ledgers[0]
    _note_holders(dish, sites, cells, ledger, tenancies)
    while progress.in_tick or dish.tick < until:
        place = next_in_tick(dish, sites, cells, progress, None)
        if place == NO_PLACE:
            _note_holders(dish, sites, cells, ledger, tenancies)
            continue
        cell, owed = cells[place], tenancies[place].owed
        processor = next_processor(cell)
        gene, pc = cell.genes[processor.slot], wide(processor.pc)
        owner, origin = wide(gene.owner), origin_of(gene, pc, sources[gene.owner])
        kind = _kind_of(dish, sites, cells, place, processor)
        before = wide(cell.chemicals[ENERGY])
        run_word(dish, sites, cells, progress, place)

        cost = max(dish.balance.step_energy, before - cell.chemicals[ENERGY])
        if origin >= 0:
            ledger.words[owner, origin, pc, figures.ENERGY] += cost
            ledger.words[owner, origin, pc, figures.RUNS] += 1
        if cell.owner != NOBODY and cell.owner != owner:
            ledger.energy[cell.owner, RIVAL] += cost
            continue
        owed[owner] += cost
        if kind != _HELPING or owed[owner] >= PATIENCE:
            ledger.energy[owner, IDLE if kind == _HELPING else kind] += owed[owner]
            owed[owner] = 0


@compiled
def _kind_of(dish: Record, sites: Records, cells: Records, place: int, processor: Record) -> int:
    gene = cells[place].genes[processor.slot]
    op, depth = gene.ops[processor.pc], wide(processor.depth)
    if depth < OPERANDS[op]:
        return _HELPING
    if op == Op.EXPEL:
        return ATTACKING if nearest_chemical(processor.stack[depth - 1]) == TOXIN else SPREADING
    if op == Op.OUTPUT:
        organelle = organelle_of(dish, processor.stack[depth - 2])
        if organelle >= FIRST_REACTION:
            return wide(_OF_REACTIONS[(organelle - FIRST_REACTION) // LEVELS])
        return SHIELDING if organelle == WALL else _HELPING
    if op == Op.MOVE_GENE:
        port = organelle_of(dish, processor.stack[depth - 1])
        beyond = wide(sites[place].neighbours[port - FIRST_PORT]) if is_port(port) else place
        foreign = sites[beyond].alive and cells[beyond].owner != NOBODY and cells[beyond].owner != gene.owner
        return ATTACKING if foreign else SPREADING
    return wide(_OF_OPS[op])


@compiled
def _note_holders(dish: Record, sites: Records, cells: Records, ledger: Record, tenancies: Records) -> None:
    for place in range(len(sites)):
        holder = wide(cells[place].owner) if sites[place].alive else NOBODY
        if holder != tenancies[place].holder and ledger.noted < MAX_HANDOVERS:
            row = ledger.handovers[ledger.noted]
            row[0], row[1], row[2] = dish.tick, place, holder
            tenancies[place].holder = holder
            ledger.noted += 1
