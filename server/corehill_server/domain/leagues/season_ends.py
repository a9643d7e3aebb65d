"""Telling players how a season ended, once the entries that arrived in time have been played."""

from collections.abc import Sequence

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.archive import LISTED_WHOLE
from corehill_arena.competition.hills.hill import HOUSE
from corehill_arena.protocol.statuses import EntryStatus
from corehill_server.domain import news
from corehill_server.domain.audience import PUBLIC
from corehill_server.domain.events import EntryChanged
from corehill_server.domain.leagues import catalogue, formats
from corehill_server.store.database import Change
from corehill_server.store.models import Entry, Player, Season


def due(session: Session) -> Sequence[Season]:
    ended = session.scalars(select(Season).where(Season.unannounced).order_by(Season.id)).all()
    return [season for season in ended if catalogue.is_played_out(session, season)]


def announce(change: Change, season: Season) -> None:
    session = change.session
    board = formats.of(season).board(session, PUBLIC, season, None, None)
    # A board of tasks has a line for each player, for whom their latest solution stands.
    passed = (Entry.season_id == season.id) & (Entry.status == EntryStatus.PASSED)
    by_player = select(Player.name, func.max(Entry.id)).join(Entry).where(passed).group_by(Player.name)
    latest = dict(session.execute(by_player).all())
    for line in reversed(board):  # So that a player's best is their newest news.
        if line.player == HOUSE and len(board) > LISTED_WHOLE:
            continue  # It reads no news, and an archive has thousands of its warriors.
        entry = session.get_one(Entry, line.entry or latest[line.player])
        news.after_season(change, entry, line.rank, len(board))
        change.announce(EntryChanged(entry.id))
    season.unannounced = False
