"""Dice source to cells. The first pass gives each line its cell and defines labels; the second fills them."""

import re

from corehill_arena.machines.dice.spelling import digits_of, is_dice, read_dice, regrouped
from corehill_arena.machines.dice.table import (
    BACK,
    BLANK,
    BLANK_TEXT,
    CELLS,
    DATA,
    FORWARD,
    OPCODES,
    PAD_11,
    VALUES,
    dice_of,
    dice_placed,
    fault_of,
)
from corehill_arena.toolkit.assembling import START, Fault, Reader, Token
from corehill_arena.toolkit.golf.reading import NAME, Layout, check_room_for

_QUOTES = "'\"\u2018\u2019\u201c\u201d"
_TOKEN = re.compile(rf"[{_QUOTES}][^{_QUOTES}]*[{_QUOTES}]|[:;]|[^\s,:;|]+")
_NUMBER = re.compile(r"=(-?[0-9]{1,6})")
_REFERENCE = re.compile(rf"({NAME.pattern})([+-][0-9]{{1,6}})?")
_MNEMONICS = {row.mnemonic: opcode for opcode, row in OPCODES.items()}
_COMPLETE_ALONE = {dice_of(opcode) for opcode, row in OPCODES.items() if row.operand in ("none", "optional")}
_MANUALS_NAMES = {"noop": "nop", "rnd a": "roll"}
_MOST_CELLS_READ = 1000
"""Far more than fit, so such a source has its error already."""
_VALUE_FORMS = f"Write two dice (35), a label, a letter ('Q'), a number (=16) or a blank ({BLANK_TEXT})."


def assemble(source: str) -> Layout:
    return _Assembler(source).layout()


class _Assembler:
    def __init__(self, source: str) -> None:
        self._reader = Reader(source)
        self._labels: dict[str, tuple[int, int]] = {}
        self._cells: list[tuple[int, list[Token]]] = []
        self._lines: dict[int, int] = {}
        self._next_cell = 0
        self._waiting_labels: list[Token] = []

    def layout(self) -> Layout:
        reader = self._reader
        for tokens in reader.statements(_TOKEN):
            self._place(tokens)
        self._bind_labels()
        if not self._cells and not reader.failed:
            reader.error(START, "There are no instructions.", "Write one, such as `11: 16`.")
        code = bytearray([BLANK] * 2 * CELLS)
        for cell, tokens in self._cells:
            if reader.full:
                break
            with reader.catching():
                code[2 * cell : 2 * cell + 2] = self._fill(cell, tokens)
        return Layout(reader.assembly(bytes(code), dice_placed(bytes(code))), self._lines)

    def _place(self, tokens: list[Token]) -> None:
        *heads, body = _split_at_colons(tokens)
        for head in heads:
            with self._reader.catching():
                self._head(self._reader.span(head[0], head[-1]))
        for cell_tokens in _spread_text(body) if body and len(self._cells) < _MOST_CELLS_READ else []:
            self._bind_labels()
            cell, first = self._next_cell, cell_tokens[0]
            if cell == CELLS:
                self._reader.error(first, "There is no cell after 66.", "Shorten the program.")
            elif cell in self._lines and cell < CELLS:
                message = f"Cell {dice_of(cell)} is already filled by line {self._lines[cell]}."
                self._reader.error(first, message, "Give one of them another address.")
            self._lines.setdefault(cell, first.line)
            self._cells.append((cell % CELLS, cell_tokens))
            self._next_cell += 1

    def _bind_labels(self) -> None:
        """A label names the next cell to be filled, even if its address comes later."""
        for label in self._waiting_labels:
            self._labels[label.key] = (self._next_cell % CELLS, label.line)
        self._waiting_labels.clear()

    def _head(self, head: Token) -> None:
        address = head._replace(text=head.text.replace(" ", ""))
        if is_dice(address) and "_" not in head.text:
            self._next_cell = read_dice(address, "address")
        elif not NAME.fullmatch(head.text) or is_dice(head):
            fix = "Before a colon, write two dice (11) or one word that starts with a letter."
            raise Fault(head, f"{head.quoted} is not an address or a label.", fix)
        elif head.key in self._labels:
            line = self._labels[head.key][1]
            raise Fault(head, f"{head.quoted} is already defined on line {line}.", "Choose another name.")
        else:
            check_room_for(head, len(self._labels))
            self._labels[head.key] = (self._next_cell % CELLS, head.line)
            self._waiting_labels.append(head)

    def _fill(self, cell: int, tokens: list[Token]) -> tuple[int, int]:
        for token in tokens:
            if token.text.startswith((";", "//")):
                raise Fault(token, f"{token.quoted} means nothing here.", "Start a comment with #.")
        if mnemonic := _MANUALS_NAMES.get(" ".join(token.key for token in tokens)):
            tokens = [tokens[0]._replace(text=mnemonic)]
        first, *rest = tokens
        if first.key == DATA:
            values = regrouped(rest, 2)
            if not values:
                raise Fault(first, "`data` lacks a value.", _VALUE_FORMS)
            _refuse_extra(values[2:], "A cell holds two values.")
            return self._value(values[0], "value"), self._value(values[1], "value") if values[1:] else BLANK
        opcode, operands = (
            self._opcode(tokens) if is_dice(first) else self._mnemonic(first, regrouped(rest, 1))
        )
        _refuse_extra(operands[1:], "A cell holds one opcode and one operand.")
        operand = self._value(operands[0], "operand") if operands else BLANK
        if opcode in (FORWARD, BACK) and operand != BLANK and _is_reference(operands[0]):
            operand = (operand - cell if opcode == FORWARD else cell - operand) % CELLS
        if cause := fault_of(opcode, operand):
            fix = "The pad is port 11." if opcode in OPCODES else "Check the opcode."
            message = f"Running this cell is a fault: {cause}."
            self._reader.warn(first, message, f"{fix} If the cell is never run, start it with `data`.")
        return opcode, operand

    def _opcode(self, tokens: list[Token]) -> tuple[int, list[Token]]:
        # `1 6` is a whole cell, since that opcode needs no operand.
        whole = "".join(map(digits_of, tokens)) in _COMPLETE_ALONE
        opcode, *operands = regrouped(tokens, 1 if whole else 2)
        return self._value(opcode, "opcode"), operands

    def _mnemonic(self, word: Token, operands: list[Token]) -> tuple[int, list[Token]]:
        if word.key not in _MNEMONICS:
            advice = "Start with an opcode's two dice, a mnemonic or `data`. A label ends with a colon."
            fix = self._reader.suggest(word.text, [*_MNEMONICS, DATA], advice)
            raise Fault(word, f"Unknown instruction {word.quoted}.", fix)
        opcode = _MNEMONICS[word.key]
        kind = OPCODES[opcode].operand
        if kind == "none":
            _refuse_extra(operands, f"{word.quoted} takes no operand.")
        elif kind != "optional" and not operands:
            raise Fault(word, f"{word.quoted} lacks its operand.", _VALUE_FORMS)
        return opcode, operands

    def _value(self, token: Token, role: str) -> int:
        """A bad value is reported here, so that the rest of its line is still read."""
        with self._reader.catching():
            return self._read_value(token, role)
        return BLANK

    def _read_value(self, token: Token, role: str) -> int:
        if is_dice(token):
            return read_dice(token, role)
        if number := _NUMBER.fullmatch(token.text):
            if abs(int(number[1])) >= VALUES:
                raise Fault(token, f"{token.quoted} is out of range.", "Give a number from =-35 to =35.")
            return int(number[1]) % VALUES
        if _is_text(token):
            letter = token.text[1:-1]
            if len(letter) != 1 or not letter.isascii() or letter.upper() not in PAD_11:
                raise Fault(token, f"{token.quoted} is not one letter of the pad.", f"Use one of {PAD_11}.")
            return PAD_11.index(letter.upper())
        reference = _REFERENCE.fullmatch(token.text)
        if not reference:
            raise Fault(token, f"{token.quoted} is not a value.", _VALUE_FORMS)
        label = token._replace(text=reference[1])
        if label.key not in self._labels:
            advice = f"Put `{label.text[:32]}:` before the cell that you mean. A letter goes in quotes."
            fix = self._reader.suggest(label.text, self._labels, advice)
            raise Fault(label, f"Unknown label {label.quoted}.", fix)
        return (self._labels[label.key][0] + int(reference[2] or 0)) % CELLS


def _split_at_colons(tokens: list[Token]) -> list[list[Token]]:
    """The addresses and labels, then the rest. A colon with nothing before it stays, to be refused."""
    groups: list[list[Token]] = [[]]
    for index, token in enumerate(tokens):
        if token.text.startswith((";", "//")):
            groups[-1] += tokens[index:]
            break
        if token.text == ":" and groups[-1]:
            groups.append([])
        else:
            groups[-1].append(token)
    return groups


def _spread_text(tokens: list[Token]) -> list[list[Token]]:
    """`data "HI"` fills one cell for each letter."""
    if len(tokens) != 2 or tokens[0].key != DATA or not _is_text(tokens[1]) or len(tokens[1].text) < 4:
        return [tokens]
    keyword, text = tokens
    letters = enumerate(text.text[1:-1][: CELLS + 1])
    return [[keyword, Token(f"'{letter}'", text.line, text.column + index)] for index, letter in letters]


def _is_text(token: Token) -> bool:
    return len(token.text) > 1 and token.text[0] in _QUOTES and token.text[-1] in _QUOTES


def _is_reference(token: Token) -> bool:
    return not is_dice(token) and bool(_REFERENCE.fullmatch(token.text))


def _refuse_extra(extra: list[Token], cause: str) -> None:
    if extra:
        fix = "Remove it." if digits_of(extra[0]).isdigit() else "Remove it, or start a comment with #."
        raise Fault(extra[0], f"{extra[0].quoted} is too much. {cause}", fix)
