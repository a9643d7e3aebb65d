"""What the assemblers report, and the one error type for bad input."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from difflib import get_close_matches
from types import MappingProxyType
from typing import Any, Literal

from msgspec import Struct

from corehill_arena.support.text import printable

MAX_DIAGNOSTICS = 50
MAX_EXCERPT = 160
MAX_QUOTED = 32 * 1024
"""Once diagnostics have quoted this many characters, the rest go without their lines."""
MAX_SPELLING_WORK = 1_000_000

_LIKENESS, _LONGEST_COMPARED = 0.6, 64


class Diagnostic(Struct, frozen=True, kw_only=True):
    """One fault in a source text. Lines and columns count from 1."""

    severity: Literal["error", "warning"] = "error"
    line: int
    column: int
    message: str
    mend: str
    """How to fix it. Messages carry it under this key, and Python code can read it as `fix`."""
    text: str = ""
    length: int = 1

    @property
    def fix(self) -> str:
        return self.mend

    def render(self, file: str) -> str:
        """Compiler style: place and cause, the line with a marker under it, then the fix."""
        parts = [printable(f"{file}:{self.line}:{self.column}: {self.severity}: {self.message}")]
        if self.text:
            start = max(0, self.column - MAX_EXCERPT // 2) if len(self.text) > MAX_EXCERPT else 0
            marker = " " * (self.column - 1 - start) + "^" * min(max(1, self.length), MAX_EXCERPT // 2)
            parts += [f"    {printable(self.text[start : start + MAX_EXCERPT])}", f"    {marker}"]
        parts.append(printable(f"    {self.fix}"))
        return "\n".join(parts)


class Invalid(Struct, frozen=True, kw_only=True):
    """The one field that is at fault, so that a form can call it by its own label."""

    field: str
    """Its path in the request, or in the settings that the request carries: `plan.title`, `inputs[0].max`."""
    problem: str
    """The cause and the fix, without the field's name. Any other field is named between backticks."""


class InputError(ValueError):
    """Something a user gave cannot be used. Its text is the `message`, then any `fix`."""

    invalid: Invalid | None = None
    bad_pairings: Mapping[int, "InputError"] = MappingProxyType({})
    """From `play_pairings`: the fault of each, by its index."""

    def __init__(self, message: str = "", fix: str = "") -> None:
        super().__init__(f"{message} {fix}" if fix else message)
        self.message, self.fix = message, fix


class InputWarning(UserWarning):
    """Something a user gave was used, but perhaps not as they meant. The text names the cause and the fix."""


class SourceError(InputError):
    """A source text does not assemble."""

    def __init__(self, diagnostics: Sequence[Diagnostic], file: str = "source") -> None:
        super().__init__("\n".join(diagnostic.render(file) for diagnostic in diagnostics))
        self.diagnostics = list(diagnostics)

    def __reduce__(self) -> tuple[Any, ...]:
        """So that it can come back from another process."""
        return type(self), ([],), vars(self) | {"args": self.args}


def bad_field(field: str, problem: str, for_programmers: str = "") -> InputError:
    error = InputError(f"Bad `{field}`: {problem}", for_programmers)
    error.invalid = Invalid(field=field, problem=problem)
    return error


@contextmanager
def blaming(where: object) -> Iterator[None]:
    """Puts `where`, such as a file or a key, before the message of an `InputError`."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{where}: {error.message}", error.fix) from error


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known word that `word` is most likely a slip for, in any letter case."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    matches = get_close_matches(word.casefold()[:_LONGEST_COMPARED], by_folded, n=1, cutoff=_LIKENESS)
    return by_folded[matches[0]] if matches else None


class Speller:
    """`nearest` within a budget, for names that a user chose: comparing two can take cubic time."""

    def __init__(self) -> None:
        self._left = MAX_SPELLING_WORK

    def nearest(self, word: str, known: Iterable[str]) -> str | None:
        """Always None once the budget is spent. The prices are in proportion to the slowest cases."""
        folded, close = word.casefold()[:_LONGEST_COMPARED], []
        for candidate in known:
            self._left -= 12 + len(candidate)
            if self._left < 0:
                return None
            pairs = list(map(folded.count, candidate.casefold()))
            shared = min(len(pairs) - pairs.count(0), len(folded))
            if shared and 2 * shared / (len(folded) + len(pairs)) >= _LIKENESS:
                self._left -= 300 + shared * (sum(pairs) + len(pairs))
                close.append(candidate)
        return nearest(word, close) if close and self._left >= 0 else None


def suggest(word: str, known: Iterable[str], otherwise: str) -> str:
    """A fix for an unknown word: its nearest match, or else the general advice."""
    match = nearest(word, known)
    return f"Did you mean {match}?" if match else otherwise
