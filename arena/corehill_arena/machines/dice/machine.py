"""The compiled machine. Memory is 36 rows of an opcode and an operand, each 0 to 35 or `BLANK`."""

import numpy as np
from numpy.typing import NDArray

from corehill_arena.machines.dice import table as op
from corehill_arena.machines.dice.table import BLANK, CATCH_FIRE, CELLS, PAD_PORT, VALUES, Status, cells_of
from corehill_arena.toolkit.compiled import compiled, kernel

Numbers = NDArray[np.int64]
Bytes = NDArray[np.uint8]

OPCODE, OPERAND = range(2)
PC, AA, XX, LETTERS_READ, ROLLS, STATUS = REGISTERS = range(6)
RUNNING, HALTED, FIRE, FAULT = map(int, (Status.RUNNING, Status.HALTED, Status.FIRE, Status.FAULT))
WRITTEN_AT_ONCE = 4096


def new_memory(code: bytes) -> Bytes:
    return np.array(cells_of(code), np.uint8)


def new_registers() -> Numbers:
    return np.zeros(len(REGISTERS), np.int64)


def new_pad() -> Bytes:
    return np.empty(WRITTEN_AT_ONCE, np.uint8)


def new_letters(values: tuple[int, ...]) -> Numbers:
    return np.array(values, np.int64)


@compiled
def _roll(seed: int, count: int) -> int:
    """The `count`th output of SplitMix64, scaled to a pair of dice."""
    mixed = np.uint64(seed) + np.uint64(count) * np.uint64(0x9E3779B97F4A7C15)
    mixed = (mixed ^ (mixed >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    mixed ^= mixed >> np.uint64(31)
    return int((np.int64(mixed >> np.uint64(32)) * VALUES) >> 32)


@compiled
def _number(value: int) -> int:
    return 0 if value == BLANK else int(np.int64(value))


@compiled
def _wrapped(total: int) -> int:
    """Modulo 36, for the sum of two values."""
    return total - VALUES if total >= VALUES else total


@compiled
def _run(
    memory: Bytes, registers: Numbers, letters: Numbers, pad: Bytes, seed: int, budget: int
) -> tuple[int, int]:
    pc, aa, xx, status = registers[PC], registers[AA], registers[XX], registers[STATUS]
    steps = written = 0
    while status == RUNNING and steps < budget and written < len(pad):
        opcode, operand = memory[pc, OPCODE], memory[pc, OPERAND]
        nn = _number(operand)
        ahead = 1
        steps += 1
        if opcode == BLANK or opcode == op.NOP:
            pass
        elif opcode == op.JUMP:
            pc, ahead = nn, 0
        elif opcode == op.FORWARD:
            ahead = nn
        elif opcode == op.BACK:
            ahead = CELLS - nn
        elif opcode == op.HALT:
            status = FIRE if operand == CATCH_FIRE else HALTED
        elif opcode == op.ROLL:
            registers[ROLLS] += 1
            aa = _roll(seed, registers[ROLLS])
        elif opcode == op.LOADX:
            aa = _number(memory[_wrapped(nn + xx), OPCODE])
        elif opcode == op.STOREPAIR:
            memory[nn, OPCODE], memory[nn, OPERAND] = aa, xx
        elif opcode == op.STOREX:
            memory[_wrapped(nn + xx), OPCODE] = aa
        elif opcode == op.SETX:
            xx = nn
        elif opcode == op.SETA:
            aa = nn
        elif opcode == op.WRITE and nn == PAD_PORT:
            pad[written] = aa
            written += 1
        elif opcode == op.READ and nn == PAD_PORT:
            if registers[LETTERS_READ] < len(letters):
                aa = letters[registers[LETTERS_READ]]
                registers[LETTERS_READ] += 1
            else:
                status = HALTED
        elif opcode == op.ATOX:
            xx = aa
        elif opcode == op.XTOA:
            aa = xx
        elif opcode == op.LOAD:
            aa = _number(memory[nn, OPCODE])
        elif opcode == op.IFEQ:
            ahead = 1 if aa == xx else 2
        elif opcode == op.IFLT:
            ahead = 1 if aa < xx else 2
        elif opcode == op.IFXEQ:
            ahead = 1 if xx == nn else 2
        elif opcode == op.IFXLT:
            ahead = 1 if xx < nn else 2
        elif opcode == op.IFAEQ:
            ahead = 1 if aa == nn else 2
        elif opcode == op.INCX:
            xx = _wrapped(xx + 1)
        elif opcode == op.ADDX:
            aa = _wrapped(aa + xx)
        else:
            status = FAULT
        if status == RUNNING:
            pc = _wrapped(pc + ahead)
    registers[PC], registers[AA], registers[XX], registers[STATUS] = pc, aa, xx, status
    return steps, written


@kernel
def run(
    memory: Bytes, registers: Numbers, letters: Numbers, pad: Bytes, seed: int, budget: int
) -> tuple[int, int]:
    """Run until the end, `budget` steps or a full `pad`. Returns the steps taken and the letters written."""
    return _run(memory, registers, letters, pad, seed, budget)


@kernel
def run_cases(
    program: Bytes,
    memory: Bytes,
    registers: Numbers,
    pad: Bytes,
    cases: tuple[Numbers, Numbers, Numbers, Numbers],
    step_limit: int,
    seeds: tuple[int, int, int],
) -> tuple[int, int, int]:
    """The cases passed before the first failure, and their slowest runs' steps, and the seed that failed."""
    inputs, input_starts, expected, expected_starts = cases
    first_seed, runs, stride = seeds
    total_steps = 0
    for case in range(len(input_starts) - 1):
        letters = inputs[input_starts[case] : input_starts[case + 1]]
        answer = expected[expected_starts[case] : expected_starts[case + 1]]
        most_steps = 0
        for attempt in range(runs):
            seed = first_seed + case * stride + attempt
            for cell in range(CELLS):
                memory[cell, OPCODE], memory[cell, OPERAND] = program[cell, OPCODE], program[cell, OPERAND]
            for register in range(len(registers)):
                registers[register] = 0
            # One letter too many is enough to fail.
            steps, written = _run(memory, registers, letters, pad[: len(answer) + 1], seed, step_limit)
            most_steps = max(most_steps, steps)
            right = registers[STATUS] == HALTED and written == len(answer)
            for index in range(min(written, len(answer))):
                right = right and pad[index] == answer[index]
            if not right:
                return case, total_steps + most_steps, seed
            if not registers[ROLLS]:
                break
        total_steps += most_steps
    return len(input_starts) - 1, total_steps, 0
