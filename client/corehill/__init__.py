"""Corehill from Python: a client for bots, and local play for evolvers. See `docs/bots/python.md`.

Each name is imported on first use, so that the commands start quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from corehill_arena.support.moved import redirect

if TYPE_CHECKING:
    from corehill.local.battles import assemble, battle, disassemble, new_match, play_pairings
    from corehill.local.breeding import crossover, mutate
    from corehill.local.comparing import compare
    from corehill.local.culturing import culture
    from corehill.local.evolving import evolve
    from corehill.local.explaining import explain
    from corehill.local.measuring import measure
    from corehill.local.recording import record
    from corehill.local.round_robins import rank, round_robin
    from corehill.local.simulating import Simulation, simulate
    from corehill.local.sparring import spar
    from corehill.local.warming import warm
    from corehill.network.client import Client, Refusal, ServerUnreachable
    from corehill_arena.game import Match, Result
    from corehill_arena.game.batch import play_many
    from corehill_arena.support.diagnostics import InputError, SourceError

    __version__: str

__all__ = [
    "Client",
    "InputError",
    "Match",
    "Refusal",
    "Result",
    "ServerUnreachable",
    "Simulation",
    "SourceError",
    "assemble",
    "battle",
    "compare",
    "crossover",
    "culture",
    "disassemble",
    "evolve",
    "explain",
    "measure",
    "mutate",
    "new_match",
    "play_many",
    "play_pairings",
    "rank",
    "record",
    "round_robin",
    "simulate",
    "spar",
    "warm",
]

_HOMES = {
    "corehill_arena.game.batch": ("play_many",),
    "corehill_arena.support.diagnostics": ("InputError", "SourceError"),
    "corehill.network.client": ("Client", "Refusal", "ServerUnreachable"),
    "corehill_arena.game": ("Match", "Result"),
    "corehill.local.breeding": ("crossover", "mutate"),
    "corehill.local.measuring": ("measure",),
    "corehill.local.simulating": ("Simulation", "simulate"),
    "corehill.local.culturing": ("culture",),
    "corehill.local.evolving": ("evolve",),
    "corehill.local.explaining": ("explain",),
    "corehill.local.recording": ("record",),
    "corehill.local.round_robins": ("rank", "round_robin"),
    "corehill.local.comparing": ("compare",),
    "corehill.local.sparring": ("spar",),
    "corehill.local.warming": ("warm",),
    "corehill.local.battles": ("assemble", "battle", "disassemble", "new_match", "play_pairings"),
}

redirect(
    {
        # In 0.1.0.
        "corehill.client": [],
        "corehill.client.address": ["corehill.network.address"],
        "corehill.client.api": ["corehill.network.client"],
        "corehill.client.inbox": ["corehill.network.inbox"],
        "corehill.client.streams": ["corehill.network.streams"],
        # In 0.2.0.
        "corehill.address": ["corehill.network.address"],
        "corehill.api": ["corehill.network.client"],
        "corehill.evolving": ["corehill.local.evolving"],
        "corehill.inbox": ["corehill.network.inbox"],
        "corehill.streams": ["corehill.network.streams"],
    }
)


def __getattr__(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(home), name)
    if name == "__version__":
        from importlib.metadata import version

        return version("corehill")
    if name == "requests":
        return import_module("corehill.requests")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
