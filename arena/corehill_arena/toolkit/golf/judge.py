"""The judge, which is a machine's golf mode. The machine supplies the abstract methods."""

import hashlib
import inspect
import json
from abc import abstractmethod
from collections.abc import Iterable, Mapping
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

import msgspec
from msgspec import structs

from corehill_arena.game import Failure, Match, Result, Round, Run, RunOptions, Settings, TaskMode, Verdict
from corehill_arena.support.diagnostics import InputError, bad_field
from corehill_arena.support.settings import parse_table
from corehill_arena.toolkit.golf.cases import Case, CaseMaker
from corehill_arena.toolkit.golf.hole import Example, Hole
from corehill_arena.toolkit.golf.notation import Notation

if TYPE_CHECKING:
    from corehill_arena.toolkit.golf.packed import PackedCases

H = TypeVar("H", bound=Hole)

_CASES_WORTH_KEEPING = 500
CACHED_HOLES = 16
_SLOWEST_PACE = 3.0
_SECONDS_TO_WATCH = 15


class CaseTotals(NamedTuple):
    passed: int
    """How many cases passed before the first failure: all of them, if none failed."""
    steps: int
    seed: int = 0
    """On a machine with chance, the debugger's seed for the run that failed."""


class Mistake(NamedTuple):
    got: str
    debug_options: list[str]
    seed: int = 0


class Judge(TaskMode, Generic[H]):
    notation: Notation
    hole_type: type[H]
    aim = "A solution must give the right answer to every case, within the step limit."
    max_work: int
    """The most that a hole's cases times its step limit may come to: a few seconds of this machine."""

    @abstractmethod
    def size_of(self, code: bytes) -> int: ...

    @abstractmethod
    def run_cases(self, match: Match, hole: H, cases: "PackedCases") -> CaseTotals:
        """Run the cases in order, each on a fresh machine, and stop at the first that fails."""

    @abstractmethod
    def explain(self, code: bytes, hole: H, case: Case, seed: int) -> Mistake:
        """What came of a case that failed, and how to load it in the debugger."""

    @abstractmethod
    def start_case(self, code: bytes, hole: H, case: Case) -> Run:
        """A public example to watch. It ends within the step limit, scoring 1 if it passed and else 0."""

    def start_seeded(self, code: bytes, hole: H, case: Case, seed: int) -> Run:
        """As `start_case`. A machine with chance overrides it, to draw from `seed`."""
        return self.start_case(code, hole, case)

    def options_for(self, hole: H, case: Case, seed: int) -> RunOptions:
        return RunOptions(input=self.notation.write(case.input), steps=hole.step_limit, seed=seed)

    def check_hole(self, hole: H, longest_input: int) -> None:
        """Raise `InputError` if the machine cannot take this hole."""

    def check_case(self, hole: H, case: Case) -> None:
        """Raise `InputError` if the machine cannot be judged on this case."""

    def check_settings(self, settings: Mapping[str, Any], players: int = 1) -> Settings:
        if players != 1:
            raise InputError(f"A hole is played by one program, not {players}.")
        hole = parse_table(settings, self.hole_type)
        maker = CaseMaker(hole, self.notation)
        self.check_hole(hole, maker.domain.longest)
        if maker.most_cases * hole.step_limit > self.max_work:
            raise bad_field(
                "step_limit",
                f"{maker.most_cases:,} cases may take {self.max_work:,} steps in all. "
                f"Lower it to {self.max_work // maker.most_cases:,}, or have fewer cases.",
            )
        for case in maker.trial_cases():
            self.check_case(hole, case)
        write = self.notation.write
        examples = [Example(input=write(given), output=write(answer)) for given, answer in maker.examples()]
        checked: Settings = msgspec.to_builtins(structs.replace(hole, examples=examples))
        return checked

    def has_secret_cases(self, settings: Settings, rules: int) -> bool:
        return not CaseMaker(parse_table(settings, self.hole_type), self.notation).exhaustive

    def round_count(self, match: Match) -> int:
        return len(self._hole_of(match).examples)

    def start(self, match: Match, round_index: int) -> Run:
        hole = self._hole_of(match)
        return self.start_case(match.programs[0], hole, self._case_of(hole.examples[round_index]))

    def start_input(self, match: Match, given: str, seed: int) -> Run:
        hole = self._hole_of(match)
        return self.start_seeded(match.programs[0], hole, self._chosen_case(hole, given), seed)

    def run_options(self, settings: Settings, given: str, seed: int) -> RunOptions:
        hole = parse_table(settings, self.hole_type)
        return self.options_for(hole, self._chosen_case(hole, given), seed)

    def play(self, match: Match) -> Result:
        rounds = list(self.rounds(match))
        verdict = self.verdict(match, rounds)
        result = Result.of_rounds(rounds, verdict)
        # A failure counts by its input alone, so that rewording a report changes no hash.
        facts = [verdict.passed, verdict.metrics, verdict.cases, verdict.failure and verdict.failure.input]
        digest = hashlib.sha256(json.dumps([result.state_sha256, *facts], sort_keys=True).encode())
        return structs.replace(result, state_sha256=digest.hexdigest())

    def verdict(self, match: Match, rounds: list[Round]) -> Verdict:
        """The examples go first: most wrong programs fail there, before any other case is made."""
        hole, code = self._hole_of(match), match.programs[0]
        cases = self._pack(hole, map(self._case_of, hole.examples))
        tally = self.run_cases(match, hole, cases)
        if tally.passed == cases.total:
            cases = _all_cases(self, msgspec.json.encode(hole), match.seed)
            tally = self.run_cases(match, hole, cases)
        metrics = {"size": self.size_of(code), "steps": tally.steps}
        if tally.passed == cases.total:
            # Points divide by these.
            metrics = {name: max(1, amount) for name, amount in metrics.items()}
            return Verdict(passed=True, metrics=metrics, cases=cases.total)
        case = cases.case(tally.passed)
        mistake = self.explain(code, hole, case, tally.seed)
        failure = Failure(
            input=self.notation.write(case.input),
            expected=self.notation.write(case.expected),
            got=mistake.got,
            debug_options=mistake.debug_options,
            seed=mistake.seed,
        )
        return Verdict(passed=False, metrics=metrics, cases=tally.passed + 1, failure=failure)

    def _hole_of(self, match: Match) -> H:
        if len(match.programs) != 1:
            raise InputError(f"A hole is played by one program, not {len(match.programs)}.")
        return parse_table(match.settings, self.hole_type)

    def _case_of(self, example: Example) -> Case:
        return Case(tuple(self.notation.read(example.input)), tuple(self.notation.read(example.output)))

    def _chosen_case(self, hole: H, given: str) -> Case:
        case = CaseMaker(hole, self.notation).case_for(given)
        self.check_case(hole, case)
        return case

    def _pack(self, hole: H, cases: Iterable[Case]) -> "PackedCases":
        from corehill_arena.toolkit.golf.packed import pack

        def checked(case: Case) -> Case:
            self.check_case(hole, case)
            return case

        return pack(map(checked, cases))


def pace_for(steps: int) -> float:
    """Steps a second for a run of this length: slow enough to read if it is short, and never a long wait."""
    return max(_SLOWEST_PACE, steps / _SECONDS_TO_WATCH)


@lru_cache(maxsize=CACHED_HOLES)
def _all_cases(judge: Judge[Any], encoded_hole: bytes, seed: int) -> "PackedCases":
    hole = msgspec.json.decode(encoded_hole, type=judge.hole_type)
    # A match may come from someone else's server, so its bounds are not taken on trust.
    judge.check_settings(msgspec.to_builtins(hole))
    maker = CaseMaker(hole, judge.notation)

    def make() -> "PackedCases":
        return judge._pack(hole, maker.all_cases(seed))

    is_secret = seed and not maker.exhaustive
    if is_secret or maker.most_cases < _CASES_WORTH_KEEPING:
        return make()
    from corehill_arena.toolkit.golf.packed import kept

    # Any of these files could change what the cases are.
    folders = Path(__file__).parent, Path(inspect.getfile(type(judge))).parent
    sources = [file.read_bytes() for folder in folders for file in sorted(folder.glob("*.py"))]
    return kept(msgspec.msgpack.encode([encoded_hole, repr(judge.notation), *sources]), make)
