"""Reading leagues, boards and tasks."""

import time

from msgspec import structs
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.hill import NEW_OWNER
from corehill_arena.competition.hills.scoring import Member
from corehill_arena.protocol import requests
from corehill_arena.protocol.records import (
    ChallengeHistory,
    HillEvent,
    LeagueInfo,
    Matrix,
    Standing,
    TaskInfo,
)
from corehill_server.domain.audience import PUBLIC, Audience
from corehill_server.domain.contests import lookup
from corehill_server.domain.leagues import (
    archive_boards,
    catalogue,
    challenges,
    formats,
    hill_boards,
    league_info,
    other_rankings,
    task_boards,
)
from corehill_server.edge.caller import Caller
from corehill_server.edge.handlers.routing import never, query, reads, run_query
from corehill_server.store.models import Season


@query(requests.ListLeagues, personal=never)
def list_leagues(session: Session, audience: Audience, request: requests.ListLeagues) -> list[LeagueInfo]:
    contest = request.contest and lookup.find(session, request.contest).name
    seasons = catalogue.contest_seasons(session, contest) if contest else catalogue.open_seasons(session)
    newcomers_hills = catalogue.newcomers_hills(session)
    return [
        league_info.describe(session, audience, season, season.number, newcomers_hills) for season in seasons
    ]


@query(requests.GetLeague, personal=never)
def get_league(session: Session, audience: Audience, request: requests.GetLeague) -> LeagueInfo:
    season = catalogue.find_season(session, request.league, request.season)
    seasons = len(catalogue.seasons_of(session, season.league))
    return league_info.describe(session, audience, season, seasons, catalogue.newcomers_hills(session))


@reads(requests.GetLeaderboard)
async def get_leaderboard(caller: Caller, request: requests.GetLeaderboard) -> list[Standing]:
    services = caller.services
    if request.task is None and request.metric is not None:
        ranked = await services.other_boards.ranked(
            services.store, services.explaining, request.league, request.season, request.metric
        )
        if ranked is not None:
            return await services.store.read(_page_of_other_board, ranked, request)
    return await run_query(caller, _page_of_board, request, personal=request.task is not None)


def _page_of_other_board(
    session: Session, ranked: list[Member], request: requests.GetLeaderboard
) -> list[Standing]:
    season = catalogue.find_season(session, request.league, request.season)
    rows = other_rankings.standings(session, ranked[request.offset : request.offset + request.limit])
    return _with_replays(session, PUBLIC, season, rows, slice(None))


def _page_of_board(session: Session, audience: Audience, request: requests.GetLeaderboard) -> list[Standing]:
    season = catalogue.find_season(session, request.league, request.season)
    board = formats.of(season).board(session, audience, season, request.task, request.metric)
    return _with_replays(
        session, audience, season, board, slice(request.offset, request.offset + request.limit)
    )


def _with_replays(
    session: Session, audience: Audience, season: Season, board: list[Standing], page: slice
) -> list[Standing]:
    replays = formats.of(season).replays(session, audience, season, board, page)
    return [structs.replace(row, match=replays.get(row.entry or 0)) for row in board[page]]


@query(requests.GetMatrix, personal=never)
def get_matrix(session: Session, audience: Audience, request: requests.GetMatrix) -> Matrix:
    season = catalogue.find_season(session, request.league, request.season)
    if catalogue.hill_rules(season).is_archive:
        return archive_boards.matrix(session, season)
    return hill_boards.matrix(session, audience, season)


@query(requests.GetChallengeHistory)
def get_challenge_history(
    session: Session, audience: Audience, request: requests.GetChallengeHistory
) -> ChallengeHistory:
    season = catalogue.find_season(session, request.league)
    catalogue.hill_rules(season)
    return challenges.history(
        session, audience, season, audience.player.owner if audience.player else NEW_OWNER, time.time()
    )


@query(requests.ListHistory, personal=never)
def list_history(session: Session, audience: Audience, request: requests.ListHistory) -> list[HillEvent]:
    season = None
    if request.league is not None:
        season = catalogue.find_season(session, request.league, request.season)
        catalogue.hill_rules(season)
    return hill_boards.history(session, audience, season, request.before, request.limit)


@query(requests.ListTasks)
def list_tasks(session: Session, audience: Audience, request: requests.ListTasks) -> list[TaskInfo]:
    tasks = [
        task for season in _seasons(session, request.league) for task in catalogue.open_tasks(session, season)
    ]
    return [task_boards.task_info(session, audience, task) for task in tasks]


@query(requests.GetTask)
def get_task(session: Session, audience: Audience, request: requests.GetTask) -> TaskInfo:
    task = catalogue.find_task(session, _seasons(session, request.league), request.task)
    return task_boards.task_info(session, audience, task)


def _seasons(session: Session, league: str | None) -> list[Season]:
    return catalogue.open_seasons(session) if league is None else [catalogue.find_season(session, league)]
