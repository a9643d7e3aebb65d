"""Making the database agree with the league files, at each start."""

import hashlib
import secrets
from collections.abc import Sequence

import msgspec
from sqlalchemy import select

from corehill_arena import leagues as files
from corehill_arena.registry import game_named
from corehill_server.domain import accounts, matches
from corehill_server.domain.leagues import catalogue, hills, judging, submissions
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Season, Task

SEED_BITS = 62


def install(change: Change, leagues: Sequence[files.League]) -> None:
    """Opens these leagues and closes all others. Nothing is deleted."""
    for season in catalogue.open_seasons(change.session):
        season.open = False
    for position, league in enumerate(leagues):
        season = _current_season(change, league)
        season.title = league.file.title or league.name
        season.description = league.file.description.strip()
        season.position = position
        season.open = True
        for warrior in league.house:
            _enter_house_program(change, season, None, warrior.name, warrior.source)
        if season.format == "hill":
            hills.advance(change, season)
        else:
            _install_tasks(change, season, league)


def _current_season(change: Change, league: files.League) -> Season:
    file = league.file
    is_hill = file.format == "hill"
    terms = {
        "game": file.game,
        "format": file.format,
        "setup": matches.find_setup(change, file.game, "battle", file.settings) if is_hill else None,
        "hill": msgspec.to_builtins(file.hill) if is_hill else {},
    }
    earlier = catalogue.seasons_of(change.session, league.name)
    if earlier and all(getattr(earlier[-1], term) == value for term, value in terms.items()):
        return earlier[-1]
    season = Season(league=league.name, number=len(earlier) + 1, started_at=change.now, **terms)
    change.session.add(season)
    return season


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
