"""Giving a season the house warriors, the tasks and the house solutions of its league's files."""

import hashlib
import secrets
from collections import defaultdict

from sqlalchemy import select

from corehill_arena.competition import league_files as files
from corehill_arena.game.registry import game_named
from corehill_arena.protocol.reloading import Effect
from corehill_arena.protocol.statuses import EntryStatus
from corehill_server.domain import accounts, matches
from corehill_server.domain.leagues import catalogue, effects, judging, programs, submissions
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Season, Task

SEED_BITS = 62

_OPENED = "opens {}"
_CLOSED = "closes {}, since no file is there"
_REJUDGED = "judges {} again, on new cases"
_REWORDED = "has new wording for {}"
_NEW_PAR = "has a new house solution for {}"
_NO_PAR = "has no par for {} now, since the house solution is missing"


def install(change: Change, season: Season, league: files.League) -> list[Effect]:
    """Returns what is new to the season."""
    return [*_install_house(change, season, league), *_install_tasks(change, season, league)]


def _install_house(change: Change, season: Season, league: files.League) -> list[Effect]:
    entered = [_enter_once(change, season, None, one.name, one.source) for one in league.house]
    if not (names := [entry.name for entry, is_new in entered if is_new]):
        return []
    players = effects.players_of(change.session, effects.in_play(season))
    return [effects.effect("edit", season, f"gets new house warriors ({', '.join(names)})", players)]


def _install_tasks(change: Change, season: Season, league: files.League) -> list[Effect]:
    session = change.session
    stored = {task.name: task for task in session.scalars(select(Task).where(Task.season_id == season.id))}
    edits: dict[str, list[Task]] = defaultdict(list)
    for position, file in enumerate(league.tasks):
        task = stored.pop(file.name, None) or Task(season=season, name=file.name, seed=0)
        for edit in _install_task(change, task, file, position):
            edits[edit].append(task)
    for task in stored.values():
        if task.open:
            task.open = False
            edits[_CLOSED].append(task)
    return [_describe(change, season, edit, tasks) for edit, tasks in edits.items()]


def _install_task(change: Change, task: Task, file: files.Task, position: int) -> list[str]:
    season, was_open = task.season, task.open
    mode = season.league_format.mode
    setup = matches.find_setup(change, season.game, mode, file.settings)
    edits = [_REWORDED] if (task.title, task.statement) != (file.title, file.statement) else []
    task.title, task.statement, task.position, task.open = file.title, file.statement, position, True
    if task.setup is not setup:
        task.setup = setup
        # With no seed there is nothing to withhold, so a verdict can be checked at home.
        secret = game_named(season.game).has_secret_cases(mode, file.settings)
        task.seed = (task.seed or secrets.randbits(SEED_BITS) | 1) if secret else 0
        change.session.add(task)
        change.session.flush()
        judging.rejudge(change, task)
        edits.append(_REJUDGED)
    if file.solution is not None:
        solution, is_new = _enter_once(change, season, task, "par", file.solution)
        edits += [_NEW_PAR] if is_new or solution.status == EntryStatus.RETIRED else []
        judging.set_par(change, solution)
    elif judging.retire_par(change, task):
        edits.append(_NO_PAR)
    return edits if was_open else [_OPENED]


def _describe(change: Change, season: Season, edit: str, tasks: list[Task]) -> Effect:
    part = season.league_format.part
    named = f"the {part}{'s' * (len(tasks) > 1)} {', '.join(task.name for task in tasks)}"
    touched = Entry.task_id.in_([task.id for task in tasks if edit in (_OPENED, _CLOSED, _REJUDGED)])
    kind = {_OPENED: "open", _CLOSED: "close", _REJUDGED: "change-rules"}.get(edit, "edit")
    return effects.effect(kind, season, edit.format(named), effects.players_of(change.session, touched))


def _enter_once(
    change: Change, season: Season, task: Task | None, name: str, source: str
) -> tuple[Entry, bool]:
    """The house's entry of this program, and whether it is new to the season."""
    house = accounts.house(change)
    change.session.flush()
    setup = task.setup if task else catalogue.hill_setup(season)
    program = programs.recall(season.game, source, name, setup.settings)
    key = f"{season.id}/{task.name if task else ''}/{hashlib.sha256(program.assembly.code).hexdigest()}"
    if earlier := submissions.entry_with_key(change.session, house, key):
        return earlier, False
    return submissions.enter(change, house, key, season, task, program), True
