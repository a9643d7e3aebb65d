"""Reading an instruction and its operands."""

from typing import Any

import numpy as np

from corehill_arena.machines.cores.indirection import follow
from corehill_arena.machines.cores.instructions import (
    BYTE,
    FLAG,
    HEAD_SHIFT,
    WORD,
    Op,
    costs_its_numeral,
    op_of,
    width_of,
)
from corehill_arena.machines.cores.state import Core, signed
from corehill_arena.toolkit.compiled import fused

# A private instruction costs 1 and uses nothing but its core's memory, `ip` and `target`.
# A refund hands out energy, so it changes who runs next. All others are shared: another core could notice.
# Of those, `ahead` can often run the foreseeable ones early.
PRIVATE, FORESEEABLE, SHARED, REFUND = range(4)


def _kind_of(word: int) -> int:
    op = op_of(word)
    if op in (Op.RSV, Op.BST):
        return REFUND
    if op in (Op.RDW, Op.QSE, Op.ISE, Op.ISC):
        return FORESEEABLE
    targeted = op in (Op.STW, Op.SIP, Op.QIP, Op.QUE, Op.QCE, Op.QTC)
    return SHARED if targeted or costs_its_numeral(word) or op in (Op.DSE, Op.RND, Op.IFR) else PRIVATE


# Indexed by a word's high byte. An undefined opcode is a NOP with its group's width and cost.
_TRAITS = np.array(
    [
        (op_of(word) or Op.NOP, _kind_of(word), width_of(word), costs_its_numeral(word))
        for word in range(0, WORD, 1 << HEAD_SHIFT)
    ],
    [("op", "u1"), ("kind", "u1"), ("width", "u1"), ("costs_its_numeral", "u1")],
)


@fused
def traits_of(word: int) -> Any:
    return _TRAITS[(word >> HEAD_SHIFT) & BYTE]


@fused
def read(core: Core, address: int) -> int:
    return signed(core.memory[address & BYTE] & WORD)


@fused
def numeral_of(core: Core, word: int) -> int:
    return word & BYTE if word & FLAG else read(core, word)


@fused
def address_of(core: Core, word: int) -> int:
    return (read(core, word) if word & FLAG else word) & BYTE


@fused
def source_of(core: Core, second: int) -> int:
    """The address that a second word names, after its indirections."""
    depth = second >> HEAD_SHIFT
    if depth > 1:
        return follow(core.memory, second & BYTE, depth)
    return read(core, second) if depth else second


@fused
def decode(core: Core) -> None:
    """Note what the word at `ip` is, and what it costs."""
    word = read(core, core.ip)
    traits = traits_of(word)
    core.op, core.kind = traits.op, traits.kind
    core.cost = max(1, numeral_of(core, word)) & BYTE if traits.costs_its_numeral else 1


@fused
def lacking(core: Core) -> int:
    """The energy that has to go to charge before the decoded instruction runs."""
    return signed(max(1, signed(core.cost) - core.charge))
