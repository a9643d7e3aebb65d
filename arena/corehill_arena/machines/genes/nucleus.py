"""A cell's genes and processors: finding, making, moving and ending them."""

import numpy as np

from corehill_arena.game import NOBODY
from corehill_arena.machines.genes import words
from corehill_arena.machines.genes.biology import (
    ENERGY,
    MATERIAL,
    MAX_GENE_WORDS,
    MAX_GENES,
    MAX_PROCESSORS,
    TURN_STEPS,
)
from corehill_arena.machines.genes.chance import draw, draw_below
from corehill_arena.machines.genes.stack_words import catch_up
from corehill_arena.machines.genes.state import (
    ARRIVED,
    COMPLETE,
    COPY,
    DRAFT,
    FAILED,
    NEWCOMER,
    Record,
    unsigned,
    wide,
)
from corehill_arena.machines.genes.words import (
    CALL_KIND,
    INSTRUCTION_KIND,
    INSTRUCTIONS,
    KIND_SHIFT,
    MAX_VALUE,
    NUMBER_KIND,
    POINT_MASK,
    WORD_BITS,
    Op,
)
from corehill_arena.toolkit.compiled import compiled, fused

# An id is a serial number for the whole dish, then the gene's slot. No word can push one.
_FIRST_SERIAL = (POINT_MASK + 1) // MAX_GENES
_SERIALS = (MAX_VALUE + 1) // MAX_GENES - _FIRST_SERIAL
_FARTHER_THAN_ANY = 1 << 20

_OPS = np.array([instruction.op for instruction in INSTRUCTIONS], np.uint8)
_POINTS = np.array([instruction.point for instruction in INSTRUCTIONS], np.int64)
# Nearly every instruction word is exactly on its point, and a hash with no collisions finds those at once.
_BUCKETS = next(size for size in range(len(_POINTS), 4096) if len(set(_POINTS % size)) == len(_POINTS))
_ROW_IN_BUCKET = np.zeros(_BUCKETS, np.uint8)
_ROW_IN_BUCKET[_POINTS % _BUCKETS] = range(len(_POINTS))

squared_distance = compiled(words.squared_distance)


@compiled
def decode(word: int) -> int:
    kind, point = word >> KIND_SHIFT, word & POINT_MASK
    if kind == NUMBER_KIND:
        return Op.PUSH.value
    if kind != INSTRUCTION_KIND:
        return Op.CALL_NEAREST.value if kind == CALL_KIND else Op.NOTHING.value
    nearest = wide(_ROW_IN_BUCKET[point % _BUCKETS])
    if _POINTS[nearest] != point:
        least = _FARTHER_THAN_ANY
        for row in range(len(_POINTS)):
            distance = squared_distance(point, _POINTS[row])
            if distance < least:
                nearest, least = row, distance
    return wide(_OPS[nearest])


@compiled
def slot_of(cell: Record, gene_id: int) -> int:
    slot = gene_id % MAX_GENES
    return slot if gene_id != 0 and cell.gene_ids[unsigned(slot)] == gene_id else FAILED


@fused
def nearest_gene(cell: Record, point: int) -> int:
    """Its id. A cell that runs has at least one gene."""
    if cell.sought_point != point & POINT_MASK:
        _seek_gene(cell, point)
    return wide(cell.sought_id)


@compiled
def _seek_gene(cell: Record, point: int) -> None:
    best = _FARTHER_THAN_ANY << WORD_BITS
    # Every slot is measured, free or not, so that they can all be measured at once.
    for slot in range(MAX_GENES):
        distance = squared_distance(point, wide(cell.gene_points[slot]))
        # Ids grow with time, so this ranks by distance and then by age.
        rank = (distance << WORD_BITS) | cell.gene_ids[slot]
        best = min(best, rank if cell.gene_ids[slot] != 0 else _FARTHER_THAN_ANY << WORD_BITS)
    cell.sought_point, cell.sought_id = point & POINT_MASK, best & MAX_VALUE


@compiled
def claim_slot(dish: Record, cell: Record, first_word: int) -> int:
    for slot in range(MAX_GENES):
        if cell.gene_ids[slot] == 0:
            cell.gene_ids[slot] = (_FIRST_SERIAL + dish.genes_made % _SERIALS) * MAX_GENES + slot
            cell.gene_points[slot] = first_word & POINT_MASK
            cell.slots_used = max(cell.slots_used, slot + 1)
            cell.sought_point = FAILED
            dish.genes_made += 1
            return slot
    return FAILED


@compiled
def append_word(gene: Record, word: int) -> None:
    gene.words[gene.length] = word
    gene.ops[gene.length] = gene.phrases[gene.length] = decode(word)
    gene.length += 1


@compiled
def create_gene(dish: Record, cell: Record, word: int, maker: int) -> int:
    """`maker` is the slot of the gene that is running."""
    if cell.chemicals[MATERIAL] < dish.balance.word_material:
        return FAILED
    slot = claim_slot(dish, cell, word)
    if slot == FAILED:
        return FAILED
    cell.chemicals[MATERIAL] -= dish.balance.word_material
    gene = cell.genes[slot]
    gene.length, gene.owner, gene.stage = 0, cell.genes[maker].owner, DRAFT
    cell.pedigrees[slot] = cell.pedigrees[maker]
    cell.pedigrees[slot].marks = COPY | (cell.pedigrees[maker].marks & NEWCOMER)
    append_word(gene, word)
    return wide(cell.gene_ids[slot])


@compiled
def write_gene(dish: Record, cell: Record, gene_id: int, word: int) -> bool:
    slot = slot_of(cell, gene_id)
    if slot == FAILED or cell.chemicals[MATERIAL] < dish.balance.word_material:
        return False
    gene = cell.genes[unsigned(slot)]
    if gene.stage == COMPLETE or gene.length == MAX_GENE_WORDS:
        return False
    if dish.mutation_odds > 0 and draw(dish) < dish.mutation_odds:
        word ^= 1 << draw_below(dish, wide(WORD_BITS))
    cell.chemicals[MATERIAL] -= dish.balance.word_material
    append_word(gene, word)
    return True


@compiled
def start_processor(cell: Record, slot: int, pc: int) -> bool:
    if cell.processor_count == MAX_PROCESSORS:
        return False
    if cell.genes[slot].stage == DRAFT or pc >= cell.genes[slot].length:
        return False
    processor = cell.processors[cell.processor_count]
    processor.slot, processor.pc = slot, pc
    processor.depth = processor.call_depth = processor.put_off = processor.failures = 0
    cell.processor_count += 1
    return True


@compiled
def copy_processor(original: Record, copy: Record) -> None:
    copy.slot, copy.pc, copy.failures = original.slot, original.pc, original.failures
    copy.depth, copy.call_depth, copy.put_off = original.depth, original.call_depth, original.put_off
    for index in range(original.depth):
        copy.stack[index] = original.stack[index]
    for index in range(original.call_depth):
        copy.callers[index] = original.callers[index]


@compiled
def end_processor(dish: Record, cell: Record, index: int) -> None:
    if index == 0 and not dish.first_ended:
        dish.first_ended = True
        copy_processor(cell.processors[0], dish.first)
        catch_up(dish, cell, dish.first)
    cell.processor_count -= 1
    for later in range(index, cell.processor_count):
        copy_processor(cell.processors[later + 1], cell.processors[later])
    if index < cell.running:
        cell.running -= 1
    elif index == cell.running:
        # With its turn over and the one before it marked as running, the next in line goes next.
        cell.running = index - 1 if index > 0 else max(0, cell.processor_count - 1)
        cell.turn_left = 0


@compiled
def remove_gene(dish: Record, cell: Record, slot: int) -> None:
    for index in range(cell.processor_count - 1, -1, -1):
        if cell.processors[index].slot == slot:
            end_processor(dish, cell, index)
    cell.gene_ids[slot], cell.sought_point = 0, FAILED
    while cell.slots_used > 0 and cell.gene_ids[cell.slots_used - 1] == 0:
        cell.slots_used -= 1


@compiled
def enter_gene(cell: Record, processor: Record, back_at: int, gene_id: int, limit: int) -> bool:
    slot = slot_of(cell, gene_id)
    if slot == FAILED or cell.genes[unsigned(slot)].stage == DRAFT:
        return False
    caller = processor.callers[processor.call_depth]
    caller.gene_id, caller.pc = cell.gene_ids[processor.slot], back_at
    processor.slot, processor.pc = slot, 0
    processor.call_depth += 1
    if processor.call_depth > limit:
        processor.call_depth -= limit // 2
        for level in range(processor.call_depth):
            processor.callers[level] = processor.callers[level + limit // 2]
        processor.failures += 1
    return True


@compiled
def leave_ended_genes(cell: Record, processor: Record) -> None:
    """At a gene's end, go back to the nearest caller with words left to run, or else start again."""
    while processor.pc >= cell.genes[processor.slot].length:
        if processor.call_depth == 0:
            processor.pc = 0
            return
        processor.call_depth -= 1
        caller = processor.callers[processor.call_depth]
        slot = slot_of(cell, wide(caller.gene_id))
        if slot == FAILED:
            processor.failures += 1
        else:
            processor.slot, processor.pc = slot, caller.pc


@compiled
def move_gene(dish: Record, cell: Record, slot: int, receiver: Record) -> bool:
    """All or nothing: the receiver needs room for the gene and for every processor on it."""
    riders = 0
    for index in range(cell.processor_count):
        riders += cell.processors[index].slot == slot
    if receiver.processor_count + riders > MAX_PROCESSORS:
        return False
    gene = cell.genes[slot]
    new_slot = claim_slot(dish, receiver, wide(gene.words[0]))
    if new_slot == FAILED:
        return False
    moved = receiver.genes[new_slot]
    moved.length, moved.owner, moved.stage = gene.length, gene.owner, gene.stage
    for index in range(gene.length):
        moved.words[index], moved.ops[index] = gene.words[index], gene.ops[index]
        moved.phrases[index] = gene.phrases[index]
    receiver.pedigrees[new_slot] = cell.pedigrees[slot]
    receiver.pedigrees[new_slot].marks = (
        ARRIVED | (cell.pedigrees[slot].marks & COPY) | NEWCOMER * (riders > 0)
    )
    if receiver.processor_count == 0:
        receiver.running, receiver.turn_left = 0, TURN_STEPS
    for index in range(cell.processor_count):
        if cell.processors[index].slot == slot:
            rider = receiver.processors[receiver.processor_count]
            receiver.processor_count += 1
            copy_processor(cell.processors[index], rider)
            rider.slot = new_slot
            for level in range(rider.call_depth):
                if rider.callers[level].gene_id == cell.gene_ids[slot]:
                    rider.callers[level].gene_id = receiver.gene_ids[new_slot]
            leave_ended_genes(receiver, rider)
    remove_gene(dish, cell, slot)
    cell.chemicals[ENERGY] -= gene.length * dish.balance.moved_word_energy
    take_census(dish, receiver)
    return True


@fused
def take_census(dish: Record, cell: Record) -> None:
    if cell.processor_count != 1 or cell.genes[cell.processors[0].slot].owner != cell.owner:
        _elect_owner(dish, cell)


@compiled
def _elect_owner(dish: Record, cell: Record) -> None:
    """Give the cell to whoever owns most of its processors. On a tie its owner keeps it."""
    winner, best = NOBODY, 0
    for index in range(cell.processor_count):
        owner = cell.genes[cell.processors[index].slot].owner
        votes = 1 if owner == cell.owner else 0
        for other in range(index, cell.processor_count):
            if cell.genes[cell.processors[other].slot].owner == owner:
                votes += 2
        if votes > best:
            winner, best = owner, votes
    if winner != cell.owner:
        if cell.owner != NOBODY:
            dish.population[cell.owner] -= 1
        if winner != NOBODY:
            dish.population[winner] += 1
        cell.owner = winner
