"""The dice computer behind the `Game` interface."""

from collections.abc import Mapping

from corehill_arena.game import (
    Assembly,
    Debugger,
    Game,
    Mode,
    ModeName,
    Noun,
    RunOptions,
    Settings,
    Solo,
    Vocabulary,
)
from corehill_arena.game.assemblies import MAX_LISTING_BYTES
from corehill_arena.machines.dice.assembler import assemble
from corehill_arena.machines.dice.disassembler import disassemble
from corehill_arena.machines.dice.judge import DiceJudge
from corehill_arena.machines.dice.table import LANGUAGE, LETTERS, PAD_11
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.memo import Memo
from corehill_arena.toolkit.golf.cases import Case
from corehill_arena.toolkit.golf.computer import SoloRun, step_limit_of

MAX_INPUT = 100_000
MAX_SEED = 2**63 - 1

STARTER = """\
# Writes an A, then the input's first letter.

seta 'A'
write
read
write
halt
"""

_layout_of = Memo(assemble, MAX_LISTING_BYTES)


class DiceDebugger(Debugger):
    def load(self, source: str, suffix: str, options: RunOptions) -> Solo:
        options.allow("the dice computer", "input", "seed")
        if not 0 <= options.seed <= MAX_SEED:
            raise InputError(f"`seed` must be from 0 to {MAX_SEED}.")
        if len(options.input or "") > MAX_INPUT:
            raise InputError(f"`input` has more than {MAX_INPUT:,} letters. Shorten it.")
        try:
            case = Case(tuple(LETTERS.read(options.input or "")), ())
        except InputError as error:
            raise InputError(f"`input`: {error}") from error
        program, step_limit = _layout_of(source), step_limit_of(options)
        code = program.assembly.checked().code

        from corehill_arena.machines.dice.computer import DiceComputer

        return SoloRun(DiceComputer(code, step_limit, case, options.seed), source, program)


class DiceGame(Game):
    name = "dice"
    title = "Dice computer"
    rules = 2
    extensions = (".dice", ".asm")
    starter = STARTER
    guide = "dice"
    vocabulary = Vocabulary(size=Noun("die", "dice"), tick=Noun("step", "steps"), alphabet=PAD_11)
    language = LANGUAGE
    modes: Mapping[ModeName, Mode] = {"golf": DiceJudge()}
    debugger = DiceDebugger()

    def assemble(self, source: str, settings: Settings | None = None) -> Assembly:
        return _layout_of.afresh(source).assembly

    def disassemble(self, code: bytes, settings: Settings | None = None) -> str:
        return disassemble(code)


GAME = DiceGame()
