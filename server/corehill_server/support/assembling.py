"""Keeping assembling out of transactions, where others would wait for it.

Code in a transaction only recalls an assembly. If there is none, the transaction is rolled back, the source
is assembled, and the transaction runs again.
"""

from collections.abc import Callable
from typing import TypeVar

from corehill_arena.game import Assembly, Game, Settings
from corehill_arena.game.assemblies import assembly_of

R = TypeVar("R")


class NotAssembled(Exception):
    def __init__(self, game: Game, source: str, settings: Settings) -> None:
        super().__init__(f"A transaction needs a {game.name} program that has not been assembled.")
        self._terms = game, source, settings

    def assemble(self) -> None:
        assembly_of(*self._terms)
        if assembly_of.kept(*self._terms) is None:
            raise self  # It is too large to keep, so trying again would never end.


def recall(game: Game, source: str, settings: Settings) -> Assembly:
    """As `Game.assemble`, for use in a transaction."""
    assembly = assembly_of.kept(game, source, settings)
    if assembly is None:
        raise NotAssembled(game, source, settings)
    return assembly


def assembling_as_needed(transact: Callable[[], R]) -> R:
    """Runs a transaction where blocking does no harm. On the reactor, `Store` does the same."""
    while True:
        try:
            return transact()
        except NotAssembled as missing:
            missing.assemble()
