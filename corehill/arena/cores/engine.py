"""The compiled machine."""

import math
from typing import Any

import numpy as np

from corehill.arena.compiled import compiled, kernel
from corehill.arena.cores import chance
from corehill.arena.cores.instructions import (
    BYTE,
    FLAG,
    FROM_MEMORY,
    SELF,
    WORD,
    Op,
    costs_its_numeral,
    is_condition,
    op_of,
    width_of,
)
from corehill.arena.cores.state import (
    BOOSTED,
    EXECUTED,
    HIT,
    LISTED,
    SCORED,
    WAS_HIT,
    WAS_WRITTEN,
    WRITTEN,
    WROTE,
)
from corehill.arena.game import NOBODY

REFUND_LIMIT = 16
STRONGEST_HIT = 15
NO_RESULT = -1

_HEADS = range(0, WORD, 256)
OPS = np.array([op_of(word) or Op.NOP for word in _HEADS], np.uint16)
WIDTHS = np.array([width_of(word) for word in _HEADS], np.uint8)
CHARGED = np.array([costs_its_numeral(word) for word in _HEADS])
CONDITIONS = np.array([is_condition(word) for word in _HEADS])


@compiled
def random_word(grid: Any) -> int:
    grid.random += np.uint64(chance.INCREMENT)
    mixed = grid.random
    mixed = (mixed ^ mixed >> np.uint64(30)) * np.uint64(chance.FIRST_MULTIPLIER)
    mixed = (mixed ^ mixed >> np.uint64(27)) * np.uint64(chance.SECOND_MULTIPLIER)
    return np.uint16(mixed >> np.uint64(48))  # type: ignore[return-value]


@kernel
def run(grids: Any, cores: Any, until: int, pause_after: int) -> None:
    """Step until `until` grants are made, or pause before the instruction after `pause_after` more."""
    grid = grids[0]
    grid.paused_at = -1
    energised = 0
    for at in range(len(cores)):
        energised += cores[at].energy > 0
    while grid.granted < until:
        at = grid.granted % len(cores)
        if energised:
            at = 0
            for other in range(len(cores)):
                if cores[other].energy > cores[at].energy:
                    at = other
        core = cores[at]
        words = core.words
        word = np.int64(words[core.ip])
        low = word & BYTE
        numeral = low if word & FLAG else np.int64(words[low])
        cost = max(1, numeral) & BYTE if CHARGED[word >> 8] else 1
        spend = min(max(1, core.energy), max(1, cost - core.charge))
        if core.charge + spend >= cost and (word or core.marks[core.ip] & LISTED):
            if pause_after == 0:
                grid.paused_at = at
                return
            pause_after -= 1
        if energised:
            energised -= 1
        else:
            grid.granted += 1
            core.refunds = 0
            core.energy = 1
        core.energy -= spend
        core.charge += spend
        if core.charge < cost:
            continue
        aim = core.neighbours[min(core.target, SELF)]
        target = cores[aim]
        if aim != at:
            energised -= target.energy > 0
        op = OPS[word >> 8]
        owner = core.owners[core.ip]
        ip = np.int64(core.ip) + WIDTHS[word >> 8]
        address = words[low] & BYTE if word & FLAG else low
        old = np.int64(words[address])
        operand = np.int64(words[(core.ip + 1) & BYTE])
        source = operand & BYTE
        if WIDTHS[word >> 8] == 2 and (word & FROM_MEMORY or op == Op.RDW):
            for _ in range(operand >> 8):
                source = words[source] & BYTE
            operand = words[source]
        amount = numeral & BYTE
        core.refunds = core.refunds + 1 if op == Op.RSV or op == Op.BST else 0
        if core.refunds == REFUND_LIMIT:
            core.refunds = amount = 0
        result = NO_RESULT
        skip = False
        if op != Op.NOP:
            core.activity |= EXECUTED
        if op == Op.INC:
            result = old + 1
        elif op == Op.DEC:
            result = old + WORD
        elif op == Op.NOT:
            result = old ^ WORD
        elif op == Op.RND:
            result = random_word(grid)
        elif op == Op.SQT:
            result = int(math.sqrt(old))
        elif op == Op.SET:
            result = operand
        elif op == Op.RDW:
            result = target.words[source]
        elif op == Op.STW:
            if not target.shield:
                target.words[address] = operand
                target.owners[address] = owner
                target.marks[address] = WRITTEN
                if aim != at:
                    core.activity |= WROTE
                    target.activity |= WAS_WRITTEN
        elif op == Op.ADD:
            result = old + operand
        elif op == Op.SUB:
            result = (old - operand) & WORD
        elif op == Op.MUL:
            result = old * operand
        elif op == Op.DIV:
            result = old // operand if operand else NO_RESULT
        elif op == Op.MOD:
            result = old % operand if operand else NO_RESULT
        elif op == Op.MAX:
            result = max(old, operand)
        elif op == Op.MIN:
            result = min(old, operand)
        elif op == Op.AND:
            result = old & operand
        elif op == Op.IOR:
            result = old | operand
        elif op == Op.XOR:
            result = old ^ operand
        elif op == Op.IFZ:
            skip = old != 0
        elif op == Op.IFS:
            skip = old == 0
        elif op == Op.IFR:
            skip = old >= random_word(grid)
        elif op == Op.IFE:
            skip = old != operand
        elif op == Op.IFN:
            skip = old == operand
        elif op == Op.IFG:
            skip = old <= operand
        elif op == Op.IFL:
            skip = old >= operand
        elif op == Op.JMP:
            ip = core.ip + numeral
        elif op == Op.NXT:
            ip = address
        elif op == Op.SIP:
            if not target.shield:
                target.ip = address
        elif op == Op.QIP:
            result = target.ip
        elif op == Op.QUE:
            result = target.energy
        elif op == Op.QSE:
            result = target.shield
        elif op == Op.QCE:
            result = target.charge
        elif op == Op.QTC:
            result = target.target
        elif op == Op.TGT:
            core.target = min(numeral, SELF)
        elif op == Op.RSV:
            core.energy = min(core.energy + amount, BYTE)
        elif op == Op.ISE:
            core.shield = min(core.shield + amount, BYTE)
        elif op == Op.DSE:
            core.shield = max(core.shield - amount, 0)
        elif op == Op.BST:
            target.energy = min(target.energy + amount, BYTE)
            core.activity |= BOOSTED
        elif op == Op.WKN:
            hit = min(amount, STRONGEST_HIT)
            absorbed = min(hit, target.shield)
            target.shield -= absorbed
            target.energy = max(target.energy - (hit - absorbed), 0)
            core.activity |= HIT
            target.activity |= WAS_HIT
        elif op == Op.ISC:
            if grid.players == 0 or owner != NOBODY:
                grid.scores[owner if grid.players else 0] += amount
                core.activity |= SCORED
        elif op == Op.DSC:
            for player in range(max(1, grid.players)):
                if grid.players == 0 or (owner != NOBODY and owner != player):
                    grid.scores[player] = max(grid.scores[player] - amount, 0)
        else:
            skip = CONDITIONS[word >> 8]
        if result != NO_RESULT:
            words[address] = result
            core.owners[address] = owner
            core.marks[address] = WRITTEN
        if skip:
            ip += WIDTHS[words[ip & BYTE] >> 8]
        core.ip = ip
        core.charge = 0
        energised += core.energy > 0
        if aim != at:
            energised += target.energy > 0
