"""What a host does before a contest starts."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import msgspec
from msgspec import structs
from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.hill import HOUSE
from corehill_arena.competition.tournaments.formats import format_name
from corehill_arena.game import Match, Result, Verdict
from corehill_arena.game.registry import game_named
from corehill_arena.protocol.contests import MAX_SECONDS, MAX_TASKS, ContestPlan, WriteHole, WrittenHole
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.statuses import ContestStatus, EntryStatus
from corehill_arena.support.diagnostics import InputError, bad_field
from corehill_arena.support.text import one_line, paragraphs, slug
from corehill_arena.support.toml_files import check_storable, parse_toml
from corehill_server.domain import deadlines, matches, operator_log
from corehill_server.domain.contests import lookup, phases
from corehill_server.domain.events import ContestChanged, LeagueChanged
from corehill_server.domain.leagues import catalogue, originality, work_limit
from corehill_server.domain.leagues.programs import Submission, prepare
from corehill_server.domain.tournaments import records
from corehill_server.store.contest_models import Contest, ContestTask
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Player, Setup
from corehill_server.support.limits import over_limit

LONGEST_TITLE = 80


class PreparedHole(NamedTuple):
    title: str
    statement: str
    solution: str
    match: Match
    """The solution at the hole."""


def save(change: Change, name: str | None, plan: ContestPlan, whole: bool = False) -> Contest:
    plan = structs.replace(
        plan, title=one_line(plan.title, LONGEST_TITLE), description=paragraphs(plan.description)
    )
    if not plan.title:
        raise InputError("A contest needs a title. Give one, such as Friday Club Night.")
    contest = lookup.find(change.session, name) if name else _create(change, plan.title)
    if whole:
        phases.require(contest, "replan")
    if phases.allows(contest, "replan"):
        _check(change, plan)
        _choose_tasks(change, contest, plan.tasks)
        contest.starts_at, contest.note = plan.starts_at, ""
        contest.ends_at = plan.starts_at and plan.starts_at + plan.seconds
    else:
        plan = structs.replace(lookup.plan_of(contest), title=plan.title, description=plan.description)
        _retitle_parts(change, contest, plan.title)
    contest.plan = msgspec.to_builtins(plan)
    _log(change, "change" if name else "create", contest.title)
    return contest


def delete(change: Change, name: str) -> None:
    contest = planned(change.session, name)
    change.session.delete(contest)
    _log(change, "delete", contest.title)


def planned(session: Session, name: str) -> Contest:
    contest = lookup.find(session, name)
    phases.require(contest, "replan")
    return contest


def prepare_hole(request: WriteHole, seed: int) -> PreparedHole:
    """Checks a hole and assembles its solution. It needs no transaction."""
    title, game = one_line(request.title, LONGEST_TITLE), game_named(request.game)
    if not title or not request.statement.strip():
        raise InputError("A hole needs a title and a statement. Write both.")
    check_storable(request.settings)
    try:
        more = parse_toml(request.more)
    except InputError as error:
        raise bad_field("more", str(error)) from error
    settings = game.check_settings("golf", request.settings | more)
    program = prepare(game.name, request.solution, title, settings)
    match = game.new_match("golf", [program.assembly.code], settings, seed)
    return PreparedHole(title, paragraphs(request.statement), program.source, match)


def add_hole(change: Change, request: WriteHole, hole: PreparedHole, judged: Result) -> Verdict:
    """Keeps the hole only if its own solution has passed. An edited one keeps its place."""
    assert judged.verdict is not None
    if not (judged.verdict.passed and request.keep):
        return judged.verdict
    contest = planned(change.session, request.contest)
    setup = matches.find_setup(change, hole.match.game, "golf", hole.match.settings)
    league = _league_for(contest, setup)
    task = _written(contest, request.editing) if request.editing else None
    namesake = next(
        (one for one in contest.tasks if one is not task and _is_titled(one, league, hole.title)), None
    )
    if namesake and namesake.written and request.overwrite and task is None:
        task = namesake
    elif namesake and namesake.written:
        raise bad_field(
            "title", "the contest has another hole of that title. Retitle this one, or edit that one."
        )
    name = _free_name(contest, league, slug(hole.title, lookup.LONGEST_NAME), hole.title, task)
    if task is None:
        task = ContestTask(written=True)
        _add_task(contest, task)
    task.league, task.name, task.title = league, name, hole.title
    task.statement, task.setup, task.solution = hole.statement, setup, hole.solution
    _log(change, "write-hole", f"{contest.title}, {task.title}")
    return judged.verdict


def read_hole(session: Session, name: str, path: str) -> WrittenHole:
    task = _written(planned(session, name), path)
    return WrittenHole(
        game=task.setup.game,
        title=task.title,
        statement=task.statement,
        settings=task.setup.settings,
        solution=task.solution or "",
    )


def drop_hole(change: Change, name: str, league: str, task: str) -> None:
    contest = planned(change.session, name)
    hole = _written(contest, f"{league}/{task}")
    contest.tasks.remove(hole)
    _log(change, "drop-hole", f"{contest.title}, {hole.title}")


def copy_check(
    session: Session, player: Player, league: str, program: Submission, arrived_at: float
) -> originality.Comparison | None:
    """What to compare the program with, on a contest's hill that refuses copies of public warriors."""
    season = catalogue.find_season(session, league)
    if season.contest and season.league_format.has_hill and deadlines.is_in_time(session, season, arrived_at):
        hill = lookup.plan_of(lookup.find(session, season.contest)).hill
        if hill and hill.refuse_copies:
            return originality.comparison(session, player, season, program)
    return None


def _create(change: Change, title: str) -> Contest:
    names = _numbered(slug(title, lookup.LONGEST_NAME))
    name = next(name for name in names if lookup.named(change.session, name) is None)
    contest = Contest(name=name, status=ContestStatus.PLANNED, plan={})
    change.session.add(contest)
    change.session.flush()
    return contest


def _numbered(stem: str) -> Iterator[str]:
    return itertools.chain([stem], (f"{stem}-{number}" for number in itertools.count(2)))


def _retitle_parts(change: Change, contest: Contest, title: str) -> None:
    """Its leagues' titles begin with its own, and its final has the same."""
    for season in contest.seasons:
        if season.title.startswith(contest.title):
            season.title = title + season.title.removeprefix(contest.title)
            change.announce(LeagueChanged(season.league))
    if contest.tournament:
        contest.tournament.title = title
        records.announce(change, contest.tournament)


def _check(change: Change, plan: ContestPlan) -> None:
    if plan.starts_at is not None and not change.now < plan.starts_at <= change.now + MAX_SECONDS:
        raise InputError("That start has passed, or is too far off. Choose one in the next year, or none.")
    if plan.hill:
        season = catalogue.find_open_season(change.session, plan.hill.like)
        settings = catalogue.hill_setup(season).settings
        if excess := work_limit.excess_of(season):
            raise InputError(
                f"No new hill may have matches as long as those of {season.title}. "
                f"Choose another, or have the server's operator change its file. {excess}"
            )
        if plan.final:
            format_name(plan.final.format)
            game_named(season.game).check_settings("battle", settings, 2)
    elif plan.final:
        raise InputError("A closing tournament takes its warriors from the contest's hill. Add a hill.")


def _choose_tasks(change: Change, contest: Contest, chosen: list[str]) -> None:
    session = change.session
    contest.tasks = [task for task in contest.tasks if task.written]
    session.flush()  # The others go before any takes their name.
    for spelling in dict.fromkeys(chosen):
        league, _, name = spelling.rpartition("/")
        seasons = [catalogue.find_season(session, league)] if league else catalogue.open_seasons(session)
        task = catalogue.find_task(session, seasons, name)
        pars = select(Entry.source).join(Player).where(Entry.task_id == task.id, Player.name == HOUSE)
        own_league = _league_for(contest, task.setup)
        _add_task(
            contest,
            ContestTask(
                league=own_league,
                name=_free_name(contest, own_league, task.name, task.title),
                title=task.title,
                statement=task.statement,
                setup=task.setup,
                solution=session.scalar(
                    pars.where(Entry.status.not_in([EntryStatus.RETIRED, EntryStatus.REMOVED])).limit(1)
                ),
                written=False,
            ),
        )


def _written(contest: Contest, path: str) -> ContestTask:
    for task in contest.tasks:
        if task.written and f"{task.league}/{task.name}" == path:
            return task
    raise Refusal(
        ErrorCode.NOT_FOUND, f"{contest.title} has no such hole of a host's. Check the contest's parts."
    )


def _is_titled(task: ContestTask, league: str, title: str) -> bool:
    return (task.league, task.title.casefold()) == (league, title.casefold())


def _free_name(
    contest: Contest, league: str, stem: str, title: str, holder: ContestTask | None = None
) -> str:
    """Titles such as "Copy +" and "Copy -" have one stem, so the later gets a number."""
    others = {task.name: task for task in contest.tasks if task.league == league and task is not holder}
    if stem in others and _is_titled(others[stem], league, title):
        raise InputError(
            f"The contest has two tasks named {title} for one machine. Leave one out, or retitle it."
        )
    return next(name for name in _numbered(stem) if name not in others)


def _add_task(contest: Contest, task: ContestTask) -> None:
    if len(contest.tasks) >= MAX_TASKS:
        raise over_limit("holes and missions in a contest", MAX_TASKS, "Leave one out.")
    contest.tasks.append(task)


def _league_for(contest: Contest, setup: Setup) -> str:
    return lookup.league_of(contest, f"{setup.game}-missions" if setup.mode == "mission" else setup.game)


def _log(change: Change, action: str, detail: str) -> None:
    operator_log.record(change, f"contest {action}", detail)
    change.announce(ContestChanged())
