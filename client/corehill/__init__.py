"""Corehill from Python: a client for bots, and local play for evolvers. See `docs/bots/python.md`.

Each name is imported on first use, so that the commands start quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from corehill.api import Client, Refusal, ServerUnreachable
    from corehill.evolving import evolve
    from corehill.explaining import explain
    from corehill.local import assemble, battle, disassemble, new_match, play_pairings
    from corehill.sparring import spar
    from corehill_arena.batch import play_many
    from corehill_arena.diagnostics import InputError, SourceError

__all__ = [
    "Client",
    "InputError",
    "Refusal",
    "ServerUnreachable",
    "SourceError",
    "assemble",
    "battle",
    "disassemble",
    "evolve",
    "explain",
    "new_match",
    "play_many",
    "play_pairings",
    "spar",
]

_HOMES = {
    "corehill_arena.batch": ("play_many",),
    "corehill_arena.diagnostics": ("InputError", "SourceError"),
    "corehill.api": ("Client", "Refusal", "ServerUnreachable"),
    "corehill.evolving": ("evolve",),
    "corehill.explaining": ("explain",),
    "corehill.sparring": ("spar",),
    "corehill.local": ("assemble", "battle", "disassemble", "new_match", "play_pairings"),
}


def __getattr__(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(home), name)
    if name == "requests":
        return import_module("corehill.requests")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
