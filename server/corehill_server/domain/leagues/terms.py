"""Whether a league's file still means what its season plays by, and if not, whose doing that is."""

import zlib
from contextlib import suppress
from typing import Any

import msgspec

from corehill_arena.diagnostics import InputError
from corehill_arena.game import Settings
from corehill_arena.leagues import League
from corehill_arena.ranking.terms import HillRules
from corehill_arena.registry import game_named
from corehill_server.domain.leagues import catalogue
from corehill_server.store.models import Season

RULES = "rules version"

Differences = dict[str, tuple[Any, Any]]
"""Each term that differs, with the season's value and the file's."""


def changed_by_operator(season: Season, league: League) -> bool:
    """Only that starts a season. An upgrade may change our files, defaults and rules, and resets nothing."""
    if (season.game, season.format) != (league.file.game, league.file.format):
        return True
    differing = differences(season, league).keys() - {RULES}
    if season.bundled is not None and season.bundled != league.bundled:
        return bool(differing)  # A file of theirs has taken the place of ours, or has gone.
    return not league.bundled and not differing.isdisjoint([*league.written, *(season.written or "").split()])


def differences(season: Season, league: League) -> Differences:
    if season.format != "hill":
        return {}
    game, setup, hill = game_named(season.game), catalogue.hill_setup(season), catalogue.hill_rules(season)
    settings = setup.settings
    with suppress(InputError):
        settings = game.check_settings("battle", settings, hill.seats)  # Fills in those added since.
    kept, offered = (
        _flat(setup.rules, hill, settings),
        _flat(game.rules, league.file.hill, league.file.settings),
    )
    both = {term: (kept.get(term), offered.get(term)) for term in kept | offered}
    return {term: (old, new) for term, (old, new) in both.items() if old != new}


def describe(found: Differences) -> str:
    return ", ".join(f"{term} {_shown(new)}, not {_shown(old)}" for term, (old, new) in found.items())


def _flat(rules: int, hill: HillRules, settings: Settings) -> dict[str, Any]:
    tables = msgspec.json.decode(msgspec.json.encode({"hill": hill, "settings": settings}))
    if hill.secret:
        tables["hill"]["secret"] = f"#{zlib.crc32(hill.secret.encode()):08x}"  # These reach the log.
    return {RULES: rules} | {f"{part}.{key}": value for part in tables for key, value in tables[part].items()}


def _shown(value: object) -> str:
    return "unset" if value is None else msgspec.json.encode(value).decode()
