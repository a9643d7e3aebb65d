"""The assembler. It collects the names, gives every statement its address, and then encodes it.

An instruction's length depends on its mnemonic alone, so an operand may use a name from any line.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from corehill_arena.game import Assembly
from corehill_arena.machines.cores import image, lint
from corehill_arena.machines.cores.encoding import Encoder, Quoter
from corehill_arena.machines.cores.instructions import (
    BYTE,
    FORMS,
    MNEMONICS,
    WORDS,
    Op,
    is_condition,
    width_of,
)
from corehill_arena.machines.cores.symbols import Reported, Symbols
from corehill_arena.machines.cores.syntax import (
    EQU,
    HEADER,
    Line,
    Statement,
    Term,
    has_equ,
    is_label,
    number_of,
    split_line,
)
from corehill_arena.toolkit.assembling import START, Reader, Token, quote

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
    spellings: Mapping[Token, str] = {}
    """What to write in place of each expression, and of each definition of a constant, to do without them."""
    values: Mapping[str, int] = {}
    """Of its labels and constants, by their names in lower case."""

    def plain_source(self) -> str:
        """With the same lines, labels and comments."""
        if not self.spellings:
            return self.source
        lines = Reader(self.source).lines
        for (text, line, column), plain in sorted(self.spellings.items(), key=lambda one: -one[0].column):
            lines[line - 1] = (
                lines[line - 1][: column - 1] + plain + lines[line - 1][column - 1 + len(text) :]
            )
        return "\n".join(lines)


def assemble(source: str, *, in_scenario: bool = False) -> Listing:
    return _Assembler(source, in_scenario).listing(source)


class _Assembler:
    def __init__(self, source: str, in_scenario: bool) -> None:
        self.reader = Reader(source, header=HEADER, strategy_break="\n")
        self.in_scenario = in_scenario
        self.symbols = Symbols(self.reader, self.word_in_braces)
        self.encoder = Encoder(self.reader, self.symbols, in_scenario)
        self.quoter = Quoter(self.reader, self.symbols)
        self.error, self.doubt = self.encoder.error, self.encoder.doubt
        self.address = 0
        self.definitions: dict[str, Term] = {}
        self.statements: list[Statement] = []
        self.words = [0] * WORDS
        self.lines: dict[int, int] = {}

    def listing(self, source: str) -> Listing:
        symbols = self.symbols
        for places, statement in self.collect_names():
            for place in places:
                (self.set_address if place.prefix else self.define)(place)
            if statement and not (len(self.statements) >= _MOST_STATEMENTS_READ and self.reader.failed):
                self.lay_out(statement)
        for key in symbols.constants:
            symbols.work_out(key)
        for address, op, tokens in self.statements:
            with self.reader.catching(), suppress(Reported):
                for offset, word in enumerate(self.encoder.encode(op, tokens, address)):
                    self.words[(address + offset) & BYTE] = word
        self.warn()
        labels = {symbols.labels[key]: place.name for key, place in reversed(self.definitions.items())}
        texts = {one.address & BYTE: None if one.op is None else one.text for one in self.statements}
        assembly = self.reader.assembly(image.pack(self.words), len(self.lines))
        return Listing(source, assembly, self.lines, labels, texts, self.encoder.spellings, symbols.values())

    def collect_names(self) -> list[Line]:
        """Returns the lines, without the definitions of constants."""
        lines = [split_line(text, number) for number, text in enumerate(self.reader.lines, 1) if text]
        for line in lines:
            for place in line.places:
                if not place.prefix and not _reads_as_address(place.name):
                    self.symbols.places.setdefault(place.name.casefold(), place)
        # In a scenario, even a label that is not defined assembles.
        equ_is_a_label = self.in_scenario or EQU in self.symbols.places
        for _, statement in lines:
            if has_equ(statement) and not (equ_is_a_label and statement[0].text.upper() in MNEMONICS):
                with self.reader.catching():
                    self.symbols.define_constant(statement)
                self.encoder.spellings[self.reader.span(statement[0].token, statement[-1].token)] = ""
                statement.clear()
        return lines

    def word_in_braces(self, braces: Token) -> int:
        return self.quoter.word(braces)

    def set_address(self, place: Term) -> None:
        address = number_of(place.name)
        if address is not None:
            if address > BYTE:
                self.doubt(place, f"The address {quote(place.name)} does not fit.", "Use one from 0 to FF.")
            self.address = address & BYTE
        elif place.name and place.text.startswith("["):
            with self.reader.catching(), suppress(Reported):
                self.address = self.encoder.computed(place, BYTE)
                self.encoder.spellings[place.token] = f"[{self.address:02X}]"
        else:
            fix = "Write a hexadecimal address such as `[40]`, or start a label with a letter."
            self.error(place, f"{quote(place.text)} is not an address.", fix)

    def define(self, place: Term) -> None:
        key, quoted = place.name.casefold(), quote(place.name)
        if not is_label(place.name):
            self.error(place, f"{quoted} cannot be a label.", "Use letters, digits and `_` only.")
        elif _reads_as_address(key):
            fix = f"Rename it, say to `_{place.name}`, or write `[{place.name}]` to set the address."
            self.doubt(place, f"The label {quoted} also reads as the address {number_of(key):02X}.", fix)
        else:
            if earlier := self.definitions.get(key):
                self.doubt(place, f"The label {quoted} is already on line {earlier.line}.", "Rename one.")
            self.symbols.labels[key] = self.address & BYTE if self.in_scenario else self.address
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

    def warn(self) -> None:
        if self.in_scenario:
            self.warn_of_departures()
        if self.reader.failed:
            return
        self.quoter.warn_of_halves()
        if self.in_scenario:
            return
        if self.statements:
            lint.warn_of_slips(self.reader, self.statements, self.words, self.symbols)
        else:
            self.reader.warn(START, "The program is empty.", "Add an instruction, such as `ISC !F`.")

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


def _reads_as_address(name: str) -> bool:
    number = number_of(name.casefold())
    return number is not None and number <= BYTE
