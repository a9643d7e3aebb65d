"""TLE golf: inputs arrive in slots 0, 1 and so on, and answers go to the display."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal

from corehill_arena.game import Match, Run, RunOptions
from corehill_arena.machines.tle.table import SLOTS, VALUES, words_of
from corehill_arena.support.diagnostics import bad_field
from corehill_arena.toolkit.golf.cases import Case
from corehill_arena.toolkit.golf.computer import ExampleRun
from corehill_arena.toolkit.golf.hole import Hole
from corehill_arena.toolkit.golf.judge import CaseTotals, Judge, Mistake
from corehill_arena.toolkit.golf.notation import Notation

if TYPE_CHECKING:
    from corehill_arena.machines.tle.computer import TleComputer
    from corehill_arena.toolkit.golf.packed import PackedCases


class TleHole(Hole, frozen=True, kw_only=True):
    judge: Literal["last", "first"] = "last"
    """The last value shown when the machine halts, or the first values shown: as many as the answer has."""


class TleJudge(Judge[TleHole]):
    notation = Notation(VALUES - 1)
    hole_type = TleHole
    max_work = 500_000_000
    sample_settings: Mapping[str, Any] = {
        "inputs": [{"name": "n"}],
        "answer": "7",
        "examples": [{"input": "3", "output": "7"}],
        "step_limit": 100,
    }

    def check_hole(self, hole: TleHole, longest_input: int) -> None:
        if longest_input > SLOTS:
            raise bad_field("inputs", f"The machine has {SLOTS} slots. Use fewer values.")

    def check_case(self, hole: TleHole, case: Case) -> None:
        if not case.expected or (hole.judge == "last" and len(case.expected) > 1):
            raise bad_field(
                "answer",
                f"It has {len(case.expected)} values for the input "
                f'{self.notation.write(case.input)!r}. Give one, or several with `judge = "first"`.',
            )

    def size_of(self, code: bytes) -> int:
        return len(words_of(code))

    def run_cases(self, match: Match, hole: TleHole, cases: "PackedCases") -> CaseTotals:
        from corehill_arena.machines.tle import machine

        scratch = machine.decode_rows(words_of(match.programs[0])), machine.new_values(), machine.new_shown()
        return CaseTotals(*machine.run_cases(*scratch, cases[:], hole.step_limit, hole.judge == "last"))

    def explain(self, code: bytes, hole: TleHole, case: Case, seed: int) -> Mistake:
        computer = _computer(code, hole, case).finish()
        judged = computer.output[-1:] if hole.judge == "last" else computer.output
        got = self.notation.excerpt(judged) or "nothing"
        if not computer.stopped:
            late = "no halt" if hole.judge == "last" else "no more"
            got += f" ({late} within {hole.step_limit:,} steps)"
        elif len(judged) < len(case.expected):
            got += f" (halted at row {computer.row})"
        presets = [word for slot, value in enumerate(case.input) for word in ("--set", f"{slot}={value}")]
        steps = hole.step_limit if hole.judge == "last" else computer.steps
        return Mistake(got, [*presets, "--steps", str(steps)])

    def start_case(self, code: bytes, hole: TleHole, case: Case) -> Run:
        return ExampleRun(_computer(code, hole, case))

    def options_for(self, hole: TleHole, case: Case, seed: int) -> RunOptions:
        return RunOptions(slots=dict(enumerate(case.input)), steps=hole.step_limit)


def _computer(code: bytes, hole: TleHole, case: Case) -> "TleComputer":
    from corehill_arena.machines.tle.computer import TleComputer

    return TleComputer(code, hole.step_limit, dict(enumerate(case.input[:SLOTS])), case, hole.judge == "last")
