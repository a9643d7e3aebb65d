"""A machine's language, and what its assembler gives."""

import re
from typing import Any, Self

from msgspec import Struct, structs

from corehill_arena.support.diagnostics import MAX_QUOTED, Diagnostic, SourceError

_DEFINITION = re.compile(r"\s*+(?P<name>\w++)\s++(?P<keyword>\w++)\s(?P<value>.*)")


class Instruction(Struct, frozen=True):
    """One row of an instruction set, as editors and reference pages show it."""

    mnemonic: str
    syntax: str
    summary: str
    encoding: str = ""


class Topic(Struct, frozen=True):
    """A paragraph of an editor's reference. Code stands between backticks."""

    title: str
    text: str


class Language(Struct, frozen=True):
    """What an editor needs to highlight a source text and give help."""

    instructions: list[Instruction]
    comment_markers: list[str]
    keywords: list[str] = []
    operands: list[Instruction] = []
    """The ways to write an operand. A `mnemonic` here is the mark or word that an editor explains."""
    basics: list[Topic] = []
    """What a newcomer needs besides the instructions: how a program runs, and how numbers are written."""
    league_marker: str = ""
    """A source may name its hill, in a line that starts with this: a comment marker, a word and a hyphen."""
    constant_keyword: str = ""
    """The word between a constant's name and its value, in lower case, such as `equ`."""

    def constant_in(self, code: str) -> tuple[str, str] | None:
        """The name and the value that a line without its comment defines. An instruction is no value."""
        found = _DEFINITION.match(code)
        if not found or found["keyword"].lower() != self.constant_keyword:
            return None
        words = re.findall(r"\w+", f"{found['name']} {found['value'].partition('{')[0]}".lower())
        if not {one.mnemonic.lower() for one in self.instructions}.isdisjoint(words):
            return None
        return found["name"], found["value"].strip()


class Origin(Struct, frozen=True):
    """What `corehill.assemble` made an assembly's `code` from, so that a league can assemble it again."""

    game: str
    source: str
    code: bytes
    settings: dict[str, Any]

    def __repr__(self) -> str:
        return f"<{self.game} source>"


class Assembly(Struct, frozen=True, kw_only=True):
    """An assembled source. Equal programs have equal `code`, whatever their labels and comments."""

    code: bytes = b""
    size: int = 0
    diagnostics: list[Diagnostic] = []
    name: str = ""
    author: str = ""
    strategy: str = ""
    retires: list[str] = []
    """Submitting it retires its player's warriors on that hill whose names start with one of these."""
    origin: Origin | None = None
    """A machine leaves it out. It has no part in comparisons."""

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and _compared(self) == _compared(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __post_init__(self) -> None:
        quoted = 0
        for index, diagnostic in enumerate(self.diagnostics):
            if quoted > MAX_QUOTED:
                self.diagnostics[index] = structs.replace(diagnostic, text="")
            quoted += len(diagnostic.text)

    @property
    def ok(self) -> bool:
        return all(diagnostic.severity != "error" for diagnostic in self.diagnostics)

    def checked(self, file: str = "source") -> Self:
        """This assembly, or `SourceError` if it has errors."""
        if not self.ok:
            raise SourceError(self.diagnostics, file)
        return self


def _compared(assembly: Assembly) -> dict[str, object]:
    return structs.asdict(assembly) | {"origin": None}
