"""The assembler. The first pass gives every statement its address, and the second encodes it."""

from collections.abc import Iterator, Mapping
from itertools import chain
from typing import NamedTuple

from corehill_arena.game import Assembly
from corehill_arena.machines.cores import image, lint
from corehill_arena.machines.cores.instructions import (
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
from corehill_arena.machines.cores.syntax import HEADER, Statement, Term, is_label, number_of, split_line
from corehill_arena.toolkit.assembling import START, Reader, quote

_MOST_STATEMENTS_READ = 8 * WORDS
"""Of a source that has an error already."""


class Listing(NamedTuple):
    source: str
    assembly: Assembly
    lines: dict[int, int]
    """The source line that gave each placed address."""
    labels: Mapping[int, str] = {}
    texts: Mapping[int, str | None] = {}
    """Each statement as it was written, by address. None is a data word."""


def assemble(source: str, *, in_scenario: bool = False) -> Listing:
    """In a scenario file, a fault that still has a meaning is only a warning: others wrote those files."""
    return _Assembler(source, in_scenario).listing(source)


class _Assembler:
    def __init__(self, source: str, in_scenario: bool) -> None:
        self.reader = Reader(source, header=HEADER, strategy_break="\n")
        self.in_scenario = in_scenario
        self.address = 0
        self.labels: dict[str, int] = {}
        self.definitions: dict[str, Term] = {}
        self.statements: list[Statement] = []
        self.words = [0] * WORDS
        self.lines: dict[int, int] = {}

    def listing(self, source: str) -> Listing:
        for number, text in enumerate(self.reader.lines, 1):
            places, statement = split_line(text, number)
            for place in places:
                (self.set_address if place.prefix else self.define)(place)
            if statement and not (len(self.statements) >= _MOST_STATEMENTS_READ and self.reader.failed):
                self.lay_out(statement)
        for one in self.statements:
            for offset, word in enumerate(self.encode(one)):
                self.words[(one.address + offset) & BYTE] = word
        if self.in_scenario:
            self.warn_of_departures()
        elif not self.statements and not self.reader.failed:
            self.reader.warn(START, "The program is empty.", "Add an instruction, such as `ISC !F`.")
        elif not self.reader.failed:
            lint.warn_of_slips(self.reader, self.statements, self.words, self.labels)
        labels = {self.labels[key]: place.name for key, place in reversed(self.definitions.items())}
        texts = {one.address & BYTE: None if one.op is None else one.text for one in self.statements}
        assembly = self.reader.assembly(image.pack(self.words), len(self.lines))
        return Listing(source, assembly, self.lines, labels, texts)

    def error(self, at: Term, message: str, fix: str) -> None:
        self.reader.error(at.token, message, fix)

    def doubt(self, at: Term, message: str, fix: str) -> None:
        (self.reader.warn if self.in_scenario else self.reader.error)(at.token, message, fix)

    def label_names(self) -> Iterator[str]:
        return (place.name for place in self.definitions.values())

    def set_address(self, place: Term) -> None:
        address = number_of(place.name)
        if address is None:
            fix = "Write a hexadecimal address such as `[40]`, or start a label with a letter."
            self.error(place, f"{quote(place.text)} is not an address.", fix)
            return
        if address > BYTE:
            self.doubt(place, f"The address {quote(place.name)} does not fit.", "Use one from 0 to FF.")
        self.address = address & BYTE

    def define(self, place: Term) -> None:
        key, quoted = place.name.casefold(), quote(place.name)
        number = number_of(key)
        if not is_label(place.name):
            self.error(place, f"{quoted} cannot be a label.", "Use letters, digits and `_` only.")
        elif number is not None and number <= BYTE:
            fix = f"Rename it, say to `_{place.name}`, or write `[{place.name}]` to set the address."
            self.doubt(place, f"The label {quoted} also reads as the address {number:02X}.", fix)
        else:
            if earlier := self.definitions.get(key):
                self.doubt(place, f"The label {quoted} is already on line {earlier.line}.", "Rename one.")
            self.labels[key] = self.address & BYTE if self.in_scenario else self.address
            self.definitions[key] = place

    def lay_out(self, tokens: list[Term]) -> None:
        first = tokens[0]
        op = MNEMONICS.get(first.text.upper())
        if self.in_scenario and len(tokens) == 1 and number_of(first.text) is not None:
            op = None
        addresses = range(self.address, self.address + (1 if op is None else width_of(FORMS[op].opcode)))
        if WORDS in addresses:
            fix = f"A core has {WORDS} words. Shorten the program, or start this part at a lower address."
            self.doubt(first, "The program is too long: it runs past address FF.", fix)
        elif taken := [address for address in addresses if address in self.lines]:
            message = f"This overlaps line {self.lines[taken[0]]}, which fills address {taken[0]:02X}."
            self.doubt(first, message, "Move one of the two to a free address.")
        self.lines |= {address & BYTE: first.line for address in addresses}
        self.statements.append(Statement(self.address, op, tokens))
        self.address = addresses.stop

    def encode(self, statement: Statement) -> list[int]:
        address, op, (first, *operands) = statement
        if op is None:
            return self.data(first, operands)
        kinds = FORMS[op].operands
        if len(operands) != len(kinds):
            count = ("no operands", "one operand", "two operands")[len(kinds)]
            fix = f"Write `{syntax_of(op)}`."
            if len(operands) > len(kinds):
                fix += " A comment starts with `;` or `//`."
            elif not operands and number_of(first.text) is not None:
                fix += f" For the number, write `0x{first.text}`."
            at = operands[len(kinds)] if len(operands) > len(kinds) else first
            self.error(at, f"{op.name} takes {count}, not {len(operands)}.", fix)
            return []
        words = [FORMS[op].opcode | (self.first_operand(op, operands[0], address) if operands else 0)]
        if len(operands) == 2:
            mode, second = self.second_operand(op, operands[1], address)
            words = [words[0] | mode, second]
        return words

    def data(self, first: Term, rest: list[Term]) -> list[int]:
        known = number_of(first.name) is not None or first.name.casefold() in self.labels
        if first.prefix:
            fix = "Put a mnemonic before it. A data word is a lone number or label, without a mark."
            self.error(first, f"{quote(first.text)} is an operand without an instruction.", fix)
        elif not rest and known:
            return [self.value(first, WORD)]
        elif not rest:
            fix = "A label ends with `:`, and numbers are hexadecimal."
            fix = self.reader.suggest(first.name, chain(MNEMONICS, self.label_names()), fix)
            self.error(first, f"Unknown mnemonic or label {quote(first.text)}.", fix)
        else:
            fix = self.reader.suggest(first.name, MNEMONICS, "The language reference lists all 42.")
            if rest[0].text.upper() in MNEMONICS:
                fix = f"If it is a label, write {quote(first.text + ':')}."
            elif first.name[0].isdigit() and known:
                fix = "Put each data word on a line of its own."
            self.error(first, f"Unknown mnemonic {quote(first.text)}.", fix)
        return []

    def first_operand(self, op: Op, token: Term, here: int) -> int:
        name = quote(token.name)
        if FORMS[op].operands[0] == "A":
            if token.prefix not in ("", "~"):
                fix = f"Write {name}, or {quote('~' + token.name)} for the address that is stored there."
                what = "allows only one `~`" if token.prefix.startswith("~~") else "is an address"
                self.doubt(token, f"The first operand of {op.name} {what}.", fix)
        elif token.prefix not in ("", "!", "?"):
            fix = f"Write {quote('!' + token.name)} for the number, or {name} for the word at that address."
            if "-" in token.prefix and op == Op.JMP:
                fix = "To jump back, write `JMP ?label`."
            what = (
                "negative" if "-" in token.prefix else "indirect" if "~" in token.prefix else "marked twice"
            )
            self.doubt(token, f"The operand of {op.name} cannot be {what}.", fix)
        value = self.value(token, BYTE)
        return (FLAG if token.prefix else 0) | ((value - here if token.prefix == "?" else value) & BYTE)

    def second_operand(self, op: Op, token: Term, here: int) -> tuple[int, int]:
        depth = token.prefix.count("~")
        if depth == len(token.prefix):
            if depth > BYTE:
                self.error(token, f"{depth} indirections do not fit.", f"Use at most {BYTE}.")
            return FROM_MEMORY, ((depth & BYTE) << 8) | self.value(token, BYTE)
        if token.prefix not in ("!", "-", "!-", "?"):
            fix = "Use one of `!`, `-` and `?`, or else only `~`."
            self.error(token, f"The marks {quote(token.prefix)} do not go together.", fix)
        elif op == Op.RDW:
            fix = f"Write {quote(token.name)}, or use SET to store a number."
            self.doubt(token, "The second operand of RDW is an address in the target.", fix)
        if token.prefix == "?":
            return 0, (self.value(token, BYTE) - here) & BYTE
        value = self.value(token, WORD)
        return 0, -value & WORD if "-" in token.prefix else value

    def value(self, token: Term, largest: int) -> int:
        name = quote(token.name)
        number, label = number_of(token.name), self.labels.get(token.name.casefold())
        if number is not None and label is not None:
            if largest == BYTE and token.prefix != "!":
                number = None  # Too large for an address, so it can only be the label.
            else:
                fix = f"Rename the label, or write {quote('0x' + token.name)} for the number."
                self.doubt(token, f"{name} could be the label or a hexadecimal number.", fix)
        value = label if number is None else number
        if value is None:
            self.unknown(token)
            return 0
        if value > largest and (number is not None or value == WORDS):
            fix = f"Use 0 to {largest:X}: numbers are hexadecimal."
            if largest == BYTE and token.prefix == "!":
                fix += " Keep a larger one in a data word, and give its address."
            elif number is None:
                fix = "The label lies past address FF. Shorten the program."
            elif is_label(token.name):
                fix += f" If it is a label, define it as {quote(token.name + ':')}."
            self.doubt(token, f"{name} does not fit in {largest.bit_length()} bits.", fix)
        return value & largest

    def unknown(self, token: Term) -> None:
        name = quote(token.name)
        if not token.name:
            self.error(token, f"{quote(token.text)} has nothing after it.", "Add a number or a label.")
        elif is_label(token.name):
            otherwise = f"Define it as {quote(token.name + ':')}."
            self.doubt(
                token,
                f"Unknown label {name}.",
                self.reader.suggest(token.name, self.label_names(), otherwise),
            )
        else:
            fix = "Numbers are hexadecimal, such as `1F`. A literal starts with `!`, an indirection with `~`."
            self.error(token, f"{name} is neither a number nor a label.", fix)

    def warn_of_departures(self) -> None:
        """The two points on which the original simulator departs from its manual."""
        fix = "Corehill follows the manual, so the result can differ from the original's."
        for address, op, tokens in self.statements:
            if op == Op.IFR:
                self.reader.warn(tokens[0].token, "The original simulator compares IFR the other way.", fix)
            word = 0 if op is None else self.words[address & BYTE]
            if is_condition(word) and width_of(self.words[(address + width_of(word)) & BYTE]) == 2:
                message = "The original simulator skips only one word of the two-word instruction after this."
                self.reader.warn(tokens[0].token, message, fix)
