"""Viewing: what replays, broadcasts and the two viewers ask of a machine."""

import hashlib
from abc import ABC, abstractmethod
from typing import Any, Protocol

import msgspec
from msgspec import Struct

from corehill_arena.game.matches import Round

NOBODY = 255
"""The owner of whatever belongs to no player."""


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
    effort: str = "energy"
    """What a program spends, in an explanation."""
    measures: dict[str, str] = {}
    """Short headings for those of `Run.measures` whose names are too long for a scoreboard."""
    activity_bits: dict[str, int] = {}
    """The mask of each event in a snapshot's `activity` plane."""
    alphabet: str = ""
    """The letter that each value stands for, from 0, on a machine that reads and writes letters."""
    bit_fields: list[tuple[str, int]] = []
    """The heading and the width in bits of each part of an instruction, from the left."""
    lead: str = "score"
    """The one of `Run.measures` that shows who is ahead while a round runs. More is better."""
    lives: str = ""
    """The one of `Run.measures` that is 0 for a player who is out of the round, if players can be."""
    quotes_percentages: bool = False
    """Whether its players quote wins, losses and ties in per cent, and the points in 100 rounds."""


class Snapshot(Struct, frozen=True):
    """What a viewer draws. Bulk state goes in byte `planes` of fixed length, which compress as deltas."""

    planes: dict[str, bytes]
    values: dict[str, Any]


class Row(Struct, frozen=True, omit_defaults=True):
    text: str
    owner: int = NOBODY
    current: bool = False
    watch: str = ""
    """In a debugger, the watchpoint that picking this row sets."""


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


class SimpleRun(ABC):
    """A `Run` that goes one tick at a time, and whose snapshot is all of its state and changes nothing."""

    tick = 0
    pace = 10.0

    @property
    @abstractmethod
    def done(self) -> bool: ...

    @abstractmethod
    def advance(self) -> None:
        """Play one tick."""

    @abstractmethod
    def scores(self) -> list[int]: ...

    @abstractmethod
    def snapshot(self) -> Snapshot: ...

    def inspect(self, place: int) -> list[Panel]:
        return []

    def step(self, ticks: int) -> None:
        goal = self.tick + ticks
        while self.tick < goal and not self.done:
            self.advance()
            self.tick += 1

    def measures(self) -> dict[str, list[int]]:
        return {"score": list(self.scores())}

    def result(self) -> Round:
        state = msgspec.json.encode([self.tick, self.snapshot()], order="sorted")
        return Round(scores=list(self.scores()), state_sha256=hashlib.sha256(state).hexdigest())
