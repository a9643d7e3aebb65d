"""The limit on the work of one match on a hill. Play at home has none.

Holes and missions need nothing here: their own settings are refused beyond a few seconds of work.
"""

from corehill_arena.competition.league_files import League
from corehill_arena.game import Match, Settings
from corehill_arena.game.registry import game_named
from corehill_arena.support.diagnostics import InputError
from corehill_server.domain.leagues import catalogue
from corehill_server.store.models import Season


def check_file(league: League) -> None:
    """Refuses a hill above the limit."""
    file = league.file
    if file.format.has_hill and (excess := _excess(file.game, file.settings, file.hill.seats)):
        raise InputError(f"{league.name}.toml: [settings]: {excess}")


def excess_of(season: Season) -> str | None:
    """The cause and the fix, for a hill from before the limit that is above it."""
    if not season.league_format.has_hill:
        return None
    return _excess(season.game, catalogue.hill_setup(season).settings, catalogue.hill_rules(season).seats)


def _excess(game_name: str, settings: Settings, seats: int) -> str | None:
    game = game_named(game_name)
    match = Match(game=game.name, rules=game.rules, mode="battle", programs=[b""] * seats, settings=settings)
    try:
        game.mode("battle").check_work(match)
    except InputError as error:
        return str(error)
    return None
