"""Dice golf: text in, text out, and the run must end `halted`."""

import hashlib
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from corehill_arena.game import Match, Run, Settings
from corehill_arena.machines.dice.table import LETTERS, Status, dice_of, dice_placed
from corehill_arena.toolkit.golf.cases import Case
from corehill_arena.toolkit.golf.computer import ExampleRun
from corehill_arena.toolkit.golf.hole import Hole
from corehill_arena.toolkit.golf.judge import CaseTotals, Judge, Mistake

if TYPE_CHECKING:
    from corehill_arena.machines.dice.computer import DiceComputer
    from corehill_arena.toolkit.golf.packed import PackedCases

PUBLIC_SEEDS = 8
"""Examples are shown under the seeds below this, and rules 1 judged every case under them."""
RUNS_A_HOLE = 32_768
"""Shared among the cases. A program that fails one run in 1,296 survives them once in 10^11 tries."""
MAX_STEPS = 400_000_000


class Seeds(NamedTuple):
    """A case in which the program rolls must pass `runs` times, from seed `first + case * stride` upwards."""

    first: int
    runs: int
    stride: int


class DiceJudge(Judge[Hole]):
    notation = LETTERS
    hole_type = Hole
    max_work = MAX_STEPS // PUBLIC_SEEDS
    sample_settings: Mapping[str, Any] = {
        "inputs": [{"name": "text", "length": [1, 4]}],
        "answer": "[0, text[0]]",
        "examples": [{"input": "BC", "output": "AB"}],
        "step_limit": 100,
        "draws": 20,
    }

    def size_of(self, code: bytes) -> int:
        return dice_placed(code)

    def has_secret_cases(self, settings: Settings, rules: int) -> bool:
        return rules > 1 or super().has_secret_cases(settings, rules)

    def run_cases(self, match: Match, hole: Hole, cases: "PackedCases") -> CaseTotals:
        from corehill_arena.machines.dice import machine

        program = machine.new_memory(match.programs[0])
        scratch = program.copy(), machine.new_registers(), machine.new_pad()
        seeds = _seeds_for(match, hole, cases.total)
        return CaseTotals(*machine.run_cases(program, *scratch, cases[:], hole.step_limit, seeds[:]))

    def explain(self, code: bytes, hole: Hole, case: Case, seed: int) -> Mistake:
        from corehill_arena.machines.dice.computer import DiceComputer

        computer = DiceComputer(code, hole.step_limit, case, seed).finish()
        ending = {
            Status.FIRE: f" (caught fire at {dice_of(computer.pc)})",
            Status.FAULT: f" (fault at {dice_of(computer.pc)}: {computer.fault})",
            Status.LIMIT: f" (no halt within {hole.step_limit:,} steps)",
        }
        options = ["--input", LETTERS.write(case.input)] if case.input else []
        options += ["--seed", str(computer.seed)] if computer.rolled else []
        got = (LETTERS.excerpt(computer.output) or "nothing") + ending.get(computer.status, "")
        return Mistake(got, [*options, "--steps", str(hole.step_limit)], seed if computer.rolled else 0)

    def start_case(self, code: bytes, hole: Hole, case: Case) -> Run:
        return ExampleRun(_worst_run(code, hole, case))

    def start_seeded(self, code: bytes, hole: Hole, case: Case, seed: int) -> Run:
        from corehill_arena.machines.dice.computer import DiceComputer

        return ExampleRun(DiceComputer(code, hole.step_limit, case, seed))


def _seeds_for(match: Match, hole: Hole, cases: int) -> Seeds:
    if match.rules == 1:
        return Seeds(first=0, runs=PUBLIC_SEEDS, stride=0)
    # A failure shows its seed. The hash hides the match's, and gives any changed program other rolls.
    digest = hashlib.sha256(f"corehill dice {match.seed} ".encode() + match.programs[0]).digest()
    affordable = MAX_STEPS // hole.step_limit
    runs = max(PUBLIC_SEEDS, min(RUNS_A_HOLE, affordable) // max(1, cases))
    return Seeds(first=int.from_bytes(digest[:6], "big"), runs=runs, stride=runs)


def _worst_run(code: bytes, hole: Hole, case: Case) -> "DiceComputer":
    """A fresh computer with the first public seed under which the case fails, or else with seed 0."""
    from corehill_arena.machines.dice.computer import DiceComputer

    for seed in range(PUBLIC_SEEDS):
        computer = DiceComputer(code, hole.step_limit, case, seed)
        trial = computer.copy().finish()
        if not trial.passed or not trial.rolled:
            return computer
    return DiceComputer(code, hole.step_limit, case, 0)
