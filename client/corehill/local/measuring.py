"""Measuring a battle on this computer. See `docs/bots/research.md`."""

from collections.abc import Mapping, Sequence
from typing import Any

from corehill.local.battles import League, Seating
from corehill_arena.analysis.behaviours import Behaviours, measure_match
from corehill_arena.game.programs import Warrior
from corehill_arena.support.arguments import checks_arguments


@checks_arguments
def measure(
    warriors: Sequence[Warrior],
    league: League | None = None,
    *,
    game: str | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    settings: Mapping[str, Any] | None = None,
    **named: Any,
) -> Behaviours:
    """Plays the `battle` of the same arguments once. What that would give is the `result` of the list."""
    return measure_match(Seating(league, game, seed, {**(settings or {}), **named}).match_of(warriors), jobs)
