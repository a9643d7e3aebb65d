"""Compiling the machines ahead of their use."""

from corehill_arena.game import registry, warming
from corehill_arena.support.arguments import checks_arguments


@checks_arguments
def warm(game: str | None = None) -> None:
    """Compiles all that a machine needs to play, show, explain and debug. By default, every machine."""
    for one in registry.each_game() if game is None else [registry.game_named(game)]:
        warming.warm(one)
