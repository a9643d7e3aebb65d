"""pMARS's command line."""

import re
import sys
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from corehill_arena.machines.redcode.settings import MAX_WARRIORS
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.source import MAX_SOURCE_BYTES, decode, normalise, read_source

STDIN = "-"
NUMBERS = {
    "r": "rounds",
    "s": "core_size",
    "c": "cycles",
    "p": "processes",
    "l": "max_length",
    "d": "min_distance",
    "S": "pspace_size",
    "F": "first_place",
}
LIMITS, QUERY, FORMULA, MORE = "RW", "Q", "=", "@"
SWITCHES = "fPbko8AV"
MAX_OPTION_FILES = 8
MAX_STDIN_BYTES = (MAX_WARRIORS + 1) * MAX_SOURCE_BYTES

_MAY_BE_ZERO = "rFQ"
_WITH_VALUES = [*NUMBERS, *LIMITS, QUERY, FORMULA, MORE]
_KNOWN = " ".join(f"-{letter}" for letter in [*_WITH_VALUES, *SWITCHES])
_WORD = re.compile(r'"(?P<quoted>[^"]*)"|(?P<bare>[^\s;]+)|;.*')


@dataclass
class Options:
    numbers: dict[str, int] = field(default_factory=dict)
    """By their flags' letters."""
    formula: str = "(W*W-1)/S"
    switches: set[str] = field(default_factory=set)
    files: list[str] = field(default_factory=list)
    _option_files: int = 0

    @property
    def settings(self) -> dict[str, int]:
        """`-F 0` is as good as no -F."""
        given = {NUMBERS[letter]: number for letter, number in self.numbers.items() if letter in NUMBERS}
        return {key: number for key, number in given.items() if number or key != "first_place"}

    @cached_property
    def stdin(self) -> list[str]:
        """Its lines that have yet to be used."""
        data = sys.stdin.buffer.read(MAX_STDIN_BYTES + 1)
        return normalise(decode(data, "standard input"), MAX_STDIN_BYTES).split("\n")

    def take(self, arguments: list[str]) -> None:
        left = arguments[::-1]
        while left and (word := left.pop()) != "$":
            if word.endswith(STDIN) and len(word) < 4 and (word[:-1] or "1").isdecimal():
                self.files += [STDIN] * int(word[:-1] or 1)
            elif word.startswith("--"):
                raise _unknown(word)
            elif word.startswith("-"):
                self._take_flags(word[1:], left)
            else:
                self.files.append(word)

    def _take_flags(self, letters: str, left: list[str]) -> None:
        for at, letter in enumerate(letters):
            if letter in SWITCHES:
                self.switches.add(letter)
                continue
            if letter not in _WITH_VALUES:
                raise _unknown(f"-{letter}")
            value = letters[at + 1 :] or (left.pop() if left else "")
            if letter == MORE:
                self._take_file(value)
            elif letter == FORMULA:
                self.formula = value
            else:
                self.numbers[letter] = _number(letter, value)
            return

    def _take_file(self, name: str) -> None:
        self._option_files += 1
        if not name or self._option_files > MAX_OPTION_FILES:
            raise InputError(f"-@ needs a file's name, and at most {MAX_OPTION_FILES} may be read.")
        lines = self.stdin if name == STDIN else read_source(Path(name)).split("\n")
        words: list[str] = []
        while lines and "$" not in words:
            words += [word[word.lastgroup] for word in _WORD.finditer(lines.pop(0)) if word.lastgroup]
        self.take(words)


def _number(letter: str, value: str) -> int:
    least = int(letter not in _MAY_BE_ZERO)
    if not re.fullmatch("[0-9]{1,18}", value) or int(value) < least:
        raise InputError(
            f"-{letter} needs a whole number from {least} up, not {value!r}. Write it like -{letter} 100."
        )
    return int(value)


def _unknown(flag: str) -> InputError:
    fix = "For a debugger, use `corehill debug`." if flag == "-e" else f"The flags are {_KNOWN}."
    return InputError(f"The flag {flag} is not supported. {fix}")
