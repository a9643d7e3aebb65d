"""The gene cells as a `Game`. Whatever needs NumPy or Numba is imported only when something runs."""

from collections.abc import Mapping
from typing import Any

import msgspec

from corehill_arena.diagnostics import InputError
from corehill_arena.game import (
    Assembly,
    Game,
    Instruction,
    Language,
    Match,
    Mode,
    Result,
    Round,
    Run,
    RunOptions,
    Settings,
    Solo,
    Vocabulary,
)
from corehill_arena.genes import genome
from corehill_arena.genes.assembler import assemble
from corehill_arena.genes.biology import NAMED_POINTS
from corehill_arena.genes.golf import JUDGE, NUMBERS
from corehill_arena.genes.settings import MAX_BUDGET, parse_battle
from corehill_arena.genes.words import INSTRUCTIONS
from corehill_arena.golf.hole import MAX_LENGTH

DEFAULT_STEPS = 10_000
MAX_STEPS = 1_000_000_000

STARTER = """\
# Reads a number from the task, and answers with one more.

gene main
    task              # where the answer goes
    task Input 1 Add
    Output
"""


class GenesGame(Game):
    name = "genes"
    rules = 1
    modes = ("battle", "golf")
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

    def assemble(self, source: str) -> Assembly:
        return assemble(source).assembly

    def disassemble(self, code: bytes) -> str:
        return genome.disassemble(code)

    def check_settings(self, mode: Mode, settings: Mapping[str, Any], players: int = 1) -> Settings:
        if mode not in self.modes:
            raise InputError(f"The genes game has no {mode} mode. It has: {', '.join(self.modes)}.")
        if mode == "golf":
            return JUDGE.check_settings(settings, players)
        checked: Settings = msgspec.to_builtins(parse_battle(settings, players))
        return checked

    def has_secret_cases(self, mode: Mode, settings: Settings) -> bool:
        return mode == "golf" and JUDGE.draws_cases(settings)

    def round_count(self, match: Match) -> int:
        if match.mode == "golf":
            return JUDGE.round_count(match)
        return parse_battle(match.settings, len(match.programs)).round_count(len(match.programs))

    def start(self, match: Match, round_index: int) -> Run:
        if match.mode == "golf":
            return JUDGE.start(match, round_index)
        from corehill_arena.genes.dish import DishRun

        battle = parse_battle(match.settings, len(match.programs))
        rounds = battle.round_count(len(match.programs))
        if not 0 <= round_index < rounds:
            raise InputError(f"This match has {rounds} rounds. Choose one of them.")
        return DishRun(battle, match.programs, match.seed, round_index)

    def play_round(self, match: Match, round_index: int) -> Round:
        if match.mode == "golf":
            return JUDGE.play_round(match, round_index)
        run = self.start(match, round_index)
        run.step(MAX_BUDGET)
        return run.result()

    def play(self, match: Match) -> Result:
        return JUDGE.play(match) if match.mode == "golf" else super().play(match)

    def solo(self, source: str, suffix: str, options: RunOptions) -> Solo:
        options.allow("a genome", "--input")
        listing = assemble(source)
        listing.assembly.checked()
        steps = DEFAULT_STEPS if options.steps is None else options.steps
        if not 0 <= steps <= MAX_STEPS:
            raise InputError(f"--steps must be from 0 to {MAX_STEPS:,}.")
        given = None if options.input is None else NUMBERS.read(options.input)
        if given and len(given) > MAX_LENGTH:
            raise InputError(f"--input has {len(given):,} values. Give at most {MAX_LENGTH}.")
        from corehill_arena.genes.lone import GenesSolo

        return GenesSolo(source, listing, steps, given, options.seed)


GAME = GenesGame()
