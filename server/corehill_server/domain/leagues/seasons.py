"""Making the database agree with the league files, at each start and when an operator asks."""

import hashlib
import secrets
from collections.abc import Sequence

import msgspec
from sqlalchemy import select

from corehill_arena import leagues as files
from corehill_arena.diagnostics import InputError
from corehill_arena.registry import game_named
from corehill_server.domain import accounts, matches, operator_log
from corehill_server.domain.leagues import catalogue, hills, judging, submissions, terms
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Season, Task

SEED_BITS = 62


def install(change: Change, leagues: Sequence[files.League]) -> list[str]:
    """Opens these leagues and closes all others. Nothing is deleted. Returns remarks for the operator."""
    for season in catalogue.open_seasons(change.session):
        season.open = False
    remarks = []
    for position, league in enumerate(leagues):
        earlier = catalogue.seasons_of(change.session, league.name)
        if not earlier or terms.changed_by_operator(earlier[-1], league):
            season = _new_season(change, league)
        elif differences := terms.differences(season := earlier[-1], league):
            remarks.append(
                f"{league.name} keeps the terms of its season {season.number}, but this version has others "
                f"({terms.describe(differences)}); to move on, run `corehill-server new-season {league.name}`"
            )
        _open(change, season, league, position)
    return remarks


def begin(change: Change, league: files.League) -> Season:
    """Ends a league's season and starts the next, on its file's present terms."""
    last = catalogue.find_season(change.session, league.name)
    last.open = False
    season = _new_season(change, league)
    _open(change, season, league, last.position)
    change.topics |= {"leagues", f"league:{league.name}"}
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


def _new_season(change: Change, league: files.League) -> Season:
    file = league.file
    is_hill = file.format == "hill"
    season = Season(
        league=league.name,
        number=len(catalogue.seasons_of(change.session, league.name)) + 1,
        started_at=change.now,
        game=file.game,
        format=file.format,
        setup=matches.find_setup(change, file.game, "battle", file.settings) if is_hill else None,
        hill=msgspec.to_builtins(file.hill) if is_hill else {},
        private=file.hill.sources == "private",
    )
    change.session.add(season)
    return season


def _open(change: Change, season: Season, league: files.League, position: int) -> None:
    season.title = league.file.title or league.name
    season.description = league.file.description.strip()
    season.position, season.open, season.leads_to = position, True, league.file.leads_to or None
    season.bundled, season.written = league.bundled, " ".join(league.written)
    for warrior in league.house:
        _enter_house_program(change, season, None, warrior.name, warrior.source)
    if season.format == "hill":
        hills.advance(change, season)
    else:
        _install_tasks(change, season, league)


def _install_tasks(change: Change, season: Season, league: files.League) -> None:
    change.session.flush()
    stored = {
        task.name: task for task in change.session.scalars(select(Task).where(Task.season_id == season.id))
    }
    for task in stored.values():
        task.open = False
    mode = files.MODES[league.file.format]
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
    program = submissions.prepare(season.game, source, name, setup.settings)
    key = f"{season.id}/{task.name if task else ''}/{hashlib.sha256(program.assembly.code).hexdigest()}"
    return submissions.entry_with_key(change.session, house, key) or submissions.enter(
        change, house, key, season, task, program
    )
