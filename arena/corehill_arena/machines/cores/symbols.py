"""The names in a source: its labels, and its constants, each of which is worked out once."""

from collections.abc import Callable, Iterator
from itertools import chain
from typing import NamedTuple

from corehill_arena.machines.cores.expressions import Meanings, evaluate
from corehill_arena.machines.cores.instructions import MNEMONICS
from corehill_arena.machines.cores.syntax import WORD, Term, is_label, number_of
from corehill_arena.toolkit.assembling import Fault, Reader, Token, quote


class Reported(Exception):
    """A constant has no value, and the error that says why has been given."""


class _Constant(NamedTuple):
    name: Term
    expression: Token


class Symbols:
    """Keys are names in lower case."""

    def __init__(self, reader: Reader, braces: Callable[[Token], int]) -> None:
        self.labels: dict[str, int] = {}
        """Those that the layout has reached."""
        self.places: dict[str, Term] = {}
        """Where each label of the whole source first stands."""
        self.constants: dict[str, _Constant] = {}
        self._reader, self._meanings = reader, Meanings(self.value_of, braces)
        self._values: dict[str, int | None] = {}
        self._addresses: set[str] = set()

    def names(self) -> Iterator[str]:
        return (
            one.name for one in chain(self.places.values(), (one.name for one in self.constants.values()))
        )

    def values(self) -> dict[str, int]:
        """Of every label, and every constant that has been worked out."""
        return self.labels | {key: value for key, value in self._values.items() if value is not None}

    def define_constant(self, statement: list[Term]) -> None:
        """After all the `places` are known."""
        name, keyword, *rest = statement
        key, quoted = name.text.casefold(), quote(name.text)
        rename = f"Rename it, say to {quote('_' + name.text)}."
        if not is_label(name.text):
            fix = "Use letters, digits and `_` only, and do not start with a digit."
            raise Fault(name.token, f"{quoted} cannot name a constant.", fix)
        if number_of(key) is not None:
            raise Fault(
                name.token, f"{quoted} is a hexadecimal number, so it cannot name a constant.", rename
            )
        if earlier := self.constants[key].name if key in self.constants else self.places.get(key):
            raise Fault(
                name.token, f"The name {quoted} is also defined on line {earlier.line}.", "Rename one."
            )
        expression = self._reader.span(rest[0].token, rest[-1].token) if rest else keyword.token
        self.constants[key] = _Constant(name, expression)
        if name.text.upper() in MNEMONICS:
            self._values[key] = None
            raise Fault(name.token, f"{quoted} is a mnemonic, so it cannot name a constant.", rename)
        if not rest:
            self._values[key] = None
            raise Fault(keyword.token, f"{quoted} has no value.", f"Write {quote(name.text + ' equ 1F')}.")

    def evaluate(self, expression: Token, negated: bool = False) -> int:
        """Raises `Fault` or `Reported`."""
        return evaluate(expression, self._meanings, negated)

    def value_of(self, word: Token) -> int:
        key, number = word.key, number_of(word.text)
        if number is not None:
            if key in self.places:
                raise self.ambiguous(word, word.text)
            return number
        if key in self.constants:
            self.work_out(key)
            if (value := self._values[key]) is None:
                raise Reported
            return value
        if key in self.labels:
            return self.labels[key]
        if later := self.places.get(key):
            message = (
                f"An address in `[ ]` depends on {word.quoted}, which comes after it, on line {later.line}."
            )
            raise Fault(word, message, "Use only numbers, and labels that come before it.")
        raise self.unknown(word, word.text)

    def work_out(self, key: str) -> None:
        """A constant, after those that it uses. It does not recurse, so a chain may be of any length."""
        path = {} if key in self._values else {key: self._uses(key)}
        stack = list(path)
        while stack:
            used = next(path[stack[-1]], None)
            if used is None:
                del path[last := stack.pop()]
                self._settle(last)
            elif used.key in self._values:
                continue
            elif used.key in path:
                self._values[used.key] = None
                message = f"The constant {used.quoted} is defined in terms of itself."
                self._reader.error(used, message, "Use a number or a label here.")
            else:
                path[used.key] = self._uses(used.key)
                stack.append(used.key)

    def is_address(self, text: str) -> bool:
        """Whether it counts from one label. From two it is a distance, and from none a plain number."""
        keys = (word.casefold() for word in WORD.findall(text))
        return "{" not in text and sum(key in self.labels or key in self._addresses for key in keys) == 1

    def ambiguous(self, at: Token, name: str) -> Fault:
        fix = f"Rename the label, or write {quote('0x' + name)} for the number."
        return Fault(at, f"{quote(name)} could be the label or a hexadecimal number.", fix)

    def unknown(self, at: Token, name: str) -> Fault:
        if not is_label(name):
            fix = "Numbers are hexadecimal, such as `1F`. A literal starts with `!`, an indirection with `~`."
            return Fault(at, f"{quote(name)} is neither a number nor a label.", fix)
        otherwise = f"Define it as {quote(name + ':')}, or as a constant with `equ`."
        if name.upper() in MNEMONICS:
            otherwise = "For the word of an instruction, put it in braces, as in `{ISC !FF}`."
        return Fault(at, f"Unknown label {quote(name)}.", self._reader.suggest(name, self.names(), otherwise))

    def _uses(self, key: str) -> Iterator[Token]:
        text, line, column = self.constants[key].expression
        words = (one for one in WORD.finditer(text) if one[0].casefold() in self.constants)
        return (Token(one[0], line, column + one.start()) for one in words)

    def _settle(self, key: str) -> None:
        if key in self._values:
            return
        self._values[key], expression = None, self.constants[key].expression
        try:
            self._values[key] = self.evaluate(expression)
        except Fault as fault:
            self._reader.error(fault.token, fault.message, fault.fix)
        except Reported:
            pass
        if self.is_address(expression.text):
            self._addresses.add(key)
