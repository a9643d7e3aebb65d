"""TLE source to rows. The first pass places rows and defines names; the second packs each row."""

import re
from itertools import dropwhile
from typing import Literal, NamedTuple

from corehill_arena.machines.tle import packing
from corehill_arena.machines.tle.packing import Choices
from corehill_arena.machines.tle.table import (
    COMMANDS,
    DIRECTIVES,
    DISPLAY,
    ROW_BITS,
    ROW_BYTES,
    ROWS,
    SLOT_NAMES,
    SLOTS,
    VALUES,
    Operand,
    code_of,
)
from corehill_arena.toolkit.assembling import START, Fault, Reader, Token
from corehill_arena.toolkit.golf.reading import NAME, Layout, check_room_for

Kind = Literal["slot", "constant", "label"]

_TOKEN = re.compile(r"-?\w+|[<>]=|[^\s,]")
_NUMBER = re.compile(r"-?(0x[0-9a-f]{1,8}|0b[01]{1,32}|[0-9]{1,10})")
_DIGIT_SPACING = re.compile(r"[\s|_,-]")
_BINARY = re.compile(r"[01\s|_,-]+")
_ROW_NUMBER = re.compile("[0-9]{1,2}")
_AFTER_NUMBER = {":", ".", ")", "|", "\N{HORIZONTAL ELLIPSIS}"}
_OPERAND_COUNTS = {name: len(command.syntax.split()) - 1 for name, command in COMMANDS.items()}
# A row has room for one command of each part.
_PARTS = dict.fromkeys(["add", "sub", "set", "show"], "write") | dict.fromkeys(["goto", "halt"], "goto")
_OTHER_WORDS = {"copy": "set", "mov": "set", "jmp": "goto", "jump": "goto", "stop": "halt", "org": "row"}


class _Symbol(NamedTuple):
    kind: Kind
    number: int
    line: int = 0


_BUILT_IN = {name: _Symbol("slot", slot) for slot, name in [*enumerate(SLOT_NAMES), (DISPLAY, "s7")]}


def assemble(source: str) -> Layout:
    return _Assembler(source).layout()


class _Assembler:
    def __init__(self, source: str) -> None:
        self._reader = Reader(source)
        self._symbols = dict(_BUILT_IN)
        self._rows: list[tuple[int, list[Token]]] = []
        self._next_row = 0
        self._numbered = False
        self._waiting_labels: list[str] = []

    def layout(self) -> Layout:
        reader = self._reader
        for tokens in reader.statements(_TOKEN):
            with reader.catching():
                self._place(tokens)
        if not self._rows and not reader.failed:
            reader.error(START, "There are no rows.", "Write one, such as `show 1 | halt`.")
        words = [0] * ROWS
        for row, tokens in self._rows:
            if reader.full:
                break
            with reader.catching():
                words[row % ROWS] = self._word(tokens, row % ROWS)
        code = code_of(words)
        lines = {row: tokens[0].line for row, tokens in self._rows}
        return Layout(reader.assembly(code, len(code) // ROW_BYTES), lines)

    def _place(self, tokens: list[Token]) -> None:
        tokens = self._after_number(tokens)
        while len(tokens) > 1 and tokens[1].text == ":" and not self._reader.full:
            self._define(tokens[0], "label", self._next_row % ROWS)
            tokens = tokens[2:]
        if not tokens:
            return
        if tokens[0].key in DIRECTIVES:
            self._directive(tokens)
            return
        self._waiting_labels.clear()
        self._rows.append((self._next_row, tokens))
        self._next_row += 1
        if self._next_row == ROWS + 1:
            raise Fault(tokens[0], f"There is no room: the machine has {ROWS} rows.", "Shorten the program.")

    def _after_number(self, tokens: list[Token]) -> list[Token]:
        """A line may start with its row's number, as in `2  goto 7`. Moves there, and gives the rest."""
        number, *rest = tokens[1:] if tokens[0].text == "|" and tokens[1:] else tokens
        if not rest or not _ROW_NUMBER.fullmatch(number.text):
            return tokens
        after = self._reader.span(number, rest[-1]).text.removeprefix(number.text)
        if _BINARY.fullmatch(number.text + after):
            if len(_DIGIT_SPACING.sub("", number.text + after)) == ROW_BITS:
                if self._numbered and int(number.text) == self._next_row:
                    message = f"{number.quoted} is read as part of the row's {ROW_BITS} digits."
                    self._reader.warn(
                        number, message, "If it is the row's number, digits are missing after it."
                    )
                return tokens
            # In digits that are spaced one by one, the first is no number: there is one too many.
            if len(_DIGIT_SPACING.sub("", after)) != ROW_BITS or re.match(r" [01]\b", after):
                return tokens
        self._numbered = True
        with self._reader.catching():
            self._move_to(number)
        return list(dropwhile(lambda token: token.text in _AFTER_NUMBER, rest))

    def _move_to(self, target: Token) -> None:
        row = self._number(target, "label", 0, ROWS - 1)
        if row < self._next_row:
            fix = f"Rows go in order: name row {self._next_row} or a later one."
            raise Fault(target, f"Row {row} has been passed.", fix)
        self._next_row = row
        # A label names the next row to be filled.
        for label in self._waiting_labels:
            self._symbols[label] = self._symbols[label]._replace(number=row)

    def _directive(self, tokens: list[Token]) -> None:
        match [token.key for token in tokens]:
            case ["slot", _, "=", _]:
                self._declare(tokens[1], "slot", tokens[3])
            case ["const", _, "=", _]:
                self._declare(tokens[1], "constant", tokens[3])
            case ["row", _]:
                self._move_to(tokens[1])
            case _:
                form = DIRECTIVES[tokens[0].key]
                raise Fault(tokens[0], f"This is not the form of {tokens[0].quoted}.", f"Write `{form}`.")

    def _declare(self, name: Token, kind: Kind, value: Token) -> None:
        """The name is defined even if its value is bad, or every use of it would be a fault too."""
        number = 0
        with self._reader.catching():
            number = self._number(value, kind, 0, SLOTS - 1) if kind == "slot" else self._constant(value)
        self._define(name, kind, number)

    def _define(self, name: Token, kind: Kind, number: int) -> None:
        """A bad name is reported here, so that the rest of its line is still read."""
        if not NAME.fullmatch(name.text):
            fix = "Start a name with a letter. A row's number, 0 to 31, comes first on its line."
            self._reader.error(name, f"{name.quoted} cannot be a name.", fix)
        elif earlier := self._symbols.get(name.key):
            where = f"defined on line {earlier.line}" if earlier.line else "the name of a slot"
            self._reader.error(name, f"{name.quoted} is already {where}.", "Choose another name.")
        else:
            check_room_for(name, len(self._symbols) - len(_BUILT_IN))
            self._symbols[name.key] = _Symbol(kind, number, name.line)
            if kind == "label":
                self._waiting_labels.append(name.key)

    def _word(self, tokens: list[Token], row: int) -> int:
        if tokens[0].text[0].isdigit() or tokens[0].text == "|":
            return _binary(self._reader.span(tokens[0], tokens[-1]))
        commands: dict[str, Choices] = {}
        for mnemonic, *operands in _split(tokens):
            part = _PARTS.get(mnemonic.text.lower(), mnemonic.key)
            if part in commands:
                raise Fault(mnemonic, f"A row has room for one {part}.", "Move this to a row of its own.")
            with self._reader.catching():
                try:
                    commands[part] = self._command(mnemonic, operands, row)
                except packing.Overlap as overlap:
                    fix = "Put one of the constants in a slot first, or write their result with `set`."
                    raise Fault(self._reader.span(mnemonic, operands[-1]), str(overlap), fix) from overlap
        commands.pop("nop", None)
        word = packing.pack(list(commands.values()))
        if word is None:
            raise _collision(self._reader.span(tokens[0], tokens[-1]), commands)
        return word

    def _command(self, mnemonic: Token, operands: list[Token], row: int) -> Choices:
        name = mnemonic.key
        if name not in COMMANDS:
            raise Fault(
                mnemonic,
                f"Unknown command {mnemonic.quoted}.",
                _command_fix(self._reader, mnemonic, operands),
            )
        if len(operands) != _OPERAND_COUNTS[name]:
            raise _miscounted(mnemonic, operands)
        match name:
            case "add" | "sub":
                out, a, b = self._slot(operands[0]), self._operand(operands[1]), self._operand(operands[2])
                return packing.arithmetic(out, name == "sub", a, b)
            case "set":
                return packing.assign(self._slot(operands[0]), self._operand(operands[1]))
            case "show":
                return packing.assign(DISPLAY, self._operand(operands[0]))
            case "if":
                left, sign, right = operands
                if sign.text not in (">", "<"):
                    fix = "Use > or <. For A >= B, test B > A and swap the outcomes."
                    raise Fault(sign, f"The machine cannot test {sign.quoted}.", fix)
                a, b = self._operand(left), self._operand(right)
                return packing.compare(a, b) if sign.text == ">" else packing.compare(b, a)
            case "goto":
                return packing.goto(self._number(operands[0], "label", 0, ROWS - 1))
            case "halt":
                return packing.goto(row)
        return ()

    def _operand(self, token: Token) -> Operand:
        symbol = self._symbols.get(token.key)
        if symbol and symbol.kind == "slot":
            return Operand(False, symbol.number)
        if not symbol and NAME.fullmatch(token.text):
            raise self._unknown(token, "slot", "constant")
        return Operand(True, self._constant(token))

    def _slot(self, token: Token) -> int:
        if _NUMBER.fullmatch(token.key):
            raise Fault(token, f"A result cannot go to the number {token.quoted}.", "Name a slot: s0 to s7.")
        return self._number(token, "slot", 0, SLOTS - 1)

    def _constant(self, token: Token) -> int:
        return self._number(token, "constant", 1 - VALUES, VALUES - 1) % VALUES

    def _number(self, token: Token, kind: Kind, lowest: int, highest: int) -> int:
        key = token.key
        if symbol := self._symbols.get(key):
            if symbol.kind != kind:
                raise Fault(token, f"{token.quoted} is a {symbol.kind}.", f"Give a {kind} here.")
            return symbol.number
        if NAME.fullmatch(token.text):
            raise self._unknown(token, kind)
        if not _NUMBER.fullmatch(key):
            raise Fault(token, f"{token.quoted} is not a name or a number.", "Write 42, 0x2A or 0b101010.")
        number = int(key, 0 if "x" in key or "b" in key else 10)
        if not lowest <= number <= highest:
            raise Fault(
                token, f"{token.quoted} is out of range.", f"Give a number from {lowest} to {highest}."
            )
        return number

    def _unknown(self, token: Token, *kinds: Kind) -> Fault:
        name = token.text[:32]
        advice = {
            "slot": f"Use s0 to s7, or declare it: `slot {name} = 2`.",
            "constant": f"Declare it on an earlier line: `const {name} = 10`.",
            "label": f"Put `{name}:` before the row that you mean.",
        }
        known = [name for name, symbol in self._symbols.items() if symbol.kind in kinds]
        is_slot = re.fullmatch(r"s\d+", token.key)
        fix = advice["slot"] if is_slot else self._reader.suggest(name, known, advice[kinds[0]])
        return Fault(token, f"Unknown {' or '.join(kinds)} {token.quoted}.", fix)


def _binary(line: Token) -> int:
    digits = _DIGIT_SPACING.sub("", line.text)
    if stray := re.search(r"[^01\s|_,-]", line.text):
        token = Token(stray[0], line.line, line.column + stray.start())
        fix = "A row is either 20 of 0 and 1, or commands. Comments start with #."
        raise Fault(token, f"{token.quoted} is not a binary digit.", fix)
    if len(digits) != ROW_BITS:
        fix = f"{'Add' if len(digits) < ROW_BITS else 'Remove'} {abs(ROW_BITS - len(digits))}."
        raise Fault(line, f"A row has {ROW_BITS} binary digits, and this has {len(digits)}.", fix)
    return int(digits, 2)


def _split(tokens: list[Token]) -> list[list[Token]]:
    commands: list[list[Token]] = [[]]
    for token in tokens:
        if token.text in (";", "/"):
            raise Fault(
                token, f"{token.quoted} means nothing here.", "Comments start with #; | joins commands."
            )
        if token.text != "|":
            commands[-1].append(token)
        elif commands[-1] and token is not tokens[-1]:
            commands.append([])
        else:
            raise Fault(token, "`|` needs a command on each side.", "Add the command, or remove the bar.")
    return commands


def _command_fix(reader: Reader, mnemonic: Token, operands: list[Token]) -> str:
    if mnemonic.key in DIRECTIVES:
        return "Give it a line of its own."
    if operands and operands[0].text == "=":
        return "Write a command first: `set OUT, A` or `add OUT, A, B`."
    if meant := _OTHER_WORDS.get(mnemonic.key) or reader.nearest(mnemonic.text, [*COMMANDS, *DIRECTIVES]):
        return f"Did you mean {meant}?"
    return f"The commands are {', '.join(COMMANDS)}. A label ends with a colon."


def _miscounted(mnemonic: Token, operands: list[Token]) -> Fault:
    wanted, fix = _OPERAND_COUNTS[mnemonic.key], f"Write `{COMMANDS[mnemonic.key].syntax}`."
    if len(operands) < wanted:
        return Fault(mnemonic, f"{mnemonic.quoted} lacks an operand.", fix)
    extra = operands[wanted]
    if extra.key in COMMANDS:
        fix = "Join commands on one row with |."
    return Fault(extra, f"{extra.quoted} is more than {mnemonic.quoted} takes.", fix)


def _collision(line: Token, commands: dict[str, Choices]) -> Fault:
    others = [choices for part, choices in commands.items() if part != "goto"]
    if packing.pack(others) is None:
        fix = "A write and an `if` on one row use the same A and B. Make them agree, or use two rows."
        return Fault(line, packing.collision(others), fix)
    rows = packing.rows_in_reach(others)
    fix = (
        f"With these constants a goto reaches only row{'s' if len(rows) > 1 else ''} "
        f"{', '.join(map(str, rows))}. Use slots for operands (an unused one holds 0), or two rows."
    )
    return Fault(line, packing.collision(list(commands.values())), fix)
