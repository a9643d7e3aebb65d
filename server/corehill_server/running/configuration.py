"""All that an operator's files say. A start, a reload and `check` read it and follow it in the same way."""

from typing import NamedTuple

from corehill_arena.competition.league_files import League, load_leagues
from corehill_arena.protocol.reloading import Effect
from corehill_server.domain import referee, registration
from corehill_server.running.residents import check_residents
from corehill_server.store.database import Change
from corehill_server.support.server_settings import ServerSettings
from corehill_server.support.site import Site, load_site


class Configuration(NamedTuple):
    settings: ServerSettings
    leagues: list[League]
    site: Site


def read_configuration(settings: ServerSettings) -> Configuration:
    """Blocks, and raises `InputError` for a bad file."""
    leagues = load_leagues(*settings.league_folders)
    check_residents(settings.residents, leagues)
    return Configuration(settings, leagues, load_site(settings))


def follow(change: Change, configuration: Configuration, at_start: bool) -> list[Effect]:
    settings, leagues, _ = configuration
    effects = (referee.open_leagues if at_start else referee.follow_files)(change, leagues)
    if registration.configure(change, settings.registration, settings.join_code):
        text = f"registration becomes `{registration.current(change.session).registration}`, by the settings"
        effects.append(Effect(kind="settings", text=text))
    if registration.configure_approval(change, settings.approve_accounts):
        text = f"approving new accounts is {'on' if settings.approve_accounts else 'off'}, by the settings"
        effects.append(Effect(kind="settings", text=text))
    return effects
