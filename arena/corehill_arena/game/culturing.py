"""Culturing, which only a machine whose programs copy themselves can offer: one world, run for long."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, Protocol

from corehill_arena.game.matches import Settings


class Genotypes(Protocol):
    """The family tree, as a population sees it. The founders are genotypes 1, 2 and so on."""

    def code_of(self, genotype: int) -> bytes: ...

    def offspring(self, parent: int, code: bytes, tick: int) -> int:
        """The genotype of a child with this code. It is the parent's own if the copy is true."""


class Population(Protocol):
    """Its future depends on what `save` gives alone, however its ticks are divided between calls."""

    @property
    def tick(self) -> int: ...

    @property
    def extinct(self) -> bool: ...

    def step(self, ticks: int, genotypes: Genotypes) -> None:
        """It stops at the tick in which it dies out."""

    def counts(self) -> dict[int, int]:
        """The living cells of each genotype that has any."""

    def in_use(self) -> set[int]:
        """Every genotype that may yet be counted or be a parent. The others may be forgotten."""

    def save(self) -> bytes: ...


class Culturer(ABC):
    """Corehill keeps the family tree and the census, and writes the files."""

    sample_settings: Mapping[str, Any] = {}
    """Those of a small world, for warming."""

    @abstractmethod
    def check_settings(self, settings: Mapping[str, Any], founders: int) -> Settings:
        """With every default filled in, `mutation_rate` among them, or `InputError` naming the bad key."""

    @abstractmethod
    def start(self, programs: Sequence[bytes], settings: Settings, seed: int) -> Population: ...

    @abstractmethod
    def restore(self, saved: bytes, settings: Settings, founders: int) -> Population:
        """Raises `ValueError` if `saved` is not sound. It may have come from anywhere."""

    @abstractmethod
    def size(self, code: bytes) -> int: ...

    @abstractmethod
    def changes(self, before: bytes, after: bytes) -> list[str]:
        """Each difference, in a few words."""

    @abstractmethod
    def source(self, code: bytes, founder: bytes, name: str, notes: Sequence[str]) -> str:
        """It assembles to `code`, unless that is past a limit on sources. The `notes` become comments."""
