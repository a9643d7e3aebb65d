"""RSV and BST, which give back what they cost, so that one grant can pay for some sixteen of them."""

from typing import Any

from corehill_arena.machines.cores.decoding import REFUND, numeral_of, read, traits_of
from corehill_arena.machines.cores.instructions import BYTE, SELF, Op
from corehill_arena.machines.cores.ranking import is_outranked, promote, swap_for_richest
from corehill_arena.machines.cores.rousing import rouse
from corehill_arena.machines.cores.state import Agenda, Core, signed
from corehill_arena.toolkit.compiled import fused, inlined

REFUND_LIMIT = 16


@fused
def execute_refunds(agenda: Agenda, cores: Any, core: Core, go_on: bool) -> Core:
    """Execute a refund that is paid for, and give the core that is then running.

    With `go_on` it also takes the steps that follow, while each is a refund that is paid in full at once.
    """
    core.charge = 0
    ip, energy, refunds = signed(core.ip), signed(core.energy), signed(core.refunds)
    word = read(core, ip)
    amount = numeral_of(core, word) & BYTE
    while True:
        aim = core.neighbours[min(core.target, SELF)] if traits_of(word).op == Op.BST else core.index
        ip += 1
        refunds = (refunds + 1) % REFUND_LIMIT
        if refunds and aim == core.index:
            energy = min(energy + amount, BYTE)
        core.ip, core.energy, core.refunds = ip, energy, refunds

        running = core
        if refunds and aim != core.index:
            target = cores[aim]
            rouse(agenda, target)
            target.energy = min(target.energy + amount, BYTE)
            if energy or agenda.waiting:
                promote(agenda, cores, target)
            else:
                running = target
        if not go_on:
            return running

        if is_outranked(agenda, running):
            running = swap_for_richest(agenda, cores, running)
        if running.index != core.index:
            core = running
            if core.charge:
                return core
            ip, energy, refunds = signed(core.ip), signed(core.energy), signed(core.refunds)
        elif aim == core.index:
            ip, refunds = _pass_own_refunds(core, ip, refunds)
            core.ip, core.refunds = ip, refunds
        word = read(core, ip)
        amount = numeral_of(core, word) & BYTE
        if traits_of(word).kind != REFUND or energy < max(1, amount):
            return core
        energy -= max(1, amount)


@inlined
def _pass_own_refunds(core: Core, ip: int, refunds: int) -> tuple[int, int]:
    """A refund to the core itself leaves every energy as it was, so it only has to be counted."""
    aims_at_itself = core.neighbours[min(core.target, SELF)] == core.index
    while refunds + 1 < REFUND_LIMIT:
        word = read(core, ip)
        op = traits_of(word).op
        is_own = op == Op.RSV or (op == Op.BST and aims_at_itself)
        if not (is_own and 0 < numeral_of(core, word) & BYTE <= core.energy):
            break
        ip += 1
        refunds += 1
    return ip, refunds
