"""Whether a league's file still means what its season plays by, and if not, whose doing that is."""

import zlib
from contextlib import suppress
from typing import Any

import msgspec

from corehill_arena.competition.hills.rules import HillRules
from corehill_arena.competition.league_files import League
from corehill_arena.game import Settings
from corehill_arena.game.registry import game_named
from corehill_arena.support.diagnostics import InputError
from corehill_server.domain.leagues import catalogue
from corehill_server.store.models import Season

RULES = "rules version"

# `seats`, `seed` and `secret` decide matches, as all of `[settings]` does.
_KEEP_RESULTS = {
    "hill.places",
    "hill.per_player",
    "hill.max_age",
    "hill.max_size",
    "hill.allow_copies",
    "hill.newcomers_win_ties",
    "hill.sources",
    "hill.ranking",
}

Differences = dict[str, tuple[Any, Any]]
"""Each term that differs, with the season's value and the file's."""


def changed_by_operator(season: Season, league: League) -> Differences:
    """Only these take effect. An upgrade may change our files, defaults and rules, and resets nothing."""
    if other_kind := _of_kind(season, league):
        return other_kind
    differing = {term: values for term, values in differences(season, league).items() if term != RULES}
    if season.bundled and not league.bundled:
        return differing  # A file of theirs has taken the place of ours.
    theirs = [] if league.bundled else [*league.written, *(season.written or "").split()]
    if "hill.places" in theirs and "unlimited" in differing.get("hill.places", ()):
        theirs.append("hill.per_player")  # Its default goes with `places`.
    return {term: values for term, values in differing.items() if term in theirs}


def voiding(changed: Differences) -> Differences:
    """Those that leave a hill's stored results invalid, and so need a new season.

    An archive that is given a limit begins one too, and so stays whole as a past season.
    """
    return {
        term: (old, new)
        for term, (old, new) in changed.items()
        if term not in _KEEP_RESULTS or (term, old) == ("hill.places", "unlimited")
    }


def differences(season: Season, league: League) -> Differences:
    if not season.league_format.has_hill:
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


def has_same_settings(season: Season, league: League) -> bool:
    return not _of_kind(season, league) and not any(
        term.startswith("settings.") for term in differences(season, league)
    )


def describe(found: Differences) -> str:
    return ", ".join(f"{term} {_shown(new)}, not {_shown(old)}" for term, (old, new) in found.items())


def _of_kind(season: Season, league: League) -> Differences:
    both = {"game": (season.game, league.file.game), "format": (season.format, league.file.format_name)}
    return {term: (old, new) for term, (old, new) in both.items() if old != new}


def _flat(rules: int, hill: HillRules, settings: Settings) -> dict[str, Any]:
    tables = msgspec.json.decode(msgspec.json.encode({"hill": hill, "settings": settings}))
    if hill.secret:
        tables["hill"]["secret"] = f"#{zlib.crc32(hill.secret.encode()):08x}"  # These reach the log.
    return {RULES: rules} | {f"{part}.{key}": value for part in tables for key, value in tables[part].items()}


def _shown(value: object) -> str:
    return "unset" if value is None else msgspec.json.encode(value).decode()
