"""The processors of one cell, taking turns, and every instruction that reaches beyond a processor."""

from corehill_arena.machines.genes.biology import ENERGY, FIRST_PORT, MINERAL, TURN_STEPS
from corehill_arena.machines.genes.hot_loop import affordable, run_common_words
from corehill_arena.machines.genes.metabolism import absorb
from corehill_arena.machines.genes.nucleus import (
    NO_VALUE,
    create_gene,
    end_processor,
    leave_ended_genes,
    nearest_gene,
    remove_gene,
    slot_of,
    start_processor,
    write_gene,
)
from corehill_arena.machines.genes.organelles import (
    is_port,
    nearest_organelle_id,
    organelle_of,
    send_gene,
    work_organelle,
)
from corehill_arena.machines.genes.phrases import OPERANDS, find_phrases
from corehill_arena.machines.genes.state import COMPLETE, DRAFT, FAILED, Record, Records, unsigned, wide
from corehill_arena.machines.genes.words import Op
from corehill_arena.toolkit.compiled import compiled, fused


@fused
def run_cell(dish: Record, sites: Records, cells: Records, place: int, allowance: int) -> None:
    """Run up to `allowance` steps, while the cell has energy. A turn carries over to the next call.

    Some stack words may be put off: `catch_up_cell` runs them.
    """
    site, cell = sites[unsigned(place)], cells[unsigned(place)]
    while allowance > 0 and can_run(dish, cell):
        if cell.turn_left == 0:
            cell.running = cell.running + 1 if cell.running + 1 < cell.processor_count else 0
            cell.turn_left = TURN_STEPS
        processor = cell.processors[cell.running]
        most = min(allowance, cell.turn_left) if cell.processor_count > 1 else allowance
        steps = run_common_words(dish, sites, cells, site, cell, processor, most)
        gene = cell.genes[processor.slot]
        stopped_short = steps < affordable(dish, cell, most) and processor.pc < gene.length
        steps += stopped_short
        allowance -= steps
        dish.steps += steps
        cell.chemicals[ENERGY] -= steps * dish.balance.step_energy
        if cell.processor_count > 1:
            cell.turn_left -= steps
        if stopped_short:
            _run_rare_word(dish, sites, cells, place, processor)
        elif processor.pc >= gene.length:
            leave_ended_genes(cell, processor)


@compiled
def _run_rare_word(dish: Record, sites: Records, cells: Records, place: int, processor: Record) -> None:
    """It is paid for, and the stack holds its operands."""
    site, cell = sites[unsigned(place)], cells[unsigned(place)]
    gene = cell.genes[processor.slot]
    op, word = wide(gene.ops[processor.pc]), wide(gene.words[processor.pc])
    operands, outcome = OPERANDS[unsigned(op)], FAILED
    processor.pc += 1
    processor.depth -= operands
    # With one operand, a and b are both that one. With none, they are the word itself.
    a = processor.stack[processor.depth] if operands else word
    b = processor.stack[processor.depth + 1] if operands == 2 else a
    organelle = organelle_of(dish, b if op == Op.MOVE_GENE else a)
    if op == Op.GENE_WRITE:
        outcome = NO_VALUE if write_gene(dish, cell, a, b) else FAILED
    elif op < Op.INPUT:
        outcome = _work_inside(dish, cell, processor, op, b)
    elif op > Op.MOVE_GENE:
        outcome = NO_VALUE if _rearrange(dish, site, cell, op, a, b) else FAILED
    elif organelle != FAILED:
        facing = wide(site.neighbours[organelle - FIRST_PORT]) if is_port(organelle) else place
        beyond, neighbour = sites[facing], cells[facing]
        if op != Op.MOVE_GENE:
            outcome = work_organelle(dish, sites, cells, site, cell, beyond, neighbour, op, organelle, b)
        elif send_gene(dish, cell, beyond, neighbour, a, organelle):
            outcome = NO_VALUE
    if cell.processor_count == 0:
        return
    # If that ended or moved the processor, this is another one, which what follows leaves alone.
    processor = cell.processors[cell.running]
    if outcome == FAILED:
        processor.failures += 1
    elif outcome != NO_VALUE:
        processor.stack[processor.depth] = outcome
        processor.depth += 1
    leave_ended_genes(cell, processor)


@fused
def can_run(dish: Record, cell: Record) -> bool:
    return bool(cell.chemicals[ENERGY] > 0 and cell.processor_count > 0 and not dish.stopped)


@compiled
def _work_inside(dish: Record, cell: Record, processor: Record, op: int, operand: int) -> int:
    if op == Op.CALL or op == Op.CALL_NEAREST:
        slot = slot_of(cell, operand if op == Op.CALL else nearest_gene(cell, operand))
        if slot == FAILED or cell.genes[slot].stage == DRAFT:
            return FAILED
        _enter(cell, processor, slot, dish.stack_limit)
        return NO_VALUE
    if op == Op.LOOKUP_ORG:
        return nearest_organelle_id(dish, operand)
    if op == Op.GENE_CREATE:
        return create_gene(dish, cell, operand, wide(cell.genes[processor.slot].owner))
    slot = slot_of(cell, operand)
    if slot == FAILED:
        return FAILED
    if cell.genes[slot].stage != COMPLETE:
        cell.genes[slot].stage = COMPLETE
        find_phrases(cell.genes[slot])
    return NO_VALUE


@compiled
def _enter(cell: Record, processor: Record, slot: int, limit: int) -> None:
    caller = processor.callers[processor.call_depth]
    caller.gene_id, caller.pc = cell.gene_ids[processor.slot], processor.pc
    processor.slot, processor.pc = slot, 0
    processor.call_depth += 1
    if processor.call_depth > limit:
        processor.call_depth -= limit // 2
        for level in range(processor.call_depth):
            processor.callers[level] = processor.callers[level + limit // 2]
        processor.failures += 1


@compiled
def _rearrange(dish: Record, site: Record, cell: Record, op: int, a: int, b: int) -> bool:
    """The instructions that start and end processors."""
    if op == Op.PROC_DESTROY:
        end_processor(dish, cell, wide(cell.running))
        return True
    slot = slot_of(cell, a)
    if slot == FAILED:
        return False
    if op == Op.GENE_DESTROY:
        absorb(dish, cell, site, wide(MINERAL), cell.genes[slot].length * dish.balance.word_material)
        remove_gene(dish, cell, slot)
        return True
    if not start_processor(cell, slot, b):
        return False
    cell.chemicals[ENERGY] -= dish.balance.processor_energy
    # A fresh turn lets a parent send the gene away before the new processor has run.
    cell.turn_left = TURN_STEPS
    return True
