"""Explaining a battle on this computer. See `docs/bots/python.md`."""

from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from corehill.local.battles import Entrant, League, OptionalClient, Seating
from corehill_arena.analysis.explanation import explanation_of, rounds_to_explain
from corehill_arena.game import Match
from corehill_arena.game.batch import usable_cores
from corehill_arena.game.registry import game_of
from corehill_arena.protocol.analysis import Explanation
from corehill_arena.support.arguments import checks_arguments
from corehill_arena.support.labels import Identity


@checks_arguments
def explain(
    warriors: Sequence[Entrant],
    league: League | None = None,
    *,
    client: OptionalClient = None,
    game: str | None = None,
    round: int | None = None,
    seed: int | None = None,
    settings: Mapping[str, Any] | None = None,
    **named: Any,
) -> Explanation:
    """Where each side's energy went in the `battle` of the same arguments. The findings are for the first."""
    seating = Seating(league, game, seed, {**(settings or {}), **named}, client, warriors)
    match = seating.match_of(warriors)
    return explain_match(match, *names_and_sources(seating, warriors, match), round)


def names_and_sources(
    seating: Seating, warriors: Sequence[Entrant], match: Match
) -> tuple[list[str], list[str]]:
    programs = list(map(seating.program, warriors))
    sources = [program.source_for(seating.game, match.settings) for program in programs]
    names = [
        seating.game.assemble(source, match.settings).name or program.name or f"Warrior {seat}"
        for seat, (program, source) in enumerate(zip(programs, sources, strict=True), 1)
    ]
    return names, sources


def explain_match(
    match: Match, names: Sequence[str], sources: Sequence[str], only: int | None
) -> Explanation:
    game = game_of(match)
    rounds = rounds_to_explain(game, match, only)
    with ThreadPoolExecutor(usable_cores()) as pool:
        stats = pool.map(lambda index: game.explaining().audit(match, index, sources), rounds)
        return explanation_of(
            game, match, list(map(Identity, names)), sources, dict(zip(rounds, stats, strict=True)), 0
        )
