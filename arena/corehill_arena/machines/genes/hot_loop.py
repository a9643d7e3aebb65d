"""One processor's run of the common instructions. It stops short of any other, which `processor.py` runs.

A mispredicted jump costs more than a word does, so the loop takes a whole phrase at each jump. Where only
the start of a phrase can be afforded, those words are paid for and put off until the rest can be too.
"""

from corehill_arena.machines.genes.biology import ENERGY, FIRST_REACTION, MAX_GENE_WORDS, TOXIN
from corehill_arena.machines.genes.metabolism import answer, is_burner, next_operand, operands_left
from corehill_arena.machines.genes.nucleus import (
    enter_gene,
    leave_ended_genes,
    nearest_gene,
    slot_of,
    write_gene,
)
from corehill_arena.machines.genes.organelles import (
    has_input,
    ingest,
    nearest_chemical,
    organelle_of,
)
from corehill_arena.machines.genes.phrases import GROWTHS, LENGTHS, NEEDS, OPERANDS, by_phrase
from corehill_arena.machines.genes.stack_words import (
    LAST_STACK_WORD,
    run_checked,
    run_stack_word,
    take_result,
)
from corehill_arena.machines.genes.state import FAILED, NO_VALUE, Record, Records, unsigned, wide
from corehill_arena.machines.genes.words import FALSE, TRUE, Op
from corehill_arena.toolkit.compiled import fused, inlined

Registers = tuple[int, int, int]
"""The next word, the stack's depth, and the steps that are paid for and still to take."""

_CALLED, _STOPPED_SHORT = MAX_GENE_WORDS + 1, MAX_GENE_WORDS + 2
"""In place of the next word, which is then in `processor.pc`."""


@inlined
def run_common_words(
    dish: Record, sites: Records, cells: Records, site: Record, cell: Record, processor: Record, paid: int
) -> int:
    """Take the steps that have been `paid` for. Returns how many are left, if it stops short."""
    gene, pc, depth = cell.genes[processor.slot], wide(processor.pc), wide(processor.depth)
    left = paid + wide(processor.put_off)
    while True:
        if pc >= gene.length:
            if pc == _STOPPED_SHORT:
                processor.depth, processor.put_off = depth, 0
                return left
            if pc != _CALLED:
                processor.pc = pc
                leave_ended_genes(cell, processor)
            gene, pc = cell.genes[processor.slot], wide(processor.pc)
        phrase = gene.phrases[unsigned(pc)]
        registers, ran = _run_phrase(
            phrase, (pc, depth, left), (dish, sites, cells, site, cell, processor, gene)
        )
        pc, depth, left = registers
        if ran:
            continue
        if left < LENGTHS[phrase]:
            processor.pc, processor.depth, processor.put_off = pc, depth, left
            return 0
        op = wide(gene.ops[unsigned(pc)])
        if op > LAST_STACK_WORD and depth >= OPERANDS[op]:
            processor.pc, pc = pc, _STOPPED_SHORT
        else:
            pc, depth, left = pc + 1, run_checked(dish, gene, pc, processor, depth), left - 1


@fused
def _fits(phrase: int, registers: Registers, dish: Record) -> bool:
    """Whether all of it is paid for, and it stays clear of both ends of the stack."""
    _, depth, left = registers
    if left < LENGTHS[phrase] or (NEEDS[phrase] > 0 and depth < NEEDS[phrase]):
        return False
    return bool(GROWTHS[phrase] == 0 or depth + GROWTHS[phrase] <= dish.stack_limit)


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
) -> tuple[Registers, bool]:
    """The stack holds its operands. Also returns whether the rest of a phrase may follow."""
    pc, depth, left = registers
    if op <= LAST_STACK_WORD:
        depth, worked = run_stack_word(op, gene, pc, processor, depth)
        return (pc + 1, depth, left - 1), worked
    pc, depth, left = pc + 1, depth - OPERANDS[op], left - 1
    a = processor.stack[unsigned(depth)]
    b = processor.stack[unsigned(depth + 1)] if OPERANDS[op] == 2 else a
    organelle, result = organelle_of(dish, a), NO_VALUE
    if op == Op.JF or op == Op.JB:
        if a and b:
            target = pc + b if op == Op.JF else pc - 1 - b
            if 0 <= target < gene.length:
                pc = target
            else:
                result = FAILED
    elif op == Op.CALL or op == Op.CALL_NEAREST:
        called = a if op == Op.CALL else nearest_gene(cell, wide(gene.words[unsigned(pc - 1)]))
        if enter_gene(cell, processor, pc, called, dish.stack_limit):
            pc = _CALLED
        else:
            result = FAILED
    elif op == Op.LOOKUP:
        result = nearest_gene(cell, a)
    elif op == Op.GENE_READ:
        slot, result = slot_of(cell, a), FAILED
        if slot != FAILED and b < cell.genes[unsigned(slot)].length:
            result = wide(cell.genes[unsigned(slot)].words[unsigned(b)])
    elif op == Op.GENE_WRITE:
        result = NO_VALUE if write_gene(dish, cell, a, b) else FAILED
    elif op == Op.CHEM_AMOUNT:
        chemical = nearest_chemical(a)
        unspent = left * dish.balance.step_energy if chemical == ENERGY else 0
        result = cell.chemicals[unsigned(chemical)] + unspent
    elif op == Op.WALL_AMOUNT:
        result = wide(cell.wall)
    elif op == Op.HAS_INPUT and organelle != FAILED:
        result = TRUE if has_input(dish, sites, cells, site, cell, organelle) else FALSE
    elif op == Op.INPUT and organelle >= FIRST_REACTION:
        result = next_operand(dish, cell, organelle) if operands_left(cell, organelle) else FAILED
    # Whatever changes the cell's energy changes what it can afford, and so is not for this loop.
    elif op == Op.OUTPUT and organelle >= FIRST_REACTION and not is_burner(organelle):
        result = NO_VALUE if answer(dish, cell, site, organelle, b) else FAILED
    elif op == Op.INGEST and organelle != FAILED and (nearest_chemical(b) != TOXIN or not site.matter[TOXIN]):
        result = NO_VALUE if ingest(dish, site, cell, organelle, nearest_chemical(b)) else FAILED
    else:
        processor.pc = pc - 1
        return (_STOPPED_SHORT, registers[1], left + 1), False
    return (pc, take_result(processor, depth, result), left), result != FAILED


_run_phrase = by_phrase(_fits, _run_word)
