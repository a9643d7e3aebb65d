"""The assembler. The first pass gives every statement its address, and the second encodes it."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Literal, NamedTuple

from corehill_arena.cores import image
from corehill_arena.cores.instructions import (
    BYTE,
    FLAG,
    FORMS,
    FROM_MEMORY,
    MNEMONICS,
    WORD,
    WORDS,
    Op,
    is_condition,
    syntax_of,
    width_of,
)
from corehill_arena.cores.syntax import Token, describe, is_label, number_of, split_line
from corehill_arena.diagnostics import MAX_DIAGNOSTICS, Diagnostic, InputError, suggest
from corehill_arena.game import Assembly
from corehill_arena.source import source_lines

_LONGEST_QUOTE = 40
_MOST_LETTERS_MATCHED = 1024


class Listing(NamedTuple):
    source: str
    assembly: Assembly
    lines: dict[int, int]
    """The source line that gave each placed address."""


class _Statement(NamedTuple):
    address: int
    op: Op | None
    """None for a data word."""
    tokens: list[Token]


def assemble(source: str, *, in_scenario: bool = False) -> Listing:
    """In a scenario file, a fault that still has a meaning is only a warning: others wrote those files."""
    try:
        lines = source_lines(source)
    except InputError as error:
        cause, _, mend = str(error).partition(". ")
        fault = Diagnostic(line=1, column=1, message=f"{cause}.", mend=mend)
        return Listing(source, Assembly(diagnostics=[fault]), {})
    return _Assembler(lines, in_scenario).listing(source)


def _quote(text: str) -> str:
    return f"`{text}`" if len(text) <= _LONGEST_QUOTE else f"`{text[:_LONGEST_QUOTE]}...`"


class _Assembler:
    def __init__(self, lines: list[str], in_scenario: bool) -> None:
        self.text = lines
        self.in_scenario = in_scenario
        self.address = 0
        self.labels: dict[str, int] = {}
        self.definitions: dict[str, Token] = {}
        self.statements: list[_Statement] = []
        self.words = [0] * WORDS
        self.lines: dict[int, int] = {}
        self.errors: list[Diagnostic] = []
        self.warnings: list[Diagnostic] = []

    def listing(self, source: str) -> Listing:
        for number, text in enumerate(self.text, 1):
            places, statement = split_line(text, number)
            for place in places:
                (self.set_address if place.prefix else self.define)(place)
            if statement:
                self.lay_out(statement)
        for one in self.statements:
            for offset, word in enumerate(self.encode(one)):
                self.words[(one.address + offset) & BYTE] = word
        if self.in_scenario:
            self.warn_of_departures()
        elif not self.statements and not self.errors:
            mend = "Add an instruction, such as `ISC !F`."
            self.report("warning", Token(1, 1, "", "", ""), "The program is empty.", mend)
        faults = sorted(
            (self.errors + self.warnings)[:MAX_DIAGNOSTICS], key=lambda one: (one.line, one.column)
        )
        code = b"" if self.errors else image.pack(self.words)
        assembly = Assembly(code=code, size=len(self.lines), diagnostics=faults, **describe(self.text))
        return Listing(source, assembly, self.lines)

    def report(self, severity: Literal["error", "warning"], at: Token, message: str, mend: str) -> None:
        faults = self.errors if severity == "error" else self.warnings
        if len(faults) < MAX_DIAGNOSTICS:
            faults.append(
                Diagnostic(
                    severity=severity,
                    line=at.line,
                    column=at.column,
                    length=max(1, len(at.text)),
                    text=self.text[at.line - 1],
                    message=message,
                    mend=mend,
                )
            )

    def error(self, at: Token, message: str, mend: str) -> None:
        self.report("error", at, message, mend)

    def doubt(self, at: Token, message: str, mend: str) -> None:
        self.report("warning" if self.in_scenario else "error", at, message, mend)

    def suggest(self, word: str, known: Iterable[str], otherwise: str) -> str:
        # Matching is slow, and nobody sees the faults past the limit.
        is_shown = len(self.errors) + len(self.warnings) < MAX_DIAGNOSTICS
        return suggest(word, known, otherwise) if is_shown else otherwise

    def label_names(self) -> Iterator[str]:
        """The labels to match a slip against: all of a real program's, but not a flood."""
        letters = 0
        for place in self.definitions.values():
            letters += len(place.name)
            if letters > _MOST_LETTERS_MATCHED:
                return
            yield place.name

    def set_address(self, place: Token) -> None:
        address = number_of(place.name)
        if address is None:
            mend = "Write a hexadecimal address such as `[40]`, or start a label with a letter."
            self.error(place, f"{_quote(place.text)} is not an address.", mend)
            return
        if address > BYTE:
            self.doubt(place, f"The address {_quote(place.name)} does not fit.", "Use one from 0 to FF.")
        self.address = address & BYTE

    def define(self, place: Token) -> None:
        key, quoted = place.name.casefold(), _quote(place.name)
        number = number_of(key)
        if not is_label(place.name):
            self.error(place, f"{quoted} cannot be a label.", "Use letters, digits and `_` only.")
        elif number is not None and number <= BYTE:
            mend = f"Rename it, say to `_{place.name}`, or write `[{place.name}]` to set the address."
            self.doubt(place, f"The label {quoted} also reads as the address {number:02X}.", mend)
        else:
            if earlier := self.definitions.get(key):
                self.doubt(place, f"The label {quoted} is already on line {earlier.line}.", "Rename one.")
            self.labels[key] = self.address & BYTE if self.in_scenario else self.address
            self.definitions[key] = place

    def lay_out(self, tokens: list[Token]) -> None:
        first = tokens[0]
        op = MNEMONICS.get(first.text.upper())
        if self.in_scenario and len(tokens) == 1 and number_of(first.text) is not None:
            op = None
        addresses = range(self.address, self.address + (1 if op is None else width_of(FORMS[op].opcode)))
        if WORDS in addresses:
            mend = f"A core has {WORDS} words. Shorten the program, or start this part at a lower address."
            self.doubt(first, "The program is too long: it runs past address FF.", mend)
        elif taken := [address for address in addresses if address in self.lines]:
            message = f"This overlaps line {self.lines[taken[0]]}, which fills address {taken[0]:02X}."
            self.doubt(first, message, "Move one of the two to a free address.")
        self.lines |= {address & BYTE: first.line for address in addresses}
        self.statements.append(_Statement(self.address, op, tokens))
        self.address = addresses.stop

    def encode(self, statement: _Statement) -> list[int]:
        address, op, (first, *operands) = statement
        if op is None:
            return self.data(first, operands)
        kinds = FORMS[op].operands
        if len(operands) != len(kinds):
            count = ("no operands", "one operand", "two operands")[len(kinds)]
            mend = f"Write `{syntax_of(op)}`."
            if len(operands) > len(kinds):
                mend += " A comment starts with `;` or `//`."
            elif not operands and number_of(first.text) is not None:
                mend += f" For the number, write `0x{first.text}`."
            at = operands[len(kinds)] if len(operands) > len(kinds) else first
            self.error(at, f"{op.name} takes {count}, not {len(operands)}.", mend)
            return []
        words = [FORMS[op].opcode | (self.first_operand(op, operands[0], address) if operands else 0)]
        if len(operands) == 2:
            mode, second = self.second_operand(op, operands[1], address)
            words = [words[0] | mode, second]
        return words

    def data(self, first: Token, rest: list[Token]) -> list[int]:
        known = number_of(first.name) is not None or first.name.casefold() in self.labels
        if first.prefix:
            mend = "Put a mnemonic before it. A data word is a lone number or label, without a mark."
            self.error(first, f"{_quote(first.text)} is an operand without an instruction.", mend)
        elif not rest and known:
            return [self.value(first, WORD)]
        elif not rest:
            mend = "A label ends with `:`, and numbers are hexadecimal."
            mend = self.suggest(first.name, chain(MNEMONICS, self.label_names()), mend)
            self.error(first, f"Unknown mnemonic or label {_quote(first.text)}.", mend)
        else:
            mend = self.suggest(first.name, MNEMONICS, "The language reference lists all 42.")
            if rest[0].text.upper() in MNEMONICS:
                mend = f"If it is a label, write {_quote(first.text + ':')}."
            elif first.name[0].isdigit() and known:
                mend = "Put each data word on a line of its own."
            self.error(first, f"Unknown mnemonic {_quote(first.text)}.", mend)
        return []

    def first_operand(self, op: Op, token: Token, here: int) -> int:
        name = _quote(token.name)
        if FORMS[op].operands[0] == "A":
            if token.prefix not in ("", "~"):
                mend = f"Write {name}, or {_quote('~' + token.name)} for the address that is stored there."
                what = "allows only one `~`" if token.prefix.startswith("~~") else "is an address"
                self.doubt(token, f"The first operand of {op.name} {what}.", mend)
        elif token.prefix not in ("", "!", "?"):
            mend = f"Write {_quote('!' + token.name)} for the number, or {name} for the word at that address."
            if "-" in token.prefix and op == Op.JMP:
                mend = "To jump back, write `JMP ?label`."
            what = (
                "negative" if "-" in token.prefix else "indirect" if "~" in token.prefix else "marked twice"
            )
            self.doubt(token, f"The operand of {op.name} cannot be {what}.", mend)
        value = self.value(token, BYTE)
        return (FLAG if token.prefix else 0) | (value - here if token.prefix == "?" else value) & BYTE

    def second_operand(self, op: Op, token: Token, here: int) -> tuple[int, int]:
        depth = token.prefix.count("~")
        if depth == len(token.prefix):
            if depth > BYTE:
                self.error(token, f"{depth} indirections do not fit.", f"Use at most {BYTE}.")
            return FROM_MEMORY, (depth & BYTE) << 8 | self.value(token, BYTE)
        if token.prefix not in ("!", "-", "!-", "?"):
            mend = "Use one of `!`, `-` and `?`, or else only `~`."
            self.error(token, f"The marks {_quote(token.prefix)} do not go together.", mend)
        elif op == Op.RDW:
            mend = f"Write {_quote(token.name)}, or use SET to store a number."
            self.doubt(token, "The second operand of RDW is an address in the target.", mend)
        if token.prefix == "?":
            return 0, (self.value(token, BYTE) - here) & BYTE
        value = self.value(token, WORD)
        return 0, -value & WORD if "-" in token.prefix else value

    def value(self, token: Token, largest: int) -> int:
        name = _quote(token.name)
        number, label = number_of(token.name), self.labels.get(token.name.casefold())
        if number is not None and label is not None:
            if largest == BYTE and token.prefix != "!":
                number = None  # Too large for an address, so it can only be the label.
            else:
                mend = f"Rename the label, or write {_quote('0x' + token.name)} for the number."
                self.doubt(token, f"{name} could be the label or a hexadecimal number.", mend)
        value = label if number is None else number
        if value is None:
            self.unknown(token)
            return 0
        if value > largest and (number is not None or value == WORDS):
            mend = f"Use 0 to {largest:X}: numbers are hexadecimal."
            if largest == BYTE and token.prefix == "!":
                mend += " Keep a larger one in a data word, and give its address."
            elif number is None:
                mend = "The label lies past address FF. Shorten the program."
            elif is_label(token.name):
                mend += f" If it is a label, define it as {_quote(token.name + ':')}."
            self.doubt(token, f"{name} does not fit in {largest.bit_length()} bits.", mend)
        return value & largest

    def unknown(self, token: Token) -> None:
        name = _quote(token.name)
        if not token.name:
            self.error(token, f"{_quote(token.text)} has nothing after it.", "Add a number or a label.")
        elif is_label(token.name):
            otherwise = f"Define it as {_quote(token.name + ':')}."
            self.doubt(
                token, f"Unknown label {name}.", self.suggest(token.name, self.label_names(), otherwise)
            )
        else:
            mend = (
                "Numbers are hexadecimal, such as `1F`. A literal starts with `!`, an indirection with `~`."
            )
            self.error(token, f"{name} is neither a number nor a label.", mend)

    def warn_of_departures(self) -> None:
        """The two points on which the original simulator departs from its manual."""
        mend = "Corehill follows the manual, so the result can differ from the original's."
        for address, op, tokens in self.statements:
            if op == Op.IFR:
                self.report("warning", tokens[0], "The original simulator compares IFR the other way.", mend)
            word = 0 if op is None else self.words[address & BYTE]
            if is_condition(word) and width_of(self.words[(address + width_of(word)) & BYTE]) == 2:
                message = "The original simulator skips only one word of the two-word instruction after this."
                self.report("warning", tokens[0], message, mend)
