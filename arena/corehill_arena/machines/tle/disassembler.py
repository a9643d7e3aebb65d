"""Rows back to source."""

from corehill_arena.machines.tle import table
from corehill_arena.machines.tle.packing import constant_pairs
from corehill_arena.machines.tle.table import DISPLAY, SLOT_NAMES, VALUES, Decoded, Operand, decode, words_of


def disassemble(code: bytes) -> str:
    return "".join(f"{_source_line(word, row)}\n" for row, word in enumerate(words_of(code) or [0]))


def describe(word: int, row: int) -> str:
    """What `word` does at `row`. Bits that have no effect are left out."""
    return _commands(decode(word), row)


def grouped_bits(word: int) -> str:
    bits = f"{word:020b}"
    return f"{bits[:4]} {bits[4]} {bits[5:8]} {bits[8:13]} {bits[13:16]} {bits[16]} {bits[17:]}"


def _source_line(word: int, row: int) -> str:
    """Commands, unless the word has a 1 that they would lose."""
    decoded = decode(word)
    commands = _commands(decoded, row)
    return f"{grouped_bits(word)}  # {commands}" if word & ~_bits_in_use(decoded) else commands


def _commands(decoded: Decoded, row: int) -> str:
    commands = []
    if decoded.out is not None:
        commands.append(_write(decoded, decoded.out))
    if decoded.tests:
        commands.append(f"if {decoded.a} > {decoded.b}")
    if decoded.target is not None:
        commands.append("halt" if decoded.target == row else f"goto {decoded.target}")
    return " | ".join(commands) or "nop"


def _write(decoded: Decoded, out: int) -> str:
    """The short forms stand only for the encoding that the assembler gives them."""
    a, b = decoded.a, decoded.b
    total = (a.number + b.number) % VALUES
    if (decoded.subtracts, a, b) == constant_pairs()[total][0]:
        value = Operand(True, total)
    elif not decoded.subtracts and not a.is_constant and b == Operand(True, 0):
        value = a
    else:
        return f"{'sub' if decoded.subtracts else 'add'} {SLOT_NAMES[out]}, {a}, {b}"
    return f"show {value}" if out == DISPLAY else f"set {SLOT_NAMES[out]}, {value}"


def _bits_in_use(decoded: Decoded) -> int:
    used = table.WRITE.mask | table.IF.mask | table.GOTO.mask
    if decoded.out is not None:
        used |= table.SUBTRACT.mask | table.OUT.mask
    if decoded.out is not None or decoded.tests:
        used |= table.A_IS_CONSTANT.mask | (table.A_CONSTANT if decoded.a.is_constant else table.A_SLOT).mask
        used |= table.B_IS_CONSTANT.mask | (table.B_CONSTANT if decoded.b.is_constant else table.B_SLOT).mask
    if decoded.target is not None:
        used |= table.TARGET.mask
    return used
