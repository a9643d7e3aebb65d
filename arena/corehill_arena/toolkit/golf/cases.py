"""From a hole's settings to its cases: inputs, each with the answer that is expected."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from corehill_arena.support.diagnostics import InputError, bad_field, suggest
from corehill_arena.toolkit.golf.domain import Domain, Input, Values
from corehill_arena.toolkit.golf.draws import Draws
from corehill_arena.toolkit.golf.formula import MAX_WORK, Formula, Functions, functions_for
from corehill_arena.toolkit.golf.hole import MAX_CASES, MAX_LENGTH, Hole
from corehill_arena.toolkit.golf.notation import Notation

_TRIALS_OF_A_RECIPE = 8


class Case(NamedTuple):
    input: Values
    expected: Values


class CaseMaker:
    def __init__(self, hole: Hole, notation: Notation) -> None:
        self._hole = hole
        self._notation = notation
        with _key("inputs"):
            self.domain = Domain(hole.inputs, notation)
        with _key("answer"):
            self._answer = Formula(hole.answer, self.domain.names, functions_for(notation))
        with _key("examples"):
            self._examples = [self.domain.read(example.input) for example in hole.examples]
        with _key("edge_cases"):
            self._edges = [*map(self.domain.read, hole.edge_cases), *self.domain.corners()]

    @property
    def exhaustive(self) -> bool:
        return self.domain.size <= MAX_CASES

    @property
    def most_cases(self) -> int:
        if self.exhaustive:
            return self.domain.size
        return len(self._examples) + len(self._edges) + self._hole.draws

    def examples(self) -> list[Case]:
        return [self._case(given) for given in self._examples]

    def case_for(self, written: str) -> Case:
        return self._case(self.domain.read(written.strip()))

    def all_cases(self, seed: int) -> Iterator[Case]:
        if self.exhaustive:
            return map(self._case, self.domain.everything())
        drawn = [given for given in self._drawn(seed, self._hole.draws) if self.domain.allows(given)]
        # Short inputs go first, so that the failure reported is an easy one to debug.
        drawn.sort(key=lambda given: sum(map(len, given)))
        return map(self._case, dict.fromkeys([*self._examples, *self._edges, *drawn]))

    def trial_cases(self) -> list[Case]:
        """A few cases, quick to make, that bring out most mistakes in a hole file."""
        for example, case in zip(self._hole.examples, self.examples(), strict=True):
            with _key("examples"):
                if tuple(self._notation.read(example.output)) != case.expected:
                    raise InputError(
                        f"For {example.input!r} the output is given as {example.output!r}, but `answer` "
                        f"makes it {self._notation.write(case.expected)!r}. Fix one of them."
                    )
        turns = len(self._hole.recipes) + 1
        drawn = list(self._drawn(0, turns * _TRIALS_OF_A_RECIPE))
        for turn in range(1, turns):
            if not any(map(self.domain.allows, drawn[turn::turns])):
                raise bad_field("recipes", f"Recipe {turn} strays outside `inputs`. Fix one of them.")
        return [
            self._case(given)
            for given in [*self._examples, *self._edges, *drawn]
            if self.domain.allows(given)
        ]

    def _drawn(self, seed: int, amount: int) -> list[Input]:
        """A plain draw and each recipe take turns. What a recipe makes may lie outside the domain."""
        draws = Draws(seed)
        drawn = []
        with _key("recipes"):
            recipes = [{}, *(self._recipe(recipe, draws) for recipe in self._hole.recipes)]
            for index in range(amount):
                given = self.domain.draw(draws)
                for name, formula in recipes[index % len(recipes)].items():
                    values = self._values_of(formula.evaluate(self.domain.variables(given)))
                    given = self.domain.replaced(given, {name: values})
                    if not self.domain.allows(given):
                        break
                drawn.append(given)
        return drawn

    def _recipe(self, recipe: dict[str, str], draws: Draws) -> dict[str, Formula]:
        names = self.domain.names
        for name in recipe:
            if name not in names:
                raise InputError(f"No part is named `{name}`. {suggest(name, names, 'Name it in `inputs`.')}")
        share = MAX_WORK // max(1, sum(map(len, self._hole.recipes)))
        functions: Functions = {**functions_for(self._notation), "random": draws.between, "pick": draws.pick}
        # The order of the parts decides, since a table's own order may not survive storage.
        return {name: Formula(recipe[name], names, functions, share) for name in names if name in recipe}

    def _case(self, given: Input) -> Case:
        flat = self.domain.flatten(given)
        try:
            expected = self._values_of(self._answer.evaluate(self.domain.variables(given)))
            if len(expected) > MAX_LENGTH:
                raise InputError(f"It has more than {MAX_LENGTH} values. Shorten it.")
            if expected and not 0 <= min(expected) <= max(expected) <= self._notation.top:
                raise InputError(f"It has a value outside 0 to {self._notation.top}. Wrap it with %.")
        except InputError as error:
            raise bad_field(
                "answer", f"it fails for the input {self._notation.write(flat)!r}: {error}"
            ) from error
        return Case(flat, expected)

    def _values_of(self, result: Any) -> Values:
        if isinstance(result, int):
            return (int(result),)
        if isinstance(result, str):
            return tuple(self._notation.read(result))
        return tuple(value for item in result for value in self._values_of(item))


@contextmanager
def _key(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise bad_field(name, str(error)) from error
