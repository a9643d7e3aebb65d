"""The one interface between a machine and everything else.

The scheduler, store, protocol, broadcasts and debugger know only what is in this file.
"""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from typing import Any, Literal, Protocol, Self

from msgspec import Struct, structs

from corehill_arena.diagnostics import MAX_QUOTED, Diagnostic, InputError, SourceError

Settings = dict[str, Any]
"""JSON values. A game checks them and fills in defaults with `Game.check_settings`."""

Mode = Literal["battle", "mission", "golf"]

NOBODY = 255
"""The owner of whatever belongs to no player."""


class Instruction(Struct, frozen=True):
    """One row of an instruction set, as editors and reference pages show it."""

    mnemonic: str
    syntax: str
    summary: str
    encoding: str = ""


class Language(Struct, frozen=True):
    """What an editor needs to highlight a source text and give help."""

    instructions: list[Instruction]
    comment_markers: list[str]
    keywords: list[str] = []


class Noun(Struct, frozen=True):
    one: str
    many: str

    def counted(self, number: int) -> str:
        return f"{number:,} {self.one if number == 1 else self.many}"


class Vocabulary(Struct, frozen=True, kw_only=True):
    """What a machine calls things, for messages and viewers."""

    size: Noun = Noun("word", "words")
    tick: Noun = Noun("tick", "ticks")
    place: Noun = Noun("cell", "cells")
    measures: dict[str, str] = {}
    """Short headings for those of `Run.measures` whose names are too long for a scoreboard."""


class Assembly(Struct, frozen=True, kw_only=True):
    """An assembled source. Equal programs have equal `code`, whatever their labels and comments."""

    code: bytes = b""
    size: int = 0
    diagnostics: list[Diagnostic] = []
    name: str = ""
    author: str = ""
    strategy: str = ""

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


class Match(Struct, frozen=True, kw_only=True):
    """Everything that decides a result."""

    game: str
    rules: int
    mode: Mode
    programs: list[bytes]
    settings: Settings
    seed: int = 0


class Round(Struct, frozen=True, kw_only=True):
    """The end of one run. `scores` and `places` are in the order of the match's programs."""

    scores: list[int]
    places: list[tuple[int, int]] = []
    state_sha256: str = ""

    @property
    def leaders(self) -> list[int]:
        """The seats with the top score: one is a win, several are a tie."""
        best = max(self.scores)
        return [seat for seat, score in enumerate(self.scores) if score == best]


class Failure(Struct, frozen=True, kw_only=True):
    """The first case that a solution got wrong."""

    input: str
    expected: str
    got: str
    debug_options: list[str]
    """The words after `corehill debug FILE` that load this case."""


class Verdict(Struct, frozen=True, kw_only=True):
    """How one program did at a hole (metrics `size` and `steps`) or a mission (`score`)."""

    passed: bool
    metrics: dict[str, int]
    cases: int = 1
    failure: Failure | None = None


class Result(Struct, frozen=True, kw_only=True):
    rounds: list[Round]
    state_sha256: str
    verdict: Verdict | None = None

    @classmethod
    def of_rounds(cls, rounds: Iterable[Round], verdict: Verdict | None = None) -> Self:
        """A result whose hash covers every round's final state and scores."""
        played = list(rounds)
        lines = "".join(f"{one.state_sha256} {' '.join(map(str, one.scores))}\n" for one in played)
        return cls(rounds=played, state_sha256=hashlib.sha256(lines.encode()).hexdigest(), verdict=verdict)

    def tally(self, seat: int) -> tuple[int, int]:
        """The rounds that `seat` won outright, and those in which it shared the top score."""
        shares = [len(leaders) for one in self.rounds if seat in (leaders := one.leaders)]
        return shares.count(1), len(shares) - shares.count(1)


class Snapshot(Struct, frozen=True):
    """What a viewer draws. Bulk state goes in byte `planes` of fixed length, which compress as deltas."""

    planes: dict[str, bytes]
    values: dict[str, Any]


class Row(Struct, frozen=True, omit_defaults=True):
    text: str
    owner: int = NOBODY
    current: bool = False


class Panel(Struct, frozen=True):
    """A titled list that shows part of a machine as text: registers, a disassembly, a stack."""

    title: str
    rows: list[Row]


class Visible(Protocol):
    def snapshot(self) -> Snapshot:
        """The state now. Activity planes cover the time since the last snapshot."""

    def inspect(self, place: int) -> list[Panel]:
        """One core or cell in detail, counted in row order. A machine without a grid ignores `place`."""


class Run(Visible, Protocol):
    """One round of a match, stepped in slices. How it is sliced never changes its result."""

    @property
    def tick(self) -> int: ...

    @property
    def done(self) -> bool: ...

    @property
    def pace(self) -> float:
        """Ticks a second at which a person can follow it."""

    def step(self, ticks: int) -> None:
        """Advance by `ticks`, or to the end if that comes first."""

    def measures(self) -> dict[str, list[int]]:
        """Figures to chart over time, one a player: `score` first, then such as `territory`."""

    def result(self) -> Round: ...


class RunOptions(Struct, frozen=True, kw_only=True):
    """The flags of `corehill run` and `corehill debug`. A game refuses those that it has no use for."""

    steps: int | None = None
    slots: dict[int, int] = {}
    input: str | None = None
    seed: int = 0
    listings: dict[int, str] = {}
    """Source texts that replace listings of a scenario's deck."""

    def allow(self, what: str, *usable: str) -> None:
        flags = {"--set": self.slots, "--input": self.input is not None, "--listing": self.listings}
        for flag, given in flags.items():
            if given and flag not in usable:
                raise InputError(f"{flag} means nothing to {what}. Leave it out.")


class Cursor(Struct, frozen=True, kw_only=True):
    """The instruction that runs next."""

    address: str
    instruction: str
    place: int = 0
    listing: int = 0
    line: int | None = None
    """Its line in `Solo.listings[listing]`, or None for a word that no source line gave."""


class Solo(Visible, Protocol):
    """One file run alone, for `corehill run` and the debugger."""

    @property
    def listings(self) -> list[str]: ...

    @property
    def warnings(self) -> list[Diagnostic]: ...

    def cursor(self) -> Cursor | None:
        """None once the run is over."""

    def step(self) -> None:
        """Execute the instruction at the cursor."""

    def finish(self) -> None:
        """Run to the end at full speed."""

    def report(self) -> dict[str, Any]:
        """The JSON that `corehill run` prints."""

    def registers(self) -> dict[str, Any]:
        """A few JSON values for one line of a trace."""

    def copy(self) -> Self: ...


class Game(ABC):
    """A machine with its language and its ways to compete. It holds no state.

    Importing a game and assembling do not import Numba; starting or playing a match does.
    """

    name: str
    rules: int
    """The version that new matches use. Every earlier one stays playable."""
    modes: tuple[Mode, ...]
    title: str
    extensions: tuple[str, ...]
    starter: str
    vocabulary = Vocabulary()
    language: Language

    @property
    def size_unit(self) -> str:
        return self.vocabulary.size.many

    @abstractmethod
    def assemble(self, source: str) -> Assembly:
        """Every fault comes back as a diagnostic, at most `MAX_DIAGNOSTICS` of them."""

    @abstractmethod
    def disassemble(self, code: bytes) -> str:
        """Source text that assembles back to `code`."""

    @abstractmethod
    def check_settings(self, mode: Mode, settings: Mapping[str, Any], players: int = 1) -> Settings:
        """`settings` with every default filled in, or `InputError` naming the key at fault."""

    @abstractmethod
    def round_count(self, match: Match) -> int:
        """How many runs `start` offers: a battle's rounds, or a hole's examples."""

    @abstractmethod
    def start(self, match: Match, round_index: int) -> Run: ...

    @abstractmethod
    def play_round(self, match: Match, round_index: int) -> Round:
        """What `start` leads to, at full speed and with the GIL released."""

    @abstractmethod
    def solo(self, source: str, suffix: str, options: RunOptions) -> Solo:
        """Load one file, whose extension is `suffix`. Raises `SourceError` or `InputError`."""

    def play(self, match: Match) -> Result:
        """The whole match. A game with holes or missions extends this to give their verdicts."""
        return Result.of_rounds(self.play_round(match, index) for index in range(self.round_count(match)))

    def has_secret_cases(self, mode: Mode, settings: Settings) -> bool:
        """Whether a task's seed draws cases, and so must be random and kept from players."""
        return mode == "golf"

    def new_match(
        self, mode: Mode, programs: list[bytes], settings: Mapping[str, Any], seed: int = 0
    ) -> Match:
        """A match under today's rules."""
        if mode not in self.modes:
            raise InputError(f"The {self.name} game has no {mode} mode. It has: {', '.join(self.modes)}.")
        checked = self.check_settings(mode, settings, len(programs))
        return Match(
            game=self.name, rules=self.rules, mode=mode, programs=programs, settings=checked, seed=seed
        )
