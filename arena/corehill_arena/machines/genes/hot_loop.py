"""The instructions that change nothing but their own processor. Most steps are these.

The loop calls nothing, so all its variables stay in registers. It stops short of any word that needs
more, and `processor.py` runs that word.
"""

from collections.abc import Callable

import numpy as np

from corehill_arena.machines.genes.biology import ENERGY
from corehill_arena.machines.genes.nucleus import FAILED, slot_of
from corehill_arena.machines.genes.organelles import nearest_chemical
from corehill_arena.machines.genes.state import Record, wide
from corehill_arena.machines.genes.words import FALSE, INSTRUCTIONS, MAX_VALUE, TRUE, Op
from corehill_arena.toolkit.compiled import compiled

OPERANDS = np.zeros(len(Op), np.uint8)
OPERANDS[[one.op for one in INSTRUCTIONS]] = [len(one.operands) for one in INSTRUCTIONS]

# An unsigned index spares the test for counting from the end.
_unsigned: Callable[[int], int] = np.uint64  # type: ignore[assignment]


@compiled
def run_plain_words(cell: Record, processor: Record, allowance: int, stack_limit: int) -> int:
    """Returns the steps taken. It also stops after a step that ends the gene or overfills the stack."""
    gene, stack = cell.genes[processor.slot], processor.stack
    pc, depth, length, left = wide(processor.pc), wide(processor.depth), wide(gene.length), allowance
    while left > 0 and pc < length and depth <= stack_limit:
        op = gene.ops[_unsigned(pc)]
        if op == Op.PUSH:
            stack[_unsigned(depth)] = gene.words[_unsigned(pc)]
            depth += 1
        elif depth < OPERANDS[op]:
            break
        else:
            top, second = _unsigned(depth - 1), _unsigned(depth - 2)
            if op == Op.DUP:
                stack[_unsigned(depth)] = stack[top]
                depth += 1
            elif op == Op.DROP:
                depth -= 1
            elif op == Op.SWAP:
                stack[second], stack[top] = stack[top], stack[second]
            elif op == Op.OVER:
                stack[_unsigned(depth)] = stack[second]
                depth += 1
            elif op == Op.ROT:
                third = _unsigned(depth - 3)
                stack[third], stack[second], stack[top] = stack[second], stack[top], stack[third]
            elif op == Op.ADD:
                depth = _leave(processor, depth - 2, stack[second] + stack[top])
            elif op == Op.SUB:
                depth = _leave(processor, depth - 2, stack[second] - stack[top])
            elif op == Op.MUL:
                depth = _leave(processor, depth - 2, stack[second] * stack[top])
            elif op == Op.DIV:
                dividend, divisor = np.uint32(stack[second]), np.uint32(stack[top])
                depth = _leave(processor, depth - 2, wide(dividend // divisor) if divisor else FAILED)
            elif op == Op.EQ:
                stack[second] = TRUE if stack[second] == stack[top] else FALSE
                depth -= 1
            elif op == Op.NE:
                stack[second] = TRUE if stack[second] != stack[top] else FALSE
                depth -= 1
            elif op == Op.GT:
                stack[second] = TRUE if stack[second] > stack[top] else FALSE
                depth -= 1
            elif op == Op.LT:
                stack[second] = TRUE if stack[second] < stack[top] else FALSE
                depth -= 1
            elif op == Op.AND:
                stack[second] = TRUE if stack[second] and stack[top] else FALSE
                depth -= 1
            elif op == Op.OR:
                stack[second] = TRUE if stack[second] or stack[top] else FALSE
                depth -= 1
            elif op == Op.NOT:
                stack[top] = FALSE if stack[top] else TRUE
            elif op == Op.JF:
                depth -= 2
                if stack[second] and stack[top]:
                    if pc + 1 + stack[top] < length:
                        pc += stack[top]
                    else:
                        processor.failures += 1
            elif op == Op.JB:
                depth -= 2
                if stack[second] and stack[top]:
                    if stack[top] <= pc:
                        pc -= stack[top] + 1
                    else:
                        processor.failures += 1
            elif op == Op.LOOKUP:
                if stack[top] != cell.sought_point:
                    break
                stack[top] = cell.sought_id
            elif op == Op.GENE_READ:
                slot, index = slot_of(cell, stack[second]), stack[top]
                word = FAILED
                if slot != FAILED and index < cell.genes[_unsigned(slot)].length:
                    word = wide(cell.genes[_unsigned(slot)].words[_unsigned(index)])
                depth = _leave(processor, depth - 2, word)
            elif op == Op.CHEM_AMOUNT:
                chemical = nearest_chemical(stack[top])
                if chemical == ENERGY:
                    break  # The steps so far have to be paid for first.
                stack[top] = cell.chemicals[_unsigned(chemical)]
            elif op == Op.WALL_AMOUNT:
                stack[_unsigned(depth)] = cell.wall
                depth += 1
            elif op != Op.NOTHING:
                break
        pc += 1
        left -= 1
    processor.pc, processor.depth = pc, depth
    return allowance - left


@compiled
def _leave(processor: Record, depth: int, value: int) -> int:
    """Push a result that fits in 32 bits, or else fail. Returns the new depth."""
    if _unsigned(value) > _unsigned(MAX_VALUE):
        processor.failures += 1
        return depth
    processor.stack[_unsigned(depth)] = value
    return depth + 1
