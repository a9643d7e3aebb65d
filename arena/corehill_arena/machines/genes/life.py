"""Time in the dish: founding, the tick, death and diffusion."""

from corehill_arena.machines.genes.activity import DIED, POISONED
from corehill_arena.machines.genes.biology import (
    ENERGY,
    KINDS_OF_MATTER,
    LIGHT,
    MINERAL,
    PORTS,
    TOXIN,
    TURN_STEPS,
)
from corehill_arena.machines.genes.nucleus import append_word, claim_slot, start_processor, take_census
from corehill_arena.machines.genes.organelles import form_cell
from corehill_arena.machines.genes.phrases import find_phrases
from corehill_arena.machines.genes.prefetch import prefetch_head, prefetch_words
from corehill_arena.machines.genes.processor import run_cell
from corehill_arena.machines.genes.stack_words import catch_up_cell
from corehill_arena.machines.genes.state import FROM_SOURCE, Record, Records, unsigned, wide
from corehill_arena.toolkit.compiled import compiled, fused, kernel

_LOOK_AHEAD = 3
_SITES_IN_CACHE = 400
"""In a dish no larger than this, prefetching costs more than it saves."""


@kernel
def found(dishes: Records, sites: Records, cells: Records, place: int, owner: int, code: Records) -> None:
    place_founder(dishes[0], sites[place], cells[place], owner, code)


@kernel
def live(dishes: Records, sites: Records, cells: Records, ticks: int) -> None:
    dish = dishes[0]
    for _ in range(ticks):
        dish.tick += 1
        first, stride = order_of_turns(dish, sites)
        for turn in range(len(sites)):
            place = first + turn * stride
            if len(sites) > _SITES_IN_CACHE and turn + _LOOK_AHEAD < len(sites):
                later, soon = unsigned(place + _LOOK_AHEAD * stride), unsigned(place + stride)
                if sites[later].alive:
                    prefetch_head(cells[later])
                if sites[soon].alive:
                    prefetch_words(cells[soon])
            site, cell = sites[unsigned(place)], cells[unsigned(place)]
            if site.alive and cell.born < dish.tick:
                begin_turn(dish, site, cell)
                run_cell(dish, sites, cells, place, dish.balance.steps_per_tick)
                end_turn(dish, site, cell)
        end_tick(dish, sites)
    for place in range(len(sites)):
        if sites[place].alive:
            catch_up_cell(dish, cells[place])


@compiled
def order_of_turns(dish: Record, sites: Records) -> tuple[int, int]:
    """The first site and the stride. Going backwards on every other tick favours no direction."""
    return (0, 1) if dish.tick % 2 else (len(sites) - 1, -1)


@compiled
def end_tick(dish: Record, sites: Records) -> None:
    _diffuse(dish, sites)
    for player in range(len(dish.scores)):
        dish.scores[player] += dish.population[player]


@compiled
def place_founder(dish: Record, site: Record, cell: Record, owner: int, code: Records) -> None:
    """`code` is a checked genome: each gene's length, then its words."""
    form_cell(dish, site, cell)
    cell.wall = dish.balance.founder_wall
    for chemical in range(len(cell.chemicals)):
        cell.chemicals[chemical] = dish.balance.founder_stock[chemical]
    start = 0
    while start < len(code):
        gene = cell.genes[claim_slot(dish, cell, wide(code[start + 1]))]
        gene.length, gene.owner, gene.stage = 0, owner, FROM_SOURCE
        for index in range(code[start]):
            append_word(gene, wide(code[start + 1 + index]))
        find_phrases(gene)
        start += gene.length + 1
    start_processor(cell, wide(0), wide(0))
    cell.turn_left = TURN_STEPS
    take_census(dish, cell)


@compiled
def begin_turn(dish: Record, site: Record, cell: Record) -> None:
    held, balance = cell.chemicals, dish.balance
    held[LIGHT] = min(held[LIGHT] + site.light, balance.capacity[LIGHT])
    held[ENERGY] = min(held[ENERGY] + balance.basal_energy, balance.capacity[ENERGY])


@fused
def end_turn(dish: Record, site: Record, cell: Record) -> None:
    balance = dish.balance
    bite = min(site.matter[TOXIN], balance.toxin_bite)
    site.activity |= POISONED * (bite > 0)
    lost = min(cell.wall, balance.wall_decay + bite * balance.toxin_strength)
    cell.wall -= lost
    site.matter[TOXIN] -= bite
    site.matter[MINERAL] += bite + lost
    if cell.wall == 0:
        die(dish, site, cell)
    take_census(dish, cell)


@compiled
def die(dish: Record, site: Record, cell: Record) -> None:
    site.alive = False
    site.activity |= DIED
    cell.processor_count = 0
    for chemical in range(KINDS_OF_MATTER):
        site.matter[chemical] += cell.chemicals[chemical]
    for slot in range(cell.slots_used):
        if cell.gene_ids[slot] != 0:
            site.matter[MINERAL] += cell.genes[slot].length * dish.balance.word_material


@compiled
def _diffuse(dish: Record, sites: Records) -> None:
    """Each site gives each neighbour the same share of what it held, so no order of sites matters."""
    share_shift, fading_shift = dish.balance.diffusion_shift, dish.balance.toxin_fading_shift
    for site in sites:
        # Rounding up lets the last of the toxin fade too.
        faded = -(-site.matter[TOXIN] >> fading_shift)
        site.matter[TOXIN] -= faded
        site.matter[MINERAL] += faded
        for chemical in range(KINDS_OF_MATTER):
            site.outflow[chemical] = site.matter[chemical] >> share_shift
    for site in sites:
        north, east = sites[site.neighbours[0]].outflow, sites[site.neighbours[1]].outflow
        south, west = sites[site.neighbours[2]].outflow, sites[site.neighbours[3]].outflow
        for chemical in range(KINDS_OF_MATTER):
            inflow = north[chemical] + east[chemical] + south[chemical] + west[chemical]
            site.matter[chemical] += inflow - PORTS * site.outflow[chemical]
