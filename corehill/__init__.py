"""Corehill from Python: a client for bots, and local play for evolvers. See `docs/python.md`.

Each name is imported on first use, so that the commands start quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from corehill.arena.batch import play_many
    from corehill.arena.diagnostics import InputError, SourceError
    from corehill.client.api import Client, Refusal, ServerUnreachable
    from corehill.client.local import assemble, battle, disassemble, new_match, play_pairings

__all__ = [
    "Client",
    "InputError",
    "Refusal",
    "ServerUnreachable",
    "SourceError",
    "assemble",
    "battle",
    "disassemble",
    "new_match",
    "play_many",
    "play_pairings",
]

_HOMES = {
    "arena.batch": ("play_many",),
    "arena.diagnostics": ("InputError", "SourceError"),
    "client.api": ("Client", "Refusal", "ServerUnreachable"),
    "client.local": ("assemble", "battle", "disassemble", "new_match", "play_pairings"),
}


def __getattr__(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
