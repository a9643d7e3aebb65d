"""The processors of one cell, taking turns. This is the hot loop."""

import numpy as np

from corehill.arena.compiled import compiled
from corehill.arena.genes.biology import ENERGY, MINERAL, TURN_STEPS
from corehill.arena.genes.metabolism import absorb
from corehill.arena.genes.nucleus import (
    FAILED,
    create_gene,
    end_processor,
    leave_ended_genes,
    nearest_gene,
    remove_gene,
    slot_of,
    start_processor,
    write_gene,
)
from corehill.arena.genes.organelles import (
    expel,
    give_output,
    has_input,
    ingest,
    make_child,
    nearest_chemical,
    nearest_organelle_id,
    organelle_of,
    send_gene,
    take_input,
)
from corehill.arena.genes.state import COMPLETE, DRAFT, Record, Records
from corehill.arena.genes.words import FALSE, INSTRUCTIONS, MAX_VALUE, TRUE, Op

_TAKES = np.zeros(len(Op), np.uint8)
_TAKES[[one.op for one in INSTRUCTIONS]] = [one.takes for one in INSTRUCTIONS]

_NO_VALUE = -2
"""The outcome of an instruction that worked and pushes nothing."""


@compiled
def run_cell(dish: Record, sites: Records, cells: Records, place: int, allowance: int) -> None:
    """Run up to `allowance` steps, while the cell has energy. A turn carries over to the next call."""
    cell = cells[place]
    while allowance > 0 and cell.chemicals[ENERGY] > 0 and cell.processor_count > 0 and not dish.stopped:
        if cell.turn_left == 0:
            cell.running = cell.running + 1 if cell.running + 1 < cell.processor_count else 0
            cell.turn_left = TURN_STEPS
        steps = _run_turn(dish, sites, cells, place, min(allowance, cell.turn_left))
        allowance -= steps
        dish.steps += steps


@compiled
def _run_turn(dish: Record, sites: Records, cells: Records, place: int, allowance: int) -> int:
    """Run the current processor, and return how many steps it took."""
    cell = cells[place]
    processor = cell.processors[cell.running]
    gene = cell.genes[processor.slot]
    stack = processor.stack
    pc, depth = np.int64(processor.pc), np.int64(processor.depth)
    energy, step_energy = np.int64(cell.chemicals[ENERGY]), dish.balance.step_energy
    stack_limit = dish.stack_limit
    steps = 0
    while steps < allowance and energy > 0:
        op, word = gene.ops[_at(pc)], gene.words[_at(pc)]
        steps += 1
        energy -= step_energy
        pc += 1
        if op == Op.PUSH:
            stack[_at(depth)] = word
            depth += 1
        elif depth < _TAKES[op]:
            depth = 0
            processor.failures += 1
        elif op == Op.DUP:
            stack[_at(depth)] = stack[_at(depth - 1)]
            depth += 1
        elif op == Op.DROP:
            depth -= 1
        elif op == Op.SWAP:
            stack[_at(depth - 2)], stack[_at(depth - 1)] = stack[_at(depth - 1)], stack[_at(depth - 2)]
        elif op == Op.OVER:
            stack[_at(depth)] = stack[_at(depth - 2)]
            depth += 1
        elif op == Op.ROT:
            third = stack[_at(depth - 3)]
            stack[_at(depth - 3)], stack[_at(depth - 2)] = stack[_at(depth - 2)], stack[_at(depth - 1)]
            stack[_at(depth - 1)] = third
        else:
            # The rest take their operands, the last of which is b, and come to one outcome.
            a, b = np.int64(stack[_at(max(depth - 2, 0))]), np.int64(stack[_at(max(depth - 1, 0))])
            depth -= _TAKES[op]
            outcome = _NO_VALUE
            if op == Op.ADD:
                outcome = a + b if a + b <= MAX_VALUE else FAILED
            elif op == Op.SUB:
                outcome = a - b if a >= b else FAILED
            elif op == Op.MUL:
                outcome = a * b if np.uint64(a) * np.uint64(b) <= np.uint64(MAX_VALUE) else FAILED
            elif op == Op.DIV:
                outcome = np.int64(np.uint32(a) // np.uint32(b)) if b != 0 else FAILED
            elif op == Op.EQ:
                outcome = TRUE if a == b else FALSE
            elif op == Op.NE:
                outcome = TRUE if a != b else FALSE
            elif op == Op.GT:
                outcome = TRUE if a > b else FALSE
            elif op == Op.LT:
                outcome = TRUE if a < b else FALSE
            elif op == Op.AND:
                outcome = TRUE if a != 0 and b != 0 else FALSE
            elif op == Op.OR:
                outcome = TRUE if a != 0 or b != 0 else FALSE
            elif op == Op.NOT:
                outcome = TRUE if b == 0 else FALSE
            elif op == Op.JF:
                if a != 0 and b != 0:
                    if pc + b < gene.length:
                        pc += b
                    else:
                        outcome = FAILED
            elif op == Op.JB:
                if a != 0 and b != 0:
                    if b < pc:
                        pc -= b + 1
                    else:
                        outcome = FAILED
            elif op == Op.LOOKUP:
                outcome = nearest_gene(cell, b)
            elif op == Op.CALL or op == Op.CALL_NEAREST:
                slot = slot_of(cell, b if op == Op.CALL else nearest_gene(cell, np.int64(word)))
                if slot == FAILED or cell.genes[slot].stage == DRAFT:
                    outcome = FAILED
                else:
                    _enter(cell, processor, pc, slot, stack_limit)
                    gene, pc = cell.genes[slot], 0
            elif op == Op.GENE_READ:
                slot = slot_of(cell, a)
                within = slot != FAILED and b < cell.genes[slot].length
                outcome = np.int64(cell.genes[slot].words[b]) if within else FAILED
            elif op == Op.GENE_WRITE:
                outcome = _NO_VALUE if write_gene(dish, cell, a, b) else FAILED
            elif op == Op.GENE_CREATE:
                outcome = create_gene(dish, cell, b, np.int64(gene.owner))
            elif op == Op.GENE_COMPLETE:
                slot = slot_of(cell, b)
                if slot == FAILED:
                    outcome = FAILED
                else:
                    cell.genes[slot].stage = COMPLETE
            elif op == Op.CHEM_AMOUNT:
                chemical = nearest_chemical(b)
                outcome = energy if chemical == ENERGY else np.int64(cell.chemicals[chemical])
            elif op == Op.WALL_AMOUNT:
                outcome = np.int64(cell.wall)
            elif op == Op.LOOKUP_ORG:
                outcome = nearest_organelle_id(dish, b)
            elif op >= Op.MOVE_GENE:
                # These can end or move this very processor, so its registers are put away first.
                processor.pc, processor.depth, cell.chemicals[ENERGY] = pc, depth, energy
                cell.turn_left -= steps
                _rearrange(dish, sites, cells, place, op, a, b)
                return steps
            elif op != Op.NOTHING:
                cell.chemicals[ENERGY] = energy
                organelle = organelle_of(dish, a if _TAKES[op] == 2 else b)
                outcome = _work_organelle(dish, sites, cells, place, op, organelle, b)
                energy = np.int64(cell.chemicals[ENERGY])
                if dish.stopped:
                    allowance = steps
            if outcome >= 0:
                stack[_at(depth)] = outcome
                depth += 1
            elif outcome == FAILED:
                processor.failures += 1
        if depth > stack_limit:
            depth -= stack_limit // 2
            for index in range(depth):
                stack[index] = stack[_at(index + stack_limit // 2)]
            processor.failures += 1
        if pc >= gene.length:
            processor.pc = pc
            leave_ended_genes(cell, processor)
            gene, pc = cell.genes[processor.slot], np.int64(processor.pc)
    processor.pc, processor.depth, cell.chemicals[ENERGY] = pc, depth, energy
    cell.turn_left -= steps
    return steps


@compiled
def _at(index: int) -> np.uint64:
    """An unsigned index, which spares the test for counting from the end."""
    return np.uint64(index)


@compiled
def _enter(cell: Record, processor: Record, return_pc: int, slot: int, limit: int) -> None:
    caller = processor.callers[processor.call_depth]
    caller.gene_id, caller.pc = cell.gene_ids[processor.slot], return_pc
    processor.slot = slot
    processor.call_depth += 1
    if processor.call_depth > limit:
        processor.call_depth -= limit // 2
        for level in range(processor.call_depth):
            processor.callers[level] = processor.callers[level + limit // 2]
        processor.failures += 1


@compiled
def _work_organelle(
    dish: Record, sites: Records, cells: Records, place: int, op: int, organelle: int, value: int
) -> int:
    if organelle == FAILED:
        return FAILED
    cell = cells[place]
    worked = True
    if op == Op.INPUT:
        return take_input(dish, sites, place, cell, organelle)
    if op == Op.HAS_INPUT:
        return TRUE if has_input(dish, sites, place, cell, organelle) else FALSE
    if op == Op.IS_OPEN_GENE:
        return TRUE if cell.open_to_genes[organelle] else FALSE
    if op == Op.IS_OPEN_CHEM:
        return TRUE if cell.open_to_chemicals[organelle] else FALSE
    if op == Op.OUTPUT:
        worked = give_output(dish, sites, cells, place, organelle, value)
    elif op == Op.OPEN_GENE or op == Op.CLOSE_GENE:
        cell.open_to_genes[organelle] = op == Op.OPEN_GENE
    elif op == Op.OPEN_CHEM or op == Op.CLOSE_CHEM:
        cell.open_to_chemicals[organelle] = op == Op.OPEN_CHEM
    elif op == Op.EXPEL:
        worked = expel(dish, sites, cells, place, organelle, nearest_chemical(value))
    elif op == Op.INGEST:
        worked = ingest(dish, sites[place], cell, organelle, nearest_chemical(value))
    elif op == Op.CELL:
        worked = make_child(dish, sites, cells, place, organelle)
    return _NO_VALUE if worked else FAILED


@compiled
def _rearrange(dish: Record, sites: Records, cells: Records, place: int, op: int, a: int, b: int) -> None:
    """The instructions that change which processors a cell has."""
    cell = cells[place]
    worked = True
    if op == Op.MOVE_GENE:
        worked = send_gene(dish, sites, cells, place, a, organelle_of(dish, b))
    elif op == Op.GENE_DESTROY:
        slot = slot_of(cell, b)
        worked = slot != FAILED
        if worked:
            matter = cell.genes[slot].length * dish.balance.word_material
            absorb(dish, cell, sites[place], np.int64(MINERAL), matter)
            remove_gene(dish, cell, slot)
    elif op == Op.PROC_CREATE:
        worked = start_processor(cell, slot_of(cell, a), b)
        if worked:
            cell.chemicals[ENERGY] -= dish.balance.processor_energy
            # A fresh turn lets a parent send the gene away before the new processor has run.
            cell.turn_left = TURN_STEPS
    else:
        end_processor(dish, cell, np.int64(cell.running))
    if not worked:
        cell.processors[cell.running].failures += 1
    if cell.processor_count > 0:
        leave_ended_genes(cell, cell.processors[cell.running])
