"""Running a core ahead of time, through the instructions that its coming grants will pay for.

That is safe for private instructions, and for four shared ones, on these terms:

    RDW       The target notes the address in `foreseen`. If that word changes, its readers are roused.
    ISE, ISC  What they gain is only noted as due. Whoever needs the true figure rouses the core.
    QSE       Only of the core itself. A WKN at the core then rouses it.

A core that comes back to the state in which it began will repeat itself until it is roused. It is not booked.
One that is only passing zero words, or jumping to itself, keeps no trail, and an STW elsewhere leaves it be.
"""

from typing import Any

from corehill_arena.machines.cores.agenda import NEVER, book
from corehill_arena.machines.cores.decoding import (
    PRIVATE,
    SHARED,
    address_of,
    numeral_of,
    read,
    source_of,
    traits_of,
)
from corehill_arena.machines.cores.execution import NO_RESULT, execute_private, target_of, write
from corehill_arena.machines.cores.instructions import BYTE, FORMS, SELF, WORD, Op
from corehill_arena.machines.cores.rousing import bit_of, rouse_readers
from corehill_arena.machines.cores.state import MAX_SAVING, OWNER, OWNER_SHIFT, Agenda, Core, signed, unsigned
from corehill_arena.toolkit.compiled import compiled, fused, inlined, out_of_line

_ZEROS_A_STEP = 16
_NXT = FORMS[Op.NXT].opcode


@inlined
def run_ahead(agenda: Agenda, cores: Any, core: Core, most: int) -> None:
    """Take up to `most` steps, then book the core for the instruction that follows."""
    ip = signed(core.ip)
    core.ahead = core.lead = core.changed = core.shield_due = core.points_due = core.saw_shield = 0
    core.span = BYTE
    if not most:
        repeats = False
    elif read(core, ip) == _NXT | ip:  # It jumps to itself.
        core.span, repeats = 0, True
    elif not read(core, ip) and not read(core, ip + 1):
        repeats = _pass_zeros(core, min(most * _ZEROS_A_STEP, BYTE))
    else:
        repeats = _take_steps(agenda, cores, core, most)
        rouse_readers(agenda, cores, core, core.changed)
    if repeats:
        core.booking = NEVER
    else:
        book(agenda, core)


@inlined
def _pass_zeros(core: Core, most: int) -> bool:
    """Move on by up to `most` words, and rest on a zero word. Says if all memory is zero."""
    ip, words = signed(core.ip), 1
    while words < most and not read(core, ip + words + 1):
        words += 1
    core.ip = ip + words
    core.lead = core.span = words
    return words == BYTE


@fused
def _take_steps(agenda: Agenda, cores: Any, core: Core, most: int) -> bool:
    """Execute instructions, noting in `trail` how to undo each. Says if they will repeat."""
    ip = first_ip = signed(core.ip)
    core.scorer = (signed(core.memory[ip]) & OWNER) >> OWNER_SHIFT
    steps = drift = 0  # `drift` is the sum of all changes to memory.
    repeats = False
    while steps < most:
        slot = signed(core.memory[ip])
        word = slot & WORD
        traits = traits_of(word)
        if traits.kind >= SHARED:
            break
        address = address_of(core, word)
        step = core.trail[unsigned(steps)]
        step.ip, step.target, step.address, step.cost, step.slot = ip, core.target, ip, 1, slot

        if traits.kind == PRIVATE:
            ip, result = execute_private(core, ip, word, address)
        elif traits.op == Op.RDW:
            target, source = target_of(cores, core), source_of(core, read(core, ip + 1))
            if target.index == core.index or (target.changed | target.variables) & bit_of(source):
                break
            target.foreseen |= bit_of(source)
            ip, result = ip + 2, read(target, source)
        elif traits.op == Op.QSE and core.target >= SELF:
            core.saw_shield = True
            ip, result = ip + 1, min(signed(core.shield + core.shield_due), BYTE)
        elif traits.costs_its_numeral and _put_on_account(agenda, core, slot, step):
            ip, result = ip + 1, NO_RESULT
        else:
            break

        if result != NO_RESULT:
            step.address, step.slot = address, core.memory[address]
            write(core, address, result, slot)
            if core.memory[address] != step.slot:
                drift += signed(core.memory[address]) - signed(step.slot)
                core.changed |= bit_of(address)
        ip &= BYTE
        steps += 1
        if ip == first_ip and not drift and core.target == core.trail[0].target:
            repeats = not (core.saw_shield and core.shield_due) and _is_memory_as_it_was(agenda, core, steps)
            if repeats:
                break
            first_ip = -1  # The check is too slow to make at every turn.

    core.ip, core.ahead = ip, steps
    core.lead += steps
    return repeats


@fused
def _put_on_account(agenda: Agenda, core: Core, slot: int, step: Any) -> bool:
    """If it is an ISE or ISC that can run ahead, note its cost and its gain."""
    op, amount = traits_of(slot).op, numeral_of(core, slot) & BYTE
    if not amount or core.lead >= MAX_SAVING:
        return False
    if op == Op.ISE:
        core.shield_due += amount
    elif op == Op.ISC and (slot & OWNER) >> OWNER_SHIFT == core.scorer and not agenda.scores_are_exact:
        core.points_due += amount
    else:
        return False
    step.cost = amount
    core.lead += amount - 1
    return True


@compiled
def _is_memory_as_it_was(agenda: Agenda, core: Core, steps: int) -> bool:
    out_of_line()
    index = steps
    while index:
        index -= 1
        step = core.trail[unsigned(index)]
        agenda.first_slots[step.address] = step.slot
    while index < steps:
        address = core.trail[unsigned(index)].address
        if agenda.first_slots[address] != core.memory[address]:
            return False
        index += 1
    return True
