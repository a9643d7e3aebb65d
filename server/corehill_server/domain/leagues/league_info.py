"""A league as players read it."""

from contextlib import suppress

from sqlalchemy.orm import Session

from corehill_arena.game.registry import game_named
from corehill_arena.protocol.records import LeagueInfo
from corehill_arena.support.diagnostics import InputError
from corehill_server.domain.audience import Audience
from corehill_server.domain.leagues import catalogue, formats, hill_events, hill_lines
from corehill_server.store.models import Season


def describe(
    session: Session, audience: Audience, season: Season, seasons: int, newcomers_hills: list[str]
) -> LeagueInfo:
    rules = catalogue.hill_rules(season) if season.league_format.has_hill else None
    how_to_win: list[str] = []
    with suppress(InputError):  # A closed league's machine may be gone.
        how_to_win = season.league_format.how_to_win(game_named(season.game), rules)
    return LeagueInfo(
        name=season.league,
        game=season.game,
        format=season.format,
        title=season.title,
        description=season.description,
        season=season.number,
        seasons=seasons,
        open=season.open,
        leader=formats.of(season).leader(session, audience, season),
        settings=season.setup.settings if season.setup else {},
        hill=rules.shown() if rules else None,
        rules=season.setup.rules if season.setup else None,
        how_to_win=how_to_win,
        seeding=formats.of(season).seeding(session, season) if season.open else None,
        leads_to=catalogue.next_league(session, season),
        contest=season.contest,
        private=season.private,
        frozen_at=audience.cutoff(season),
        metrics=list(season.league_format.metrics),
        for_newcomers=season.open and season.league in newcomers_hills,
        members=hill_lines.count(session, hill_events.latest(session, audience, season)) if rules else 0,
        rankings={name: method.describe(rules.seats) for name, method in rules.rankings.items()}
        if rules
        else {},
    )
