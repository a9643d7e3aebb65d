"""Debugging, which a machine may leave out: one file run alone, an instruction at a time."""

from abc import ABC, abstractmethod
from typing import Any, Protocol, Self

from msgspec import Struct

from corehill_arena.diagnostics import Diagnostic, InputError
from corehill_arena.game.assembling import Assembly
from corehill_arena.game.matches import Settings
from corehill_arena.game.viewing import Visible


class RunOptions(Struct, frozen=True, kw_only=True):
    """How to run a file alone. An error about one of these names it in backticks, as for a setting."""

    steps: int | None = None
    slots: dict[int, int] = {}
    input: str | None = None
    seed: int = 0
    listings: dict[int, str] = {}
    """Source texts that replace listings of a scenario's deck."""

    def allow(self, what: str, *usable: str) -> None:
        """Refuses any option that was given, but for `steps` and those that are `usable`."""
        unset = RunOptions()
        for key in self.__struct_fields__:
            if key not in ("steps", *usable) and getattr(self, key) != getattr(unset, key):
                raise InputError(f"`{key}` means nothing to {what}. Leave it out.")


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


class Debugger(ABC):
    """Each method raises `SourceError` or `InputError` for what it cannot load."""

    @abstractmethod
    def load(self, source: str, suffix: str, options: RunOptions) -> Solo:
        """One file, whose extension is `suffix`."""

    def load_mission(self, source: str, settings: Settings, options: RunOptions) -> Solo:
        """One program, in the mission that has these settings."""
        raise InputError("This machine's debugger cannot load missions. Use `corehill test`.")

    def check_scenario(self, source: str) -> Assembly:
        """The faults and the whole size of a file that ends in one of `Game.scenario_extensions`."""
        raise InputError("This machine cannot check scenarios. Check each program by itself.")
