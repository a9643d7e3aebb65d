"""Telling a player that a source does not get the hill that it asks for."""

from collections.abc import Iterable, Mapping
from typing import Any

from corehill.local.bundled import find_hill, hills_of
from corehill_arena.competition.league_marks import hill_marked, mark_of
from corehill_arena.game import Game


def chooses_settings(league: object, changed_keys: Iterable[str]) -> bool:
    """One who names a league, or changes more than the rounds, has overruled the sources."""
    return bool(league) or any(key != "rounds" for key in changed_keys)


def unmet_request(game: Game, source: str, used: Mapping[str, Any]) -> str | None:
    """The end of a sentence about the source. None if the `used` settings are what it asks for."""
    mark = mark_of(source, game.language)
    if mark is None:
        return None
    hill, numbers = hill_marked(mark, hills_of(game.name)), _numbers(game, used)
    if hill and _numbers(game, find_hill(hill).settings) == numbers:
        return None
    asked = f"the hill {hill}" if hill else f"the hill {mark!r}, which is not on this computer"
    return f"asks for {asked}, but gets {', '.join(f'{key}={number}' for key, number in numbers.items())}."


def _numbers(game: Game, settings: Mapping[str, Any]) -> dict[str, int]:
    """A switch, such as whether P-space is allowed, gives an error where it matters."""
    whole = game.assembly_settings(settings) or settings
    return {key: value for key, value in whole.items() if type(value) is int and key != "rounds"}
