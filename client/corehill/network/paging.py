"""Reading a board of many pages, which may change between two of them."""

from collections.abc import Callable

from msgspec import structs

from corehill_arena.protocol.messages import MAX_PAGE
from corehill_arena.protocol.records import Standing
from corehill_arena.protocol.requests import GetLeaderboard

_MOST_RESTARTS = 5


def whole_board(
    call: Callable[[GetLeaderboard], list[Standing]], asked: GetLeaderboard, limit: int | None
) -> list[Standing]:
    """Each page repeats the last line of the one before. If that line has changed, it starts again."""
    board: list[Standing] = []
    restarts = 0
    while limit is None or len(board) < limit:
        start = max(0, len(board) - 1)
        size = MAX_PAGE if limit is None else min(MAX_PAGE, limit - start)
        page = call(structs.replace(asked, offset=asked.offset + start, limit=size))
        if board and page[:1] != board[-1:] and restarts < _MOST_RESTARTS:
            board, restarts = [], restarts + 1
            continue
        board[start:] = page
        if len(page) < size:
            break
    return board
