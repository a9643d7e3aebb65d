"""How a machine's inputs and outputs are written for people: as numbers or as letters."""

import re
from collections.abc import Sequence

from msgspec import Struct

from corehill_arena.support.diagnostics import InputError

MAX_SHOWN_VALUES = 300


class Notation(Struct, frozen=True):
    """Values run from 0 to `top`. They are written as letters if there is an `alphabet`, else as numbers."""

    top: int
    alphabet: str = ""

    @classmethod
    def of_letters(cls, alphabet: str) -> "Notation":
        return cls(len(alphabet) - 1, alphabet)

    def write(self, values: Sequence[int]) -> str:
        if self.alphabet:
            return "".join(self.alphabet[value] for value in values)
        return " ".join(map(str, values))

    def excerpt(self, values: Sequence[int]) -> str:
        """Like `write`, but a program's runaway output is cut short."""
        return self.write(values[:MAX_SHOWN_VALUES]) + (" ..." if len(values) > MAX_SHOWN_VALUES else "")

    def read(self, text: str) -> list[int]:
        if self.alphabet:
            return [self._letter_value(letter) for letter in text]
        return [self._number_value(word) for word in text.replace(",", " ").split()]

    def _letter_value(self, letter: str) -> int:
        value = self.alphabet.find(letter.upper()) if letter.isascii() else -1
        if value < 0:
            raise InputError(f"{letter!r} is not a letter of this machine. Use only {self.alphabet}.")
        return value

    def _number_value(self, word: str) -> int:
        if not re.fullmatch("[0-9]{1,20}", word) or int(word) > self.top:
            raise InputError(f"{word[:24]!r} is not a value of this machine. Use 0 to {self.top}.")
        return int(word)
