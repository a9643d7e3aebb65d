"""Parts of a hill's matrix, so that no answer grows with the square of the hill."""

import zlib
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.archive import LISTED_WHOLE
from corehill_arena.protocol.boards import MatrixBlock
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.records import Matrix, MatrixCell
from corehill_server.domain.audience import Audience
from corehill_server.domain.leagues import board_pages, hill_boards, hill_results
from corehill_server.domain.leagues.catalogue import hill_rules
from corehill_server.store.models import Season


def whole(session: Session, audience: Audience, season: Season) -> Matrix:
    if not hill_rules(season).is_archive:
        return hill_boards.matrix(session, audience, season)
    if len(ids := board_pages.member_ids(session, audience, season)) > LISTED_WHOLE:
        raise Refusal(
            ErrorCode.LIMIT,
            f"{season.league} has {len(ids):,} warriors, and the limit for a whole matrix is {LISTED_WHOLE}. "
            f"Use `corehill dump {season.league} -o FOLDER` of the latest Corehill, "
            "or `corehill submit FILE --test`.",
        )
    return among(session, audience, season, ids)


def among(session: Session, audience: Audience, season: Season, entries: Sequence[int]) -> Matrix:
    """Of those of the entries that are members, best first."""
    standings = board_pages.lines(session, audience, season, entries)
    ids = [line.entry or 0 for line in standings]
    if hill_rules(season).seats > 2:
        every = hill_boards.matrix(session, audience, season)
        kept = [at for at, line in enumerate(every.standings) if line.entry in ids]
        return Matrix(standings=standings, cells=[[every.cells[row][at] for at in kept] for row in kept])
    wins, ties = (counts.tolist() for counts in hill_results.among(session, season, ids))
    matches = hill_results.match_ids(session, season, [(a, b) for a in ids for b in ids if a < b])

    def cell(row: int, column: int) -> MatrixCell | None:
        if (match := matches.get(tuple(sorted((ids[row], ids[column]))))) is None:
            return None
        return MatrixCell(
            match=match, wins=wins[row][column], ties=ties[row][column], losses=wins[column][row]
        )

    lines = range(len(ids))
    return Matrix(standings=standings, cells=[[cell(row, column) for column in lines] for row in lines])


def block(
    session: Session, audience: Audience, season: Season, rows: Sequence[int], columns: Sequence[int]
) -> MatrixBlock:
    wanted = {*rows, *columns}
    ids = [one for one in board_pages.member_ids(session, audience, season) if one in wanted]
    # The extra row and column of zeros stand for every entry that is no member.
    counts = np.pad(_counts(session, audience, season, ids), ((0, 0), (0, 1), (0, 1)))
    line_of = {entry: line for line, entry in enumerate(ids)}
    down, across = ([line_of.get(entry, -1) for entry in side] for side in (rows, columns))
    return MatrixBlock(counts=zlib.compress(counts[:, down][:, :, across].astype("<u4").tobytes(), 3))


def _counts(session: Session, audience: Audience, season: Season, ids: list[int]) -> NDArray[np.integer]:
    """Wins, ties and losses. In melees one warrior's losses need not be the other's wins."""
    if hill_rules(season).seats == 2:
        wins, ties = hill_results.among(session, season, ids)
        return np.stack([wins, ties, wins.T])
    cells = [cell for row in among(session, audience, season, ids).cells for cell in row]
    tallies = [(cell.wins, cell.ties, cell.losses) if cell else (0, 0, 0) for cell in cells]
    return np.array(tallies, np.int64).T.reshape(3, len(ids), len(ids))
