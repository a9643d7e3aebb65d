"""The reaction organelles: their problems, and the chemistry that a right answer sets off."""

import math

import numpy as np

from corehill_arena.machines.genes.biology import (
    BATCH,
    BUILDER,
    BURNER,
    ECHO,
    ENERGY,
    FIRST_REACTION,
    FOOD,
    LEAF,
    LEVELS,
    LIGHT,
    MATERIAL,
    MINERAL,
    REACTIONS,
    REMAINDER,
    TOXIN,
)
from corehill_arena.machines.genes.chance import draw
from corehill_arena.machines.genes.state import Record, unsigned, wide
from corehill_arena.toolkit.compiled import compiled

_BYTE = 256
_FACTORS = 32
# Coprime multipliers, so that the divisor drawn is the greatest and no answer is likelier than another.
_COPRIME_PAIRS = np.array(
    [(a, b) for a in range(2, _FACTORS) for b in range(2, _FACTORS) if math.gcd(a, b) == 1], np.uint8
)
_OPERAND_COUNTS = np.array(
    [1 if level == ECHO else 2 for _ in REACTIONS for level in range(LEVELS)], np.uint8
)


@compiled
def absorb(dish: Record, cell: Record, site: Record, chemical: int, amount: int) -> None:
    """Matter for which the cell has no room falls on its site; energy and light are lost."""
    kept = min(amount, dish.balance.capacity[chemical] - cell.chemicals[chemical])
    cell.chemicals[chemical] += kept
    if chemical < ENERGY:
        site.matter[chemical] += amount - kept


@compiled
def is_burner(organelle: int) -> bool:
    return BURNER * LEVELS <= organelle - FIRST_REACTION < (BURNER + 1) * LEVELS


@compiled
def operands_left(cell: Record, organelle: int) -> int:
    reaction = unsigned(organelle - FIRST_REACTION)
    return wide(_OPERAND_COUNTS[reaction]) - wide(cell.problems[reaction].read)


@compiled
def next_operand(dish: Record, cell: Record, organelle: int) -> int:
    problem = cell.problems[unsigned(organelle - FIRST_REACTION)]
    if problem.read == 0:
        _pose(problem, (organelle - FIRST_REACTION) % LEVELS, draw(dish))
    problem.read += 1
    return wide(problem.operands[unsigned(problem.read - 1)])


@compiled
def _pose(problem: Record, level: int, chance: int) -> None:
    small, large = chance % _BYTE, chance // _BYTE
    if level == ECHO:
        problem.operands[0] = problem.answer = large % _BYTE**2
    elif level == REMAINDER:
        problem.operands[0], problem.operands[1] = large % _BYTE**2, _BYTE + small
        problem.answer = problem.operands[0] % problem.operands[1]
    else:
        multipliers = _COPRIME_PAIRS[unsigned(large % len(_COPRIME_PAIRS))]
        problem.answer = 1 + small
        problem.operands[0] = problem.answer * multipliers[0]
        problem.operands[1] = problem.answer * multipliers[1]


@compiled
def answer(dish: Record, cell: Record, site: Record, organelle: int, value: int) -> bool:
    """Right or wrong, an answer uses the problem up."""
    reaction, level = (organelle - FIRST_REACTION) // LEVELS, (organelle - FIRST_REACTION) % LEVELS
    problem = cell.problems[unsigned(organelle - FIRST_REACTION)]
    right = operands_left(cell, organelle) == 0 and value == problem.answer
    problem.read = 0
    if not right or not cell.open_to_chemicals[organelle]:
        return False
    balance, held = dish.balance, cell.chemicals
    if reaction == LEAF:
        product, made = FOOD, min(held[MINERAL], held[LIGHT] * balance.leaf_yield[level] // BATCH)
        held[LIGHT] = 0
        held[MINERAL] -= made
    else:
        used = min(held[FOOD], BATCH)
        held[FOOD] -= used
        if reaction == BURNER:
            product, made = ENERGY, used * balance.burner_yield[level] // BATCH
        elif reaction == BUILDER:
            product, made = MATERIAL, used * balance.builder_yield[level] // BATCH
        else:
            product, made = TOXIN, used * balance.gland_yield[level] // BATCH
        absorb(dish, cell, site, wide(MINERAL), used if product == ENERGY else used - made)
    absorb(dish, cell, site, product, made)
    return True
