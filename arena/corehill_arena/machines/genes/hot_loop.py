"""One processor's run of the common instructions. It stops short of any other, which `processor.py` runs.

A mispredicted jump costs more than a word does, so the loop takes a whole phrase at each jump. Where only
the start of a phrase can be afforded, those words are paid for and put off until the rest can be too.
"""

from corehill_arena.machines.genes.biology import ENERGY, FIRST_REACTION
from corehill_arena.machines.genes.metabolism import next_operand, operands_left
from corehill_arena.machines.genes.nucleus import nearest_gene, slot_of, write_gene
from corehill_arena.machines.genes.organelles import (
    give_output,
    has_input,
    ingest,
    nearest_chemical,
    organelle_of,
)
from corehill_arena.machines.genes.phrases import GROWTH, LENGTH, NEED, OPERANDS, SHAPES, by_phrase
from corehill_arena.machines.genes.stack_words import (
    LAST_STACK_WORD,
    drop_bottom_of_stack,
    leave,
    run_stack_word,
)
from corehill_arena.machines.genes.state import FAILED, Record, Records, unsigned, wide
from corehill_arena.machines.genes.words import FALSE, TRUE, Op
from corehill_arena.toolkit.compiled import fused, inlined

Registers = tuple[int, int, int, int]
"""The next word, the stack's depth, the steps taken, and the most that may be taken."""


@inlined
def run_common_words(
    dish: Record, sites: Records, cells: Records, site: Record, cell: Record, processor: Record, allowance: int
) -> int:
    """Returns the steps taken, for which the caller takes the energy. It also stops at the gene's end."""
    gene, stack_limit = cell.genes[processor.slot], dish.stack_limit
    pc, depth, length = wide(processor.pc), wide(processor.depth), wide(gene.length)
    steps, limit = -wide(processor.put_off), affordable(dish, cell, allowance)
    processor.put_off = 0
    while pc < length:
        phrase = gene.phrases[unsigned(pc)]
        if steps + SHAPES[phrase, LENGTH] > limit:
            processor.put_off, steps = limit - steps, limit
            break
        if depth < SHAPES[phrase, NEED] or depth + SHAPES[phrase, GROWTH] > stack_limit:
            phrase = gene.ops[unsigned(pc)]
            if depth < OPERANDS[phrase]:
                pc, depth, steps = pc + 1, 0, steps + 1
                processor.failures += 1
                continue
        pc, depth, steps, limit = _run_phrase(
            phrase, (pc, depth, steps, limit), (dish, sites, cells, site, cell, processor, gene, allowance)
        )
        if depth > stack_limit:
            depth = drop_bottom_of_stack(processor, depth, stack_limit)
    processor.pc, processor.depth = pc, depth
    return steps


@fused
def affordable(dish: Record, cell: Record, allowance: int) -> int:
    energy = wide(cell.chemicals[ENERGY])
    if energy <= 0 or dish.stopped:
        return 0
    return min(allowance, energy) if dish.balance.step_energy else allowance


@fused
def _run_word(
    op: int,
    registers: Registers,
    dish: Record,
    sites: Records,
    cells: Records,
    site: Record,
    cell: Record,
    processor: Record,
    gene: Record,
    allowance: int,
) -> tuple[Registers, bool]:
    """The stack holds its operands. Also returns whether the rest of a phrase may follow."""
    pc, depth, steps, limit = registers
    if op <= LAST_STACK_WORD:
        depth, worked = run_stack_word(op, gene, pc, processor, depth)
        return (pc + 1, depth, steps + 1, limit), worked
    stop_short = (pc, depth, steps, steps), False
    pc, depth, steps = pc + 1, depth - OPERANDS[op], steps + 1
    # As in the table of instructions, `a` is the lower operand.
    a = processor.stack[unsigned(depth)]
    b = processor.stack[unsigned(depth + 1)] if OPERANDS[op] == 2 else a
    organelle, unpaid, worked = organelle_of(dish, a), steps * dish.balance.step_energy, True
    if op == Op.JF or op == Op.JB:
        if a and b:
            target = pc + b if op == Op.JF else pc - 1 - b
            worked = 0 <= target < gene.length
            pc = target if worked else pc
    elif op == Op.LOOKUP:
        depth, _ = leave(processor, depth, wide(cell.sought_id) if a == cell.sought_point else nearest_gene(cell, a))
    elif op == Op.GENE_READ:
        slot, word = slot_of(cell, a), FAILED
        if slot != FAILED and b < cell.genes[unsigned(slot)].length:
            word = wide(cell.genes[unsigned(slot)].words[unsigned(b)])
        depth, _ = leave(processor, depth, word)
    elif op == Op.GENE_WRITE and slot_of(cell, a) != processor.slot:  # The loop has noted its gene's length.
        worked = write_gene(dish, cell, a, b)
    elif op == Op.CHEM_AMOUNT:
        chemical = nearest_chemical(a)
        processor.stack[unsigned(depth)] = cell.chemicals[unsigned(chemical)] - (unpaid if chemical == ENERGY else 0)
        depth += 1
    elif op == Op.WALL_AMOUNT:
        processor.stack[unsigned(depth)] = cell.wall
        depth += 1
    elif not (Op.INPUT <= op <= Op.OUTPUT or op == Op.INGEST) or organelle == FAILED:
        return stop_short
    elif op == Op.HAS_INPUT:
        depth, _ = leave(processor, depth, TRUE if has_input(dish, sites, cells, site, cell, organelle) else FALSE)
    elif op == Op.INPUT:
        if organelle < FIRST_REACTION or not operands_left(cell, organelle):
            return stop_short
        depth, _ = leave(processor, depth, next_operand(dish, cell, organelle))
    else:
        # These change the cell's energy, which must be up to date since there is a most that it can hold.
        cell.chemicals[ENERGY] -= unpaid
        if op == Op.OUTPUT:
            worked = give_output(dish, site, cell, organelle, b)
        else:
            worked = ingest(dish, site, cell, organelle, nearest_chemical(b))
        cell.chemicals[ENERGY] += unpaid
        limit = max(steps, affordable(dish, cell, allowance))
    if not worked:
        processor.failures += 1
    return (pc, depth, steps, limit), worked


_run_phrase = by_phrase(_run_word)
