"""Debugging, which a machine may leave out: a program run an instruction at a time."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, Protocol, Self, runtime_checkable

from msgspec import Struct

from corehill_arena.game.assembling import Assembly
from corehill_arena.game.matches import Match, Settings
from corehill_arena.game.viewing import Visible
from corehill_arena.game.watchpoints import Target
from corehill_arena.support.diagnostics import Diagnostic, InputError


class RunOptions(Struct, frozen=True, kw_only=True):
    """How to run a file alone. An error about one of these names it in backticks, as for a setting."""

    steps: int | None = None
    slots: dict[int, int] = {}
    input: str | None = None
    seed: int = 0
    listings: dict[int, str] = {}
    """Source texts that replace listings of a scenario's deck."""
    settings: Settings = {}
    """Already checked: a hill's, for a machine that assembles by them, and any given with `--set`."""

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


class Goal(Struct, frozen=True, kw_only=True):
    """Where a debugger is to stop. Whatever is None may be anything."""

    place: int | None = None
    listing: int | None = None
    lines: frozenset[tuple[int, int]] | None = None
    """Each a listing and a line of it."""
    entering: bool = False
    """A line may hold many instructions. With this, only the first to run counts as reaching it."""
    targets: tuple[Target, ...] = ()
    """It also stops after a step that sets off one of these, in whatever place."""

    def __call__(self, before: Cursor | None, cursor: Cursor) -> bool:
        return (
            self.place in (None, cursor.place)
            and self.admits(cursor.listing, cursor.line)
            and not (self.entering and _goes_on_along_a_line(before, cursor))
        )

    def admits(self, listing: int, line: int | None) -> bool:
        own = self.listing is None or (self.listing == listing and line is not None)
        return own and (self.lines is None or (listing, line) in self.lines)


def _goes_on_along_a_line(before: Cursor | None, cursor: Cursor) -> bool:
    if before is None or cursor.line is None:
        return False
    same_line = (before.place, before.listing, before.line) == (cursor.place, cursor.listing, cursor.line)
    return same_line and (len(before.address), before.address) < (len(cursor.address), cursor.address)


class Solo(Visible, Protocol):
    """A file run alone, or one round of a battle, for `corehill run` and the debugger."""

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


@runtime_checkable
class Seeking(Protocol):
    """What a `Solo` of very many steps adds, so that a debugger need not look at each of them."""

    stretch: int
    """Steps that take a few milliseconds."""
    most_copies: int
    """How many copies of it a debugger may keep."""

    def seek(self, goal: Goal | None, most: int) -> tuple[int, bool]:
        """Step until the goal, the end or `most` steps. Gives the steps, and whether it is at the goal."""


class Debugger(ABC):
    """Each method raises `SourceError` or `InputError` for what it cannot load."""

    follows_places = True
    """Whether each place is a processor, so that stepping in one place alone makes sense."""

    @abstractmethod
    def load(self, source: str, suffix: str, options: RunOptions) -> Solo:
        """One file, whose extension is `suffix`."""

    def load_mission(self, source: str, settings: Settings, options: RunOptions) -> Solo:
        """One program, in the mission that has these settings."""
        raise InputError("This machine's debugger cannot load missions. Use `corehill test`.")

    def load_round(self, match: Match, round_index: int, sources: Sequence[str]) -> Solo:
        """A round of a battle whose programs were assembled from `sources`, which become its listings."""
        raise InputError("This machine's debugger cannot load a battle. Debug one program alone.")

    def check_scenario(self, source: str) -> Assembly:
        """The faults and the whole size of a file that ends in one of `Game.scenario_extensions`."""
        raise InputError("This machine cannot check scenarios. Check each program by itself.")
