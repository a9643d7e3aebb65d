"""The processors of one cell, taking turns, and every instruction that reaches beyond a processor."""

from corehill_arena.machines.genes.biology import ENERGY, FIRST_PORT, MINERAL, TURN_STEPS
from corehill_arena.machines.genes.hot_loop import run_common_words
from corehill_arena.machines.genes.metabolism import absorb
from corehill_arena.machines.genes.nucleus import (
    create_gene,
    end_processor,
    leave_ended_genes,
    remove_gene,
    slot_of,
    start_processor,
)
from corehill_arena.machines.genes.organelles import (
    is_port,
    nearest_organelle_id,
    organelle_of,
    send_gene,
    work_organelle,
)
from corehill_arena.machines.genes.phrases import OPERANDS, find_phrases
from corehill_arena.machines.genes.stack_words import take_result, within_limit
from corehill_arena.machines.genes.state import COMPLETE, FAILED, NO_VALUE, Record, Records, unsigned, wide
from corehill_arena.machines.genes.words import Op
from corehill_arena.toolkit.compiled import compiled, fused, inlined


@inlined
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
        steps = min(allowance, cell.chemicals[ENERGY]) if dish.balance.step_energy else allowance
        if cell.processor_count > 1:
            steps = min(steps, cell.turn_left)
        cell.chemicals[ENERGY] -= steps * dish.balance.step_energy
        left = run_common_words(dish, sites, cells, site, cell, processor, steps)
        if left:
            # One of them goes to the word that it stopped at.
            steps -= left - 1
            cell.chemicals[ENERGY] += (left - 1) * dish.balance.step_energy
        allowance -= steps
        dish.steps += steps
        if cell.processor_count > 1:
            cell.turn_left -= steps
        if left:
            _run_rare_word(dish, sites, cells, place, processor)


@fused
def _run_rare_word(dish: Record, sites: Records, cells: Records, place: int, processor: Record) -> None:
    """It is paid for, and the stack holds its operands."""
    site, cell = sites[unsigned(place)], cells[unsigned(place)]
    op, outcome = wide(cell.genes[processor.slot].ops[processor.pc]), FAILED
    operands = OPERANDS[unsigned(op)]
    processor.pc += 1
    processor.depth -= operands
    a = processor.stack[processor.depth]
    b = processor.stack[processor.depth + 1] if operands == 2 else a
    organelle = organelle_of(dish, b if op == Op.MOVE_GENE else a)
    if op < Op.INPUT:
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
    processor.depth = within_limit(dish, processor, take_result(processor, wide(processor.depth), outcome))
    leave_ended_genes(cell, processor)


@fused
def can_run(dish: Record, cell: Record) -> bool:
    return bool(cell.chemicals[ENERGY] > 0 and cell.processor_count > 0 and not dish.stopped)


@compiled
def _work_inside(dish: Record, cell: Record, processor: Record, op: int, operand: int) -> int:
    if op == Op.WALL_AMOUNT:
        return wide(cell.wall)  # The hot loop leaves it only when the stack is full.
    if op == Op.LOOKUP_ORG:
        return nearest_organelle_id(dish, operand)
    if op == Op.GENE_CREATE:
        return create_gene(dish, cell, operand, wide(processor.slot))
    slot = slot_of(cell, operand)
    if slot == FAILED:
        return FAILED
    if cell.genes[slot].stage != COMPLETE:
        cell.genes[slot].stage = COMPLETE
        find_phrases(cell.genes[slot])
    return NO_VALUE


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
