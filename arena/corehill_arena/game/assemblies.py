"""The latest assemblies of every machine, so that no source is assembled twice for the same settings."""

import json
from collections.abc import Hashable

from corehill_arena.game.assembling import Assembly
from corehill_arena.game.machine import Game
from corehill_arena.game.matches import Settings
from corehill_arena.support.memo import Memo

MAX_BYTES = 16 * 1024 * 1024
MAX_LISTING_BYTES = 2 * 1024 * 1024
"""Of the line numbers and labels that one machine keeps for its debugger and its explainer."""


def _assemble(game: Game, source: str, settings: Settings) -> Assembly:
    return game.assemble(source, settings)


def _key(game: Game, source: str, settings: Settings) -> tuple[Hashable, ...]:
    return type(game), game.name, source, game.assembles_by_settings and json.dumps(settings, sort_keys=True)


assembly_of = Memo(_assemble, MAX_BYTES, _key)
