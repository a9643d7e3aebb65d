"""The TLE computer behind the `Game` interface."""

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
from corehill_arena.machines.tle.assembler import assemble
from corehill_arena.machines.tle.disassembler import disassemble
from corehill_arena.machines.tle.judge import TleJudge
from corehill_arena.machines.tle.table import HEADINGS, LANGUAGE, SLOTS, VALUES
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.memo import Memo
from corehill_arena.toolkit.golf.computer import SoloRun, step_limit_of

STARTER = """\
# Shows the input, then 7, and halts.
# Inputs arrive in slots 0, 1 and so on.

slot n = 0

show n
show 7
halt
"""

_layout_of = Memo(assemble, MAX_LISTING_BYTES)


class TleDebugger(Debugger):
    def load(self, source: str, suffix: str, options: RunOptions) -> Solo:
        options.allow("the TLE computer", "slots")
        for slot, value in options.slots.items():
            if not (0 <= slot < SLOTS and 0 <= value < VALUES):
                raise InputError(
                    f"Bad `slots`: {slot}={value} is out of range. "
                    f"Slots are 0 to {SLOTS - 1}, and values 0 to {VALUES - 1}."
                )
        program, step_limit = _layout_of(source), step_limit_of(options)
        code = program.assembly.checked().code

        from corehill_arena.machines.tle.computer import TleComputer

        return SoloRun(TleComputer(code, step_limit, options.slots), source, program)


class TleGame(Game):
    name = "tle"
    title = "TLE computer"
    extensions = (".tle",)
    starter = STARTER
    guide = "tle"
    vocabulary = Vocabulary(
        size=Noun("row", "rows"), tick=Noun("step", "steps"), place=Noun("row", "rows"), bit_fields=HEADINGS
    )
    language = LANGUAGE
    modes: Mapping[ModeName, Mode] = {"golf": TleJudge()}
    debugger = TleDebugger()

    def assemble(self, source: str, settings: Settings | None = None) -> Assembly:
        return _layout_of.afresh(source).assembly

    def disassemble(self, code: bytes, settings: Settings | None = None) -> str:
        return disassemble(code)


GAME = TleGame()
