"""The words that read and change nothing but their own processor's stack, so they can be run late."""

import numpy as np

from corehill_arena.machines.genes.phrases import OPERANDS
from corehill_arena.machines.genes.state import FAILED, NO_VALUE, Record, unsigned, wide
from corehill_arena.machines.genes.words import FALSE, MAX_VALUE, TRUE, Op
from corehill_arena.toolkit.compiled import compiled, fused

LAST_STACK_WORD = Op.NOT


@fused
def run_stack_word(op: int, gene: Record, pc: int, processor: Record, depth: int) -> tuple[int, bool]:
    """The stack holds its operands. Returns the new depth, and whether it worked."""
    stack = processor.stack
    free, top, second, third = unsigned(depth), unsigned(depth - 1), unsigned(depth - 2), unsigned(depth - 3)
    if op == Op.PUSH:
        stack[free] = gene.words[unsigned(pc)]
        depth += 1
    elif op == Op.DUP:
        stack[free] = stack[top]
        depth += 1
    elif op == Op.DROP:
        depth -= 1
    elif op == Op.SWAP:
        stack[second], stack[top] = stack[top], stack[second]
    elif op == Op.OVER:
        stack[free] = stack[second]
        depth += 1
    elif op == Op.ROT:
        stack[third], stack[second], stack[top] = stack[second], stack[top], stack[third]
    elif op == Op.NOT:
        stack[top] = FALSE if stack[top] else TRUE
    elif op != Op.NOTHING:
        return _leave(processor, depth - 2, _combined(op, stack[second], stack[top]))
    return depth, True


@fused
def _combined(op: int, a: int, b: int) -> int:
    if op == Op.ADD:
        return a + b
    if op == Op.SUB:
        return a - b
    if op == Op.MUL:
        return a * b
    if op == Op.DIV:
        return wide(np.uint32(a) // np.uint32(b)) if np.uint32(b) else FAILED
    if op == Op.EQ:
        flag = a == b
    elif op == Op.NE:
        flag = a != b
    elif op == Op.GT:
        flag = a > b
    elif op == Op.LT:
        flag = a < b
    elif op == Op.AND:
        flag = (a != 0) & (b != 0)
    else:
        flag = (a | b) != 0
    return TRUE if flag else FALSE


@fused
def _leave(processor: Record, depth: int, value: int) -> tuple[int, bool]:
    """Push a result that fits in 32 bits, or else fail."""
    if unsigned(value) > unsigned(MAX_VALUE):
        processor.failures += 1
        return depth, False
    processor.stack[unsigned(depth)] = value
    return depth + 1, True


@fused
def take_result(processor: Record, depth: int, result: int) -> int:
    """`result` is a value, `NO_VALUE` or `FAILED`. Returns the new depth."""
    return depth if result == NO_VALUE else _leave(processor, depth, result)[0]


@compiled
def within_limit(dish: Record, processor: Record, depth: int) -> int:
    """A stack that has passed its limit loses its bottom half. Returns the new depth."""
    if depth <= dish.stack_limit:
        return depth
    dropped = dish.stack_limit // 2
    for index in range(depth - dropped):
        processor.stack[unsigned(index)] = processor.stack[unsigned(index + dropped)]
    processor.failures += 1
    return wide(depth - dropped)


@compiled
def run_checked(dish: Record, gene: Record, pc: int, processor: Record, depth: int) -> int:
    """A stack word, or any that lacks operands, however deep the stack is. Returns the new depth."""
    op = wide(gene.ops[unsigned(pc)])
    if depth < OPERANDS[unsigned(op)]:
        processor.failures += 1
        return 0
    return within_limit(dish, processor, run_stack_word(op, gene, pc, processor, depth)[0])


@compiled
def catch_up(dish: Record, cell: Record, processor: Record) -> None:
    """Run the words that are paid for and have been put off. Do so before anyone looks at a processor."""
    gene = cell.genes[processor.slot]
    for _ in range(processor.put_off):
        processor.depth = run_checked(dish, gene, wide(processor.pc), processor, wide(processor.depth))
        processor.pc += 1
    processor.put_off = 0


@compiled
def catch_up_cell(dish: Record, cell: Record) -> None:
    for index in range(cell.processor_count):
        if cell.processors[index].put_off:
            catch_up(dish, cell, cell.processors[index])
