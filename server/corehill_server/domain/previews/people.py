"""The cards of a player, and of an author of imported warriors."""

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from corehill_arena.drawing.card import MOST_ROWS, Card, Row
from corehill_arena.protocol.statuses import EntryStatus
from corehill_server.domain import accounts
from corehill_server.domain.audience import PUBLIC
from corehill_server.domain.contests import medals as contest_medals
from corehill_server.domain.leagues import authors, catalogue
from corehill_server.domain.players import profiles
from corehill_server.domain.previews.wording import counted, figure, machine, number, sentences
from corehill_server.domain.tournaments import ratings
from corehill_server.store.models import Entry


def player_card(session: Session, player: str) -> Card:
    found = accounts.player_named(session, player)
    hills = {one.id: one.title for one in catalogue.open_seasons(session) if PUBLIC.sees_latest(one)}
    placed = (
        (Entry.player_id == found.id)
        & (Entry.status == EntryStatus.RANKED)
        & Entry.season_id.in_(hills)
        & (Entry.credited_author == "")
    )
    best = session.scalars(select(Entry).where(placed).order_by(Entry.rank, Entry.id).limit(MOST_ROWS))
    rows = [Row(one.rank, one.name, hills[one.season_id], number(one.score or 0)) for one in best]
    places = session.scalar(select(func.count()).where(placed)) or 0
    medals = len(profiles.medals_of(session, found)) + len(contest_medals.of_player(session, found))
    rated = min(ratings.of_player(session, found), key=lambda one: one.rank, default=None)
    rating = f"Rated #{rated.rank:,} in {machine(rated.game)}" if rated else ""
    return Card(
        title=found.name,
        description=sentences(
            f"A player with {counted(places, 'place')} on the hills and {counted(medals, 'medal')}",
            _best(rows),
            rating,
        ),
        label="Player",
        subtitle=rating,
        figures=[figure(places, "hill place"), figure(medals, "medal")],
        heading="Best warriors",
        rows=rows,
    )


def author_card(session: Session, name: str) -> Card:
    author = authors.author(session, PUBLIC, name, 0, MOST_ROWS)
    titles = {season.league: season.title for season in catalogue.open_seasons(session)}
    rows = [
        Row(one.rank, one.name, titles[one.league], number(one.score or 0))
        for one in author.warriors
        if one.rank and one.league in titles and not one.season_ended
    ]
    return Card(
        title=f"{author.name} (imported)",
        description=sentences(f"The author of {counted(author.total, 'imported warrior')}", _best(rows)),
        label="Author",
        subtitle="A name from imported files. It is not an account on this server.",
        figures=[
            figure(author.total, "warrior"),
            figure(sum(hill.warriors for hill in author.hills), "hill place"),
        ],
        heading="Best warriors",
        rows=rows,
    )


def _best(rows: list[Row]) -> str:
    return f"Best: {rows[0].name}, #{rows[0].rank} on {rows[0].note}" if rows else ""
