"""Making the database agree with the league files, at each start and when an operator asks."""

from collections.abc import Sequence
from dataclasses import replace

import msgspec

from corehill_arena.competition import league_files as files
from corehill_arena.protocol.reloading import Effect
from corehill_arena.support.diagnostics import InputError
from corehill_server.domain import deadlines, matches, operator_log
from corehill_server.domain.events import FilesRead, LeagueChanged
from corehill_server.domain.leagues import (
    amending,
    carrying,
    catalogue,
    contents,
    entries,
    formats,
    terms,
    work_limit,
)
from corehill_server.domain.leagues.effects import effect, in_play, players_of
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Season

BY_FILE = "league file"
"""Who the operator's log says has acted, at a server's start or a reload."""


def install(change: Change, leagues: Sequence[files.League]) -> list[Effect]:
    """Opens these leagues and closes all others. Nothing is deleted."""
    session, names = change.session, {league.name for league in leagues}
    is_new_server = catalogue.is_empty(session)
    found = [_close(change, one) for one in catalogue.open_seasons(session) if one.league not in names]
    new = []
    for position, league in enumerate(leagues):
        if seasons := catalogue.seasons_of(session, league.name):
            found += _follow_file(change, seasons[-1], league, position)
        else:
            _open(change, _next_season(change, league, None), league, position)
            new.append(league.name)
    if new:
        found.append(Effect(kind="open", text=f"new leagues open: {', '.join(new)}", leagues=new))
    for one in found:
        change.announce(*map(LeagueChanged, one.leagues))
        if one.kind != "warning" and not is_new_server:
            operator_log.record(replace(change, operator=BY_FILE, host_id=None), one.kind, one.text)
    change.announce(FilesRead())
    return found


def begin(change: Change, league: files.League) -> Season:
    """Ends a league's season and starts the next, on its file's present terms."""
    last = catalogue.find_season(change.session, league.name)
    season = _next_season(change, league, last)
    _open(change, season, league, last.position)
    change.announce(LeagueChanged(league.name), FilesRead())
    return season


def begin_for_operator(change: Change, name: str, leagues: Sequence[files.League]) -> Season:
    last = catalogue.find_season(change.session, name)
    if last.contest:
        raise InputError(f"{last.league} belongs to a contest, and has one season. Plan another contest.")
    league = next((one for one in leagues if one.name == last.league), None)
    if league is None:
        raise InputError(
            f"There is no file for the league {last.league}. Give the server's --data, or put it back."
        )
    season = begin(change, league)
    operator_log.record(change, "new-season", f"season {season.number} of {season.league}")
    return season


def open_for_contest(change: Change, league: files.League, contest: str, closes_at: float) -> None:
    season = _new_season(change, league)
    season.contest, season.closes_at = contest, closes_at
    _open(change, season, league, league.file.order)


def _close(change: Change, season: Season, otherwise: str = "") -> Effect:
    """A league that is closed already gets a warning."""
    if season.bundled:
        cause, fix = "it is no longer among the bundled leagues on offer", "check `bundled_leagues`"
    else:
        cause, fix = f"leagues/{season.league}.toml is missing", "put the file back"
    advice = f"nothing is deleted: to go on with season {season.number}, {fix}{otherwise}"
    if not season.open:
        return effect("warning", season, f"stays closed, since {cause}", advice=advice)
    deadlines.let_earlier_in(change, season)
    season.open = False
    return effect(
        "close", season, f"closes, since {cause}", players_of(change.session, in_play(season)), advice
    )


def _follow_file(change: Change, last: Season, league: files.League, position: int) -> list[Effect]:
    """Applies what the operator has changed in a league's files."""
    if league.bundled and last.bundled is False:
        # Their file may only be mislaid, and ours would reset the league or push its members off.
        command = f"corehill-server new-season {league.name}"
        return [_close(change, last, f"; to start afresh on the bundled terms, run `{command}`")]
    changed = terms.changed_by_operator(last, league)
    if voiding := terms.voiding(changed):
        season, found = _supersede(change, last, league, terms.describe(voiding))
        _open(change, season, league, position)
    else:
        season, found = last, _go_on(change, last, league, changed)
        found += _open(change, season, league, position)
    return found + _warnings(season, league)


def _supersede(change: Change, last: Season, league: files.League, cause: str) -> tuple[Season, list[Effect]]:
    members, players = carrying.count(change.session, last, league), players_of(change.session, in_play(last))
    season = _next_season(change, league, last)
    command = f"corehill-server carry-over {league.name} --season {last.number}"
    advice = f"to carry its warriors over ({members}), run `{command}`" if members else ""
    what = f"begins season {season.number}, since its file has changed ({cause})"
    return season, [effect("new-season", season, what, players, advice)]


def _go_on(change: Change, season: Season, league: files.League, changed: terms.Differences) -> list[Effect]:
    session, found = change.session, []
    if not season.open:
        what = f"opens again in season {season.number}, since its file is back"
        found.append(effect("open", season, what, players_of(session, in_play(season))))
    if (season.title, season.description) != _wording(league):
        found.append(effect("edit", season, "has a new title or description"))
    if changed:
        keys = [term.removeprefix("hill.") for term in changed]
        leavers = amending.amend(change, season, {key: getattr(league.file.hill, key) for key in keys})
        what = (
            f"goes on with season {season.number} under new rules ({terms.describe(changed)}); "
            f"warriors that leave: {len(leavers)}"
        )
        owners = players_of(session, Entry.id.in_([entry.id for entry in leavers]))
        found.append(effect("change-rules", season, what, owners))
    return found


def _warnings(season: Season, league: files.League) -> list[Effect]:
    found = []
    if differences := terms.differences(season, league):
        what = f"keeps the terms of its season {season.number}, but this version has others"
        advice = f"to move on, run `corehill-server new-season {league.name}`"
        found.append(effect("warning", season, f"{what} ({terms.describe(differences)})", advice=advice))
    if excess := work_limit.excess_of(season):
        what = f"plays on, but its matches can hold up every other league. {excess}"
        found.append(effect("warning", season, what))
    return found


def _next_season(change: Change, league: files.League, last: Season | None) -> Season:
    """A hill from before the limit on work may stay above it, for as long as its settings stay."""
    if last is None or not terms.has_same_settings(last, league):
        work_limit.check_file(league)
    if last:
        deadlines.let_earlier_in(change, last)
        last.open, last.unannounced = False, True
    return _new_season(change, league)


def _new_season(change: Change, league: files.League) -> Season:
    file = league.file
    season = Season(
        league=league.name,
        number=len(catalogue.seasons_of(change.session, league.name)) + 1,
        started_at=change.now,
        game=file.game,
        format=file.format_name,
        hill={},
        private=league.private,
    )
    if file.format.has_hill:
        season.setup = matches.find_setup(change, file.game, file.format.mode, file.settings)
        season.hill = msgspec.to_builtins(file.hill)
    change.session.add(season)
    return season


def _open(change: Change, season: Season, league: files.League, position: int) -> list[Effect]:
    season.title, season.description = _wording(league)
    season.position, season.open, season.leads_to = position, True, league.file.leads_to or None
    season.bundled, season.written = league.bundled, " ".join(league.written)
    change.session.flush()
    entries.remove_those_of_deleted_players(change, season)
    found = contents.install(change, season, league)
    formats.of(season).advance(change, season)
    return found


def _wording(league: files.League) -> tuple[str, str]:
    return league.file.title or league.name, league.file.description.strip()
