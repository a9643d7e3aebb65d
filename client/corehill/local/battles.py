"""Play on this computer, with no server. See `docs/bots/python.md`."""

import os
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from msgspec import structs

from corehill.local.bundled import find_hill
from corehill_arena.competition.formats import HILL
from corehill_arena.competition.league_files import LeagueFile
from corehill_arena.game import Assembly, Match, Result
from corehill_arena.game.batch import play_many
from corehill_arena.game.registry import game_named
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.source import normalise, read_source

Source = str | os.PathLike[str]
"""A source text, or the path of a file."""

Warrior = Source | Assembly | bytes
"""A source, or what it assembled to."""


def assemble(source: Source, game: str = "cores", settings: Mapping[str, Any] | None = None) -> Assembly:
    """Faults come back in `diagnostics`, and `ok` says whether there were no errors.

    `settings` are those of a league, for a machine whose programs depend on them.
    """
    machine = game_named(game)
    return machine.assemble(text_of(source), machine.assembly_settings(settings))


def disassemble(code: bytes, game: str = "cores", settings: Mapping[str, Any] | None = None) -> str:
    machine = game_named(game)
    return machine.disassemble(code, machine.assembly_settings(settings))


def new_match(
    warriors: Sequence[Warrior],
    league: str | None = None,
    *,
    game: str | None = None,
    seed: int | None = None,
    settings: Mapping[str, Any] | None = None,
    **named: Any,
) -> Match:
    """A battle as `league` plays it, except for any settings, such as `budget=20_000`, that are given.

    `league` is a bundled hill, or the path of a league file. Without one it is `standard`, or with `game`
    that machine's defaults. `settings` takes the keys that cannot be keywords, such as Redcode's `warriors`.
    """
    return _matches([warriors], league, game, seed, {**(settings or {}), **named})[0]


def battle(
    warriors: Sequence[Warrior],
    league: str | None = None,
    *,
    game: str | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    settings: Mapping[str, Any] | None = None,
    **named: Any,
) -> Result:
    """Play `new_match` on `jobs` threads: by default one a core."""
    return play_pairings([warriors], league, game=game, seed=seed, jobs=jobs, settings=settings, **named)[0]


def play_pairings(
    pairings: Iterable[Sequence[Warrior]],
    league: str | None = None,
    *,
    game: str | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    settings: Mapping[str, Any] | None = None,
    **named: Any,
) -> list[Result]:
    """A `battle` of each pairing, in order, on all cores. Each distinct source is assembled once."""
    return play_many(_matches(pairings, league, game, seed, {**(settings or {}), **named}), jobs)


def _hill(league: str | None, game: str | None) -> LeagueFile:
    if league is None and game is not None:
        return LeagueFile(game=game, format_name=HILL.name)
    hill = find_hill("standard" if league is None else league)
    if game not in (None, hill.game):
        raise InputError(f"{league} plays {hill.game}, not {game}. Leave out the league, or the game.")
    return hill


def _matches(
    pairings: Iterable[Sequence[Warrior]],
    league: str | None,
    game_name: str | None,
    seed: int | None,
    settings: dict[str, Any],
) -> list[Match]:
    hill = _hill(league, game_name)
    game = game_named(hill.game)
    codes: dict[tuple[Source, int], bytes] = {}

    @cache
    def blank_match(players: int) -> Match:
        """The settings are checked once, and may depend on the number of players."""
        chosen_seed = hill.hill.seed if seed is None else seed
        return game.new_match("battle", [b""] * players, hill.settings | settings, chosen_seed)

    def code_of(warrior: Warrior, blank: Match) -> bytes:
        if isinstance(warrior, bytes):
            return warrior
        if isinstance(warrior, Assembly):
            return warrior.checked().code
        key = warrior, len(blank.programs)
        if key not in codes:
            file = "source" if isinstance(warrior, str) else os.fspath(warrior)
            codes[key] = game.assemble(text_of(warrior), blank.settings).checked(file).code
        return codes[key]

    def match_of(warriors: Sequence[Warrior]) -> Match:
        if isinstance(warriors, str | bytes | os.PathLike):
            raise InputError("A battle takes a list of warriors, not one alone. Write [first, second].")
        seated = list(warriors)
        blank = blank_match(len(seated))
        return structs.replace(blank, programs=[code_of(warrior, blank) for warrior in seated])

    return [match_of(warriors) for warriors in pairings]


def text_of(source: Source) -> str:
    return normalise(source) if isinstance(source, str) else read_source(Path(source))
