"""Cells back to source, in the customary `ADDRESS: OPCODE OPERAND` form."""

from corehill_arena.machines.dice.table import BLANK, DATA, OPCODES, cells_of, dice_of, fault_of


def disassemble(code: bytes) -> str:
    lines = [_source_line(cell, *pair) for cell, pair in enumerate(cells_of(code)) if pair != (BLANK, BLANK)]
    return "".join(f"{line}\n" for line in lines or [_source_line(0, BLANK, BLANK)])


def describe(opcode: int, operand: int) -> str:
    """What a cell does, or nothing if it is empty. An operand that has no effect is left out."""
    if (opcode, operand) == (BLANK, BLANK):
        return ""
    if opcode not in OPCODES:
        return f"{DATA} {_values(opcode, operand)}"
    row = OPCODES[opcode]
    if row.operand == "none" or (row.operand == "optional" and operand == BLANK):
        return row.mnemonic
    return f"{row.mnemonic} {dice_of(operand)}"


def _source_line(cell: int, opcode: int, operand: int) -> str:
    if opcode == BLANK or fault_of(opcode, operand):
        return f"{dice_of(cell)}: {DATA} {_values(opcode, operand)}"
    return f"{dice_of(cell)}: {_values(opcode, operand):<5}  # {describe(opcode, operand)}"


def _values(opcode: int, operand: int) -> str:
    return dice_of(opcode) if operand == BLANK else f"{dice_of(opcode)} {dice_of(operand)}"
