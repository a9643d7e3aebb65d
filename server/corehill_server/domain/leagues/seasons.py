"""Making the database agree with the league files, at each start and when an operator asks."""

import hashlib
import secrets
from collections.abc import Sequence
from dataclasses import replace

import msgspec
from sqlalchemy import select

from corehill_arena.competition import league_files as files
from corehill_arena.game.registry import game_named
from corehill_arena.support.diagnostics import InputError
from corehill_server.domain import accounts, deadlines, matches, operator_log
from corehill_server.domain.events import LeagueChanged
from corehill_server.domain.leagues import (
    amending,
    carrying,
    catalogue,
    entries,
    formats,
    judging,
    programs,
    submissions,
    terms,
    work_limit,
)
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Season, Task

SEED_BITS = 62
BY_FILE = "league file"
"""Who the operator's log says has acted, at a server's start."""


def install(change: Change, leagues: Sequence[files.League]) -> list[str]:
    """Opens these leagues and closes all others. Nothing is deleted. Returns remarks for the operator."""
    for season in catalogue.open_seasons(change.session):
        season.open = False
    remarks: list[str] = []
    for position, league in enumerate(leagues):
        last = next(reversed(catalogue.seasons_of(change.session, league.name)), None)
        season = _follow_file(change, last, league, remarks) if last else _next_season(change, league, None)
        _open(change, season, league, position)
        if differences := terms.differences(season, league):
            remarks.append(
                f"{league.name} keeps the terms of its season {season.number}, but this version has others "
                f"({terms.describe(differences)}); to move on, run `corehill-server new-season {league.name}`"
            )
        if excess := work_limit.excess_of(season):
            remarks.append(
                f"{league.name} plays on, but its matches can hold up every other league. {excess}"
            )
    return remarks


def begin(change: Change, league: files.League) -> Season:
    """Ends a league's season and starts the next, on its file's present terms."""
    last = catalogue.find_season(change.session, league.name)
    deadlines.let_earlier_in(change, last)
    last.open = False
    season = _next_season(change, league, last)
    _open(change, season, league, last.position)
    change.announce(LeagueChanged(league.name))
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


def _follow_file(change: Change, last: Season, league: files.League, remarks: list[str]) -> Season:
    """Applies what the operator has changed in a league's file, and gives the season that is to be open."""
    changed, by_file = terms.changed_by_operator(last, league), replace(change, operator=BY_FILE)
    if voiding := terms.voiding(changed):
        members = carrying.count(change.session, last, league)
        season, cause = _next_season(change, league, last), terms.describe(voiding)
        remark = f"{league.name} begins season {season.number}, since its file has changed ({cause})"
        if members:
            command = f"corehill-server carry-over {league.name} --season {last.number}"
            remark += f"; to carry its warriors over ({members}), run `{command}`"
        operator_log.record(by_file, "new-season", remark)
        remarks.append(remark)
        return season
    if changed:
        keys = [term.removeprefix("hill.") for term in changed]
        leavers = amending.amend(change, last, {key: getattr(league.file.hill, key) for key in keys})
        remark = (
            f"{league.name} goes on with season {last.number} under new rules ({terms.describe(changed)}); "
            f"warriors that had to leave: {len(leavers)}"
        )
        operator_log.record(by_file, "change-rules", remark)
        remarks.append(remark)
    return last


def _next_season(change: Change, league: files.League, last: Season | None) -> Season:
    """A hill from before the limit on work may stay above it, for as long as its settings stay."""
    if last is None or not terms.has_same_settings(last, league):
        work_limit.check_file(league)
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


def _open(change: Change, season: Season, league: files.League, position: int) -> None:
    season.title = league.file.title or league.name
    season.description = league.file.description.strip()
    season.position, season.open, season.leads_to = position, True, league.file.leads_to or None
    season.bundled, season.written = league.bundled, " ".join(league.written)
    change.session.flush()
    entries.remove_those_of_deleted_players(change, season)
    for warrior in league.house:
        _enter_house_program(change, season, None, warrior.name, warrior.source)
    _install_tasks(change, season, league)
    formats.of(season).advance(change, season)


def _install_tasks(change: Change, season: Season, league: files.League) -> None:
    change.session.flush()
    stored = {
        task.name: task for task in change.session.scalars(select(Task).where(Task.season_id == season.id))
    }
    for task in stored.values():
        task.open = False
    mode = league.file.format.mode
    for position, file in enumerate(league.tasks):
        setup = matches.find_setup(change, season.game, mode, file.settings)
        task = stored.get(file.name) or Task(season=season, name=file.name, seed=0)
        task.title, task.statement, task.position, task.open = file.title, file.statement, position, True
        if task.setup is not setup:
            task.setup = setup
            # With no seed there is nothing to withhold, so a verdict can be checked at home.
            secret = game_named(season.game).has_secret_cases(mode, file.settings)
            task.seed = (task.seed or secrets.randbits(SEED_BITS) | 1) if secret else 0
            change.session.add(task)
            change.session.flush()
            judging.rejudge(change, task)
        if file.solution is not None:
            judging.set_par(change, _enter_house_program(change, season, task, "par", file.solution))


def _enter_house_program(change: Change, season: Season, task: Task | None, name: str, source: str) -> Entry:
    """Enters it once a season, however often the server starts."""
    house = accounts.house(change)
    change.session.flush()
    setup = task.setup if task else catalogue.hill_setup(season)
    program = programs.recall(season.game, source, name, setup.settings)
    key = f"{season.id}/{task.name if task else ''}/{hashlib.sha256(program.assembly.code).hexdigest()}"
    return submissions.entry_with_key(change.session, house, key) or submissions.enter(
        change, house, key, season, task, program
    )
