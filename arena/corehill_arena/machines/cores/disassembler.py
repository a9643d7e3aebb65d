"""Words back into assembly."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from corehill_arena.machines.cores import image
from corehill_arena.machines.cores.instructions import (
    BYTE,
    FLAG,
    FORMS,
    FROM_MEMORY,
    WORDS,
    Op,
    op_of,
    width_of,
)

_LONGEST_INDIRECTION_SHOWN = 4


class Item(NamedTuple):
    """An instruction, a data word or a run of zero words."""

    address: int
    length: int
    text: str


def disassemble(code: bytes) -> str:
    """Source that assembles back to `code`."""
    words = image.unpack(code)
    lines = []
    for item in items(words, exact=True):
        if words[item.address]:
            lines.append(f"{item.text:<23} ; {item.address:02X}")
        elif item.address + item.length < WORDS:
            lines.append(f"[{item.address + item.length:02X}]")
    return "\n".join(lines or ["NOP"]) + "\n"


def items(
    words: Sequence[int], *, exact: bool = False, ip: int = 0, starts: Iterable[int] = ()
) -> Iterator[Item]:
    """A core's memory from start to end. An item always starts at `ip`, and at each of `starts`."""
    ends = sorted({ip, *starts, WORDS})
    address = 0
    while address < WORDS:
        end = ends[bisect_right(ends, address)]
        word = words[address]
        is_cut_off = address + width_of(word) > end and (exact or address != ip)
        if word == 0:
            length = next((at for at in range(address, end) if words[at]), end) - address
            item = Item(address, length, Op.NOP.name)
        elif op_of(word) in (None, Op.NOP) or is_cut_off or (exact and not _is_canonical(word)):
            item = Item(address, 1, _data(word))
        else:
            item = Item(address, width_of(word), instruction_at(words, address, exact=exact))
        yield item
        address += item.length


def instruction_at(words: Sequence[int], address: int, *, exact: bool = False) -> str:
    """What runs at `address`. Unless it is to be `exact`, a long indirection is written as `~*255 40`."""
    word, second = words[address], words[(address + 1) & BYTE]
    op = op_of(word)
    if op is None or op == Op.NOP:
        return _data(word) if word else Op.NOP.name
    kinds = FORMS[op].operands
    mark = ("~" if kinds[0] == "A" else "!") if word & FLAG else ""
    text = f"{op.name} {mark}{word & BYTE:02X}"
    if len(kinds) == 1:
        return text
    if not word & FROM_MEMORY and op != Op.RDW:
        return f"{text} !{second:X}"
    depth = second >> 8
    marks = "~" * depth if exact or depth <= _LONGEST_INDIRECTION_SHOWN else f"~*{depth} "
    return f"{text} {marks}{second & BYTE:02X}"


def _is_canonical(word: int) -> bool:
    """Whether this is the spelling that the assembler gives to the instruction."""
    op = op_of(word)
    if op == Op.TGT:
        return word & ~(FLAG | BYTE) == FORMS[op].opcode
    return op != Op.RDW or bool(word & FROM_MEMORY)


def _data(word: int) -> str:
    return f"0x{word:04X}"
