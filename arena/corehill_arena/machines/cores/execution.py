"""What each instruction does, once it is paid for. RSV and BST are in `refunds`."""

import math
from typing import Any

from corehill_arena.game import NOBODY
from corehill_arena.machines.cores import chance
from corehill_arena.machines.cores.activity import HIT, SCORED, WAS_HIT, WAS_WRITTEN, WROTE
from corehill_arena.machines.cores.decoding import address_of, numeral_of, read, source_of, traits_of
from corehill_arena.machines.cores.instructions import (
    BYTE,
    FROM_MEMORY,
    GROUP_SHIFT,
    SELF,
    TEST_GROUP,
    WORD,
    Op,
)
from corehill_arena.machines.cores.ranking import demote
from corehill_arena.machines.cores.rousing import add_points, bit_of, rouse, rouse_readers, settle
from corehill_arena.machines.cores.state import (
    OWNER,
    OWNER_SHIFT,
    WRITTEN,
    Agenda,
    Core,
    Totals,
    signed,
    unsigned,
)
from corehill_arena.toolkit.compiled import compiled, fused, inlined

STRONGEST_HIT = 15
NO_RESULT = -1


@fused
def target_of(cores: Any, core: Core) -> Core:
    return cores[core.neighbours[min(core.target, SELF)]]


@fused
def write(core: Core, address: int, word: int, writer: int) -> None:
    """The word gets the owner of `writer`, the slot of the instruction that writes it."""
    core.memory[address] = word | (writer & OWNER) | WRITTEN


@fused
def execute_private(core: Core, ip: int, word: int, address: int) -> tuple[int, int]:
    """Execute the private `word` at `ip`. Gives the next `ip`, and the word that is to go to `address`."""
    traits = traits_of(word)
    op, value, operand = traits.op, read(core, address), 0
    ip += 1
    if traits.width == 2:
        operand = read(core, ip)
        if word & FROM_MEMORY:
            operand = read(core, source_of(core, operand))
        ip += 1

    result, holds = NO_RESULT, True
    if op == Op.INC:
        result = (value + 1) & WORD
    elif op == Op.DEC:
        result = (value - 1) & WORD
    elif op == Op.NOT:
        result = value ^ WORD
    elif op == Op.SQT:
        result = signed(math.sqrt(value))
    elif op == Op.SET:
        result = operand
    elif op == Op.ADD:
        result = (value + operand) & WORD
    elif op == Op.SUB:
        result = (value - operand) & WORD
    elif op == Op.MUL:
        result = (value * operand) & WORD
    elif op == Op.DIV:
        result = value // operand if operand else NO_RESULT
    elif op == Op.MOD:
        result = value % operand if operand else NO_RESULT
    elif op == Op.MAX:
        result = max(value, operand)
    elif op == Op.MIN:
        result = min(value, operand)
    elif op == Op.AND:
        result = value & operand
    elif op == Op.IOR:
        result = value | operand
    elif op == Op.XOR:
        result = value ^ operand
    elif op == Op.IFZ:
        holds = value == 0
    elif op == Op.IFS:
        holds = value != 0
    elif op == Op.IFE:
        holds = value == operand
    elif op == Op.IFN:
        holds = value != operand
    elif op == Op.IFG:
        holds = value > operand
    elif op == Op.IFL:
        holds = value < operand
    elif op == Op.JMP:
        ip += numeral_of(core, word) - 1
    elif op == Op.NXT:
        ip = address
    elif op == Op.TGT:
        core.target = min(numeral_of(core, word), SELF)
    else:
        holds = word >> GROUP_SHIFT != TEST_GROUP

    if not holds:
        ip += traits_of(read(core, ip)).width
    return ip, result


@fused
def execute_shared(totals: Totals, agenda: Agenda, cores: Any, core: Core) -> None:
    """Execute the decoded instruction.

    Of a target that is not roused, only the energy is sure. Its shield may be higher than its record says.
    """
    slot = signed(core.memory[core.ip])
    word, owner = slot & WORD, (slot & OWNER) >> OWNER_SHIFT
    op, address, amount = core.op, address_of(core, word), numeral_of(core, word) & BYTE
    target = target_of(cores, core)
    ip = core.ip + 1

    result = NO_RESULT
    if op == Op.RDW:
        source = source_of(core, read(core, ip))
        ip += 1
        if target.changed & bit_of(source):
            rouse(agenda, target)
        result = read(target, source)
    elif op == Op.STW:
        operand = read(core, ip)
        ip += 1
        if not target.shield and (target.ip - address) & BYTE <= target.span:
            rouse(agenda, target)  # This may raise its shield.
        if not target.shield:
            if word & FROM_MEMORY:
                operand = read(core, source_of(core, operand))
            write(target, address, operand, slot)
            rouse_readers(agenda, cores, target, bit_of(address))
            target.variables &= ~bit_of(address)
            if target.index != core.index:
                core.activity |= WROTE
                target.activity |= WAS_WRITTEN
    elif op == Op.SIP:
        if not target.shield:
            rouse(agenda, target)  # This may raise its shield.
        if not target.shield:
            target.ip = address
    elif op == Op.QIP:
        rouse(agenda, target)
        result = signed(target.ip)
    elif op == Op.QUE:
        result = signed(target.energy)
    elif op == Op.QSE:
        if target.shield_due:
            rouse(agenda, target)
        result = signed(target.shield)
    elif op == Op.QCE:
        rouse(agenda, target)
        result = signed(target.charge)
    elif op == Op.QTC:
        rouse(agenda, target)
        result = signed(target.target)
    elif op == Op.RND:
        result = _random_word(totals)
    elif op == Op.IFR:
        if read(core, address) >= _random_word(totals):
            ip += traits_of(read(core, ip)).width
    elif op == Op.ISE:
        core.shield = min(core.shield + amount, BYTE)
    elif op == Op.DSE:
        core.shield = max(core.shield - amount, 0)
    elif op == Op.WKN:
        if target.shield_due or target.saw_shield:
            rouse(agenda, target)
        hit = min(amount, STRONGEST_HIT)
        absorbed = min(hit, target.shield)
        target.shield -= absorbed
        if target.energy:
            target.energy = max(target.energy - (hit - absorbed), 0)
            if target.rank:
                demote(agenda, cores, target)
        core.activity |= HIT
        target.activity |= WAS_HIT
    elif op == Op.ISC:
        if add_points(totals, owner, amount):
            core.activity |= SCORED
    elif op == Op.DSC:
        if not agenda.scores_are_exact:  # A score stops at 0, so the order of gains and losses matters.
            settle(totals, agenda, cores)
        _take_score(totals, owner, amount)

    if result != NO_RESULT:
        write(core, address, result, slot)
        rouse_readers(agenda, cores, core, bit_of(address))
    core.ip = ip


@compiled
def _take_score(totals: Totals, owner: int, amount: int) -> None:
    for player in range(len(totals.scores)):
        if not totals.players or (owner != NOBODY and owner != player):
            totals.scores[player] = max(totals.scores[player] - amount, 0)


@inlined
def _random_word(totals: Totals) -> int:
    totals.random += unsigned(chance.INCREMENT)
    mixed = totals.random
    mixed = (mixed ^ (mixed >> 30)) * unsigned(chance.FIRST_MULTIPLIER)
    mixed = (mixed ^ (mixed >> 27)) * unsigned(chance.SECOND_MULTIPLIER)
    return signed(mixed >> 48)  # SplitMix64's last step changes only lower bits.
