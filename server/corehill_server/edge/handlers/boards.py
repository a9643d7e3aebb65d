"""Reading boards of any size, and the duels, files and authors of a hill's members."""

from sqlalchemy.orm import Session

from corehill_arena.protocol import boards, requests
from corehill_arena.protocol.records import Matrix, Standing
from corehill_server.domain.audience import PUBLIC, Audience
from corehill_server.domain.leagues import authors, board_pages, catalogue, matrices, rivals
from corehill_server.edge.caller import Caller, abandonable
from corehill_server.edge.handlers.routing import never, query, read_as, reads, run_query
from corehill_server.edge.released_sparring import check_matrix


@reads(requests.GetLeaderboard)
async def get_leaderboard(caller: Caller, request: requests.GetLeaderboard) -> list[Standing]:
    services = caller.services
    if request.task is None and request.metric is not None:
        ranked = await services.other_boards.ranked(
            services.store, services.explaining, request.league, request.season, request.metric
        )
        if ranked is not None:
            return await services.store.read(board_pages.page, PUBLIC, request, ranked)
    return await run_query(caller, board_pages.page, request, personal=request.task is not None)


@query(boards.ListMembers, personal=never)
def list_members(session: Session, audience: Audience, request: boards.ListMembers) -> list[Standing]:
    season = catalogue.find_season(session, request.league, request.season)
    catalogue.hill_rules(season)
    return board_pages.lines(session, audience, season)


@reads(requests.GetMatrix)
async def get_matrix(caller: Caller, request: requests.GetMatrix) -> Matrix:
    matrix = await run_query(caller, _matrix, request, personal=False)
    check_matrix(caller, request.league, len(matrix.standings))
    return matrix


def _matrix(session: Session, audience: Audience, request: requests.GetMatrix) -> Matrix:
    season = catalogue.find_season(session, request.league, request.season)
    if request.entries is None:
        return matrices.whole(session, audience, season)
    return matrices.among(session, audience, season, request.entries)


@query(boards.GetMatrixBlock, personal=never)
def get_matrix_block(
    session: Session, audience: Audience, request: boards.GetMatrixBlock
) -> boards.MatrixBlock:
    season = catalogue.find_season(session, request.league, request.season)
    return matrices.block(session, audience, season, request.rows, request.columns)


@reads(boards.GetRivals)
@abandonable
async def get_rivals(caller: Caller, request: boards.GetRivals) -> boards.Rivals:
    if (board := await read_as(caller, rivals.board_of, request.entry)) is None:
        return boards.Rivals()
    store = caller.services.store
    field = await caller.services.hill_fields.of(store, board)
    return await store.read(rivals.of, request.entry, field, request.limit)


@query(boards.GetFiles, personal=never)
def get_files(session: Session, audience: Audience, request: boards.GetFiles) -> list[boards.WarriorFile]:
    return authors.files(session, audience, request.entries)


@query(boards.GetAuthor, personal=never)
def get_author(session: Session, audience: Audience, request: boards.GetAuthor) -> boards.Author:
    return authors.author(session, audience, request.name, request.offset, request.limit)
