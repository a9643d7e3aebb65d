"""The dish one word at a time, for the debugger and for statistics."""

from collections.abc import Sequence

import numpy as np

from corehill_arena.game.watchpoints import ANY
from corehill_arena.machines.genes import genome
from corehill_arena.machines.genes.assembler import Listing
from corehill_arena.machines.genes.biology import MAX_GENE_WORDS, MAX_GENES, TOXIN
from corehill_arena.machines.genes.life import begin_turn, end_tick, end_turn, order_of_turns
from corehill_arena.machines.genes.processor import can_run, run_cell
from corehill_arena.machines.genes.stack_words import catch_up_cell
from corehill_arena.machines.genes.state import Record, Records, wide
from corehill_arena.toolkit.compiled import compiled, inlined, kernel
from corehill_arena.toolkit.watching import any_set_off, note_handover

NO_PLACE = -1
NO_LINE = 0
PROCESSORS, GENE_SENT, DECAY, POISON = range(4)
"""Why a site changed owner."""

PROGRESS = np.dtype([(name, np.int64) for name in ("in_tick", "turn", "in_turn", "allowance")])
"""How far the present tick has come."""
SOURCE = np.dtype(
    [
        ("genes", np.int64),
        ("lengths", np.int64, MAX_GENES),
        ("words", np.uint32, (MAX_GENES, MAX_GENE_WORDS)),
        ("lines", np.int32, (MAX_GENES, MAX_GENE_WORDS)),
    ]
)


def sources_of(listings: Sequence[Listing]) -> Records:
    sources = np.zeros(len(listings), SOURCE)
    for source, listing in zip(sources, listings, strict=True):
        genes = genome.decode(listing.assembly.code)
        source["genes"] = len(genes)
        for index, (words, lines) in enumerate(zip(genes, listing.lines, strict=True)):
            source["lengths"][index] = len(words)
            source["words"][index, : len(words)], source["lines"][index, : len(words)] = words, lines
    return sources


@kernel
def seek(
    dishes: Records,
    sites: Records,
    cells: Records,
    progresses: Records,
    until: int,
    sources: Records,
    stops: Records,
    only: int,
    entering: bool,
    most: int,
    owners: Records,
    watches: Records,
) -> tuple[int, int, int, bool]:
    """Run up to `most` words, and rest just before the next.

    It stops early at a word for which `stops[owner, line]` holds, at the site `only` unless that is
    `NO_PLACE`, and once one of `watches` is set off. For those, `owners` starts with each site's owner.
    Gives the words run, the next one's site and line, and whether it is such a stop.
    """
    dish, progress = dishes[0], progresses[0]
    taken = 0
    last_place, last_slot, last_line, last_pc = NO_PLACE, 0, NO_LINE, 0
    while progress.in_tick or dish.tick < until:
        place = next_in_tick(dish, sites, cells, progress, (owners, watches))
        if place == NO_PLACE:
            continue
        processor = next_processor(cells[place])
        gene, slot, pc = cells[place].genes[processor.slot], wide(processor.slot), wide(processor.pc)
        index = origin_of(gene, pc, sources[gene.owner])
        line = NO_LINE if index < 0 else wide(sources[gene.owner].lines[index, pc])
        goes_on = (
            line != NO_LINE and (place, slot, line) == (last_place, last_slot, last_line) and pc > last_pc
        )
        stopped = taken > 0 and only in (NO_PLACE, place) and stops[gene.owner, line]
        stopped = (stopped and not (entering and goes_on)) or any_set_off(watches)
        if stopped or taken == most:
            return taken, place, line, stopped
        author = wide(gene.owner)
        run_word(dish, sites, cells, progress, place)
        if len(watches):
            for beyond in sites[place].neighbours:
                if sites[beyond].alive:
                    _note_owner(cells, owners, watches, wide(beyond), place, line, wide(GENE_SENT), author)
        taken += 1
        last_place, last_slot, last_line, last_pc = place, slot, line, pc
    return taken, NO_PLACE, NO_LINE, any_set_off(watches)


@compiled
def _note_owner(
    cells: Records,
    owners: Records,
    watches: Records,
    place: int,
    by_place: int,
    line: int,
    cause: int,
    by: int,
) -> None:
    if len(watches) and cells[place].owner != owners[place]:
        note_handover(
            watches, place, wide(owners[place]), wide(cells[place].owner), by, by_place, line, cause
        )
        owners[place] = cells[place].owner


@compiled
def next_in_tick(dish: Record, sites: Records, cells: Records, progress: Record, notes: Records) -> int:
    """The site whose cell runs the next word, beginning a tick if need be. `NO_PLACE` has ended the tick.

    `notes` are the `owners` and `watches` of `seek`, or None.
    """
    if not progress.in_tick:
        dish.tick += 1
        progress.in_tick, progress.turn = True, 0
    first, stride = order_of_turns(dish, sites)
    while progress.turn < len(sites):
        place = first + progress.turn * stride
        site, cell = sites[place], cells[place]
        if not progress.in_turn and site.alive and cell.born < dish.tick:
            begin_turn(dish, site, cell)
            progress.in_turn, progress.allowance = True, dish.balance.steps_per_tick
        if progress.in_turn:
            if progress.allowance > 0 and can_run(dish, cell):
                return wide(place)
            ailment = POISON if site.matter[TOXIN] else DECAY
            end_turn(dish, site, cell)
            if notes is not None:
                cause, none = wide(PROCESSORS if site.alive else ailment), wide(ANY)
                _note_owner(cells, notes[0], notes[1], wide(place), none, none, cause, none)
            progress.in_turn = False
        progress.turn += 1
    end_tick(dish, sites)
    progress.in_tick = False
    return NO_PLACE


@inlined
def run_word(dish: Record, sites: Records, cells: Records, progress: Record, place: int) -> None:
    run_cell(dish, sites, cells, place, wide(1))
    catch_up_cell(dish, cells[place])
    progress.allowance -= 1


@compiled
def next_processor(cell: Record) -> Record:
    running = wide(cell.running) + (cell.turn_left == 0)
    return cell.processors[running if running < cell.processor_count else 0]


@compiled
def origin_of(gene: Record, pc: int, source: Record) -> int:
    """The gene of its owner's source that the word at `pc` comes from, or -1. It may have mutated."""
    origin, best = -1, 0
    for index in range(source.genes):
        if pc < source.lengths[index]:
            likeness = 2 * (source.words[index, pc] == gene.words[pc]) + (
                source.words[index, 0] == gene.words[0]
            )
            likeness = 2 * likeness + (source.lengths[index] == gene.length)
            if likeness > max(best, 2):
                origin, best = index, likeness
    return origin
