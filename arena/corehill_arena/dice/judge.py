"""Dice golf: text in, text out, and the run must end `halted`."""

from typing import TYPE_CHECKING

from corehill_arena.dice.table import LETTERS, Status, dice_of, dice_placed
from corehill_arena.game import Run
from corehill_arena.golf.cases import Case
from corehill_arena.golf.computer import ExampleRun
from corehill_arena.golf.hole import Hole
from corehill_arena.golf.judge import CaseTotals, Judge, Mistake

if TYPE_CHECKING:
    from corehill_arena.dice.computer import DiceComputer
    from corehill_arena.golf.packed import PackedCases

ROLL_SEEDS = 8
"""A case in which the program rolls must pass under each seed from 0 up to this."""


class DiceJudge(Judge[Hole]):
    notation = LETTERS
    hole_type = Hole
    max_work = 400_000_000 // ROLL_SEEDS

    def size_of(self, code: bytes) -> int:
        return dice_placed(code)

    def run_cases(self, code: bytes, hole: Hole, cases: "PackedCases") -> CaseTotals:
        from corehill_arena.dice import machine

        program = machine.new_memory(code)
        scratch = program.copy(), machine.new_registers(), machine.new_pad()
        return CaseTotals(*machine.run_cases(program, *scratch, cases[:], hole.step_limit, ROLL_SEEDS))

    def explain(self, code: bytes, hole: Hole, case: Case) -> Mistake:
        computer = _worst_run(code, hole, case).finish()
        ending = {
            Status.FIRE: f" (caught fire at {dice_of(computer.pc)})",
            Status.FAULT: f" (fault at {dice_of(computer.pc)}: {computer.fault})",
            Status.LIMIT: f" (no halt within {hole.step_limit:,} steps)",
        }
        options = ["--input", LETTERS.write(case.input)] if case.input else []
        options += ["--seed", str(computer.seed)] if computer.rolled else []
        got = (LETTERS.excerpt(computer.output) or "nothing") + ending.get(computer.status, "")
        return Mistake(got, [*options, "--steps", str(hole.step_limit)])

    def start_case(self, code: bytes, hole: Hole, case: Case) -> Run:
        return ExampleRun(_worst_run(code, hole, case))


def _worst_run(code: bytes, hole: Hole, case: Case) -> "DiceComputer":
    """A fresh computer with the first seed under which the case fails, or else with seed 0."""
    from corehill_arena.dice.computer import DiceComputer

    for seed in range(ROLL_SEEDS):
        computer = DiceComputer(code, hole.step_limit, case, seed)
        trial = computer.copy().finish()
        if not trial.passed or not trial.rolled:
            return computer
    return DiceComputer(code, hole.step_limit, case, 0)
