"""Reading leagues, boards and tasks."""

from contextlib import suppress

from sqlalchemy.orm import Session

from corehill_arena.diagnostics import InputError
from corehill_arena.protocol import requests
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.records import HillEvent, LeagueInfo, Matrix, Standing, TaskInfo
from corehill_arena.registry import game_named
from corehill_arena.winning import PRIVATE_SOURCES, how_to_win_a_hill, how_to_win_tasks
from corehill_server.domain.contests import finding
from corehill_server.domain.leagues import catalogue, hill_boards, hill_events, hills, task_boards
from corehill_server.edge.handlers.routing import never, query
from corehill_server.store.models import Player, Season


@query(requests.ListLeagues, personal=never)
def list_leagues(session: Session, viewer: Player | None, request: requests.ListLeagues) -> list[LeagueInfo]:
    contest = request.contest and finding.find(session, request.contest).name
    seasons = catalogue.contest_seasons(session, contest) if contest else catalogue.open_seasons(session)
    return [_league_info(session, season, season.number) for season in seasons]


@query(requests.GetLeague, personal=never)
def get_league(session: Session, viewer: Player | None, request: requests.GetLeague) -> LeagueInfo:
    season = catalogue.find_season(session, request.league, request.season)
    return _league_info(session, season, len(catalogue.seasons_of(session, season.league)))


@query(requests.GetLeaderboard, personal=never)
def get_leaderboard(
    session: Session, viewer: Player | None, request: requests.GetLeaderboard
) -> list[Standing]:
    season = catalogue.find_season(session, request.league, request.season)
    return _board(session, season, request.task, request.metric)[
        request.offset : request.offset + request.limit
    ]


@query(requests.GetMatrix, personal=never)
def get_matrix(session: Session, viewer: Player | None, request: requests.GetMatrix) -> Matrix:
    return hill_boards.matrix(session, catalogue.find_season(session, request.league, request.season))


@query(requests.ListHistory, personal=never)
def list_history(session: Session, viewer: Player | None, request: requests.ListHistory) -> list[HillEvent]:
    season = None
    if request.league is not None:
        season = catalogue.find_season(session, request.league, request.season)
        catalogue.hill_rules(season)
    return hill_boards.history(session, season, request.before, request.limit)


@query(requests.ListTasks)
def list_tasks(session: Session, viewer: Player | None, request: requests.ListTasks) -> list[TaskInfo]:
    tasks = [
        task for season in _seasons(session, request.league) for task in catalogue.open_tasks(session, season)
    ]
    return [task_boards.task_info(session, task, viewer) for task in tasks]


@query(requests.GetTask)
def get_task(session: Session, viewer: Player | None, request: requests.GetTask) -> TaskInfo:
    task = catalogue.find_task(session, _seasons(session, request.league), request.task)
    return task_boards.task_info(session, task, viewer)


def _seasons(session: Session, league: str | None) -> list[Season]:
    return catalogue.open_seasons(session) if league is None else [catalogue.find_season(session, league)]


def _board(
    session: Session, season: Season, task: str | None = None, metric: str | None = None
) -> list[Standing]:
    if season.format == "hill":
        if task is not None or metric is not None:
            raise Refusal(
                ErrorCode.BAD_REQUEST, f"{season.league} is a hill, with one board. Name no hole or metric."
            )
        return hill_boards.standings(hill_events.shown_board(session, season))
    metric = task_boards.metric_of(season, metric)
    if task is None:
        return task_boards.points_board(session, season, metric)
    return task_boards.task_board(session, catalogue.find_task(session, [season], task), metric)


def _league_info(session: Session, season: Season, seasons: int) -> LeagueInfo:
    rules = catalogue.hill_rules(season) if season.format == "hill" else None
    how_to_win: list[str] = []
    with suppress(InputError):  # A closed league's machine may be gone.
        game = game_named(season.game)
        how_to_win = how_to_win_a_hill(game, rules) if rules else how_to_win_tasks(game, season.format)
    if rules and season.private:
        how_to_win.append(PRIVATE_SOURCES)
    return LeagueInfo(
        name=season.league,
        game=season.game,
        format=season.format,
        title=season.title,
        description=season.description,
        season=season.number,
        seasons=seasons,
        open=season.open,
        leader=next(iter(_board(session, season)), None),
        settings=season.setup.settings if season.setup else {},
        hill=rules.shown() if rules else None,
        rules=season.setup.rules if season.setup else None,
        how_to_win=how_to_win,
        seeding=hills.seeding(session, season) if rules and season.open else None,
        leads_to=season.leads_to,
        contest=season.contest,
        private=season.private,
        frozen_at=season.frozen_at,
    )
