"""All that an operator's files say. A start, a reload and `check` read it and follow it in the same way."""

from typing import NamedTuple

from sqlalchemy import select, union

from corehill_arena.competition.league_files import League, load_leagues
from corehill_arena.protocol.reloading import Effect
from corehill_arena.support.diagnostics import suggest
from corehill_server.domain import outbox, referee, registration
from corehill_server.domain.leagues import catalogue
from corehill_server.running.residents import check_residents
from corehill_server.store.contest_models import Contest
from corehill_server.store.database import Change
from corehill_server.store.models import Season
from corehill_server.support.server_settings import ServerSettings
from corehill_server.support.site import Site, load_site


class Configuration(NamedTuple):
    settings: ServerSettings
    leagues: list[League]
    site: Site


def read_configuration(settings: ServerSettings) -> Configuration:
    """Blocks, and raises `InputError` for a bad file."""
    return Configuration(settings, load_leagues(*settings.league_folders), load_site(settings))


def follow(change: Change, configuration: Configuration, at_start: bool) -> list[Effect]:
    settings, leagues, _ = configuration
    effects = (referee.open_leagues if at_start else referee.follow_files)(change, leagues)
    effects += _follow_residents(change, configuration) + _follow_webhooks(change, settings)
    if registration.configure(change, settings.registration, settings.join_code):
        text = f"registration becomes `{registration.current(change.session).registration}`, by the settings"
        effects.append(Effect(kind="registration", text=text))
    if registration.configure_approval(change, settings.approve_accounts):
        text = f"approving new accounts is {'on' if settings.approve_accounts else 'off'}, by the settings"
        effects.append(Effect(kind="registration", text=text))
    return effects


def _follow_webhooks(change: Change, settings: ServerSettings) -> list[Effect]:
    """An unknown name is only a warning, since it may be that of a contest yet to be planned."""
    effects, labelled = [], {one.label(number): one for number, one in enumerate(settings.webhooks, 1)}
    if outbox.configure(change, settings.webhooks):
        hearers = ", ".join(labelled) or "nobody"
        effects.append(Effect(kind="settings", text=f"[[webhooks]] changes; announcements go to {hearers}"))
    known = change.session.scalars(union(select(Season.league), select(Contest.name))).all()
    warnings = [
        f"{label} names {name}, which is no league or contest. {suggest(name, known, 'Check `leagues`.')}"
        for label, one in labelled.items()
        for name in one.leagues or []
        if name.lower() not in known
    ]
    if labelled and not settings.public_url:
        warnings.append("links in announcements may not open on other computers until `public_url` is set")
    return effects + [Effect(kind="warning", text=text) for text in warnings]


def _follow_residents(change: Change, configuration: Configuration) -> list[Effect]:
    """Only the database tells a hill whose file is missing from a misspelt one."""
    residents = configuration.settings.residents
    latest = [season for name in residents for season in catalogue.seasons_of(change.session, name)[-1:]]
    closed = [one.league for one in latest if one.league_format.has_hill and not (one.open or one.contest)]
    check_residents(
        {name: one for name, one in residents.items() if name not in closed}, configuration.leagues
    )
    return [
        Effect(kind="warning", text=f"the resident of {name} waits until its hill opens") for name in closed
    ]
