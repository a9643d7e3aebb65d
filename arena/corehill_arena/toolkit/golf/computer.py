"""The `Run` and `Solo` of a small computer whose only sport is golf."""

import copy
import hashlib
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, Self

from corehill_arena.game import Cursor, Panel, Round, RunOptions, Snapshot
from corehill_arena.game.watchpoints import Target, Trigger, WatchKind, author
from corehill_arena.support.diagnostics import Diagnostic, InputError
from corehill_arena.toolkit.golf.judge import pace_for
from corehill_arena.toolkit.golf.reading import Layout

DEFAULT_STEPS = 100_000
MAX_STEPS = 1_000_000_000
MAX_OUTPUT = 10_000_000


class Computer(ABC):
    """One program on one input, with a limit on its steps."""

    word_noun: str
    word_names: Sequence[str]
    """Those of the words that a program can write, by address."""

    def __init__(self, step_limit: int) -> None:
        self.step_limit = step_limit
        self.steps = 0
        self.output = bytearray()

    @property
    @abstractmethod
    def stopped(self) -> bool:
        """Whether the run has ended for any reason but the step limit."""

    @property
    @abstractmethod
    def passed(self) -> bool: ...

    @abstractmethod
    def run_slice(self, steps: int) -> None:
        """Run at least one step and at most `steps`, adding to `self.steps` and `self.output`."""

    @abstractmethod
    def cursor(self, lines: Mapping[int, int]) -> Cursor: ...

    @abstractmethod
    def snapshot(self) -> Snapshot: ...

    @abstractmethod
    def panels(self) -> list[Panel]: ...

    @abstractmethod
    def registers(self) -> dict[str, Any]: ...

    @abstractmethod
    def report(self) -> dict[str, Any]: ...

    @abstractmethod
    def state_bytes(self) -> bytes:
        """Memory and registers, for the state hash."""

    @abstractmethod
    def next_write(self) -> int | None:
        """The address that the next step writes."""

    @abstractmethod
    def word_at(self, address: int) -> str: ...

    @property
    def done(self) -> bool:
        return self.stopped or self.steps >= self.step_limit

    def advance(self, steps: int) -> None:
        goal = min(self.steps + steps, self.step_limit)
        while self.steps < goal and not self.stopped:
            self.run_slice(goal - self.steps)
            if len(self.output) > MAX_OUTPUT:
                raise InputError(f"The program put out more than {MAX_OUTPUT:,} values. Lower `steps`.")

    def finish(self) -> Self:
        self.advance(self.step_limit)
        return self

    def copy(self) -> Self:
        """Arrays are copied; whatever else a computer holds, it never changes in place."""
        twin = copy.copy(self)
        vars(twin).update({name: copy.copy(value) for name, value in vars(self).items()})
        return twin


class _Shown:
    def __init__(self, computer: Computer) -> None:
        self._computer = computer

    def snapshot(self) -> Snapshot:
        return self._computer.snapshot()

    def inspect(self, place: int) -> list[Panel]:
        return self._computer.panels()


class ExampleRun(_Shown):
    def __init__(self, computer: Computer) -> None:
        super().__init__(computer)
        self.pace = pace_for(computer.copy().finish().steps)

    @property
    def tick(self) -> int:
        return self._computer.steps

    @property
    def done(self) -> bool:
        return self._computer.done

    def step(self, ticks: int) -> None:
        self._computer.advance(ticks)

    def measures(self) -> dict[str, list[int]]:
        return {"score": [int(self._computer.passed)]}

    def result(self) -> Round:
        computer = self._computer
        state = computer.state_bytes() + computer.steps.to_bytes(8, "big") + computer.output
        return Round(scores=[int(computer.passed)], state_sha256=hashlib.sha256(state).hexdigest())


class SoloRun(_Shown):
    def __init__(self, computer: Computer, source: str, program: Layout) -> None:
        super().__init__(computer)
        self._program = program
        self.listings = [source]
        self.warnings: list[Diagnostic] = program.assembly.diagnostics
        self._write: tuple[int, str, Cursor] | None = None
        """The address that the latest step wrote, what was there, and that step's instruction."""

    def cursor(self) -> Cursor | None:
        return None if self._computer.done else self._computer.cursor(self._program.lines)

    def step(self) -> None:
        computer = self._computer
        address = None if computer.done else computer.next_write()
        self._write = None
        if address is not None:
            self._write = address, computer.word_at(address), computer.cursor(self._program.lines)
        computer.advance(1)

    def watch_kinds(self) -> dict[str, WatchKind]:
        return {"write": WatchKind(f"write:{self._computer.word_noun.upper()}", self._read_write)}

    def watch_offers(self, place: int) -> list[str]:
        return []

    def triggers(self, targets: Sequence[Target], names: Sequence[str]) -> list[Trigger]:
        if self._write is None or all(target.address != self._write[0] for target in targets):
            return []
        computer, (address, before, cursor) = self._computer, self._write
        word = f"{computer.word_noun.capitalize()} {computer.word_names[address]}"
        change = f"It was {before}, and is {computer.word_at(address)}."
        return [Trigger(0, f"{word} was written by {author(names, 0, cursor.line)}. {change}")]

    def finish(self) -> None:
        self._computer.finish()

    def report(self) -> dict[str, Any]:
        return self._computer.report()

    def registers(self) -> dict[str, Any]:
        return self._computer.registers()

    def copy(self) -> Self:
        return type(self)(self._computer.copy(), self.listings[0], self._program)

    def _read_write(self, where: str, _: int) -> Target:
        noun, names, name = self._computer.word_noun, self._computer.word_names, where.lower()
        if name not in names:
            raise InputError(f"There is no {noun} {where!r}.", f"Choose from {', '.join(names)}.")
        return Target("write", name, f"{noun} {name} is written", address=names.index(name))


def step_limit_of(options: RunOptions) -> int:
    steps = DEFAULT_STEPS if options.steps is None else options.steps
    if not 0 <= steps <= MAX_STEPS:
        raise InputError(f"`steps` must be from 0 to {MAX_STEPS:,}.")
    return steps
