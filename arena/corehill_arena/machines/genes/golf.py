"""Gene golf: the task organelle gives a case's input and takes its output."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from corehill_arena.game import Match
from corehill_arena.machines.genes import genome
from corehill_arena.machines.genes.words import MAX_VALUE
from corehill_arena.support.diagnostics import bad_field
from corehill_arena.toolkit.golf.cases import Case
from corehill_arena.toolkit.golf.hole import Hole
from corehill_arena.toolkit.golf.judge import CaseTotals, Judge, Mistake
from corehill_arena.toolkit.golf.notation import Notation

if TYPE_CHECKING:
    from corehill_arena.machines.genes.lone import LoneCell
    from corehill_arena.toolkit.golf.packed import PackedCases

NUMBERS = Notation(MAX_VALUE)


class GenesJudge(Judge[Hole]):
    notation = NUMBERS
    hole_type = Hole
    max_work = 500_000_000
    sample_settings: Mapping[str, Any] = {
        "inputs": [{"name": "n", "max": 99}],
        "answer": "n + 1",
        "examples": [{"input": "3", "output": "4"}],
        "step_limit": 100,
    }

    def size_of(self, code: bytes) -> int:
        return sum(map(len, genome.decode(code)))

    def check_case(self, hole: Hole, case: Case) -> None:
        if not case.expected:
            raise bad_field(
                "answer",
                f"it is empty for the input {NUMBERS.write(case.input)!r}, and a case ends "
                "with its last output. Give every case at least one value.",
            )

    def run_cases(self, match: Match, hole: Hole, cases: "PackedCases") -> CaseTotals:
        from corehill_arena.machines.genes.lone import judge_cases

        return judge_cases(match.programs[0], cases, hole.step_limit)

    def explain(self, code: bytes, hole: Hole, case: Case, seed: int) -> Mistake:
        cell = self.start_case(code, hole, case)
        cell.step(hole.step_limit)
        got = NUMBERS.excerpt(cell.output)
        if len(cell.output) < len(case.expected):
            got = f"{got or 'nothing'} ({cell.status} after {cell.tick:,} steps)"
        return Mistake(got, ["--input", NUMBERS.write(case.input), "--steps", str(cell.tick)])

    def start_case(self, code: bytes, hole: Hole, case: Case) -> "LoneCell":
        from corehill_arena.machines.genes.lone import LoneCell

        return LoneCell(code, hole.step_limit, case.input, case.expected)


JUDGE = GenesJudge()
