"""A machine: its facts, its assembler, and the parts that compete, debug and explain."""

import struct
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, cast

from corehill_arena.game.assembling import Assembly, Language
from corehill_arena.game.breeding import Breeder
from corehill_arena.game.competing import Mode
from corehill_arena.game.culturing import Culturer
from corehill_arena.game.debugging import Debugger, RunOptions, Solo
from corehill_arena.game.explaining import Explainer
from corehill_arena.game.matches import Match, ModeName, Result, Round, Settings
from corehill_arena.game.measuring import Measurer
from corehill_arena.game.viewing import Run, Vocabulary
from corehill_arena.support.diagnostics import InputError


class Command(NamedTuple):
    """A subcommand of `corehill`. `run` takes the words after its name, and gives the exit status."""

    summary: str
    run: Callable[[list[str]], int]


class Game(ABC):
    """A machine. A plug-in's `corehill.games` entry point names an instance. It holds no state.

    Importing one and assembling should be quick: leave NumPy and Numba until a round starts.
    """

    name: str
    title: str
    extensions: tuple[str, ...]
    """With their dots. The first is that of a plain program."""
    starter: str
    """A first program, for an empty editor."""
    modes: Mapping[ModeName, Mode]
    rules = 1
    """The version that new matches use. Every earlier one stays playable."""
    language = Language([], [])
    vocabulary = Vocabulary()
    guide = ""
    """Its first page in Corehill's own manual. A machine without one gets a page made from the above."""
    assembles_by_settings = False
    """Whether `assemble` or `disassemble` looks at its settings."""
    length_setting = "budget"
    """The key of the setting that limits a round's length. `--budget` and `--steps` stand for it."""
    debugger: Debugger | None = None
    explainer: Explainer | None = None
    measurer: Measurer | None = None
    breeder: Breeder | None = None
    culturer: Culturer | None = None
    scenario_extensions: tuple[str, ...] = ()
    """Those of `extensions` whose files set a scene for the debugger, and so cannot compete."""
    commands: Mapping[str, Command] = {}
    """By name. One of Corehill's own names is never given up."""

    @abstractmethod
    def assemble(self, source: str, settings: Settings) -> Assembly:
        """Every fault comes back as a diagnostic. `settings` are a hill's or a task's, already checked."""

    @abstractmethod
    def disassemble(self, code: bytes, settings: Settings) -> str:
        """Source text that assembles back to `code`."""

    def check_code(self, code: bytes, settings: Settings) -> None:
        """Raises `InputError` unless this can play under `settings`. By default it must disassemble."""
        try:
            self.disassemble(code, settings)
        except (LookupError, ValueError, struct.error) as error:
            if isinstance(error, InputError):
                raise
            raise InputError(
                f"These bytes are no program of the {self.name} game.", "Assemble its source again."
            ) from error

    def assembles_alike(self, source: str, made_with: Settings, settings: Settings) -> bool:
        """Whether what `source` assembled to is surely right for `settings` too, if `check_code` takes it."""
        return not self.assembles_by_settings or made_with == settings

    def plain_source(self, source: str) -> str:
        """The same program without the syntax that its language gained later, for older clients."""
        return source

    def recognises(self, source: str) -> bool:
        """Whether a text that another machine has refused is plainly in this one's language."""
        return False

    # A machine overrides nothing below: these find the part that does the work.

    @property
    def size_unit(self) -> str:
        return self.vocabulary.size.many

    def mode(self, name: str) -> Mode:
        if name not in self.modes:
            raise InputError(f"The {self.name} game has no {name} mode. It has: {', '.join(self.modes)}.")
        return self.modes[cast(ModeName, name)]

    def check_settings(self, mode: ModeName, settings: Mapping[str, Any], players: int = 1) -> Settings:
        return self.mode(mode).check_settings(settings, players)

    def assembly_settings(self, given: Mapping[str, Any] | None = None) -> Settings:
        """What to assemble under, given unchecked settings or none: as the first mode to take them has it."""
        if not self.assembles_by_settings:
            return {}
        for mode in self.modes.values():
            with suppress(InputError):
                return mode.check_settings(given or {}, mode.usual_seats)
        first = next(iter(self.modes.values()))
        return first.check_settings(given or first.sample_settings, first.usual_seats)

    def has_secret_cases(self, mode: ModeName, settings: Settings) -> bool:
        """Under today's rules."""
        return self.mode(mode).has_secret_cases(settings, self.rules)

    def new_match(
        self, mode: ModeName, programs: list[bytes], settings: Mapping[str, Any], seed: int = 0
    ) -> Match:
        """A match under today's rules."""
        checked = self.check_settings(mode, settings, len(programs))
        return Match(
            game=self.name, rules=self.rules, mode=mode, programs=programs, settings=checked, seed=seed
        )

    def round_count(self, match: Match) -> int:
        return self.mode(match.mode).round_count(match)

    def start(self, match: Match, round_index: int) -> Run:
        return self._mode_with_round(match, round_index).start(match, round_index)

    def play_round(self, match: Match, round_index: int) -> Round:
        return self._mode_with_round(match, round_index).play_round(match, round_index)

    def play(self, match: Match) -> Result:
        return self.mode(match.mode).play(match)

    def debugging(self) -> Debugger:
        if self.debugger is None:
            raise InputError(
                f"The {self.name} game cannot run a program alone. Play a match, and watch that."
            )
        return self.debugger

    def solo(self, source: str, suffix: str, options: RunOptions) -> Solo:
        return self.debugging().load(source, suffix, options)

    def debug_round(self, match: Match, round_index: int, sources: Sequence[str]) -> Solo:
        self._mode_with_round(match, round_index)
        return self.debugging().load_round(match, round_index, sources)

    def explaining(self) -> Explainer:
        if self.explainer is None:
            raise InputError(f"The {self.name} game cannot explain a result. Watch the match instead.")
        return self.explainer

    def measuring(self) -> Measurer:
        if self.measurer is None:
            raise InputError(
                f"The {self.name} game declares no behaviours to measure.",
                "`simulate` gives its `counts` and `planes` at any tick.",
            )
        return self.measurer

    def breeding(self) -> Breeder:
        if self.breeder is None:
            raise InputError(
                f"The {self.name} game has no mutations, so it cannot evolve. Choose another hill."
            )
        return self.breeder

    def culturing(self) -> Culturer:
        if self.culturer is None:
            raise InputError(
                f"The {self.name} game has no cultures.", "Use genomes, or breed this with `corehill evolve`."
            )
        return self.culturer

    def _mode_with_round(self, match: Match, round_index: int) -> Mode:
        mode = self.mode(match.mode)
        count = mode.round_count(match)
        if not 0 <= round_index < count:
            rounds = "examples" if match.mode == "golf" else "rounds"
            raise InputError(f"There is no such round: the match has {count} {rounds}. Choose one of them.")
        return mode
