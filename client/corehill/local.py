"""Play on this computer, with no server. See `docs/bots/python.md`."""

import os
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from msgspec import structs

from corehill.bundled import find_hill
from corehill_arena.batch import play_many
from corehill_arena.diagnostics import InputError
from corehill_arena.game import Assembly, Match, Result
from corehill_arena.registry import game_named
from corehill_arena.source import normalise, read_source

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
    warriors: Sequence[Warrior], league: str = "standard", *, seed: int | None = None, **settings: Any
) -> Match:
    """A battle as `league` plays it, except for any `settings`, such as `budget`, that are given.

    `league` is a bundled hill, or the path of a league file.
    """
    return _matches([warriors], league, seed, settings)[0]


def battle(
    warriors: Sequence[Warrior],
    league: str = "standard",
    *,
    seed: int | None = None,
    jobs: int | None = None,
    **settings: Any,
) -> Result:
    """Play `new_match` on `jobs` threads: by default one a core."""
    return play_pairings([warriors], league, seed=seed, jobs=jobs, **settings)[0]


def play_pairings(
    pairings: Iterable[Sequence[Warrior]],
    league: str = "standard",
    *,
    seed: int | None = None,
    jobs: int | None = None,
    **settings: Any,
) -> list[Result]:
    """A `battle` of each pairing, in order, on all cores. Each distinct source is assembled once."""
    return play_many(_matches(pairings, league, seed, settings), jobs)


def _matches(
    pairings: Iterable[Sequence[Warrior]], league: str, seed: int | None, settings: dict[str, Any]
) -> list[Match]:
    hill = find_hill(league)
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
