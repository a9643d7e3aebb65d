"""Explaining a battle on this computer. See `docs/bots/python.md`."""

import os
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from corehill.local.battles import Source, new_match, text_of
from corehill_arena.analysis.explanation import explanation_of, rounds_to_explain
from corehill_arena.game import Match
from corehill_arena.game.batch import usable_cores
from corehill_arena.game.registry import game_of
from corehill_arena.protocol.analysis import Explanation
from corehill_arena.support.labels import Identity


def explain(
    warriors: Sequence[Source],
    league: str | None = None,
    *,
    game: str | None = None,
    round: int | None = None,
    seed: int | None = None,
    settings: Mapping[str, Any] | None = None,
    **named: Any,
) -> Explanation:
    """Where each side's energy went in the `battle` of the same arguments. The findings are for the first."""
    match = new_match(warriors, league, game=game, seed=seed, settings=settings, **named)
    sources = [text_of(warrior) for warrior in warriors]
    names = [
        game_of(match).assemble(source, match.settings).name or _name_of(warrior, seat)
        for seat, (warrior, source) in enumerate(zip(warriors, sources, strict=True))
    ]
    return explain_match(match, names, sources, round)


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


def _name_of(warrior: Source, seat: int) -> str:
    return Path(warrior).stem if isinstance(warrior, os.PathLike) else f"Warrior {seat + 1}"
