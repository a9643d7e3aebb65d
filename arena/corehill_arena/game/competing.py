"""Competing: each way to play on a machine is a `Mode`."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from msgspec import Struct

from corehill_arena.game.debugging import RunOptions
from corehill_arena.game.matches import Match, Result, Round, Settings, Verdict
from corehill_arena.game.viewing import Run
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.settings import as_stored, parse_table

MAX_HILL_ROUNDS = 10_000
"""Every round of a result is sent to the server and stored, however short it is."""

TICKS_PER_SLICE = 1 << 20
_NO_INPUT = "This task takes no input of your own. Leave it out."


class _NoSettings(Struct):
    pass


class Mode(ABC):
    """A way to compete. It holds no state: a result depends on the `Match` alone, `rules` included."""

    settings_type: type[Struct] = _NoSettings
    seats = range(2, 3)
    """How many programs a match may have."""
    sample_settings: Mapping[str, Any] = {}
    """Those of a short match, for `check_game`."""
    aim = ""
    """A sentence or two for a league's page: how a round is won, or a task passed."""
    starter = ""
    """A first program for this mode, where the machine's own does not suit it."""

    @abstractmethod
    def start(self, match: Match, round_index: int) -> Run:
        """A round at its first tick."""

    def round_count(self, match: Match) -> int:
        """How many runs `start` offers: a battle's rounds, or a hole's examples."""
        return 1

    def check_settings(self, settings: Mapping[str, Any], players: int) -> Settings:
        """`settings` with every default filled in, or `InputError` naming the key at fault."""
        if players not in self.seats:
            allowed = f"{self.seats[0]} to {self.seats[-1]}" if len(self.seats) > 1 else self.seats[0]
            raise InputError(f"The number of programs in this kind of match is {allowed}, not {players}.")
        return as_stored(parse_table(settings, self.settings_type))

    def check_work(self, match: Match) -> None:
        """Raises `InputError` if a battle is too long for a server's workers. Its programs are empty."""
        if (rounds := self.round_count(match)) > MAX_HILL_ROUNDS:
            raise InputError(
                f"A match has {rounds:,} rounds, and a server's limit is {MAX_HILL_ROUNDS:,}.",
                "Play fewer rounds.",
            )

    def play_round(self, match: Match, round_index: int) -> Round:
        """What `start` leads to, at full speed."""
        return finished(self.start(match, round_index)).result()

    def play_rounds(self, match: Match, indexes: Sequence[int]) -> list[Round]:
        """Some rounds of a match that can be split."""
        return [self.play_round(match, index) for index in indexes]

    def rounds_at_once(self, match: Match) -> int:
        """How many to ask of `play_rounds`, where rounds are so short that each call counts."""
        return 1

    def rounds(self, match: Match) -> Iterator[Round]:
        return (self.play_round(match, index) for index in range(self.round_count(match)))

    def play(self, match: Match) -> Result:
        return Result.of_rounds(self.rounds(match))

    def round_opener(self, match: Match) -> Callable[[int], Run]:
        """`start` for one match, for a caller who will want several of its rounds. It is not thread-safe."""
        return partial(self.start, match)

    def exact_planes(self, run: Any) -> Mapping[str, Any]:
        """NumPy arrays for `simulate`, each with a row for every place, beside or in place of the snapshot's.

        They are never sent, so they may be wider than bytes, and may show code.
        """
        return {}

    def can_split(self, match: Match) -> bool:
        """Whether the rounds may be played apart and in any order, and then make up the whole result."""
        return True

    def ignores_seed(self, match: Match) -> bool:
        """Whether every seed should give the same scores in some order, as when every place is played."""
        return False

    def has_secret_cases(self, settings: Settings, rules: int) -> bool:
        """Whether a task's seed draws cases, and so must be random and kept from players."""
        return False

    @property
    def usual_seats(self) -> int:
        return 2 if 2 in self.seats else self.seats[0]


class LinkedMode(Mode):
    """A battle in which each round may hand something on to the next."""

    @abstractmethod
    def start_with(self, match: Match, round_index: int, carried: bytes) -> Run:
        """A round at its first tick. The first round is handed no bytes."""

    @abstractmethod
    def carried_from(self, run: Any) -> bytes:
        """What a finished run from `start_with` hands on."""

    def can_split(self, match: Match) -> bool:
        """Override this to spot a match whose programs hand nothing on. Each round then gets no bytes."""
        return False

    def start(self, match: Match, round_index: int) -> Run:
        return self.round_opener(match)(round_index)

    def round_opener(self, match: Match) -> Callable[[int], Run]:
        if self.can_split(match):
            return lambda round_index: self.start_with(match, round_index, b"")
        handed = [b""]

        def start(round_index: int) -> Run:
            for index in range(len(handed) - 1, round_index):
                handed.append(self.carried_from(finished(self.start_with(match, index, handed[index]))))
            return self.start_with(match, round_index, handed[round_index])

        return start

    def rounds(self, match: Match) -> Iterator[Round]:
        carried, linked = b"", not self.can_split(match)
        for index in range(self.round_count(match)):
            run = finished(self.start_with(match, index, carried))
            carried = self.carried_from(run) if linked else b""
            yield run.result()


class TaskMode(Mode):
    """A hole or a mission: one program, and a verdict on it."""

    seats = range(1, 2)

    @abstractmethod
    def verdict(self, match: Match, rounds: list[Round]) -> Verdict:
        """Its `metrics` are a hole's `size` and `steps`, both at least 1, or a mission's `score`."""

    def play(self, match: Match) -> Result:
        rounds = list(self.rounds(match))
        return Result.of_rounds(rounds, self.verdict(match, rounds))

    def can_split(self, match: Match) -> bool:
        return False

    def start_input(self, match: Match, given: str, seed: int) -> Run:
        """A run on an input that a player chose, written as in `Failure.input`."""
        raise InputError(_NO_INPUT)

    def run_options(self, settings: Settings, given: str, seed: int) -> RunOptions:
        """What loads such an input in the machine's debugger."""
        raise InputError(_NO_INPUT)


def finished(run: Run) -> Run:
    while not run.done:
        run.step(TICKS_PER_SLICE)
    return run
