"""The cards of a hill, a league's points, a hole and a mission."""

from collections.abc import Sequence

from sqlalchemy.orm import Session

from corehill_arena.drawing.card import MOST_COLUMNS, MOST_ROWS, Card, Row
from corehill_arena.protocol.records import Standing
from corehill_arena.support.labels import credit
from corehill_server.domain.audience import PUBLIC
from corehill_server.domain.leagues import catalogue, formats, hill_events, hill_lines, task_boards
from corehill_server.domain.previews.wording import (
    counted,
    figure,
    label,
    leaders,
    machine,
    number,
    sentences,
)
from corehill_server.store.models import Season


def league_card(session: Session, league: str, season: int | None = None, metric: str | None = None) -> Card:
    found = catalogue.find_season(session, league, season)
    if found.league_format.has_hill:
        return _hill_card(session, found)
    return _players_card(session, found, None, found.title, found.description, metric)


def task_card(session: Session, league: str, task: str, metric: str | None = None) -> Card:
    season = catalogue.find_season(session, league)
    found = task_boards.task_info(session, PUBLIC, catalogue.find_task(session, [season], task))
    statement = found.statement.strip().partition("\n\n")[0].replace("`", "")
    return _players_card(session, season, found.name, found.title, statement, metric)


def best_lines(session: Session, event: int | None, most: int) -> list[Standing]:
    return hill_lines.of(session, event, hill_lines.order(session, event, most))


def hill_rows(lines: Sequence[Standing], marked: int | None = None) -> list[Row]:
    return [Row(one.rank, one.name, credit(one), number(one.score), one.entry == marked) for one in lines]


def state_of(season: Season) -> str:
    """Why a board is not today's, if it is not."""
    if not PUBLIC.sees_latest(season):
        return "frozen"
    return "" if season.ended_at is None else f"season {season.number}"


def _hill_card(session: Session, season: Season) -> Card:
    event = hill_events.latest(session, PUBLIC, season)
    lines, size = (
        best_lines(session, event, MOST_COLUMNS),
        counted(hill_lines.count(session, event), "warrior"),
    )
    state = state_of(season)
    reign = {"": "is king", "frozen": "was king at the freeze"}.get(state, "was the last king")
    king = f"{lines[0].name}, by {credit(lines[0])}, {reign}" if lines else "It has no king"
    return Card(
        title=season.title,
        description=sentences(
            f"{machine(season.game)} hill with {size}{state and f' ({state})'}", king, season.description
        ),
        label=label(machine(season.game), "hill", state),
        subtitle=sentences(king),
        skyline=[line.score for line in lines],
        heading=size,
        rows=hill_rows(lines[:MOST_ROWS]),
    )


def _players_card(
    session: Session, season: Season, task: str | None, title: str, about: str, metric: str | None
) -> Card:
    metrics = season.league_format.metrics
    metric = metric if metric in metrics else metrics[0]
    lines = formats.of(season).board(session, PUBLIC, season, task, metric)
    rows = [
        Row(one.rank, one.player, one.name if task else "", number(one.score)) for one in lines[:MOST_ROWS]
    ]
    heading, state = f"{'Best' if task else 'Points'} by {metric}", state_of(season)
    best = [(rows[0].figure, f"best {metric}")] if task and rows else []
    return Card(
        title=title,
        description=sentences(f"{heading}{state and f' ({state})'}: {leaders(rows)}" if rows else "", about),
        label=label(machine(season.game), season.league_format.part if task else season.format, state),
        subtitle=about,
        figures=[*best, figure(len(lines), "solver" if task else "player")],
        heading=heading,
        rows=rows,
    )
