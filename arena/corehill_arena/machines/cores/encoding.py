"""From a statement to its words, and from an instruction in braces to one of its words."""

import re
from collections.abc import Sequence
from itertools import chain

from corehill_arena.machines.cores.instructions import (
    BYTE,
    FLAG,
    FORMS,
    FROM_MEMORY,
    MNEMONICS,
    WORD,
    WORDS,
    Op,
    syntax_of,
)
from corehill_arena.machines.cores.symbols import Symbols
from corehill_arena.machines.cores.syntax import EQU, Term, is_expression, is_label, number_of, split_terms
from corehill_arena.toolkit.assembling import Fault, Reader, Token, quote

_LOOSE_OPERATOR = re.compile(r"^[-+*/%&|^<>]|[-+*/%&|^<>]$")
_SPACES = " An expression holds spaces only inside brackets, as in `(last - 1)`."


class Encoder:
    """In a scenario file, a fault that still has a meaning is only a warning: others wrote those files."""

    def __init__(self, reader: Reader, symbols: Symbols, in_scenario: bool = False) -> None:
        self.reader, self.symbols, self.in_scenario = reader, symbols, in_scenario
        self.spellings: dict[Token, str] = {}
        """Each term that was computed, written as a number."""

    def error(self, at: Term, message: str, fix: str) -> None:
        self.reader.error(at.token, message, fix)

    def doubt(self, at: Term, message: str, fix: str) -> None:
        if self.in_scenario:
            self.reader.warn(at.token, message, fix)
        else:
            self.error(at, message, fix)

    def encode(self, op: Op | None, tokens: list[Term], address: int) -> list[int]:
        """Raises `Fault` or `Reported` for an expression that has no value."""
        first, *operands = tokens
        if op is None:
            return self.data(first, operands)
        kinds = FORMS[op].operands
        if len(operands) != len(kinds):
            count = ("no operands", "one operand", "two operands")[len(kinds)]
            fix = f"Write `{syntax_of(op)}`."
            if len(operands) > len(kinds) and _has_loose_operator(operands):
                fix += _SPACES
            elif len(operands) > len(kinds):
                fix += " A comment starts with `;` or `//`."
            elif not operands and number_of(first.text) is not None:
                fix += f" For the number, write `0x{first.text}`."
            at = operands[len(kinds)] if len(operands) > len(kinds) else first
            self.error(at, f"{op.name} takes {count}, not {len(operands)}.", fix)
            return []
        if kinds.endswith("N") and not operands[-1].prefix and "{" in operands[-1].name:
            operands[-1] = operands[-1]._replace(prefix="!")
        words = [FORMS[op].opcode | (self.first_operand(op, operands[0], address) if operands else 0)]
        if len(operands) == 2:
            mode, second = self.second_operand(op, operands[1], address)
            words = [words[0] | mode, second]
        return words

    def data(self, first: Term, rest: list[Term]) -> list[int]:
        key, symbols = first.name.casefold(), self.symbols
        known = number_of(key) is not None or key in symbols.labels or key in symbols.constants
        if first.prefix not in ("", "-"):
            fix = "Put a mnemonic before it. A data word is a lone value, without a mark."
            self.error(first, f"{quote(first.text)} is an operand without an instruction.", fix)
        elif not rest and (known or first.prefix or is_expression(first.name)):
            return [self.value(first._replace(prefix=""), WORD, negated=bool(first.prefix))]
        elif not rest:
            fix = "A label ends with `:`, and numbers are hexadecimal."
            fix = self.reader.suggest(first.name, chain(MNEMONICS, symbols.names()), fix)
            self.error(first, f"Unknown mnemonic or label {quote(first.text)}.", fix)
        else:
            fix = self.reader.suggest(first.name, MNEMONICS, "The language reference lists all 42.")
            if rest[0].text.upper() in MNEMONICS:
                fix = f"If it is a label, write {quote(first.text + ':')}."
            elif key == EQU or rest[0].text.startswith("="):
                fix = "A constant is written `step equ 1F`, with no `:` or `=`."
            elif _has_loose_operator([first, *rest]):
                fix = _SPACES.lstrip()
            elif first.name[:1].isdigit() and known:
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
        value = self.distance(token, here) if token.prefix == "?" else self.value(token, BYTE)
        return (FLAG if token.prefix else 0) | value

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
            return 0, self.distance(token, here)
        return 0, self.value(token, WORD, negated="-" in token.prefix)

    def distance(self, token: Term, here: int) -> int:
        return (self.value(token, BYTE) - here) & BYTE

    def value(self, token: Term, largest: int, negated: bool = False) -> int:
        is_negative_data = negated and token.name and not token.prefix
        if is_negative_data or is_expression(token.name) or token.name.casefold() in self.symbols.constants:
            value = self.computed(token, largest, negated)
            self.spellings[token.token] = f"{'!' if '-' in token.prefix else token.prefix}0x{value:02X}"
            return value
        value = self.plain(token, largest)
        return (-value if negated else value) & largest

    def computed(self, token: Term, largest: int, negated: bool = False) -> int:
        value = self.symbols.evaluate(token.name_token, negated)
        if (-WORD if largest == WORD else 0) <= value <= largest:
            return value & largest
        written = "-" * negated + token.name
        fix = f"To keep its low bits, write {quote(f'({written})&{largest:X}')}."
        if value > largest == BYTE and not token.prefix:
            fix = f"Without `!` it is an address, from 0 to FF. {fix}"
        message = f"{quote(written)} is {value:X}, which does not fit in {largest.bit_length()} bits."
        raise Fault(token.token, message, fix)

    def plain(self, token: Term, largest: int) -> int:
        """A lone number or label."""
        number, label = number_of(token.name), self.symbols.labels.get(token.name.casefold())
        if number is not None and label is not None:
            if largest == BYTE and token.prefix != "!":
                number = None  # Too large for an address, so it can only be the label.
            else:
                fault = self.symbols.ambiguous(token.token, token.name)
                self.doubt(token, fault.message, fault.fix)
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
            self.doubt(token, f"{quote(token.name)} does not fit in {largest.bit_length()} bits.", fix)
        return value

    def unknown(self, token: Term) -> None:
        if not token.name:
            self.error(token, f"{quote(token.text)} has nothing after it.", "Add a number or a label.")
            return
        if token.name.casefold() in self.symbols.places:
            self.symbols.value_of(token.name_token)  # It says that the label comes too late.
        fault = self.symbols.unknown(token.token, token.name)
        (self.doubt if is_label(token.name) else self.error)(token, fault.message, fault.fix)


class Quoter(Encoder):
    """For instructions in braces. Any fault ends the expression that they stand in."""

    def __init__(self, reader: Reader, symbols: Symbols) -> None:
        super().__init__(reader, symbols)
        self._halved: list[tuple[Op, Token]] = []
        self._completed: set[Op] = set()

    def error(self, at: Term, message: str, fix: str) -> None:
        raise Fault(at.token, message, fix)

    def distance(self, token: Term, here: int) -> int:
        fix = "Use NXT, which takes an address, or write the distance as `!(to-from)&FF`."
        raise Fault(token.token, "An instruction in braces has no address for `?` to count from.", fix)

    def word(self, braces: Token) -> int:
        inside, _, suffix = braces.text[1:].rpartition("}")
        tokens = split_terms(inside, braces.line, braces.column + 1)
        if not tokens:
            raise Fault(braces, "These braces are empty.", "Put an instruction in them, as in `{ISC !FF}`.")
        if (op := MNEMONICS.get(tokens[0].text.upper())) is None:
            otherwise = "Braces hold an instruction. Group arithmetic with `( )`."
            fix = self.reader.suggest(tokens[0].text, MNEMONICS, otherwise)
            raise Fault(tokens[0].token, f"Unknown mnemonic {quote(tokens[0].text)}.", fix)
        words = self.encode(op, tokens, 0)
        if suffix not in ("", ".1", ".2")[: len(words) + 1]:
            at = Token(suffix, braces.line, braces.column + len(braces.text) - len(suffix))
            if len(words) == 1:
                raise Fault(at, f"{op.name} has only one word.", f"Remove the {at.quoted}.")
            raise Fault(at, f"{op.name} has no word {at.quoted}.", "Write `.1` or `.2`.")
        if suffix == ".2":
            self._completed.add(op)
            return words[1]
        if len(words) == 2 and not suffix:
            self._halved.append((op, braces))
        return words[0]

    def warn_of_halves(self) -> None:
        for op, braces in self._halved:
            if op not in self._completed:
                message = f"{op.name} has two words, and this is only the first."
                fix = "Its second is `{...}.2`. If you need only the first, write `{...}.1`."
                self.reader.warn(braces, message, fix)


def _has_loose_operator(tokens: Sequence[Term]) -> bool:
    return any(_LOOSE_OPERATOR.search(token.text) for token in tokens)
