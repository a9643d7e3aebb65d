"""The evolver's mutation and crossover, for a search of one's own. See `docs/bots/research.md`."""

from collections.abc import Callable, Mapping
from random import Random
from typing import Any

from corehill.local.battles import League, Seating
from corehill_arena.evolving.mutating import Mutation
from corehill_arena.evolving.search import Founder, check_marks
from corehill_arena.game import Assembly
from corehill_arena.game.assemblies import assembly_of
from corehill_arena.game.programs import Warrior
from corehill_arena.support.arguments import checks_arguments
from corehill_arena.support.diagnostics import InputError

MOST_TRIES = 500


@checks_arguments
def mutate(
    warrior: Warrior,
    league: League | None = None,
    *,
    game: str | None = None,
    seed: int | None = None,
    tune: bool = False,
    settings: Mapping[str, Any] | None = None,
    **named: Any,
) -> str:
    """The source of a warrior that differs a little, and that the league allows."""
    parent = _Parent(warrior, Seating(league, game, None, {**(settings or {}), **named}))
    if tune:
        check_marks(parent.game, [Founder(parent.source, parent.name)], parent.settings)
    return parent.child(Mutation.tune if tune else lambda mutation: mutation.change([]), seed)


@checks_arguments
def crossover(
    warrior: Warrior,
    mate: Warrior,
    league: League | None = None,
    *,
    game: str | None = None,
    seed: int | None = None,
    settings: Mapping[str, Any] | None = None,
    **named: Any,
) -> str:
    """The source of `warrior` with a few lines of `mate`, which the league allows."""
    seating = Seating(league, game, None, {**(settings or {}), **named})
    parent, lender = _Parent(warrior, seating), _Parent(mate, seating)
    return parent.child(lambda mutation: mutation.cross(lender.source), seed)


class _Parent:
    def __init__(self, warrior: Warrior, seating: Seating) -> None:
        self.game, self.settings, self._rules = seating.game, seating.usual_settings, seating.rules
        self._breeder, program = self.game.breeding(), seating.program(warrior)
        self.source = program.source_for(self.game, self.settings)
        self._assembly: Assembly = assembly_of(self.game, self.source, self.settings).checked(program.file)
        self.name = self._assembly.name or program.name or "The warrior"
        if not self._assembly.size:
            raise InputError(f"{self.name} has no instructions.", "Breed from another.")

    def child(self, change: Callable[[Mutation], None], seed: int | None) -> str:
        chance = Random(None if seed is None else str(seed))  # As numbers, 1 and -1 would be one seed.
        for _ in range(MOST_TRIES):
            change(mutation := Mutation(self._breeder, self.source, chance, self.settings))
            child = mutation.assembled(self.game, self._rules)
            if child and child.code != self._assembly.code:
                return mutation.source
        raise InputError(
            f"{self.name} gave no new program that the league allows in {MOST_TRIES} tries.",
            "It may be too large for the league, or have nothing to gain from its mate. Breed from another.",
        )
