"""Reading leagues, boards and tasks."""

import time

from sqlalchemy.orm import Session

from corehill_arena.competition.hills.hill import NEW_OWNER
from corehill_arena.protocol import requests
from corehill_arena.protocol.records import (
    ChallengeHistory,
    HillEvent,
    LeagueInfo,
    TaskInfo,
)
from corehill_server.domain.audience import Audience
from corehill_server.domain.contests import lookup
from corehill_server.domain.leagues import (
    catalogue,
    challenges,
    hill_boards,
    league_info,
    task_boards,
)
from corehill_server.edge.caller import Caller
from corehill_server.edge.handlers.routing import never, query, reads, run_query
from corehill_server.edge.released_sparring import league_for
from corehill_server.store.models import Season


@reads(requests.ListLeagues)
async def list_leagues(caller: Caller, request: requests.ListLeagues) -> list[LeagueInfo]:
    return [league_for(caller, one) for one in await run_query(caller, _leagues, request, personal=False)]


def _leagues(session: Session, audience: Audience, request: requests.ListLeagues) -> list[LeagueInfo]:
    contest = request.contest and lookup.find(session, request.contest).name
    seasons = catalogue.contest_seasons(session, contest) if contest else catalogue.open_seasons(session)
    newcomers_hills = catalogue.newcomers_hills(session)
    return [
        league_info.describe(session, audience, season, season.number, newcomers_hills) for season in seasons
    ]


@reads(requests.GetLeague)
async def get_league(caller: Caller, request: requests.GetLeague) -> LeagueInfo:
    caller.league_read = league = await run_query(caller, _league, request, personal=False)
    return league_for(caller, league)


def _league(session: Session, audience: Audience, request: requests.GetLeague) -> LeagueInfo:
    season = catalogue.find_season(session, request.league, request.season)
    seasons = len(catalogue.seasons_of(session, season.league))
    return league_info.describe(session, audience, season, seasons, catalogue.newcomers_hills(session))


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
    onward = request.after is not None and request.season is None
    earlier = catalogue.seasons_of(session, season.league)[:-1] if season and onward else []
    return hill_boards.history(
        session, audience, season, request.before, request.limit, request.after, earlier
    )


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
