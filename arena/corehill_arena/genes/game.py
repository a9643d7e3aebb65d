"""The gene cells as a `Game`. Whatever needs NumPy or Numba is imported only when something runs."""

from collections.abc import Mapping
from typing import Any

from corehill_arena.diagnostics import InputError
from corehill_arena.game import (
    Assembly,
    Debugger,
    Game,
    Instruction,
    Language,
    Match,
    Mode,
    ModeName,
    Run,
    RunOptions,
    Settings,
    Solo,
    Vocabulary,
)
from corehill_arena.genes import genome
from corehill_arena.genes.assembler import assemble
from corehill_arena.genes.biology import MAX_PLAYERS, NAMED_POINTS
from corehill_arena.genes.golf import JUDGE, NUMBERS
from corehill_arena.genes.settings import parse_battle
from corehill_arena.genes.words import INSTRUCTIONS
from corehill_arena.golf.hole import MAX_LENGTH
from corehill_arena.settings import as_stored

DEFAULT_STEPS = 10_000
MAX_STEPS = 1_000_000_000

STARTER = """\
# Reads a number from the task, and answers with one more.

gene main
    task              # where the answer goes
    task Input 1 Add
    Output
"""


class Battles(Mode):
    seats = range(1, MAX_PLAYERS + 1)
    sample_settings: Mapping[str, Any] = {"budget": 40, "rounds": 2}

    def check_settings(self, settings: Mapping[str, Any], players: int) -> Settings:
        return as_stored(parse_battle(settings, players))

    def round_count(self, match: Match) -> int:
        return parse_battle(match.settings, len(match.programs)).round_count(len(match.programs))

    def start(self, match: Match, round_index: int) -> Run:
        from corehill_arena.genes.dish import DishRun

        battle = parse_battle(match.settings, len(match.programs))
        return DishRun(battle, match.programs, match.seed, round_index)


class GenesDebugger(Debugger):
    def load(self, source: str, suffix: str, options: RunOptions) -> Solo:
        options.allow("a genome", "input", "seed")
        listing = assemble(source)
        listing.assembly.checked()
        steps = DEFAULT_STEPS if options.steps is None else options.steps
        if not 0 <= steps <= MAX_STEPS:
            raise InputError(f"`steps` must be from 0 to {MAX_STEPS:,}.")
        given = None if options.input is None else NUMBERS.read(options.input)
        if given and len(given) > MAX_LENGTH:
            raise InputError(f"`input` has {len(given):,} values. Give at most {MAX_LENGTH}.")
        from corehill_arena.genes.lone import GenesSolo

        return GenesSolo(source, listing, steps, given, options.seed)


class GenesGame(Game):
    name = "genes"
    title = "Gene cells"
    extensions = (".genes",)
    starter = STARTER
    vocabulary = Vocabulary(measures={"population": "cells"})
    language = Language(
        instructions=[
            Instruction(one.mnemonic, f"{one.mnemonic} ( {one.effect} )", one.summary, f"{one.word:08X}")
            for one in INSTRUCTIONS
        ],
        comment_markers=["#"],
        keywords=["gene", "size", *NAMED_POINTS],
    )
    modes: Mapping[ModeName, Mode] = {"battle": Battles(), "golf": JUDGE}
    debugger = GenesDebugger()

    def assemble(self, source: str, settings: Settings | None = None) -> Assembly:
        return assemble(source).assembly

    def disassemble(self, code: bytes, settings: Settings | None = None) -> str:
        return genome.disassemble(code)


GAME = GenesGame()
